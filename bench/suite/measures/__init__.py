"""Every measure by name, under the title of its table, in the order in which they run."""
from enum import Enum, auto
from typing import Callable, NamedTuple

from ..bench import Bench
from ..findings import Findings
from . import calls, engine_alone, growth, methods, oracle, queries, size


class Run(Enum):
    SHORT = auto()
    FULL = auto()
    HUGE = auto()


class Measure(NamedTuple):
    take: Callable[[Bench], Findings]
    run: Run = Run.SHORT


SECTIONS = {
    "Computing": {
        "johnson": Measure(calls.against_johnson),
        "rows": Measure(calls.rows_against_johnson),
        "graph-tool": Measure(calls.against_graph_tool),
        "graph-tool-github": Measure(calls.against_graph_tool_on_github, Run.FULL),
        "paper": Measure(calls.paper_against_igraph),
    },
    "The engine alone": {
        "igraph-github": Measure(engine_alone.against_igraph, Run.FULL),
        "threads": Measure(engine_alone.two_threads),
        "dense": Measure(engine_alone.dense_growth, Run.FULL),
    },
    "Disk and memory": {
        "size": Measure(size.per_pair),
    },
    "Querying": {
        "join": Measure(queries.join),
        "scan": Measure(queries.scan),
        "one-source": Measure(queries.one_source),
        "summaries": Measure(queries.summaries),
    },
    "Methods": {
        "methods": Measure(methods.every_method, Run.FULL),
    },
    "Larger graphs": {
        "ten-times": Measure(growth.ten_times_the_pairs, Run.FULL),
        "components": Measure(growth.many_components, Run.FULL),
        "partial": Measure(growth.partial_results, Run.FULL),
    },
    "The oracle": {
        "oracle-power-law": Measure(oracle.power_law, Run.FULL),
        "oracle-grid": Measure(oracle.grid, Run.FULL),
        "oracle-huge": Measure(oracle.huge, Run.HUGE),
    },
}

MEASURES = {name: measure for section in SECTIONS.values() for name, measure in section.items()}
