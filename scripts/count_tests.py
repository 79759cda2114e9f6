#!/usr/bin/env python3
"""Sums up CTest's JUnit record as "N passed, N failed". Usage: count_tests.py RECORD [SUITE...]

A test that could not start has failed, and so has each SUITE of which no test ran.
"""

import sys
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    if case.get("status") == "run":
        return "passed"
    # GoogleTest skips the tests of a suite whose set-up has failed.
    if "[  FAILED  ]" in case.findtext("system-out", ""):
        return "failed"
    # CTest also files a missing program under "skipped".
    asked_to_skip = case.find("skipped[@message='SKIP_REGULAR_EXPRESSION_MATCHED']") is not None
    return "skipped" if asked_to_skip or case.get("status") == "disabled" else "failed"


def main() -> int:
    record, suites = Path(sys.argv[1]), sys.argv[2:]
    names: dict[str, list[str]] = {"passed": [], "failed": [], "skipped": []}
    if record.is_file():
        for case in ElementTree.parse(record).iter("testcase"):
            names[outcome(case)].append(case.attrib["name"])

    ran = {name.partition(".")[0] for name in names["passed"] + names["failed"]}
    names["failed"] += [f"{suite} (did not run)" for suite in suites if suite not in ran]
    if not ran and not suites:
        names["failed"].append("no test ran")

    for kind in ("skipped", "failed"):
        for name in names[kind]:
            print(f"{kind}: {name}")
    print(f"{len(names['passed'])} passed, {len(names['failed'])} failed")
    return 1 if names["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
