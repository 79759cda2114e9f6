"""The default on large graphs, against indexing their edges."""
from dataclasses import dataclass
from functools import partial
from typing import Callable, Optional

import igraph
import numpy as np

from .. import generators, roads, whole_call
from ..agreement import require
from ..bench import Bench
from ..database import Database
from ..findings import Findings, Line
from ..graphs import Array, Graph, random_pairs, real_path
from ..reference import row_by_sweeps
from ..timing import USUAL, timed
from ..whole_call import Call, Result
from .oracle import index_seconds

CHECKED_SOURCES = 4
CHECKED_TARGETS = 250


@dataclass(frozen=True, eq=False)
class Case:
    graph: Graph
    is_directed: bool = False
    costs: Optional[Array] = None

    @property
    def label(self) -> str:
        return ", ".join([self.graph.name, *["directed"] * self.is_directed,
                          *["costs"] * (self.costs is not None)])

    @property
    def arguments(self) -> dict[str, object]:
        return {**({"directed": True} if self.is_directed else {}),
                **({} if self.costs is None else {"cost_column": "cost"})}

    def load(self, database: Database, table: str) -> None:
        database.load_pairs(table, self.graph.edges, costs=self.costs)

    def rows_by_igraph(self, sources: list[int]) -> Array:
        network = igraph.Graph(n=self.graph.size, edges=self.graph.edges, directed=self.is_directed)
        weights = None if self.costs is None else self.costs.tolist()
        return np.array(network.distances(sources, weights=weights), dtype=float)


