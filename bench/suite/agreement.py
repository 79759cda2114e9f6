"""Holds answers against true distances, on a sample of pairs."""
from dataclasses import dataclass
from typing import Optional

import numpy as np

from .database import Database
from .graphs import Array, Graph

NO_PATH = -1


class Disagreement(Exception):
    """Two answers differ, so their times mean nothing."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Disagreement(complaint)


@dataclass(frozen=True)
class Sample:
    pairs: Array
    distances: Array


@dataclass(frozen=True)
class Accuracy:
    exact_share: float
    mean_stretch: float
    max_stretch: float


def promised_bound(method: str, distances: Array) -> Array:
    factor, extra = {"exact": (1, 0), "paper": (2, 1)}.get(method, (2, 0))
    return np.asarray(factor * distances + extra)


def compare(who: str, method: str, answers: Array, truth: Array) -> Accuracy:
    connected = truth != NO_PATH
    require(connected.any(), f"the sample for {who} has no connected pair")
    require(np.array_equal(answers != NO_PATH, connected), f"{who} has missing or extra pairs")
    answers, truth = answers[connected], truth[connected]
    wrong = np.count_nonzero((answers < truth) | (answers > promised_bound(method, truth)))
    require(wrong == 0, f"{who} breaks the promise of {method} on {wrong} of {len(truth)} pairs")
    stretch = answers / truth
    return Accuracy(float(np.mean(answers == truth)), float(stretch.mean()), float(stretch.max()))


def look_up(database: Database, table: str, pairs: Array, text_ids: Optional[Array]) -> Array:
    ends = pairs if text_ids is None else text_ids[pairs]
    rows = database.run(
        f"""SELECT coalesce(d.distance, {NO_PATH})::integer
            FROM unnest(%s, %s) WITH ORDINALITY AS pair (source, target, position)
            LEFT JOIN {table} d USING (source, target) ORDER BY position""",
        ends[:, 0].tolist(), ends[:, 1].tolist())
    require(len(rows) == len(pairs), f"{table} repeats a pair")
    return np.array(rows).reshape(-1)


def check(database: Database, graph: Graph, table: str, method: str, sample: Sample) -> Accuracy:
    answers = look_up(database, table, sample.pairs, graph.text_ids)
    return compare(table, method, answers, sample.distances)
