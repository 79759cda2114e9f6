"""pgRouting's all-pairs distances, as an indexed table."""
from dataclasses import dataclass

from .agreement import check, require
from .database import Database
from .reference import Reference
from .timing import timed


@dataclass(frozen=True)
class JohnsonTable:
    name: str
    create_seconds: float
    index_seconds: float


def johnson_table(database: Database, edges: str, reference: Reference) -> JohnsonTable:
    name = f"{edges}_johnson"
    database.run("CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE")
    database.run(f"DROP TABLE IF EXISTS {name}")
    database.settle()
    create_seconds, _ = timed(lambda: database.run(
        f"""CREATE TABLE {name} AS
            SELECT start_vid AS source, end_vid AS target, agg_cost AS distance
            FROM pgr_johnson('SELECT source, target, 1.0::float8 AS cost FROM {edges}',
                             directed => false)"""))
    index_seconds, _ = timed(lambda: database.run(f"CREATE INDEX ON {name} (source, target)"))
    database.run(f"VACUUM ANALYZE {name}")

    rows = database.value(f"SELECT count(*) FROM {name}")
    require(rows == reference.connected_pairs - reference.graph.size, f"{name} has {rows} rows")
    check(database, reference.graph, name, "exact", reference.sample)
    return JohnsonTable(name, create_seconds, index_seconds)
