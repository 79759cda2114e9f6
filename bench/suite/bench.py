"""What the measures of one run share, so that nothing slow is done twice."""
from contextlib import closing
from functools import cache, cached_property
from typing import Optional

from . import generators, whole_call
from .agreement import Accuracy, Sample, check
from .database import Database, Row
from .graphs import Graph, read_real
from .pgrouting import JohnsonTable, johnson_table
from .reference import Reference
from .timing import repeated
from .whole_call import Result


class Bench:
    def __init__(self, threads: int, scale: float) -> None:
        self.threads = threads
        self.scale = scale
        self.accuracy: dict[str, Accuracy] = {}  # By the result's name.
        self.stages: dict[str, dict[str, float]] = {}
        self._results_made = 0

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))

    def connect(self) -> closing[Database]:
        return closing(Database(self.threads))

    def run(self, statement: str, *values: object) -> list[Row]:
        with self.connect() as database:
            return database.run(statement, *values)

    def query(self, statement: str) -> tuple[float, list[Row]]:
        """The median time and the rows, on a connection of its own."""
        with self.connect() as database:
            database.settle()
            return repeated(lambda: database.run(statement))

    @cache
    def real(self, name: str) -> Graph:
        return read_real(name, self.scale)

    @cached_property
    def power_law(self) -> Graph:
        return generators.power_law(self.scaled(1_000_000), 10)

    @cached_property
    def grid(self) -> Graph:
        return generators.road_grid(self.scaled(1_000_000))

    @cache
    def reference(self, graph: Graph) -> Reference:
        return Reference(graph)

    @cache
    def table(self, graph: Graph) -> str:
        with self.connect() as database:
            database.load_pairs(graph.name, graph.edges, graph.text_ids)
        return graph.name

    @cache
    def johnson(self, graph: Graph) -> JohnsonTable:
        with self.connect() as database:
            return johnson_table(database, self.table(graph), self.reference(graph))

    def compute(self, graph: Graph, sample: Optional[Sample] = None, **arguments: object) -> Result:
        """Measures the whole call, and checks its answers."""
        self.run("CREATE EXTENSION IF NOT EXISTS apsp2")
        self._results_made += 1
        name = f"{graph.name}_{arguments.get('method', 'auto')}_{self._results_made}"
        result = whole_call.compute(self.threads, self.table(graph), name, arguments)
        self.stages[name] = result.stages
        with self.connect() as database:
            self.accuracy[name] = check(database, graph, name, result.method,
                                        sample or self.reference(graph).sample)
        return result

    @cache
    def result(self, graph: Graph, method: str) -> Result:
        """A result that stays for the rest of the run."""
        if method != "pipeline":
            return self.compute(graph, method=method)
        by_default = self.result(graph, "auto")
        return by_default if by_default.method == method else self.compute(graph, method=method)

    def drop(self, result: Result) -> None:
        self.run("SELECT apsp2_drop(%s)", result.name)
