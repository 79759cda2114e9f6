"""Graphs as arrays of numbered edges, and the real ones that APSP2_GRAPHS holds."""
import csv
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

SMALL_GRAPHS = ("flights", "facebook", "power", "squirrel")
REAL_GRAPHS = (*SMALL_GRAPHS, "california", "enron", "github")
LARGE_GRAPH = "slashdot"
LARGEST_GRAPHS = ("cnr-2000", "usa-road-ny")
TIMED_GRAPH = "bitcoin-otc"


class Facts(NamedTuple):
    connected_pairs: int
    sum_of_distances: int


@dataclass(frozen=True, eq=False)
class Graph:
    name: str
    size: int
    edges: Array  # A row of two vertex numbers per edge. Every vertex is in some edge.
    text_ids: Optional[Array] = None  # What the database sees in place of the numbers.


def folder() -> Path:
    return Path(os.environ.get("APSP2_GRAPHS", "../shared/graphs"))


def real_path(name: str) -> Path:
    is_large = name in (LARGE_GRAPH, *LARGEST_GRAPHS)
    return folder() / ("large" if is_large else "timed" if name == TIMED_GRAPH else "") / (
        f"{name}.csv.gz")


def published_facts(name: str) -> Optional[Facts]:
    """Without these files igraph works out the figures, which takes minutes."""
    if name == LARGE_GRAPH:
        table, key = "more-facts.csv", {"file": f"large/{name}", "directed": "false"}
    else:
        table, key = "facts.csv", {"graph": name}
    if not (folder() / table).exists():
        return None
    rows = csv.DictReader((folder() / table).read_text().splitlines())
    [row] = (row for row in rows if key.items() <= row.items())
    return Facts(int(row["connected_ordered_pairs"]), int(row["sum_of_distances"]))


def read_real(name: str, scale: float) -> Graph:
    """The rows as published, repeats and loops included; below scale 1, the first of them."""
    rows: Array = np.loadtxt(real_path(name), dtype=str, delimiter=",", skiprows=1, usecols=(0, 1))
    rows = rows[:max(2, round(len(rows) * scale ** 2))]
    numeric = np.char.isdigit(rows).all()
    ids, ends = np.unique(rows.astype(np.int64) if numeric else rows, return_inverse=True)
    return Graph(name.replace("-", "_"), len(ids), ends.reshape(-1, 2).astype(np.int32),
                 None if numeric else ids)


def random_pairs(graph: Graph, count: int) -> Array:
    """The ends differ, because pgRouting has no row from a vertex to itself."""
    random = np.random.default_rng(1)
    sources = random.integers(graph.size, size=count)
    targets = (sources + random.integers(1, graph.size, size=count)) % graph.size
    return np.column_stack((sources, targets))
