"""The engine without a database, through engine_bench."""
import json
import subprocess
import tempfile

from .agreement import require
from .graphs import Graph
from .timing import median_seconds


def engine_seconds(graph: Graph, method: str, threads: int, connected_pairs: int) -> float:
    with tempfile.NamedTemporaryFile() as edges:
        graph.edges.astype("<u4").tofile(edges.name)

        def run() -> float:
            command = ["engine_bench", edges.name, method, str(threads)]
            report = json.loads(subprocess.check_output(command))
            require(report["pairs"] == connected_pairs,
                    f"the engine finds {report['pairs']} pairs in {graph.name}, "
                    f"not {connected_pairs}")
            return float(report["seconds"])

        return median_seconds(run)
