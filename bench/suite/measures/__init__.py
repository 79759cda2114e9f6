"""Every measure by name, under the title of its table, in the order in which they run."""
from enum import Enum, auto
from typing import Callable, NamedTuple

from ..bench import Bench
from ..findings import Findings
from . import (any_graph, calls, costs, default, engine_alone, following, growth, lookups, methods,
               oracle, ordinary, paired, planning, queries)


class Run(Enum):
    SHORT = auto()
    FULL = auto()
    HUGE = auto()
    PAIRED = auto()


class Measure(NamedTuple):
    take: Callable[[Bench], Findings]
    run: Run = Run.SHORT


SECTIONS = {
    "The default against `exact`": {
        "default-answers": Measure(default.answers),
        "default-disk": Measure(default.disk),
        "default-time": Measure(default.time),
        "default-memory": Measure(default.memory),
        "default-join": Measure(default.join),
        "default-reading": Measure(default.reading),
        "default-large": Measure(default.half_a_million),
    },
    "Computing": {
        "johnson": Measure(calls.against_johnson),
        "rows": Measure(calls.rows_against_johnson),
        "graph-tool": Measure(calls.against_graph_tool),
        "graph-tool-github": Measure(calls.against_graph_tool_on_github, Run.FULL),
        "networkit": Measure(calls.against_networkit, Run.FULL),
        "paper": Measure(calls.paper_against_igraph),
    },
    "The engine alone": {
        "igraph-github": Measure(engine_alone.against_igraph, Run.FULL),
        "threads": Measure(engine_alone.two_threads),
        "dense": Measure(engine_alone.dense_growth, Run.FULL),
    },
    "Querying": {
        "join": Measure(queries.join),
        "scan": Measure(queries.scan),
        "one-source": Measure(queries.one_source),
        "ordinary": Measure(ordinary.against_the_call),
        "lookups": Measure(lookups.against_probes, Run.FULL),
    },
    "Direction and costs": {
        "costs-johnson": Measure(costs.against_johnson),
        "costs-igraph": Measure(costs.against_igraph),
        "costs-matrix": Measure(costs.matrix),
        "costs-routes": Measure(costs.routes),
        "costs-direction": Measure(costs.direction),
        "costs-million": Measure(costs.a_million),
        "costs-betweenness": Measure(costs.betweenness),
    },
    "Planning routes": {
        "planning-alternatives": Measure(planning.alternatives),
        "planning-turns": Measure(planning.turns),
        "planning-closures": Measure(planning.closures),
        "planning-matrix": Measure(planning.matrix),
        "planning-points": Measure(planning.points),
        "planning-areas": Measure(planning.service_areas),
        "planning-betweenness": Measure(planning.edge_betweenness),
        "planning-direct": Measure(planning.without_direct_edges),
    },
    "Following": {
        "follow-requests": Measure(following.requests),
        "follow-writes": Measure(following.writes),
        "follow-large": Measure(following.large_requests, Run.FULL),
        "follow-pairs": Measure(following.pairs, Run.FULL),
    },
    "Methods": {
        "methods": Measure(methods.every_method, Run.FULL),
    },
    "Larger graphs": {
        "ten-times": Measure(growth.ten_times_the_pairs, Run.FULL),
        "paper-exponent": Measure(growth.paper_exponent, Run.FULL),
        "components": Measure(growth.many_components, Run.FULL),
        "partial": Measure(growth.partial_results, Run.FULL),
    },
    "The default on any graph": {
        "any-web": Measure(any_graph.web, Run.FULL),
        "any-roads": Measure(any_graph.road_maps, Run.FULL),
        "any-power-law": Measure(any_graph.power_law, Run.FULL),
        "any-random": Measure(any_graph.uniform, Run.FULL),
        "estimates": Measure(any_graph.estimates, Run.FULL),
        "huge-directed": Measure(any_graph.huge, Run.HUGE),
    },
    "The oracle": {
        "oracle-power-law": Measure(oracle.power_law, Run.FULL),
        "oracle-modest-hubs": Measure(oracle.modest_hubs, Run.FULL),
        "oracle-grid": Measure(oracle.grid, Run.FULL),
        "oracle-huge": Measure(oracle.huge, Run.HUGE),
    },
    "Against another build": {
        "paired-calls": Measure(paired.calls, Run.PAIRED),
        "paired-queries": Measure(paired.queries, Run.PAIRED),
        "paired-large": Measure(paired.large_calls, Run.PAIRED),
    },
}

MEASURES = {name: measure for section in SECTIONS.values() for name, measure in section.items()}
