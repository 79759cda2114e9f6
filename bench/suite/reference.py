"""True distances, from code that shares nothing with apsp2."""
from collections import Counter
from functools import cached_property
from typing import Any

import igraph
import numpy as np

from .agreement import NO_PATH, Sample
from .graphs import Array, Facts, Graph


def sample_of_rows(rows: dict[int, Array], targets_per_source: int) -> Sample:
    """Random targets for each source. Where few are reachable, those are all added."""
    random = np.random.default_rng(3)
    pairs, distances = [], []
    for source, row in rows.items():
        targets = random.choice(len(row), min(targets_per_source, len(row)), replace=False)
        reached = np.flatnonzero(row != NO_PATH)
        if len(reached) < targets_per_source:
            targets = np.union1d(targets, reached)
        targets = targets[targets != source]
        pairs.append(np.column_stack((np.full(len(targets), source), targets)))
        distances.append(row[targets])
    return Sample(np.concatenate(pairs), np.concatenate(distances))


def within(rows: dict[int, Array], hops: int) -> dict[int, Array]:
    return {source: np.where(row <= hops, row, NO_PATH) for source, row in rows.items()}


def row_by_sweeps(graph: Graph, source: int, is_directed: bool = False) -> Array:
    """One pass over the edges per hop, for a graph that igraph would take minutes to build."""
    row = np.full(graph.size, NO_PATH, dtype=np.int32)
    row[source] = hops = 0
    while (frontier := row == hops).any():
        hops += 1
        for near, far in (graph.edges.T, graph.edges.T[::-1])[:1 if is_directed else 2]:
            reached = far[frontier[near]]
            row[reached[row[reached] == NO_PATH]] = hops
    return row


class Reference:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.network: Any = igraph.Graph(n=graph.size, edges=graph.edges).simplify()

    def row(self, source: int) -> Array:
        row = np.array(self.network.distances(source)[0], dtype=float)
        return np.where(np.isinf(row), NO_PATH, row).astype(np.int32)

    def histogram(self) -> dict[int, int]:
        """The ordered pairs at each distance, from a search out of every vertex."""
        bins = self.network.path_length_hist(directed=False).bins()
        pairs = Counter({int(distance): 2 * count for distance, _, count in bins})
        pairs[0] = self.graph.size
        return dict(+pairs)

    def facts(self) -> Facts:
        pairs = self.histogram()
        return Facts(sum(pairs.values()), sum(hops * count for hops, count in pairs.items()))

    @cached_property
    def component_sizes(self) -> Array:
        return np.bincount(self.network.connected_components().membership)

    @property
    def connected_pairs(self) -> int:
        """Both directions, and each vertex with itself: the rows of a result."""
        return int((self.component_sizes ** 2).sum())

    @cached_property
    def rows(self) -> dict[int, Array]:
        """From 200 random sources, or from as few as 4 where searches are long."""
        count = np.clip(100_000_000 // (len(self.graph.edges) + 5 * self.graph.size), 4, 200)
        sources = np.random.default_rng(4).permutation(self.graph.size)[:count]
        return {source: self.row(source) for source in sources.tolist()}

    @cached_property
    def sample(self) -> Sample:
        return sample_of_rows(self.rows, 250)
