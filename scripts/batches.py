#!/usr/bin/env python3
"""Sorts C++ files into batches that can each be read as one file. Usage: batches.py FILE...

A compiler spends most of a small file's time on its headers, and a batch reads them once. The
sorting goes by the look of the text and can be wrong, so whoever fails on a batch must try its
files one by one. Prints a line for each batch, with semicolons between the files.
"""

import re
import sys
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDE_FOLDERS = [ROOT / "src", ROOT / "tests/integration", ROOT / "tests/unit"]
MOST_FILES = 20
# Many files define this macro for themselves, so it must be undefined after each.
LOCAL_MACRO = "APSP2_INSTANTIATE"
OTHER_MACRO = re.compile(rf"^#define (?!{LOCAL_MACRO}\()", re.M)
INCLUDE = re.compile(r'^#include "(.+)"', re.M)
# A line that starts in the first column and declares a name outside any class.
DECLARATION = re.compile(
    r"^(?!namespace|template|extern)\w[^(={\n]*? [*&]*(\w+)(?: final)?(?:[(\[{;]| [={:])", re.M)
USING = re.compile(r"^using [\w:]+;", re.M)


@dataclass
class Batch:
    files: list[Path] = field(default_factory=list)
    own_names: set[str] = field(default_factory=set)
    # Those of them that none of the declaring file's headers has.
    private_names: set[str] = field(default_factory=set)
    header_names: set[str] = field(default_factory=set)

    def can_take(self, other: "Batch") -> bool:
        return len(self.files) + len(other.files) <= MOST_FILES and not (
            self.own_names & other.own_names or self.private_names & other.header_names
            or self.header_names & other.private_names)

    def take(self, other: "Batch") -> None:
        self.files += other.files
        self.own_names |= other.own_names
        self.private_names |= other.private_names
        self.header_names |= other.header_names


@cache
def text_of(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def declared_in(file: Path) -> set[str]:
    return set(DECLARATION.findall(USING.sub("", text_of(file))))


@cache
def included_by(file: Path) -> list[Path]:
    places = (folder / name for name in INCLUDE.findall(text_of(file))
              for folder in (file.parent, *INCLUDE_FOLDERS))
    return [place.resolve() for place in places if place.is_file()]


def batch_of(file: Path) -> Batch:
    reached = [file]
    for includer in reached:
        reached += [header for header in set(included_by(includer)) if header not in reached]
    header_names = {name for header in reached[1:] for name in declared_in(header)}
    return Batch([file], set(declared_in(file)), declared_in(file) - header_names, header_names)


def make_batches(files: list[Path]) -> list[list[Path]]:
    # A macro would reach the files after it.
    alone = [file for file in files if OTHER_MACRO.search(text_of(file))]
    batches: list[Batch] = []
    for single in (batch_of(file) for file in files if file not in alone):
        batch = next((batch for batch in batches if batch.can_take(single)), None)
        if batch is None:
            batches.append(single)
        else:
            batch.take(single)
    return [batch.files for batch in batches] + [[file] for file in alone]


if __name__ == "__main__":
    for members in make_batches([Path(argument) for argument in sys.argv[1:]]):
        print(*members, sep=";")
