"""Lookups in large results, against probes of a plain indexed table of the same ids."""
import statistics
from functools import partial

from ..bench import Bench, time_queries
from ..findings import Findings, Line
from ..graphs import random_pairs
from ..requests import Request, one_pair, random_requests, some_targets, time_requests
from ..timing import Rule, in_turns, timed
from ..whole_call import Call
from .any_graph import Case, generated_roads, new_york

TARGETS = 30
# A few milliseconds vary too much for the usual five runs.
FIRST_STATEMENTS = Rule(41, 41, 0, statistics.median)


def first_statement(bench: Bench, statement: str) -> float:
    with bench.connect() as database:
        return timed(partial(database.run, statement))[0]


def lookups_in(bench: Bench, case: Case) -> Findings:
    size = case.graph.size
    pairs = random_pairs(case.graph, bench.scaled(100_000))
    with bench.connect() as database:
        database.run("CREATE EXTENSION IF NOT EXISTS apsp2")
        case.load(database, "any_graph")
        database.run(*Call(bench.connect, "any_graph", "looked_up", case.arguments).statement())
        database.run('CREATE TABLE plain AS SELECT id, "position" FROM looked_up_apsp2_vertices')
        database.run("ALTER TABLE plain ADD PRIMARY KEY (id)")
        database.run("VACUUM ANALYZE plain")
        database.load_pairs("pairs", pairs)

    probe = "(SELECT position FROM plain WHERE id = {})"
    (ours, _), (other, _) = time_queries([
        (bench, "SELECT count(*), sum(distance) FROM pairs JOIN looked_up USING (source, target)"),
        (bench, f"SELECT sum({probe.format('source')} + {probe.format('target')}) FROM pairs")])
    yield Line(f"{case.label}: a pair in a join, against two probes", "s", ours / len(pairs),
               other / len(pairs), at_most=1)
    for label, targets, statement, condition, most in (
            (f"{TARGETS} targets", TARGETS, some_targets, "id = ANY($1)", 2),
            ("one pair", 0, one_pair, "id = $1", 1.5)):
        values = random_requests(size, 2000, targets)
        result, table = time_requests(bench, [
            Request(statement("looked_up"), values),
            Request(f"SELECT * FROM plain WHERE {condition}", [given[1:] for given in values])])
        yield Line(f"{case.label}: {label}, prepared, against the table", "s", result.seconds,
                   table.seconds, at_most=most)
    ours, other = in_turns([partial(first_statement, bench, statement) for statement in (
        "SELECT distance FROM looked_up WHERE source = 1 AND target = 2",
        "SELECT * FROM plain WHERE id = 1")], FIRST_STATEMENTS)
    yield Line(f"{case.label}: a new connection's first lookup", "s", ours, at_most=0.004)
    yield Line(f"{case.label}: that lookup, against the table's first probe", "s", ours, other)
    bench.run("SELECT apsp2_drop('looked_up'); DROP TABLE plain")


def against_probes(bench: Bench) -> Findings:
    for case in (Case(bench.real("cnr-2000")), *new_york(bench)[1:], generated_roads(bench)):
        yield from lookups_in(bench, case)
