"""Generated graphs. Ids and rows are shuffled, so that nobody gains from the generator's order."""
import math
from dataclasses import replace
from random import Random

import igraph
import numpy as np

from .graphs import Array, Graph


def shuffled(kind: str, size: int, sources: Array, targets: Array) -> Graph:
    random = np.random.default_rng(2)
    used = np.zeros(size, dtype=bool)
    used[sources] = used[targets] = True
    count = int(used.sum())
    ids = np.zeros(size, dtype=np.int32)
    ids[used] = random.permutation(count)
    edges: Array = np.column_stack((ids[sources], ids[targets]))
    random.shuffle(edges.view(np.int64).reshape(-1))  # Far faster than shuffling rows of two.
    return Graph(f"{kind}_{size}", count, edges)


def power_law(size: int, edges_per_vertex: int) -> Graph:
    """Preferential attachment: each new edge leads to a random end of an earlier edge."""
    count = size * edges_per_vertex
    edge = np.arange(count, dtype=np.int32)
    # End 2e is the source of edge e, and end 2e + 1 its target, which is itself a copy.
    end = np.random.default_rng(0).integers(2 * edge + 1, dtype=np.int32)
    copies = np.flatnonzero(end & 1)
    while len(copies):
        end[copies] = end[end[copies] >> 1]
        copies = copies[end[copies] & 1 == 1]
    return shuffled(f"power_law_{edges_per_vertex}", size,
                    edge // edges_per_vertex, (end >> 1) // edges_per_vertex)


def scale_free(size: int, edge_count: int) -> Graph:
    """Distinct edges, with degrees of exponent 2.1: ends are drawn by weight, after Chung and Lu.

    Every vertex but the heaviest also gets an edge to a heavier one, so the graph is connected.
    """
    random = np.random.default_rng(0)
    weights = np.cumsum(np.arange(1, size + 1) ** (-1 / 1.1))

    def drawn(count: int, below: Array) -> Array:
        return np.searchsorted(weights, random.random(count) * below)

    cells = np.arange(1, size) * size + drawn(size - 1, weights[:-1])
    while (lacking := edge_count - len(cells)) > 0:
        low, high = np.sort([drawn(lacking, weights[-1]) for _ in range(2)], axis=0)
        cells = np.union1d(cells, (high * size + low)[low != high])
    return shuffled(f"scale_free_{edge_count}", size, *np.divmod(cells, size))


def modest_hubs(size: int, edge_count: int) -> Graph:
    """The largest component of igraph's static model, of exponent 2.4, which caps the degrees."""
    igraph.set_random_number_generator(Random(0))
    network = igraph.Graph.Static_Power_Law(size, edge_count, 2.4)
    edges = np.array(network.get_edgelist())
    components = np.array(network.connected_components().membership)
    is_kept = components[edges[:, 0]] == np.bincount(components).argmax()
    return shuffled("modest_hubs", size, *edges[is_kept].T)


def road_grid(size: int, lacking: float = 0.15) -> Graph:
    """A square grid that lacks a share of its streets. Each crossing keeps one west or north."""
    side = math.isqrt(size)
    random = np.random.default_rng(0)
    vertex = np.arange(side * side)
    lacks = random.random(len(vertex))
    has_west, has_north = vertex % side > 0, vertex >= side
    west = vertex[has_west & ~(has_north & (lacks < lacking))]
    north = vertex[has_north & ~(has_west & (lacks > 1 - lacking))]
    return shuffled("grid", len(vertex), np.concatenate((west, north)),
                    np.concatenate((west - 1, north - side)))


def distinct_cells(cells: int, count: int) -> Array:
    return np.random.default_rng(0).choice(cells, size=count, replace=False, shuffle=False)


def uniform(size: int, edge_count: int) -> Graph:
    """Distinct edges, all equally likely."""
    sources, steps = np.divmod(distinct_cells(size * ((size - 1) // 2), edge_count),
                               (size - 1) // 2)
    return shuffled(f"uniform_{edge_count}", size, sources, (sources + steps + 1) % size)


def block_chain(size: int, edge_count: int) -> Graph:
    """Sixteen layers in a row; each two neighbours form a dense bipartite block."""
    layers = 16
    width = size // layers
    sources, offsets = np.divmod(distinct_cells((layers - 1) * width * width, edge_count), width)
    return shuffled("chain", size, sources, (sources // width + 1) * width + offsets)


def tiny_components(count: int) -> Graph:
    """Random trees of two to eight vertices."""
    sizes = 2 + np.arange(count) % 7
    roots = np.repeat(np.cumsum(sizes) - sizes, sizes)
    children = np.flatnonzero(np.arange(len(roots)) != roots)
    parents = np.random.default_rng(0).integers(roots[children], children)
    return shuffled("components", len(roots), children, parents)


def side_by_side(first: Graph, second: Graph) -> Graph:
    edges: Array = np.concatenate((first.edges, second.edges + first.size))
    return shuffled(first.name, first.size + second.size, *edges.T)


def with_text_ids(graph: Graph) -> Graph:
    return replace(graph, text_ids=np.array([f"V{vertex:X}" for vertex in range(graph.size)]))


def stand_in(name: str, scale: float) -> Graph:
    """Of a real graph's kind and density, but small enough for a plain search from every vertex."""
    size, edges_per_vertex = {
        "flights": (3400, 6), "facebook": (4000, 22), "power": (4900, 1.3), "squirrel": (5200, 38),
        "california": (16_000, 1.03), "enron": (12_000, 5), "github": (16_000, 8),
        "slashdot": (20_000, 6), "cnr-2000": (20_000, 8), "bitcoin-otc": (5900, 4)}[name]
    size = max(round(size * scale), 200)
    if edges_per_vertex < 2:
        graph = road_grid(size, 1 - edges_per_vertex / 2)
    else:
        graph = scale_free(size, round(size * edges_per_vertex))
    if name == "enron":
        graph = side_by_side(graph, tiny_components(size // 40))
    return replace(with_text_ids(graph) if name == "flights" else graph,
                   name=name.replace("-", "_"))
