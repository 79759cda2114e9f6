#!/usr/bin/env python3
"""Runs clang-tidy on source files. Usage: tidy.py BUILD_DIR FILE...

Much of its time goes to the headers. So a target's files are first checked in batches, each joined
into one file. Where a batch does not pass, its files are checked one by one, and that verdict
counts.
"""

import json
import os
import shlex
import shutil
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from batches import LOCAL_MACRO, ROOT, make_batches

# The path analyzer spends most of its time on the few functions in which it reaches its limit, so
# it gets the limit of its own shallow mode.
FLAGS = ["-fno-caret-diagnostics", "-Xclang", "-analyzer-config", "-Xclang", "max-nodes=75000"]
TIDY = ["clang-tidy", "--quiet", *(f"--extra-arg={flag}" for flag in FLAGS)]


@dataclass(frozen=True)
class Target:
    folder: str
    flags: tuple[str, ...]


def read_targets(build: Path) -> dict[Path, Target]:
    targets = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        folder = words[output + 1].partition(".dir/")[0]
        targets[Path(entry["file"])] = Target(folder, tuple(words[1:output]))
    return targets


def batches_by_target(files: list[Path], targets: dict[Path, Target]) -> list[list[Path]]:
    groups: dict[Target | Path, list[Path]] = defaultdict(list)
    for file in files:
        groups[targets.get(file, file)].append(file)
    return [batch for group in groups.values() for batch in make_batches(group)]


def passes_as_one(batch: list[Path], target: Target, scratch: Path) -> bool:
    joined = scratch / batch[0].relative_to(ROOT)
    joined.parent.mkdir(parents=True, exist_ok=True)
    joined.write_bytes(f"\n#undef {LOCAL_MACRO}\n".encode().join(map(Path.read_bytes, batch)))
    folders = sorted({f"-iquote{file.parent}" for file in batch})
    command = [*TIDY, str(joined), "--", *target.flags, *folders]
    return subprocess.run(command, capture_output=True).returncode == 0


def main() -> int:
    build, *files = (Path(argument).resolve() for argument in sys.argv[1:])
    scratch = build / "batches"
    shutil.rmtree(scratch, ignore_errors=True)
    for settings in (found for top in ("bench", "src", "tests")
                     for found in (ROOT / top).rglob(".clang-tidy")):
        copy = scratch / settings.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(settings, copy)

    targets = read_targets(build)

    def passes(batch: list[Path]) -> bool:
        if len(batch) > 1:
            if passes_as_one(batch, targets[batch[0]], scratch):
                return True
            print(f"one by one: {batch[0].relative_to(ROOT)} and {len(batch) - 1} more", flush=True)
        return all([subprocess.run([*TIDY, "-p", str(build), str(file)]).returncode == 0
                    for file in batch])

    batches = sorted(batches_by_target(files, targets), key=len, reverse=True)
    with ThreadPoolExecutor(int(os.environ.get("JOBS") or len(os.sched_getaffinity(0)))) as pool:
        return 0 if all(list(pool.map(passes, batches))) else 1


if __name__ == "__main__":
    sys.exit(main())
