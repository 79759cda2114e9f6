"""Results that follow their edges, against snapshots and against searching the table."""
import re
import subprocess
import tempfile
from contextlib import contextmanager
from functools import partial
from typing import Iterator

import numpy as np

from ..agreement import require
from ..bench import Bench
from ..database import BinaryPairs, Database
from ..findings import Findings, Line, speedup
from ..graphs import LARGE_GRAPH, Graph
from ..requests import Request, one_pair, random_requests, some_targets, time_requests
from ..roads import require_same
from ..timing import USUAL, in_turns, timed
from ..whole_call import Call
from .any_graph import Case, new_york

TARGETS = 30
WRITERS = 8


def compute(bench: Bench, case: Case, name: str, **arguments: object) -> None:
    with bench.connect() as database:
        database.run(*Call(bench.connect, "followed", name, case.arguments | arguments).statement())


@contextmanager
def followed(bench: Bench, case: Case) -> Iterator[Database]:
    """The result `live` follows the table `followed`, and no worker folds its changes in."""
    with bench.connect() as database:
        database.run("CREATE EXTENSION IF NOT EXISTS apsp2")
        database.run("SET apsp2.refresh_after = -1")
        case.load(database, "followed")
        compute(bench, case, "live")
        database.run("SELECT apsp2_follow('live')")
        yield database
        database.run("SELECT apsp2_drop('live')")
        database.run("DROP VIEW IF EXISTS snapshot, fresh")


def change(database: Database, case: Case, pending: int) -> None:
    """Half of the new pending rows come, and half go. With costs, each edge comes back cheaper."""
    half = (pending - database.value("SELECT pending FROM apsp2_following")) // 2
    database.run("SELECT setseed(%s)", 1 / pending)
    some = f"ctid = ANY (ARRAY(SELECT ctid FROM followed ORDER BY random() LIMIT {half}))"
    if case.costs is not None:
        database.run(f"UPDATE followed SET cost = floor(cost / 2) WHERE {some}")
        return
    database.run(f"DELETE FROM followed WHERE {some}")
    database.run("INSERT INTO followed SELECT random() * %s, random() * %s"
                 " FROM generate_series(1, %s)", case.graph.size, case.graph.size, half)


def requests_on(bench: Bench, graph: Graph) -> Findings:
    case = Case(graph)
    values = random_requests(graph.size, 100, TARGETS)
    with followed(bench, case) as database:
        compute(bench, case, "snapshot")
        for pending, most in ((0, 1.2), (1000, 5), (10_000, 10)):
            if pending > 0:
                change(database, case, bench.scaled(pending) + 2)
            compute(bench, case, "fresh", method="search")
            ours, snapshot, fresh = time_requests(
                bench, [Request(some_targets(name), values) for name in ("live", "snapshot")]
                + [Request(some_targets("fresh"), values[:10])])
            require(ours.rows[:10] == fresh.rows, f"{graph.name} lags behind its edges")
            yield Line(f"{TARGETS} pairs on {graph.name} with {pending:,} rows pending,"
                       " against a snapshot", "s", ours.seconds, snapshot.seconds, at_most=most)
            if pending == 0:
                pairs = random_requests(graph.size, 500)
                ours, snapshot = time_requests(
                    bench, [Request(one_pair(name), pairs) for name in ("live", "snapshot")])
                yield Line("One pair there, against a snapshot", "s", ours.seconds,
                           snapshot.seconds, at_most=most)


def requests(bench: Bench) -> Findings:
    yield from requests_on(bench, bench.real(LARGE_GRAPH))


def large_requests(bench: Bench) -> Findings:
    yield from requests_on(bench, bench.power_law)


def dijkstra(case: Case) -> str:
    cost = "1.0::float8 AS cost" if case.costs is None else "cost"
    return (f"SELECT agg_cost FROM pgr_dijkstra('SELECT 1 AS id, source, target, {cost}"
            f" FROM followed', $1::int, $2::int, {case.is_directed}) WHERE edge = -1")


def against_reading(bench: Bench, case: Case, label: str) -> Findings:
    """The quickest way to read the edges and search them is a computation by `search`."""
    pair = random_requests(case.graph.size, 1)
    row = "SELECT count(*), sum(distance) FROM {} WHERE source = $1"
    for what, statement, values in (("A pair", one_pair("{}"), pair),
                                    ("One source's rows", row, [pair[0][:1]])):
        reading, _ = timed(partial(compute, bench, case, "fresh", method="search"))
        ours, fresh = time_requests(
            bench, [Request(statement.format(name), values) for name in ("live", "fresh")])
        require_same(label, np.array(ours.rows, dtype=float), np.array(fresh.rows, dtype=float))
        yield Line(f"{what} on {label}, against computing by `search`", "s", ours.seconds,
                   reading + fresh.seconds, at_most=1.5)


def pairs_on(bench: Bench, case: Case) -> Findings:
    values = random_requests(case.graph.size, 200)
    with followed(bench, case) as database:
        database.run("CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE")
        change(database, case, bench.scaled(1000) + 2)
        ours, peer = time_requests(
            bench, [Request(one_pair("live"), values), Request(dijkstra(case), values[:5])])
        require(ours.rows[:5] == peer.rows, f"{case.label} differs from pgr_dijkstra")
        yield speedup(f"A pair on {case.label} with 1,000 rows pending, against `pgr_dijkstra`",
                      ours.seconds, peer.seconds, 100)
        if case.costs is not None:
            database.run("UPDATE followed SET cost = cost + 1")
            yield from against_reading(bench, case, f"{case.label}, all changed")


def pairs(bench: Bench) -> Findings:
    for case in (*new_york(bench)[1:], Case(bench.real("cnr-2000"), is_directed=True)):
        yield from pairs_on(bench, case)


def seconds_an_insert(table: str) -> float:
    with tempfile.NamedTemporaryFile("w") as script:
        script.write("\\set a random(1, 100000000)\n\\set b random(1, 100000000)\n"
                     f"INSERT INTO {table} VALUES (:a, :b) ON CONFLICT DO NOTHING;\n")
        script.flush()
        report = subprocess.check_output(
            ["pgbench", "--no-vacuum", "--protocol=prepared", f"--client={WRITERS}", "--time=2",
             f"--file={script.name}"], text=True)
    return 1 / float(re.findall(r"tps = ([\d.]+)", report)[0])


def writes(bench: Bench) -> Findings:
    """The worker runs as it would by default, and takes its share of the cores."""
    rows = np.random.default_rng(7).integers(2 ** 30, size=(bench.scaled(1_000_000), 2))
    tables = ("followed", "unfollowed")
    with bench.connect() as database:
        database.run("CREATE EXTENSION IF NOT EXISTS apsp2")
        for table in tables:
            database.load_pairs(table, bench.real("facebook").edges)
            database.run(f"ALTER TABLE {table} ADD PRIMARY KEY (source, target)")
        database.run("SELECT apsp2_follow(apsp2_compute('followed', result => 'live'))")

        def copy(table: str) -> float:
            database.run("BEGIN")
            seconds, _ = timed(partial(database.copy, table, "binary", BinaryPairs(rows)))
            database.run("ROLLBACK")
            database.run("VACUUM")
            return seconds

        ours, other = in_turns([partial(seconds_an_insert, table) for table in tables], USUAL)
        yield speedup(f"Single-row inserts from {WRITERS} clients, against no following",
                      ours, other, 0.7)
        ours, other = in_turns([partial(copy, table) for table in tables], USUAL)
        yield Line("`COPY` of 1,000,000 rows, against no following", "s", ours, other, at_most=3)
        database.run("SELECT apsp2_drop('live')")
