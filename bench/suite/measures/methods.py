"""Each method on each real graph: time, accuracy, and how well apsp2_estimate foresees its cost."""
from typing import Iterator

from ..bench import Bench
from ..findings import Findings, Line, MethodRow
from ..graphs import REAL_GRAPHS

METHODS = ("pipeline", "exact", "oracle", "paper")


def method_rows(bench: Bench, name: str) -> Iterator[MethodRow]:
    graph = bench.real(name)
    for method in METHODS:
        result = bench.result(graph, method)
        accuracy = bench.accuracy[result.name]
        [(memory, disk)] = bench.run(
            "SELECT memory_bytes, disk_bytes FROM apsp2_estimate(%s) WHERE method = %s",
            bench.table(graph), method)
        yield MethodRow(name, method, result.seconds, result.memory_bytes, result.disk_bytes,
                        accuracy.exact_share, accuracy.mean_stretch, accuracy.max_stretch,
                        int(memory), int(disk))


def estimate_lines(rows: list[MethodRow]) -> Iterator[Line]:
    for resource, figures in (
            ("memory", [(row.estimated_memory_bytes, row.memory_bytes) for row in rows]),
            ("disk", [(row.estimated_disk_bytes, row.disk_bytes) for row in rows])):
        ranked = sorted(zip(figures, rows), key=lambda entry: entry[0][0] / entry[0][1])
        for end, ((estimated, real), row) in (("lowest", ranked[0]), ("highest", ranked[-1])):
            yield Line(f"`apsp2_estimate` against real {resource}, at its {end} "
                       f"(`{row.method}` on {row.graph})", "B", estimated, real, 1, 3)


def oracle_lines(rows: list[MethodRow]) -> Iterator[Line]:
    oracle = {row.graph: row for row in rows if row.method == "oracle"}
    for name in ("facebook", "github", "enron"):
        yield Line(f"Exact pairs of `oracle` on {name}", "share", oracle[name].exact_share,
                   at_least=0.98)
    worst = max(oracle.values(), key=lambda row: row.mean_stretch)
    yield Line(f"Mean stretch of `oracle`, at its highest ({worst.graph})", "stretch",
               worst.mean_stretch, at_most=1.06)


def every_method(bench: Bench) -> Findings:
    rows = []
    for name in REAL_GRAPHS:
        for row in method_rows(bench, name):
            rows.append(row)
            yield row
    yield from estimate_lines(rows)
    yield from oracle_lines(rows)
