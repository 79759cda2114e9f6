"""Prepared statements, timed as an application sends them: one at a time, on one connection."""
from contextlib import ExitStack
from functools import partial
from typing import NamedTuple, Sequence

import numpy as np

from .bench import Bench
from .database import Database, Row
from .timing import USUAL, in_turns, timed

Values = tuple[object, ...]


class Request(NamedTuple):
    statement: str
    values: Sequence[Values]


class Answered(NamedTuple):
    seconds: float  # Of one request.
    rows: list[list[Row]]


def one_pair(relation: str) -> str:
    return f"SELECT distance FROM {relation} WHERE source = $1 AND target = $2"


def some_targets(relation: str) -> str:
    return f"SELECT target, distance FROM {relation} WHERE source = $1 AND target = ANY($2)"


def random_requests(size: int, count: int, targets: int = 0) -> list[Values]:
    """Each has a source, and one target or a list of them."""
    random = np.random.default_rng(6)
    return [(int(random.integers(size)), random.integers(size, size=targets or None).tolist())
            for _ in range(count)]


def time_requests(bench: Bench, requests: Sequence[Request]) -> list[Answered]:
    """They take turns. A first round, which plans them and fills the caches, is not timed."""
    def send(database: Database, request: Request) -> list[list[Row]]:
        return [sorted(database.run(f"EXECUTE request ({', '.join(['%s'] * len(given))})", *given))
                for given in request.values]

    def run(database: Database, request: Request) -> float:
        return timed(partial(send, database, request))[0] / len(request.values)

    with ExitStack() as stack:
        turns = [(stack.enter_context(bench.connect()), request) for request in requests]
        for database, request in turns:
            database.run("SET apsp2.refresh_after = -1")
            database.run(f"PREPARE request AS {request.statement}")
        rows = [send(*turn) for turn in turns]
        times = in_turns([partial(run, *turn) for turn in turns], USUAL)
    return [Answered(*answer) for answer in zip(times, rows)]
