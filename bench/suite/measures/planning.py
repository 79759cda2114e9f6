"""Planning routes under rules, against pgRouting and igraph."""
import statistics
from functools import cache
from typing import Any, Callable, Optional, Sequence

import numpy as np
from psycopg2.errors import QueryCanceled

from ..agreement import require
from ..bench import Bench, time_queries
from ..findings import Findings, Line, speedup
from ..graphs import Array
from ..roads import Roads, require_same
from ..timing import repeated, timed
from . import costs
from .costs import arcs_query

ROADS = ("campo-grande", "liechtenstein")
PEER_SECONDS = 3
SAME = 1e-9

RoadMeasure = Callable[[Bench, str, Roads, str], Findings]


def on_each_map(measure: RoadMeasure) -> Callable[[Bench], Findings]:
    """The measure takes the map's name, its roads and their result."""
    def take(bench: Bench) -> Findings:
        for name in ROADS:
            network, result = costs.real(bench, name)
            yield from measure(bench, name, network, result.name)
    return take


@cache
def connected_pairs(network: Roads) -> list[tuple[int, int]]:
    ends = np.reshape(network.some_vertices(200, seed=5), (-1, 2)).tolist()
    return [(a, b) for a, b in ends if np.isfinite(network.true_costs([a])[0, b])][:50]


def median_times(bench: Bench, queries: Sequence[tuple[str, str]]) -> tuple[float, float]:
    """Of our query and the peer's for each pair. One that times out counts as its timeout."""
    ours, theirs, our_costs, their_costs = [], [], [], []
    with bench.connect() as database:
        database.run(f"SET statement_timeout = '{PEER_SECONDS} s'")
        for our_query, their_query in queries:
            seconds, our_rows = timed(lambda: database.run(our_query))
            ours.append(seconds)
            try:
                seconds, their_rows = timed(lambda: database.run(their_query))
            except QueryCanceled:
                theirs.append(float(PEER_SECONDS))
                continue
            theirs.append(seconds)
            require(len(our_rows) == len(their_rows), f"{their_query} has other routes")
            our_costs += our_rows
            their_costs += their_rows
    require_same(queries[0][1], our_costs, their_costs)
    return statistics.median(ours), statistics.median(theirs)


def against(bench: Bench, label: str, ours: str, theirs: str, at_least: Optional[float],
            tolerance: Any = SAME) -> Line:
    """Each query gives one row of totals."""
    (seconds, our_rows), (other, rows) = time_queries([(bench, ours), (bench, theirs)])
    errors = np.abs(np.array(rows, dtype=float) / np.array(our_rows, dtype=float) - 1)
    require((errors <= tolerance).all(), f"{theirs} gives {rows}, not {our_rows}")
    return speedup(label, seconds, other, at_least)


def one_route(bench: Bench, label: str, trips: str, ours: str, theirs: str) -> Findings:
    """The functions take a and b from each row of a table. A statement starts with no cache."""
    queries = [f"""SELECT (SELECT coalesce(max({total}), 0) FROM {function}) FROM {trips}"""
               for function, total in ((ours, "total_cost"), (theirs, "agg_cost"))]
    (our_seconds, our_rows), (their_seconds, their_rows) = time_queries(
        [(bench, query) for query in queries])
    require_same(ours, our_rows, their_rows)
    count = len(our_rows)
    yield speedup(f"{label}, in a join", our_seconds / count, their_seconds / count, 20)
    yield speedup("The same, in a statement of its own", *median_times(
        bench, [(f"{queries[0]} WHERE a = {a}", f"{queries[1]} WHERE a = {a}")
                for (a,) in bench.run(f"SELECT a FROM {trips}")]))


@cache
def journeys(bench: Bench, network: Roads, result: str) -> str:
    """A table of pairs, each with 10 roads to close. One of those is on its shortest route."""
    random = np.random.default_rng(6)
    table = f"{network.name}_journeys"
    bench.run(f"CREATE TABLE {table} (a integer, b integer, closed bigint[])")
    for a, b in connected_pairs(network):
        route = bench.run("SELECT edge FROM apsp2_route(%s, %s, %s) WHERE edge >= 0", result, a, b)
        bench.run(f"INSERT INTO {table} VALUES (%s, %s, %s)", a, b,
                  [route[random.integers(len(route))][0],
                   *random.integers(len(network.edges), size=9).tolist()])
    bench.run(f"ANALYZE {table}")
    return table


