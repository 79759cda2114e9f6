"""Time, memory and disk of apsp2_compute, from a new connection to the commit."""
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any, Callable, Sequence

from .database import Database
from .memory import MemoryWatch
from .timing import ENOUGH_SECONDS, Rule, in_turns, timed


@dataclass(frozen=True)
class Result:
    name: str
    method: str
    is_exact: bool
    seconds: float
    memory_bytes: int
    disk_bytes: int
    stages: dict[str, float]

    @property
    def promise(self) -> str:
        """The method to whose promise the answers are held."""
        return "exact" if self.is_exact else self.method


def table_sizes(database: Database) -> dict[int, int]:
    return dict((oid, size) for oid, size in database.run(
        """SELECT oid, pg_total_relation_size(oid) FROM pg_class
           WHERE relkind = 'r' AND relpersistence = 'p'"""))


@dataclass(frozen=True)
class Call:
    connect: Callable[[], closing[Database]]
    edges: str
    name: str
    arguments: dict[str, object]

    def statement(self) -> tuple[Any, ...]:
        """Its text, and then its values."""
        named = "".join(f", {argument} => %s" for argument in self.arguments)
        return (f"SELECT apsp2_compute(%s, result => %s{named})", self.edges, self.name,
                *self.arguments.values())

    def seconds_on(self, database: Database) -> float:
        database.settle()
        return timed(lambda: database.run(*self.statement()))[0]

    def first(self) -> Result:
        with self.connect() as observer, self.connect() as watched:
            watch = MemoryWatch(watched)
            older = table_sizes(observer)
            seconds = self.seconds_on(watched)
            memory = watch.peak_extra_bytes()
            disk = sum(size for oid, size in table_sizes(observer).items() if oid not in older)
            [(method, guarantee)] = observer.run(
                "SELECT method, guarantee FROM apsp2_results WHERE result = %s::regclass",
                self.name)
            stages = observer.run("SELECT stage, seconds::float8 FROM apsp2_stages(%s)", self.name)
        return Result(self.name, method, guarantee == "exact", seconds, memory, disk,
                      {row[0]: row[1] for row in stages})

    def again(self) -> float:
        with self.connect() as database:
            database.run("SELECT apsp2_drop(%s)", self.name)
        with self.connect() as database:
            return self.seconds_on(database)


def measure(calls: Sequence[Call], rule: Rule) -> list[Result]:
    """The first calls give the memory. Their times stand only if they are too long to repeat."""
    results = [call.first() for call in calls]
    if min(result.seconds for result in results) >= ENOUGH_SECONDS:
        return results
    times = in_turns([call.again for call in calls], rule)
    return [replace(result, seconds=seconds) for result, seconds in zip(results, times)]
