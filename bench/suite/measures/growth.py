"""Cost at ten times the size, and of partial results on a million vertices."""
import math

import numpy as np

from .. import generators
from ..agreement import Sample
from ..bench import Bench
from ..findings import Findings, Line
from ..graphs import Graph
from ..reference import sample_of_rows, within


def no_faster_than_pairs(bench: Bench, label: str, small: Graph, large: Graph,
                         method: str) -> Findings:
    before, after = (bench.compute(graph, method=method) for graph in (small, large))
    bench.drop(before)
    bench.drop(after)
    pairs = bench.reference(large).connected_pairs / bench.reference(small).connected_pairs
    yield Line(f"Time of {label}", "s", after.seconds, before.seconds, at_most=pairs)
    yield Line(f"Memory of {label}", "B", after.memory_bytes, before.memory_bytes, at_most=pairs)


def ten_times_the_pairs(bench: Bench) -> Findings:
    """The smaller graph has about as many vertices and edges as github."""
    size = bench.scaled(120_000)
    small, large = (generators.power_law(n, 8) for n in (round(size / math.sqrt(10)), size))
    for method in ("pipeline", "exact"):
        yield from no_faster_than_pairs(
            bench, f"`{method}`, {large.size:,} vertices against {small.size:,}",
            small, large, method)


def paper_exponent(bench: Bench) -> Findings:
    """The paper's claim is a time near n² at any density, so the edges grow as the pairs do."""
    sizes = [max(bench.scaled(1000), 320) << doublings for doublings in range(4)]
    for kind, generate in (("power-law graphs", lambda n: generators.power_law(4 * n, 8)),
                           ("dense random graphs", lambda n: generators.uniform(n, n * n // 20))):
        times = []
        for graph in map(generate, sizes):
            result = bench.compute(graph, method="paper")
            bench.drop(result)
            times.append(result.seconds)
            yield Line(f"`paper` on {kind}, {graph.size:,} vertices", "s", result.seconds)
        yield Line("Its fitted exponent", "number", np.polyfit(np.log(sizes), np.log(times), 1)[0])


def many_components(bench: Bench) -> Findings:
    count = bench.scaled(100_000)
    yield from no_faster_than_pairs(
        bench, f"{count:,} tiny components against {count // 10:,}",
        generators.tiny_components(count // 10), generators.tiny_components(count), "auto")


def partial_cost(bench: Bench, label: str, graph: Graph, sample: Sample,
                 **arguments: object) -> Findings:
    result = bench.compute(graph, sample, **arguments)
    bench.drop(result)
    yield Line(f"Time of {label}", "s", result.seconds)
    yield Line(f"Memory of {label}", "B", result.memory_bytes)
    yield Line(f"Disk of {label}", "B", result.disk_bytes)


def partial_results(bench: Bench) -> Findings:
    """These must work under the default limits; a refusal fails the measure."""
    sparse = generators.power_law(bench.scaled(1_000_000), 2)
    for kind, graph in (("grid", bench.grid), ("sparse power-law graph", sparse)):
        reference = bench.reference(graph)
        where = f"on a {kind} of {graph.size:,} vertices"
        sources = list(dict.fromkeys([*reference.rows, *range(100)]))[:100]
        rows = {source: row for source, row in reference.rows.items() if source in sources}
        yield from partial_cost(bench, f"100 `sources` {where}", graph, sample_of_rows(rows, 250),
                                sources=f"SELECT unnest(ARRAY{sources})")
        yield from partial_cost(bench, f"`max_distance => 2` {where}", graph,
                                sample_of_rows(within(rows, 2), 250), max_distance=2)
