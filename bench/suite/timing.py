"""One rule of repetition, for apsp2 and its peers alike."""
import statistics
import time
from typing import Callable, TypeVar

T = TypeVar("T")

MOST_RUNS = 5
ENOUGH_SECONDS = 5.0


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def median_seconds(run: Callable[[], float]) -> float:
    """The median of up to five runs. No further run starts after five measured seconds."""
    times = [run()]
    while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
        times.append(run())
    return statistics.median(times)


def repeated(work: Callable[[], T]) -> tuple[float, T]:
    """The median time of the work, and its last answer."""
    answers: list[T] = []

    def run() -> float:
        answers.clear()  # An answer can be a matrix of gigabytes.
        seconds, answer = timed(work)
        answers.append(answer)
        return seconds

    return median_seconds(run), answers[0]
