#!/usr/bin/env python3
"""Runs a compiler's command. Usage: compile_batch.py COMMAND...

If the source is one of CMake's unity files and does not compile, the files that it includes are
compiled one by one into the same object, and that verdict counts.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path


def value_of(command: list[str], option: str) -> Path:
    return Path(command[command.index(option) + 1])


def with_values(command: list[str], values: dict[str, Path]) -> list[str]:
    return [str(values.get(before, word)) for before, word in zip(["", *command], command)]


def compile_one_by_one(command: list[str]) -> int:
    unity_text = value_of(command, "-c").read_text(encoding="utf-8")
    sources = [Path(name) for name in re.findall(r'^#include "(.+)"', unity_text, re.M)]
    print(f"one by one: {sources[0]} and {len(sources) - 1} more", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        objects = [Path(scratch, f"{number}.o") for number in range(len(sources))]
        for source, output in zip(sources, objects):
            values = {"-c": source, "-o": output, "-MF": output.with_suffix(".d")}
            if subprocess.run(with_values(command, values)).returncode != 0:
                return 1
        value_of(command, "-MF").write_bytes(
            b"".join(output.with_suffix(".d").read_bytes() for output in objects))
        return subprocess.run(["ld", "-r", "-o", value_of(command, "-o"), *objects]).returncode


def main() -> int:
    command = sys.argv[1:]
    if value_of(command, "-c").parent.name != "Unity":
        return subprocess.run(command).returncode
    as_one = subprocess.run(command, stderr=subprocess.PIPE)
    if as_one.returncode != 0:
        return compile_one_by_one(command)
    sys.stderr.buffer.write(as_one.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
