"""Prints graphs as NetworkX and NumPy write them, for writers_test.cpp.

Each case is three texts that end in a NUL: a name, the edges that it must give, and the file.
"""
import io
import itertools
import json
import random
import sys

import networkx
import numpy


def make_graph(directed, named, weighted):
    graph = networkx.gnm_random_graph(12, 30, seed=1, directed=directed)
    if weighted:
        choose = random.Random(1).choice
        for edge in graph.edges:
            graph.edges[edge]["weight"] = choose([2, 0.5, 7.25, 0.001])
    if named:
        return networkx.relabel_nodes(graph, lambda vertex: f'Köln,"{vertex}"')
    return networkx.relabel_nodes(graph, lambda vertex: 11 - vertex)


def print_case(name, graph, text, id_of=str):
    edges = [
        f"{id_of(source)}>{id_of(target)}" + (f"={weight}" if weight else "")
        for source, target, weight in graph.edges(data="weight")
    ]
    sys.stdout.buffer.write(f"{name}\0{' '.join(edges)}\0{text}\0".encode())


def print_json(name, graph):
    print_case(f"node-link {name}", graph, json.dumps(networkx.node_link_data(graph)))
    print_case(f"sorted node-link {name}", graph,
               json.dumps(networkx.node_link_data(graph), sort_keys=True, indent=1))
    print_case(f"Cytoscape {name}", graph, json.dumps(networkx.cytoscape_data(graph)))


def print_matrix(name, graph):
    text = io.StringIO()
    numpy.savetxt(text, networkx.to_numpy_array(graph))
    print_case(f"matrix {name}", graph, text.getvalue(), lambda end: list(graph).index(end) + 1)


for kind in itertools.product([False, True], repeat=3):
    print_json(kind, make_graph(*kind))
    print_matrix(kind, make_graph(*kind))
print_json("with parallel edges", networkx.MultiDiGraph([(1, 2), (1, 2), (2, 1)]))
grid = networkx.grid_2d_graph(2, 3)
print_case("Cytoscape with tuples", grid, json.dumps(networkx.cytoscape_data(grid)))
