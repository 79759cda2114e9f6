"""The command line: chooses measures, runs them and reports."""
import argparse
import os
import sys
import time
from datetime import datetime, timezone
from importlib.metadata import version
from pathlib import Path

from . import chart, records, tables
from .bench import Bench
from .findings import Line
from .graphs import LARGE_GRAPH, LARGEST_GRAPHS, REAL_GRAPHS, TIMED_GRAPH, real_path
from .measures import MEASURES, SECTIONS, Measure, Run
from .records import Record

BASELINE = "APSP2_BASELINE_HOST"
OUT = Path(__file__).resolve().parent.parent / "out"


def measure_names(text: str) -> list[str]:
    names = []
    for wanted in text.split(","):
        found = [name for name in MEASURES if wanted in (name, name.partition("-")[0])]
        if not found:
            raise argparse.ArgumentTypeError(f"{wanted!r} is not among {', '.join(MEASURES)}")
        names += [wanted] if wanted in MEASURES else found
    return names


def parse_options() -> argparse.Namespace:
    listing = (f"  {run.name.lower()}: "
               + " ".join(name for name, measure in MEASURES.items() if measure.run == run)
               for run in Run)
    parser = argparse.ArgumentParser(
        description="Measures apsp2 beside its peers, and prints Markdown tables.",
        epilog="measures:\n" + "\n".join(listing),
        formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--full", action="store_true", help="add the slow peers and the large graphs")
    add("--huge", action="store_true", help="add the graph of 100,000,000 edges")
    add("--only", type=measure_names, metavar="NAME,...",
        help="run just these measures; a first word, such as default, stands for all that have it")
    add("--threads", type=int, default=len(os.sched_getaffinity(0)),
        help="for apsp2 and its peers (default: %(default)s)")
    add("--scale", type=float, default=1.0, help="shrink every graph, to try the benchmark itself")
    add("--results", type=Path, default=OUT / "results.jsonl", metavar="FILE",
        help="each measure appends a line of JSON (default: bench/out/results.jsonl)")
    add("--chart", type=Path, default=OUT / "speedups.svg", metavar="FILE",
        help="SVG or PNG (default: bench/out/speedups.svg)")
    add("--report", action="store_true",
        help="measure nothing; print and draw each measure's latest results")
    options = parser.parse_args()
    if options.threads < 1 or not 0.02 <= options.scale <= 1:
        parser.error("--threads must be at least 1, and --scale from 0.02 to 1")
    if options.chart.suffix not in (".svg", ".png"):
        parser.error("--chart must end in .svg or .png")
    if options.report and not (options.results.is_file() and options.results.stat().st_size):
        parser.error(f"there are no results in {options.results}")
    if not options.report and "APSP2_SANDBOX" not in os.environ:
        parser.error("this needs a throwaway server: use `make bench`, or scripts/with-server")
    if BASELINE not in os.environ and any(
            MEASURES[name].run == Run.PAIRED for name in options.only or ()):
        parser.error("a paired measure needs another checkout: pass BASELINE= to `make bench`")
    return options


def chosen_measures(options: argparse.Namespace) -> list[str]:
    paired = BASELINE in os.environ
    wanted = {Run.SHORT: not paired, Run.FULL: options.full, Run.HUGE: options.huge,
              Run.PAIRED: paired}
    return [name for name, measure in MEASURES.items()
            if (name in options.only if options.only else wanted[measure.run])]


def describe_setup(bench: Bench) -> str:
    import graph_tool  # It has no package metadata.

    server, pgrouting = bench.run(
        """SELECT split_part(current_setting('server_version'), ' ', 1),
           (SELECT default_version FROM pg_available_extensions WHERE name = 'pgrouting')""")[0]
    absent = [name for name in (*REAL_GRAPHS, LARGE_GRAPH, *LARGEST_GRAPHS, TIMED_GRAPH)
              if not real_path(name).exists()]
    warning = ""
    if absent:
        warning += f" **Generated graphs stand in for {', '.join(absent)}.**"
    if bench.scale < 1:
        warning += f" **Graphs at scale {bench.scale}.**"
    if warning:
        warning += " The targets do not apply to those."
    return (f"{records.describe_machine()}; {bench.threads} threads. PostgreSQL {server}, "
            f"pgRouting {pgrouting}, igraph {version('igraph')}, "
            f"graph-tool {graph_tool.__version__.split()[0]}.{warning}")


def take(bench: Bench, measure: Measure, record: Record) -> None:
    """A failure is recorded beside the findings so far, and the run goes on."""
    print(f"{record.measure} ...", file=sys.stderr)
    start = time.monotonic()
    try:
        for finding in measure.take(bench):
            if isinstance(finding, Line):
                record.lines.append(finding)
                cells = tables.line_cells(finding)
            else:
                record.methods.append(finding)
                cells = tables.method_cells(finding)
            print(" ", tables.table_row(cells), file=sys.stderr)
    except Exception as error:
        record.failure = " ".join(f"{type(error).__name__}: {error}".split())
    record.seconds = time.monotonic() - start
    record.finished_at = datetime.now(timezone.utc).isoformat(timespec="seconds")
    record.stages, bench.stages = bench.stages, {}
    print(f"  {record.failure or 'done'} ({record.seconds:.0f} s)", file=sys.stderr)


def take_all(options: argparse.Namespace) -> dict[str, Record]:
    bench = Bench(options.threads, options.scale)
    setup = describe_setup(bench)
    taken = {name: Record(name, setup) for name in chosen_measures(options)}
    for name, record in taken.items():
        take(bench, MEASURES[name], record)
        records.append(options.results, record)
    return taken


def main() -> int:
    options = parse_options()
    taken = records.read_latest(options.results) if options.report else take_all(options)
    sections = {title: [taken[name] for name in measures if name in taken]
                for title, measures in SECTIONS.items()}
    print(tables.report(sections))
    speedups = [line for group in sections.values() for record in group for line in record.lines
                if line.is_gain and line.unit == "s" and line.at_least]
    if speedups:
        chart.draw(speedups, options.chart)
    return 1 if any(record.failure for record in taken.values()) else 0
