#!/usr/bin/env python3
"""Checks META.json against what version 1 of PGXN's specification requires, and against the tree.

Usage: check_meta.py SOURCE_DIR VERSION
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

REQUIRED_KEYS = ("name", "version", "abstract", "maintainer", "license", "provides", "meta-spec")


def faults(root: Path, version: str) -> Iterator[str]:
    meta = json.loads((root / "META.json").read_text(encoding="utf-8"))
    missing = [key for key in REQUIRED_KEYS if not meta.get(key)]
    if missing:
        yield f"it lacks {', '.join(missing)}"
        return
    if not re.fullmatch(r"1\.0\.\d+", meta["meta-spec"].get("version", "")):
        yield "the version of meta-spec is not 1.0.x"
    if not re.fullmatch(r"\d+\.\d+\.\d+", version):
        yield f"{version} is not a semantic version"
    for entry in (meta, *meta["provides"].values()):
        if entry.get("version") != version:
            yield f"it gives the version {entry.get('version')}, and the build gives {version}"
    for extension in meta["provides"].values():
        for key in ("file", "docfile"):
            if not (root / extension.get(key, "")).is_file():
                yield f"the {key} {extension.get(key)} does not exist"


def main() -> None:
    found = list(faults(Path(sys.argv[1]), sys.argv[2]))
    if found:
        sys.exit("META.json: " + "; ".join(found))


if __name__ == "__main__":
    main()
