"""This build against another, each on a server of its own. Their runs take turns."""
from functools import cache
from typing import Optional

import numpy as np

from .. import generators, whole_call
from ..agreement import Sample, look_up, require
from ..bench import Bench, time_queries
from ..findings import Findings, Line, speedup
from ..graphs import REAL_GRAPHS, Graph, random_pairs
from ..reference import sample_of_rows, within
from ..timing import FINE, USUAL
from ..whole_call import Call, Result
from .any_graph import Case, new_york
from .queries import ROW_TOTALS, SUMMARIES, TOTALS

MOST = 1.05
# The peak of one call varies by about half a megabyte, so a smaller one cannot be judged so finely.
LEAST_JUDGED_MEMORY = 20e6


def both(bench: Bench) -> tuple[Bench, Bench]:
    return bench, bench.baseline


@cache
def results(bench: Bench, graph: Graph, method: str, storage: str = "packed",
            max_distance: Optional[int] = None) -> list[Result]:
    sample: Optional[Sample] = None
    if max_distance is not None:
        sample = sample_of_rows(within(bench.reference(graph).rows, max_distance), 250)
    made = whole_call.measure(
        [side.call(graph, method=method, storage=storage, max_distance=max_distance)
         for side in both(bench)], FINE)
    return [side.checked(graph, result, sample) for side, result in zip(both(bench), made)]


def lines(label: str, pair: list[Result]) -> Findings:
    ours, other = pair
    yield Line(f"Whole call of {label}", "s", ours.seconds, other.seconds, at_most=MOST)
    yield Line(f"Memory of {label}", "B", ours.memory_bytes, other.memory_bytes,
               at_most=MOST if other.memory_bytes >= LEAST_JUDGED_MEMORY else None)
    yield Line(f"Disk of {label}", "B", ours.disk_bytes, other.disk_bytes, at_most=MOST)


def calls(bench: Bench) -> Findings:
    for name in REAL_GRAPHS:
        yield from lines(f"the default on {name}", results(bench, bench.real(name), "auto"))
    for name, methods in (("facebook", ("exact", "pipeline", "paper")),
                          ("california", ("exact", "pipeline", "oracle")),
                          ("github", ("exact", "pipeline", "oracle"))):
        for method in methods:
            yield from lines(f"`{method}` on {name}", results(bench, bench.real(name), method))
    size = max(bench.scaled(4000), 320)
    yield from lines("`pipeline` on a dense random graph",
                     results(bench, generators.uniform(size, size * size // 20), "pipeline"))
    yield from lines("`exact` on tiny components",
                     results(bench, generators.tiny_components(bench.scaled(20_000)), "exact"))
    yield from lines("`max_distance => 20` on california",
                     results(bench, bench.real("california"), "exact", max_distance=20))
    as_rows = results(bench, bench.real("power"), "exact", "rows", 8)
    for side, result in zip(both(bench), as_rows):
        side.drop(result)  # Or autovacuum would work on it during the next measure.
    yield from lines("`storage => 'rows'` on power, within 8 hops", as_rows)


def large_call(bench: Bench, case: Case, method: str, faster: float) -> Findings:
    for side in both(bench):
        with side.connect() as database:
            database.run("CREATE EXTENSION IF NOT EXISTS apsp2")
            case.load(database, "any_graph")
    arguments = case.arguments | {"method": method}
    ours, other = whole_call.measure(
        [Call(side.connect, "any_graph", "large", arguments) for side in both(bench)], USUAL)
    answers = []
    for side in both(bench):
        with side.connect() as database:
            answers.append(look_up(database, "large", random_pairs(case.graph, 10_000), None))
        side.drop(ours)
    label = f"`{method}` on {case.label}"
    require(np.array_equal(answers[0], answers[1]), f"{label} has other answers in the other build")
    yield speedup(f"Whole call of {label}", ours.seconds, other.seconds, faster)
    yield Line(f"Memory of {label}", "B", ours.memory_bytes, other.memory_bytes, at_most=MOST)


def large_calls(bench: Bench) -> Findings:
    """The targets are those against release 1.1.0, whose labels need costs."""
    web = bench.real("cnr-2000")
    yield from large_call(bench, Case(web), "pipeline", 1.5)
    for case in (*new_york(bench)[1:], Case(web, True, np.ones(len(web.edges)))):
        yield from large_call(bench, case, "labels", 1.5)
    for name in ("github", "enron", "california"):
        yield from large_call(bench, Case(bench.real(name)), "paper", 2)


def query(bench: Bench, label: str, pair: list[Result], statement: str) -> Line:
    (ours, our_rows), (other, other_rows) = time_queries(
        [(side, statement.format(result.name)) for side, result in zip(both(bench), pair)], FINE)
    # An estimate may improve from one build to the next, but the number of rows may not.
    compared = slice(None if pair[0].is_exact and pair[1].is_exact else 1)
    require(our_rows[0][compared] == other_rows[0][compared],
            f"{statement} gives {our_rows}, and {other_rows} in the other build")
    return Line(label, "s", ours, other, at_most=MOST)


def join(bench: Bench, name: str, method: str, count: int) -> Line:
    graph = bench.real(name)
    for side in both(bench):
        with side.connect() as database:
            database.load_pairs("pairs", random_pairs(graph, bench.scaled(count)))
    return query(bench, f"Join with `{method}` on {name}", results(bench, graph, method),
                 TOTALS + " FROM pairs JOIN {0} USING (source, target)")


def queries(bench: Bench) -> Findings:
    yield join(bench, "facebook", "exact", 1_000_000)
    yield join(bench, "github", "exact", 100_000)
    yield join(bench, "github", "oracle", 100_000)
    yield query(bench, "Scan of all of facebook", results(bench, bench.real("facebook"), "exact"),
                ROW_TOTALS + " FROM {0}")
    roads = bench.real("california")
    yield query(bench, "Scan of `max_distance => 20` on california",
                results(bench, roads, "exact", max_distance=20), ROW_TOTALS + " FROM {0}")
    yield query(bench, "100 paths on california", results(bench, roads, "exact"),
                "SELECT count(*) FROM generate_series(1, 100) v, apsp2_path('{0}', 0, v)")
    github = results(bench, bench.real("github"), "exact")
    yield query(bench, "One source's rows on github", github,
                "SELECT count(*), sum(distance + target) FROM {0} WHERE source = 1")
    for function, statement in SUMMARIES.items():
        yield query(bench, f"`{function}` on github", github, statement)
