"""Graphs as arrays of numbered edges, and the real ones that APSP2_GRAPHS holds."""
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

REAL_GRAPHS = ("flights", "facebook", "power", "squirrel", "california", "enron", "github")


class MissingGraph(Exception):
    """A real graph's file is absent, so the measures that need it are skipped."""


@dataclass(frozen=True, eq=False)
class Graph:
    name: str
    size: int
    edges: Array  # A row of two vertex numbers per edge. Every vertex is in some edge.
    text_ids: Optional[Array] = None  # What the database sees in place of the numbers.


def read_real(name: str, scale: float) -> Graph:
    """The rows as published, repeats and loops included; below scale 1, the first of them."""
    path = Path(os.environ.get("APSP2_GRAPHS", "../shared/graphs")) / f"{name}.csv.gz"
    if not path.exists():
        raise MissingGraph(f"{path} does not exist; set APSP2_GRAPHS")
    rows: Array = np.loadtxt(path, dtype=str, delimiter=",", skiprows=1)
    rows = rows[:max(2, round(len(rows) * scale ** 2))]
    numeric = np.char.isdigit(rows).all()
    ids, ends = np.unique(rows.astype(np.int64) if numeric else rows, return_inverse=True)
    return Graph(name, len(ids), ends.reshape(-1, 2).astype(np.int32), None if numeric else ids)


def random_pairs(graph: Graph, count: int) -> Array:
    """The ends differ, because pgRouting has no row from a vertex to itself."""
    random = np.random.default_rng(1)
    sources = random.integers(graph.size, size=count)
    targets = (sources + random.integers(1, graph.size, size=count)) % graph.size
    return np.column_stack((sources, targets))
