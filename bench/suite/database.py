"""A connection to the server that scripts/with-server started."""
import io
from typing import Any, Optional

import numpy as np
import psycopg2

from .graphs import Array

Row = tuple[Any, ...]


class BinaryPairs:
    """Pairs of integers, with a cost or without, in COPY's binary format, a piece at a time."""

    PAIR = [("fields", ">i2"), ("values", ">i4", (2, 2))]  # Each value follows its length.
    COST = [("cost_length", ">i4"), ("cost", ">f8")]
    PIECE = 100_000

    def __init__(self, pairs: Array, costs: Optional[Array] = None) -> None:
        self._pairs = pairs
        self._costs = costs
        self._pieces = (self._encode(slice(start, start + self.PIECE))
                        for start in range(0, len(pairs), self.PIECE))
        self._header = b"PGCOPY\n\xff\r\n\0" + bytes(8)
        self._trailer = b"\xff\xff"

    def _encode(self, piece: slice) -> bytes:
        fields: list[Any] = [*self.PAIR, *([] if self._costs is None else self.COST)]
        rows = np.empty(len(self._pairs[piece]), dtype=fields)
        rows["fields"] = 2
        rows["values"][:, :, 0] = 4
        rows["values"][:, :, 1] = self._pairs[piece]
        if self._costs is not None:
            rows["fields"], rows["cost_length"], rows["cost"] = 3, 8, self._costs[piece]
        return rows.tobytes()

    def read(self, _size: int) -> bytes:
        piece, self._header = self._header or next(self._pieces, b""), b""
        if not piece:
            piece, self._trailer = self._trailer, b""
        return piece


class Database:
    """Each statement commits before it returns. Table names come from this suite alone."""

    def __init__(self, threads: int, host: Optional[str]) -> None:
        self._connection = psycopg2.connect(host=host, options=f"-c apsp2.threads={threads}")
        self._connection.autocommit = True
        self.pid: int = self._connection.get_backend_pid()

    def close(self) -> None:
        self._connection.close()

    def run(self, statement: str, *values: object) -> list[Row]:
        with self._connection.cursor() as cursor:
            cursor.execute(statement, values or None)
            return list(cursor.fetchall()) if cursor.description else []

    def value(self, statement: str, *values: object) -> Any:
        return self.run(statement, *values)[0][0]

    def settle(self) -> None:
        """Writes out earlier work, so that the next statement does not pay for it."""
        self.run("CHECKPOINT")

    def load_pairs(self, table: str, pairs: Array, text_ids: Optional[Array] = None,
                   costs: Optional[Array] = None) -> None:
        if text_ids is None:
            columns = "source integer, target integer" + ("" if costs is None else ", cost float8")
            self._load(table, columns, "binary", BinaryPairs(pairs, costs))
        else:
            self.load_text(table, "source text, target text",
                           "".join(f"{source}\t{target}\n" for source, target in text_ids[pairs]))

    def load_text(self, table: str, columns: str, lines: str) -> None:
        self._load(table, columns, "text", io.StringIO(lines))

    def copy(self, table: str, form: str, rows: Any) -> None:
        with self._connection.cursor() as cursor:
            cursor.copy_expert(f"COPY {table} FROM STDIN (FORMAT {form})", rows)

    def _load(self, table: str, columns: str, form: str, rows: Any) -> None:
        with self._connection, self._connection.cursor() as cursor:
            cursor.execute(f"DROP TABLE IF EXISTS {table}")
            cursor.execute(f"CREATE TABLE {table} ({columns})")
            cursor.copy_expert(f"COPY {table} FROM STDIN (FORMAT {form}, FREEZE)", rows)
        self.run(f"VACUUM ANALYZE {table}")
