"""Roads with a cost each way: the real ones, generated ones, and their true costs from igraph."""
import io
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import igraph
import numpy as np

from .agreement import require
from .database import Database
from .graphs import Array, folder

COLUMNS = {"cost_column": "cost", "reverse_cost_column": "reverse_cost", "id_column": "id"}
CLOSED = -1
STAND_IN_SIZES = {"liechtenstein": 6800, "campo-grande": 9600}


@dataclass(frozen=True, eq=False)
class Roads:
    name: str
    size: int
    edges: Array  # A row of two vertex numbers per road. Every vertex is in some road.
    costs: Array  # A row per road: its cost forward and back, negative where that way is closed.

    @cached_property
    def network(self) -> Any:
        costs = self.costs.T.reshape(-1)
        arcs: Array = np.concatenate((self.edges, self.edges[:, ::-1]))[costs >= 0]
        return igraph.Graph(n=self.size, edges=arcs, directed=True,
                            edge_attrs={"cost": costs[costs >= 0].tolist()})

    def true_costs(self, sources: list[int]) -> Array:
        """A row for each source, with infinity where there is no route."""
        return np.array(self.network.distances(sources, weights="cost"))

    def some_vertices(self, count: int, seed: int = 0) -> list[int]:
        return list(np.random.default_rng(seed).permutation(self.size)[:count].tolist())

    def open_ways(self) -> list[tuple[float, int, int, int, int]]:
        """Each one's cost, road, side, tail and head."""
        return [(self.costs[road, side], road, side, self.edges[road, side],
                 self.edges[road, 1 - side]) for road, side in np.argwhere(self.costs >= 0)]

    def some_turns(self, count: int) -> list[tuple[int, int]]:
        """Pairs of roads that can be taken one after the other."""
        ways = self.open_ways()
        leaving: dict[int, list[int]] = {}
        for _, road, _, tail, _ in ways:
            leaving.setdefault(tail, []).append(road)
        turns = sorted({(road, onward) for _, road, _, _, head in ways
                        for onward in leaving.get(head, []) if onward != road})
        return [turns[index] for index in np.random.default_rng(3).permutation(len(turns))[:count]]

    def without_parallel_roads(self) -> "Roads":
        """Only the cheapest way from one vertex to another stays open."""
        costs = self.costs.copy()
        joined = set()
        for _, road, side, tail, head in sorted(self.open_ways()):
            if (tail, head) in joined:
                costs[road, side] = CLOSED
            joined.add((tail, head))
        return Roads(f"{self.name}_simple", self.size, self.edges, costs)

    def load(self, database: Database) -> None:
        text = io.StringIO()
        np.savetxt(text, np.column_stack((np.arange(len(self.edges)), self.edges, self.costs)),
                   fmt="%d\t%d\t%d\t%.3f\t%.3f")
        database.load_text(
            self.name,
            "id bigint, source integer, target integer, cost float8, reverse_cost float8",
            text.getvalue())

    def check(self, database: Database, table: str) -> None:
        """Holds a table of distances against the truth, on a sample of pairs of two vertices."""
        sources = self.some_vertices(int(np.clip(1_000_000 // self.size, 4, 40)))
        targets = [v for v in self.some_vertices(500, seed=1) if v not in sources]
        rows = database.run(
            f"""SELECT coalesce(d.distance, 'infinity'::float8)
                FROM unnest(%s) WITH ORDINALITY AS s (source, line)
                CROSS JOIN unnest(%s) WITH ORDINALITY AS t (target, place)
                LEFT JOIN {table} d USING (source, target) ORDER BY line, place""",
            sources, targets)
        require_same(table, np.array(rows).reshape(-1),
                     self.true_costs(sources)[:, targets].reshape(-1))


def require_same(who: str, answers: Any, truth: Any) -> None:
    require(np.shape(answers) == np.shape(truth) and np.isfinite(truth).any()
            and np.allclose(answers, truth, rtol=1e-9, atol=0), f"{who} gives other figures")


def renumbered(name: str, edges: Array, costs: Array) -> Roads:
    ids, ends = np.unique(edges, return_inverse=True)
    numbers = np.random.default_rng(2).permutation(len(ids))
    return Roads(name.replace("-", "_"), len(ids), numbers[ends].reshape(-1, 2), costs)


def generated(size: int, name: str = "") -> Roads:
    """A square grid with blocks of 50 to 150 m, and costs in seconds.

    Every 8th line is a main road, at 60 km/h, and every 64th a motorway, at 110. Of the other
    streets, at 30, a quarter are missing and a tenth lead one way.
    """
    side = math.isqrt(size)
    random = np.random.default_rng(0)
    vertex = np.arange(side * side)
    row, column = np.divmod(vertex, side)
    west, north = vertex[column > 0], vertex[row > 0]
    edges: Array = np.column_stack((np.concatenate((west, north)),
                                    np.concatenate((west - 1, north - side))))
    line = np.concatenate((row[west], column[north]))
    speed = np.select([line % 64 == 32, line % 8 == 0], [110, 60], 30) / 3.6
    seconds = np.round(random.uniform(50, 150, len(line)) / speed, 3)
    fate = np.where(line % 8 == 0, 1, random.random(len(line)))
    costs: Array = np.column_stack((np.where(fate < 0.3, CLOSED, seconds),
                                    np.where((fate >= 0.3) & (fate < 0.35), CLOSED, seconds)))
    kept = random.permutation(np.flatnonzero(fate >= 0.25))
    return renumbered(name or f"roads_{size}", edges[kept], costs[kept])


def real(name: str, scale: float) -> Roads:
    """Or generated ones of about that size, if the file is absent or the scale is below 1."""
    path = folder() / "weighted" / f"{name}.csv.gz"
    if scale < 1 or not path.exists():
        return generated(max(round(STAND_IN_SIZES[name] * scale), 200), name)
    rows: Array = np.loadtxt(path, delimiter=",", skiprows=1)
    return renumbered(name, rows[:, 1:3].astype(np.int64), rows[:, 3:5])
