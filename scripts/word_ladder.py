#!/usr/bin/env python3
"""Prints, as CSV, the pairs of five-letter words that differ in one letter."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path

WORD_LIST = Path("/usr/share/dict/american-english")


def ladder_steps(words: Iterable[str]) -> Iterator[tuple[str, str]]:
    by_pattern: defaultdict[str, list[str]] = defaultdict(list)
    for word in sorted(words):
        for i in range(len(word)):
            by_pattern[f"{word[:i]}_{word[i + 1:]}"].append(word)
    for alike in by_pattern.values():
        yield from combinations(alike, 2)


def main() -> None:
    if not WORD_LIST.is_file():
        sys.exit(f"word_ladder.py: {WORD_LIST} is missing; install the package wamerican")
    words = re.findall(r"^[a-z]{5}$", WORD_LIST.read_text(encoding="utf-8"), re.MULTILINE)
    print("source,target")
    for source, target in ladder_steps(set(words)):
        print(f"{source},{target}")


if __name__ == "__main__":
    main()