@on_each_map
def alternatives(bench: Bench, name: str, network: Roads, _: str) -> Findings:
    """pgr_ksp misses routes that differ only by a parallel road, so both go without those."""
    simple = network.without_parallel_roads()
    result = costs.computed(bench, simple).name
    for count in (3, 10):
        times = median_times(bench, [
            (f"""SELECT max(total_cost) FROM apsp2_itinerary('{result}', ARRAY[{a}, {b}], {count})
                 GROUP BY route ORDER BY 1""",
             f"""SELECT max(agg_cost) FROM pgr_ksp({arcs_query(simple)}, {a}, {b}, {count})
                 GROUP BY path_id ORDER BY 1""") for a, b in connected_pairs(network)])
        yield speedup(f"{count} routes on {name}, against `pgr_ksp`", *times, 20)


@on_each_map
def turns(bench: Bench, name: str, network: Roads, result: str) -> Findings:
    with bench.connect() as database:
        database.load_text("turns", "path bigint[], cost float8", "".join(
            f"{{{first},{second}}}\t100\n"
            for first, second in network.some_turns(bench.scaled(1000))))
    yield from one_route(
        bench, f"A route with 1,000 turn restrictions on {name}, against `pgr_trsp`",
        journeys(bench, network, result),
        f"apsp2_itinerary('{result}', ARRAY[a, b], restrictions => 'turns')",
        f"pgr_trsp({arcs_query(network)}, 'TABLE turns', a, b)")


@on_each_map
def closures(bench: Bench, name: str, network: Roads, result: str) -> Findings:
    yield from one_route(
        bench, f"A route with 10 closed edges on {name}, against `pgr_dijkstra`",
        journeys(bench, network, result),
        f"apsp2_itinerary('{result}', ARRAY[a, b], avoid_edges => closed)",
        f"pgr_dijkstra(format('SELECT * FROM {network.name} WHERE id <> ALL (%L)', closed), a, b)")


@on_each_map
def matrix(bench: Bench, name: str, network: Roads, result: str) -> Findings:
    """The two may choose differently among tied routes, so the lengths need only be close."""
    stops = network.some_vertices(bench.scaled(200))
    bench.run(f"""DROP TABLE IF EXISTS lengths, demand;
                  CREATE TABLE lengths AS SELECT id, greatest(cost, reverse_cost) * (8 + id % 9)
                      AS length FROM {network.name};
                  CREATE TABLE demand AS SELECT source, target, 1 + (source + target) % 9 AS amount
                      FROM unnest(ARRAY{stops}) source, unnest(ARRAY{stops}) target;
                  ANALYZE lengths, demand""")
    steps = f"pgr_dijkstra({arcs_query(network)}, ARRAY{stops}, ARRAY{stops})"
    size = f"{len(stops)} × {len(stops)}"
    yield against(
        bench, f"Matrix of {size} with lengths on {name}, against `pgr_dijkstra` and a join",
        f"""SELECT count(*), sum(cost), sum(carried[1]) FROM apsp2_matrix('{result}', ARRAY{stops},
            ARRAY{stops}, carry => 'lengths') WHERE source <> target""",
        f"""SELECT count(*), sum(cost), sum(length)
            FROM (SELECT sum(cost) AS cost, sum(length) AS length FROM {steps}
                  JOIN lengths ON id = edge GROUP BY start_vid, end_vid) pairs""",
        30, tolerance=(0, SAME, 1e-3))
    spent = f"""SELECT sum(load * CASE l.source WHEN w.source THEN cost ELSE reverse_cost END)
                FROM ({{}}) l JOIN {network.name} w ON id = edge""".format
    yield against(
        bench, f"Loads of {size} trips on {name}, against `pgr_dijkstra` and a join",
        spent(f"SELECT * FROM apsp2_edge_load('{result}', 'demand', id_type => 0)"),
        spent(f"""SELECT edge, node AS source, sum(amount) AS load FROM {steps}
                  JOIN demand ON (source, target) = (start_vid, end_vid) GROUP BY 1, 2"""), 30)


