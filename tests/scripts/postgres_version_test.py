#!/usr/bin/env python3
"""The build takes the versions of PostgreSQL that META.json promises, and stops on others."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROMISE = json.loads((ROOT / "META.json").read_text())["prereqs"]["runtime"]["requires"]
OLDEST, TOO_NEW = map(int, re.findall(r"(\d+)\.0\.0", PROMISE["PostgreSQL"]))


class PostgresVersion(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)

    def configure(self, version: str) -> tuple[int, str]:
        pg_config = self.folder / "pg_config"
        pg_config.write_text(
            f'#!/bin/sh\n[ "$1" = --version ] && echo "{version}" || echo "{self.folder}"\n')
        pg_config.chmod(0o755)
        outcome = subprocess.run(
            [ROOT / "scripts/build", "--configure-only", self.folder / "build", "extension"],
            env={**os.environ, "PG_CONFIG": str(pg_config)}, capture_output=True, text=True)
        return outcome.returncode, " ".join(outcome.stderr.split())

    def test_the_promised_versions_pass(self) -> None:
        for version in (f"{OLDEST}.0", f"{TOO_NEW - 1}.21 (Debian {TOO_NEW - 1}.21-1)"):
            with self.subTest(version):
                self.assertEqual(self.configure(f"PostgreSQL {version}"), (0, ""))

    def test_others_stop_the_build_with_the_reason(self) -> None:
        for version in ("9.6.24", f"{OLDEST - 1}.17", f"{TOO_NEW}devel", "of no number"):
            with self.subTest(version):
                status, message = self.configure(f"PostgreSQL {version}")
                self.assertNotEqual(status, 0)
                self.assertIn(f"apsp2 needs PostgreSQL {OLDEST} to {TOO_NEW - 1}, but", message)
                self.assertIn(f'reports "PostgreSQL {version}"', message)

    def test_the_readme_promises_the_same(self) -> None:
        readme = " ".join((ROOT / "README.md").read_text().split())
        self.assertIn(f"PostgreSQL {OLDEST} to {TOO_NEW - 1}", readme)


if __name__ == "__main__":
    unittest.main()
