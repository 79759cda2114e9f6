"""The whole call, against each peer's all-pairs distances."""
import sys

from ..agreement import require
from ..bench import Bench
from ..findings import Findings, Line, speedup
from ..peers import graph_tool_all_pairs, igraph_all_pairs, networkit_labels
from .any_graph import seconds_a_pair


def against_johnson(bench: Bench) -> Findings:
    graph = bench.real("facebook")
    yield speedup("Whole call on facebook, against `pgr_johnson` into a table",
                  bench.result(graph, "auto").seconds, bench.johnson(graph).create_seconds, 300)


def rows_against_johnson(bench: Bench) -> Findings:
    graph = bench.real("facebook")
    result = bench.compute(graph, storage="rows")
    bench.drop(result)  # Or autovacuum would work on it during the next measure.
    johnson = bench.johnson(graph)
    yield speedup("`storage => 'rows'` on facebook, against that table and its index",
                  result.seconds, johnson.create_seconds + johnson.index_seconds, 3)


def graph_tool_line(bench: Bench, name: str, target: float) -> Line:
    graph = bench.real(name)
    return speedup(f"Whole call on {name}, against graph-tool", bench.result(graph, "auto").seconds,
                   graph_tool_all_pairs(bench.reference(graph), bench.threads), target)


def against_graph_tool(bench: Bench) -> Findings:
    yield graph_tool_line(bench, "squirrel", 20)
    yield graph_tool_line(bench, "california", 3)


def against_graph_tool_on_github(bench: Bench) -> Findings:
    yield graph_tool_line(bench, "github", 50)


def against_networkit(bench: Bench) -> Findings:
    for name in ("github", "california"):
        graph = bench.real(name)
        peer = networkit_labels(bench.reference(graph), bench.threads)
        if peer is None:
            print("  skipped: NetworKit is not installed; see docs/performance.md", file=sys.stderr)
            return
        result = bench.result(graph, "auto")
        yield speedup(f"Whole call on {name}, against NetworKit's labels", result.seconds, peer[0])
        yield speedup("A pair in a join there, against a lookup in them",
                      seconds_a_pair(bench, graph, result), peer[1])


def paper_against_igraph(bench: Bench) -> Findings:
    graph = bench.real("facebook")
    result = bench.result(graph, "paper")
    seconds, histogram = igraph_all_pairs(bench.reference(graph))
    [(rows,)] = bench.run("SELECT sum(pairs) FROM apsp2_histogram(%s)", result.name)
    require(rows == sum(histogram.values()), f"{result.name} and igraph count different pairs")
    yield speedup("Whole call of `paper` on facebook, against igraph", result.seconds, seconds, 1)
