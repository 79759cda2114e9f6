"""Builds NetworKit's pruned landmark labels and looks pairs up. It runs in NetworKit's own Python.

Usage: networkit_labels.py EDGES PAIRS THREADS. The files hold pairs of 32-bit vertex numbers.
"""
import json
import sys
import time

import networkit
import numpy as np


def main() -> None:
    edges, pairs = (np.fromfile(path, dtype="<u4").reshape(-1, 2) for path in sys.argv[1:3])
    networkit.setNumberOfThreads(int(sys.argv[3]))
    graph = networkit.Graph(int(edges.max()) + 1)
    for source, target in edges.tolist():
        graph.addEdge(source, target)
    graph.removeSelfLoops()
    graph.removeMultiEdges()
    wanted = pairs.tolist()

    start = time.perf_counter()
    labels = networkit.distance.PrunedLandmarkLabeling(graph)
    labels.run()
    built = time.perf_counter()
    distances = [labels.query(source, target) for source, target in wanted]
    answered = time.perf_counter()
    json.dump({"build": built - start, "lookups": answered - built,
               "distances": [hops if hops < len(edges) else -1 for hops in distances]}, sys.stdout)


if __name__ == "__main__":
    main()
