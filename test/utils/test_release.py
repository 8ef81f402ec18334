# SPDX-License-Identifier: GPL-2.0-only
"""The programs of release 0.1.0 keep their flags, and the folders that they stored still open."""

import csv
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CELL_FREE_BUILD", ROOT / "build")).resolve()
RELEASE = ROOT / "test" / "release"
SCHEMES = {"uc-joint", "uc-bpso-sca", "uc-bpso-rpc", "uc-ras-sca", "uc-ras-rpc", "cf-sca", "cf-rpc"}


def read_rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


class ReleaseTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name) / "stored"
        shutil.copytree(RELEASE / "stored", self.folder)

    def call(self, program, *arguments):
        result = subprocess.run(
            [BUILD / "bin" / program, *arguments], cwd=self.folder, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def given_flags(self, name):
        record = (self.folder / name / f"run-cell-free-{name}.txt").read_text()
        given = record.split("[given]")[1].split("[defaults]")[0].split()
        return [flag for flag in given if not flag.startswith("--out=")]

    def assert_same(self, old, new, columns):
        old_rows, new_rows = read_rows(self.folder / old), read_rows(self.folder / new)
        self.assertEqual(len(new_rows), len(old_rows), new)
        for old_row, new_row in zip(old_rows, new_rows):
            for column in columns:
                self.assertAlmostEqual(float(new_row[column]), float(old_row[column]), 6, column)

    def test_the_module_header_holds_every_released_header(self):
        pins = (RELEASE / "cell-free-release-headers-test.cc").read_text()
        headers = re.findall(r'#include "ns3/(cell-free-.*)"', pins)
        self.assertEqual(len(headers), 27)
        for header in headers:
            self.assertIn(header, (BUILD / "include/ns3/cell-free-module.h").read_text())

    def test_every_flag_keeps_its_default_and_its_choices(self):
        listing = (RELEASE / "flags.txt").read_text()
        sections = re.findall(r"^\[(.+)\]\n((?:--.*\n)*)", listing, re.M)
        self.assertEqual(len(sections), 10)
        for program, pins in sections:
            helps = dict(re.findall(r"^ +(--\w+): +(.*)$", self.call(program, "--PrintHelp"), re.M))
            for pin in pins.splitlines():
                with self.subTest(program=program, pin=pin):
                    setting, _, choices = pin.partition(" ")
                    flag, _, default = setting.partition("=")
                    self.assertIn(flag, helps)
                    if default:
                        self.assertRegex(helps[flag], rf"\[{re.escape(default)}\]$")
                    words = set(re.findall(r"[\w-]+", helps[flag]))
                    self.assertLessEqual(set(filter(None, choices.split(","))), words)

    def test_the_sweep_runs_all_schemes_and_both_budgets_unless_told(self):
        sweep = ["cell-free-sweep", "--study=aps", "--ues=2", "--drops=1", "--effort=0"]
        self.call(*sweep, "--out=all")
        rows = read_rows(self.folder / "all/sweep.csv")
        self.assertLessEqual(SCHEMES, {row["scheme"] for row in rows})
        self.assertEqual({row["energy_budget"] for row in rows}, {"0.75", "1"})
        self.call(*sweep, "--scheme=uc-joint", "--energyBudget=0.75", "--out=one")
        rows = read_rows(self.folder / "one/sweep.csv")
        self.assertEqual({(r["scheme"], r["energy_budget"]) for r in rows}, {("uc-joint", "0.75")})

    def test_the_stored_flags_still_give_every_table_and_column(self):
        for name in ("solve", "uplink", "validate", "sweep"):
            self.call(f"cell-free-{name}", *self.given_flags(name), f"--out=new/{name}")
            for old in (self.folder / name).rglob("*.csv"):
                new = self.folder / "new" / old.relative_to(self.folder)
                old_header, new_header = (p.read_text().split("\n")[0] for p in (old, new))
                self.assertRegex(new_header, f"^{old_header}(,|$)", new)
        self.assert_same("solve/summary.csv", "new/solve/summary.csv", ["sum_se", "budget_w"])

    def test_a_stored_allocation_gives_its_rates(self):
        columns = ["user", "pilot", "power", "sinr", "se"]
        flags = ["--gains=gains.csv", "--usersPerAp=2", "--pilotLength=2", "--allocation=solve"]
        self.call("cell-free-solve", *flags, "--out=again")
        self.assert_same("solve/users.csv", "again/users.csv", columns)
        self.call("cell-free-validate", *flags, "--blocks=2000", "--out=checked")
        self.call("cell-free-uplink", *flags, "--simTime=0.1s", "--out=run")
        self.assert_same("solve/users.csv", "run/last-decision/users.csv", columns)

    def test_a_stored_decision_is_applied_again(self):
        flags = [*self.given_flags("uplink"), "--allocation=uplink/last-decision"]
        self.call("cell-free-uplink", *flags, "--out=again")
        self.assert_same(
            "uplink/last-decision/users.csv", "again/last-decision/users.csv", ["pilot", "power"]
        )

    def test_stored_folders_are_plotted(self):
        self.call(ROOT / "utils" / "plot", ".")
        drawn = {path.relative_to(self.folder).as_posix() for path in self.folder.rglob("*.png")}
        expected = "solve/solution validate/validation sweep/schemes uplink/map uplink/rates"
        expected += " uplink/delay uplink/power"
        self.assertLessEqual({name + ".png" for name in expected.split()}, drawn)


if __name__ == "__main__":
    unittest.main()
