"""A backend's peak private memory, from the kernel's high-water mark.

The mark also counts each shared buffer that the backend has touched. So the backend touches them
all first; their share is then constant, and can be taken off whenever the peak came.
"""
from pathlib import Path

from .database import Database

SETTING_BYTES = "SELECT pg_size_bytes(current_setting(%s))"


def process_bytes(pid: int) -> dict[str, int]:
    lines = (line.split() for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return {words[0].rstrip(":"): int(words[1]) * 1024 for words in lines if words[-1] == "kB"}


def touch_shared_memory(database: Database) -> None:
    buffers = database.value(SETTING_BYTES, "shared_buffers")
    database.run("CREATE EXTENSION IF NOT EXISTS pg_prewarm")
    database.run("""CREATE UNLOGGED TABLE IF NOT EXISTS row_per_page WITH (fillfactor = 10) AS
                    SELECT repeat('x', 500) FROM generate_series(1, %s / 4096)""", buffers)
    database.run("""SELECT count(pg_logical_emit_message(false, '', repeat('x', 8192)))
                    FROM generate_series(0, %s / 8192)""",
                 database.value(SETTING_BYTES, "wal_buffers"))
    for _ in range(3):  # A buffer that is in demand survives several sweeps.
        database.run("SELECT pg_prewarm('row_per_page')")
    if process_bytes(database.pid)["RssShmem"] < buffers:
        raise RuntimeError("cannot tell shared buffers from the backend's own memory")


class MemoryWatch:
    """Needs a fresh connection, since the mark never falls."""

    def __init__(self, database: Database) -> None:
        touch_shared_memory(database)
        self._pid = database.pid
        self._before = process_bytes(self._pid)["RssAnon"]

    def peak_extra_bytes(self) -> int:
        now = process_bytes(self._pid)
        return now["VmHWM"] - now["RssShmem"] - now["RssFile"] - self._before