def require_exact(database: Database, case: Case, result: Result,
                  rows_from: Callable[[list[int]], Array]) -> None:
    """The sources take turns, so that no pair comes from a search that several have shared."""
    random = np.random.default_rng(4)
    sources = random.choice(case.graph.edges[:, 0], CHECKED_SOURCES)
    rows = rows_from(sources.tolist())
    lines = np.tile(np.arange(CHECKED_SOURCES), CHECKED_TARGETS)
    targets = random.integers(case.graph.size, size=len(lines))
    for line, row in enumerate(rows):
        for offset, kind in enumerate((np.isinf(row), np.isfinite(row))):
            some = random.permutation(np.flatnonzero(kind))[:CHECKED_TARGETS // 5]
            targets[line + offset * CHECKED_SOURCES::2 * CHECKED_SOURCES][:len(some)] = some
    answers = database.run(
        f"""SELECT coalesce((SELECT distance FROM {result.name} d
                             WHERE (d.source, d.target) = (pair.source, pair.target))::float8,
                            'infinity')
            FROM unnest(%s, %s) WITH ORDINALITY AS pair (source, target, place) ORDER BY place""",
        sources[lines].tolist(), targets.tolist())
    require(result.is_exact, f"{case.label} is not exact")
    roads.require_same(case.label, np.reshape(answers, -1), rows[lines, targets])


def seconds_a_pair(bench: Bench, graph: Graph, result: Result) -> float:
    pairs = random_pairs(graph, bench.scaled(100_000))
    with bench.connect() as database:
        database.load_pairs("pairs", pairs)
    seconds, _ = bench.query(
        f"SELECT count(*), sum(distance) FROM pairs JOIN {result.name} USING (source, target)")
    return seconds / len(pairs)


def measured(bench: Bench, case: Case, time: float, disk: float, *, needs_index: bool = False,
             oracle_pair: Optional[float] = None,
             rows_from: Optional[Callable[[list[int]], Array]] = None) -> Findings:
    table = "any_graph"
    with bench.connect() as database:
        database.run("CREATE EXTENSION IF NOT EXISTS apsp2")
        case.load(database, table)
        table_bytes = database.value("SELECT pg_table_size(%s)", table)
    [result] = whole_call.measure([Call(bench.connect, table, "any_result", case.arguments)], USUAL)
    bench.stages[case.label] = result.stages
    with bench.connect() as database:
        require_exact(database, case, result, rows_from or case.rows_by_igraph)
    require(not needs_index or result.method != "search", f"{case.label} has no index")
    label = f"{case.label}, by `{result.method}`"
    yield Line(f"{label}: call, against `CREATE INDEX`", "s", result.seconds,
               index_seconds(bench, table), at_most=time)
    yield Line(f"{label}: disk, against the edges'", "B", result.disk_bytes, table_bytes,
               at_most=disk)
    yield Line(f"{label}: a pair in a join" + (", against `oracle`" if oracle_pair else ""), "s",
               seconds_a_pair(bench, case.graph, result), oracle_pair,
               at_most=oracle_pair and (2 if case.costs is None else 10))
    bench.drop(result)


def web(bench: Bench) -> Findings:
    graph = bench.real("cnr-2000")
    for is_directed, time in ((False, 5), (True, 7)):
        yield from measured(bench, Case(graph, is_directed), time, 3, needs_index=True)


def new_york(bench: Bench) -> list[Case]:
    """By hops and by costs, or nothing if the file is absent."""
    if bench.scale != 1 or not real_path("usa-road-ny").exists():
        return []
    rows: Array = np.loadtxt(real_path("usa-road-ny"), delimiter=",", skiprows=1)
    ids, ends = np.unique(rows[:, :2], return_inverse=True)
    graph = Graph("usa_road_ny", len(ids), ends.reshape(-1, 2))
    return [Case(graph), Case(graph, costs=rows[:, 2])]


def generated_roads(bench: Bench) -> Case:
    generated = roads.generated(bench.scaled(1_000_000))
    return Case(Graph(generated.name, generated.size, generated.edges))


def road_maps(bench: Bench) -> Findings:
    for case in (*new_york(bench), generated_roads(bench)):
        yield from measured(bench, case, 10, 6, needs_index=True)


def every_kind(bench: Bench, graph: Graph, oracle_pair: Optional[float] = None) -> Findings:
    """A random half of the rows is turned round, since a generator's arcs may all lead one way."""
    random = np.random.default_rng(5)
    is_turned = random.random((len(graph.edges), 1)) < 0.5
    graph = Graph(graph.name, graph.size, np.where(is_turned, graph.edges[:, ::-1], graph.edges))
    for costs in (None, random.integers(1, 101, len(graph.edges)).astype(float)):
        for is_directed in (False, True):
            yield from measured(bench, Case(graph, is_directed, costs), 3, 2,
                                oracle_pair=oracle_pair)


def power_law(bench: Bench) -> Findings:
    graph = bench.power_law
    yield from every_kind(bench, graph, seconds_a_pair(bench, graph, bench.result(graph, "oracle")))


def uniform(bench: Bench) -> Findings:
    size = bench.scaled(1_000_000)
    yield from every_kind(bench, generators.uniform(size, 5 * size))


def estimates(bench: Bench) -> Findings:
    """The target is three times the stage `read`, and a second."""
    maps = [case.graph for case in (*new_york(bench)[:1], generated_roads(bench))]
    for graph in (bench.real("github"), bench.real("cnr-2000"), *maps, bench.grid, bench.power_law):
        with bench.connect() as database:
            reading = bench.call(graph, method="search").first().stages["read"]
            table = bench.table(graph)
            seconds, _ = timed(partial(database.run, "SELECT apsp2_estimate(%s)", table))
        yield Line(f"`apsp2_estimate` on {graph.name}, against its target", "s", seconds,
                   3 * reading + 1, at_most=1)


def huge(bench: Bench) -> Findings:
    graph = generators.power_law(bench.scaled(10_000_000), 10)
    graph.edges[::2] = graph.edges[::2, ::-1].copy()

    def rows_from(sources: list[int]) -> Array:
        rows = np.array([row_by_sweeps(graph, source, is_directed=True) for source in sources])
        return np.where(rows < 0, np.inf, rows)

    yield from measured(bench, Case(graph, is_directed=True), 2, 1, rows_from=rows_from)