@on_each_map
def points(bench: Bench, name: str, network: Roads, result: str) -> Findings:
    """The peer is quickest from the few clinics, on roads that are turned round."""
    random = np.random.default_rng(7)
    count = bench.scaled(20_000)
    edges = random.choice(np.flatnonzero(network.costs.max(axis=1) >= 0), 20 + count)
    with bench.connect() as database:
        database.load_text("points", "pid bigint, edge_id bigint, fraction float8", "".join(
            f"{number}\t{edge}\t{fraction}\n" for number, (edge, fraction)
            in enumerate(zip(edges, random.uniform(0.01, 0.99, len(edges))), 1)))
    yield against(
        bench, f"Nearest of 20 clinics for {count:,} points on {name}, against "
        "`pgr_withPointsCost`",
        f"""SELECT count(*), sum(cost) FROM apsp2_point_matrix('{result}',
            'SELECT * FROM points WHERE pid > 20', 'SELECT * FROM points WHERE pid <= 20', 1)""",
        f"""SELECT count(*), sum(cost) FROM (
               SELECT min(agg_cost) AS cost FROM pgr_withPointsCost(
                 'SELECT id, source, target, reverse_cost AS cost, cost AS reverse_cost
                  FROM {network.name}', 'TABLE points',
                 ARRAY(SELECT -pid FROM points WHERE pid <= 20),
                 ARRAY(SELECT -pid FROM points WHERE pid > 20)) GROUP BY end_pid) nearest""", 30)


@on_each_map
def service_areas(bench: Bench, name: str, network: Roads, result: str) -> Findings:
    """With equicost the peer is quicker, but gives some vertices more than their least cost."""
    depots = f"ARRAY{network.some_vertices(20, seed=8)}"
    ours = f"SELECT count(*), sum(cost) FROM apsp2_service_areas('{result}', {depots})"
    reach = f"pgr_drivingDistance({arcs_query(network)}, {depots}, 1e9"
    yield against(
        bench, f"Service areas of 20 depots on {name}, against `pgr_drivingDistance`", ours,
        f"""SELECT count(*), sum(cost)
            FROM (SELECT min(agg_cost) AS cost FROM {reach}) GROUP BY node) nearest""", 5)
    yield against(bench, "The same, against its inexact `equicost`", ours,
                  f"SELECT count(*), sum(agg_cost) FROM {reach}, equicost => true)", None,
                  tolerance=(0, 0.1))


def edge_betweenness(bench: Bench) -> Findings:
    graph = bench.real("facebook")
    network = bench.reference(graph).network
    loads = f"apsp2_edge_load('{bench.result(graph, 'auto').name}', id_type => 0)"
    ours, _ = bench.query(f"SELECT sum(load) FROM {loads}")
    theirs, truth = repeated(network.edge_betweenness)
    rows = bench.run(f"SELECT source, target, load FROM {loads}")
    found: Array = np.zeros(network.ecount())
    found[network.get_eids([row[:2] for row in rows])] = [row[2] for row in rows]
    require_same("apsp2_edge_load", found, truth)
    yield speedup("Edge betweenness on facebook, against igraph", ours, theirs, 3)


def hops_without_edge(network: Any, source: int, target: int) -> float:
    others = network.copy()
    others.delete_edges([(source, target)])
    return float(others.distances(source, target)[0][0])


def without_direct_edges(bench: Bench) -> Findings:
    graph = bench.real("bitcoin-otc")
    result = bench.result(graph, "auto").name
    seconds, rows = bench.query(
        f"""SELECT source, target, (SELECT max(total_cost) FROM apsp2_itinerary(
                '{result}', ARRAY[source, target], direct => false))
            FROM {bench.table(graph)} WHERE source <> target""")
    checked = rows[::max(1, len(rows) // 300)]
    network = bench.reference(graph).network
    require_same("apsp2_itinerary", [np.inf if hops is None else hops for _, _, hops in checked],
                 [hops_without_edge(network, source, target) for source, target, _ in checked])
    yield Line(f"Each of the {len(rows):,} edges of bitcoin-otc with `direct => false`", "s",
               seconds, at_most=2)
