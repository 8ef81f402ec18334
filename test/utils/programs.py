# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of the built programs share."""

import csv
import os
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("CELL_FREE_BUILD", ROOT / "build")).resolve() / "bin"
OWN = "--ns3::cellfree::"

# Flags that make each program quick.
SMALL = {
    "solve": ["--aps=8", "--ues=3"],
    "validate": ["--aps=8", "--ues=3", "--blocks=50"],
    "sweep": ["--aps=8", "--ues=3", "--study=schemes", "--drops=2"],
    "uplink": ["--aps=8", "--ues=3", "--simTime=0.25s"],
}


def read_tables(folder):
    """The rows of each table in a folder, without the measured times."""
    tables = {}
    for path in folder.glob("*.csv"):
        with path.open() as file:
            tables[path.name] = [{**row, "solve_s": ""} for row in csv.DictReader(file)]
    return tables


@dataclass
class Run:
    status: int
    out: str
    err: str
    folder: Path

    @property
    def tables(self):
        return read_tables(self.folder)

    def column(self, table, name):
        return [float(row[name]) for row in self.tables[table]]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="cell free ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def attempt(self, program, *flags, out=None, **environment):
        folder = self.folder / out if out else Path(tempfile.mkdtemp(dir=self.folder))
        result = subprocess.run(
            [BIN / f"cell-free-{program}", f"--out={folder}", *flags],
            cwd=self.folder,
            env={**os.environ, **environment},
            capture_output=True,
            text=True,
            timeout=120,
        )
        return Run(result.returncode, result.stdout, result.stderr, folder)

    def run_program(self, program, *flags, **options):
        run = self.attempt(program, *flags, **options)
        self.assertEqual(run.status, 0, run.err)
        return run

    def small(self, program, *flags, **options):
        return self.run_program(program, *SMALL[program], *flags, **options)

    def assert_refused(self, run, *causes):
        self.assertEqual((run.status, len(run.err.splitlines())), (1, 1), run.err)
        for cause in causes:
            self.assertIn(cause, run.err)
