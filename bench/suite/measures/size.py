"""Disk and memory per pair."""
from ..bench import Bench
from ..findings import Findings, Line


def per_pair(bench: Bench) -> Findings:
    for name, target in (("github", 0.4), ("california", 1.1)):
        graph = bench.real(name)
        pairs = (bench.reference(graph).connected_pairs - graph.size) / 2
        yield Line(f"Disk per unordered pair, {name}", "B",
                   bench.result(graph, "auto").disk_bytes / pairs, at_most=target)
    for method, name, target in (("pipeline", "github", 0.3), ("pipeline", "california", 2.5),
                                 ("exact", "github", 0.1), ("exact", "california", 0.1)):
        graph = bench.real(name)
        pairs = int(bench.reference(graph).component_sizes.max()) ** 2
        yield Line(f"Peak memory per ordered pair, `{method}` on {name}", "B",
                   bench.result(graph, method).memory_bytes / pairs, at_most=target)
