"""Time, memory and disk of apsp2_compute, from a new connection to the commit."""
from contextlib import closing
from dataclasses import dataclass

from .database import Database
from .memory import MemoryWatch
from .timing import ENOUGH_SECONDS, median_seconds, timed


@dataclass(frozen=True)
class Result:
    name: str
    method: str
    seconds: float
    memory_bytes: int
    disk_bytes: int
    stages: dict[str, float]


def table_sizes(database: Database) -> dict[int, int]:
    return dict((oid, size) for oid, size in database.run(
        """SELECT oid, pg_total_relation_size(oid) FROM pg_class
           WHERE relkind = 'r' AND relpersistence = 'p'"""))


def compute(threads: int, edges: str, name: str, arguments: dict[str, object]) -> Result:
    """The first call gives the memory. Its time stands only if it is too long to repeat."""
    named = "".join(f", {argument} => %s" for argument in arguments)

    def call(database: Database) -> float:
        database.settle()
        return timed(lambda: database.run(f"SELECT apsp2_compute(%s, result => %s{named})",
                                          edges, name, *arguments.values()))[0]

    with closing(Database(threads)) as observer:
        def call_again() -> float:
            observer.run("SELECT apsp2_drop(%s)", name)
            with closing(Database(threads)) as database:
                return call(database)

        older_tables = table_sizes(observer)
        with closing(Database(threads)) as watched:
            watch = MemoryWatch(watched)
            seconds = call(watched)
            memory = watch.peak_extra_bytes()
        if seconds < ENOUGH_SECONDS:
            seconds = median_seconds(call_again)

        disk = sum(size for oid, size in table_sizes(observer).items() if oid not in older_tables)
        method = observer.value(
            "SELECT method FROM apsp2_results WHERE result = %s::regclass", name)
        stages = observer.run("SELECT stage, seconds::float8 FROM apsp2_stages(%s)", name)
        return Result(name, method, seconds, memory, disk, {row[0]: row[1] for row in stages})
