"""The peers that work in memory. Building their graph is not timed."""
import json
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Any, Optional

import numpy as np

from .agreement import NO_PATH, Sample, compare
from .graphs import Array
from .reference import Reference
from .timing import repeated

CHECKED_SEARCHES = 20
ROOT = Path(__file__).parents[2]
NETWORKIT_PYTHON = ROOT / "build/networkit/bin/python"


def graph_tool_all_pairs(reference: Reference, threads: int) -> float:
    import graph_tool  # It takes seconds to load.
    from graph_tool.topology import shortest_distance

    graph_tool.openmp_set_num_threads(threads)
    network = graph_tool.Graph(directed=False)
    network.add_vertex(reference.graph.size)
    network.add_edge_list(np.array(reference.network.get_edgelist()))
    seconds, matrix = repeated(partial(shortest_distance, network))

    sample = reference.sample
    answers = np.array([matrix[source][target] for source, target in sample.pairs.tolist()])
    answers[answers == np.iinfo(np.int32).max] = NO_PATH
    compare("graph-tool", "exact", answers, sample.distances)
    return seconds


def igraph_all_pairs(reference: Reference) -> tuple[float, dict[int, int]]:
    """The time and the ordered pairs at each distance.

    This is igraph at its fastest: it searches from every vertex but keeps no matrix, where
    distances() would also spend time on Python lists.
    """
    return repeated(reference.histogram)


def report_of(program: list[str], reference: Reference, pairs: Array, *options: str) -> Any:
    with tempfile.NamedTemporaryFile() as edges, tempfile.NamedTemporaryFile() as wanted:
        reference.graph.edges.astype("<u4").tofile(edges.name)
        pairs.astype("<u4").tofile(wanted.name)
        return json.loads(subprocess.check_output([*program, edges.name, wanted.name, *options]))


def networkit_labels(reference: Reference, threads: int) -> Optional[tuple[float, float]]:
    """The time to build them, and that of one lookup. None if NetworKit is not installed."""
    if not NETWORKIT_PYTHON.exists():
        return None
    sample = reference.sample
    report = report_of([str(NETWORKIT_PYTHON), str(ROOT / "bench/networkit_labels.py")], reference,
                       sample.pairs, str(threads))
    found = np.array(report["distances"])
    compare("NetworKit", "exact", np.where(found < 0, NO_PATH, found), sample.distances)
    return report["build"], report["lookups"] / len(found)


def search_from_both_ends(reference: Reference, pairs: Array) -> tuple[float, Sample]:
    """The mean time of one search, and what the searches found. igraph checks the first few."""
    report = report_of(["search_bench"], reference, pairs)
    found = np.array(report["distances"])
    truth = [len(reference.network.get_shortest_paths(source, target)[0]) - 1
             for source, target in pairs[:CHECKED_SEARCHES].tolist()]
    compare("search_bench", "exact", found[:CHECKED_SEARCHES], np.array(truth))
    return report["seconds"] / len(pairs), Sample(pairs, found)
