"""Records as Markdown."""
from typing import Iterable, Optional, Sequence

from .findings import Line, MethodRow
from .records import Record

PREFIXES = {
    "s": ((1.0, "s"), (1e-3, "ms"), (1e-6, "µs")),
    "B": ((1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1.0, "B")),
}


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def figure(value: Optional[float], unit: str) -> str:
    if value is None:
        return ""
    if unit == "share":
        return f"{value:.2%}"
    if unit == "count":
        return f"{value:,}"
    if unit == "number":
        return number(value)
    if unit == "stretch":
        return f"{value:.4f}"
    if unit == "×":
        return f"{number(value)}×"
    factor, name = next((step for step in PREFIXES[unit] if value >= step[0]), PREFIXES[unit][-1])
    return f"{number(value / factor)} {name}"


def line_cells(line: Line) -> list[str]:
    unit = line.unit if line.other is None else "×"
    bounds = (("≥", line.at_least), ("≤", line.at_most))
    target = ", ".join(f"{sign} {figure(bound, unit)}" for sign, bound in bounds if bound)
    gain = " faster" if line.unit == "s" else " smaller"
    ratio = figure(line.judged, "×") + (gain if line.is_gain else " as much")
    return [line.label, figure(line.ours, line.unit), figure(line.other, line.unit),
            "" if line.other is None else ratio, target,
            {True: "met", False: "**missed**", None: ""}[line.met]]


def method_cells(row: MethodRow) -> list[str]:
    return [row.graph, f"`{row.method}`", figure(row.seconds, "s"),
            figure(row.exact_share, "share"), figure(row.mean_stretch, "stretch"),
            number(row.max_stretch),
            f"{figure(row.memory_bytes, 'B')} "
            f"({figure(row.estimated_memory_bytes / row.memory_bytes, '×')})",
            f"{figure(row.disk_bytes, 'B')} "
            f"({figure(row.estimated_disk_bytes / row.disk_bytes, '×')})"]


def table_row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    body = [table_row(row) for row in rows]
    return "\n".join([table_row(header), "|---" * len(header) + "|", *body]) if body else ""


def section(title: str, records: Sequence[Record]) -> str:
    blocks = [
        f"### {title}",
        table(("Graph", "Method", "Whole call", "Exact pairs", "Mean stretch", "Worst stretch",
               "Memory (estimate)", "Disk (estimate)"),
              (method_cells(row) for record in records for row in record.methods)),
        table(("Measure", "apsp2", "Against", "Ratio", "Target", "Verdict"),
              (line_cells(line) for record in records for line in record.lines)),
        *(f"`{record.measure}` **failed**: {record.failure}"
          for record in records if record.failure),
    ]
    return "\n\n".join(block for block in blocks if block)


def report(sections: dict[str, list[Record]]) -> str:
    records = [record for group in sections.values() for record in group]
    verdicts = [line.met for record in records for line in record.lines]
    failures = sum(bool(record.failure) for record in records)
    return "\n\n".join([
        records[0].setup,
        *(section(title, group) for title, group in sections.items() if group),
        f"Targets met: {verdicts.count(True)}. Missed: {verdicts.count(False)}. "
        f"Measures that failed: {failures}."])
