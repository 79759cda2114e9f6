#!/usr/bin/env python3
"""Batches give the same program as their files do one by one."""

import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


class Batches(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_here(self, *command: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True)

    def write(self, **sources: str) -> list[str]:
        for name, text in sources.items():
            (self.folder / f"{name}.cpp").write_text(text + "\n")
        return [f"{name}.cpp" for name in sources]

    def batches(self, **sources: str) -> list[str]:
        return self.run_here(SCRIPTS / "batches.py", *self.write(**sources)).stdout.split()

    def compile(self, **sources: str) -> subprocess.CompletedProcess[str]:
        (self.folder / "Unity").mkdir()
        (self.folder / "Unity/all.cxx").write_text(
            "".join(f'#include "{self.folder / name}"\n' for name in self.write(**sources)))
        return self.run_here(SCRIPTS / "compile_batch.py", "c++", "-MD", "-MT", "all.o", "-MF",
                             "all.d", "-o", "all.o", "-c", "Unity/all.cxx")

    def test_files_that_declare_one_name_are_kept_apart(self) -> None:
        self.assertEqual(self.batches(a="int f(int);", b="int f(long);", c="int g();"),
                         ["a.cpp;c.cpp", "b.cpp"])

    def test_a_final_class_goes_by_its_name(self) -> None:
        self.assertEqual(self.batches(a="struct A final : X {};", b="struct B final : X {};",
                                      c="struct A final {};"), ["a.cpp;b.cpp", "c.cpp"])

    def test_a_name_in_another_files_header_counts(self) -> None:
        (self.folder / "b.h").write_text("int f(long);\n")
        self.assertEqual(self.batches(a="int f(int);", b='#include "b.h"'), ["a.cpp", "b.cpp"])

    def test_a_file_with_a_macro_stays_alone(self) -> None:
        self.assertEqual(self.batches(a="#define N 1", b="", c=""), ["b.cpp;c.cpp", "a.cpp"])

    def test_files_that_clash_are_compiled_one_by_one(self) -> None:
        outcome = self.compile(a="static int n = 2; int a() { return n; }",
                               b="static int n = 5; int a(); int main() { return a() + n; }")
        self.assertEqual((outcome.returncode, outcome.stderr), (0, ""))
        self.assertRegex((self.folder / "all.d").read_text(), r"(?s)a\.cpp.*b\.cpp")
        self.run_here("c++", "all.o").check_returncode()
        self.assertEqual(self.run_here("./a.out").returncode, 7)

    def test_a_real_error_fails(self) -> None:
        outcome = self.compile(a="int a;", b="int b = missing;")
        self.assertNotEqual(outcome.returncode, 0)
        self.assertRegex(outcome.stderr, r"b\.cpp:1:.*missing")


if __name__ == "__main__":
    unittest.main()
