# SPDX-License-Identifier: GPL-2.0-only
"""The programs and the scripts of utils/, as a user calls them."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from unittest import mock

from programs import read_tables

ROOT = Path(__file__).resolve().parents[2]
COMBINERS = "cell-free-sweep --study=combiners --drops=2 --aps=5 --ues=2 --effort=0".split()
SWEEP = ["cell-free-sweep", "--study=aps", "--ues=3", "--drops=8"]


class ScriptTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="cell free ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, script, *arguments, status=0):
        result = subprocess.run(
            [ROOT / "utils" / script, *arguments], cwd=self.folder, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def rows_without_times(self, name):
        return [line.rsplit(",", 1)[0] for line in (self.folder / name).read_text().splitlines()]

    def test_bad_input_is_one_line_and_status_1(self):
        for arguments, cause in [
            (["run", "cell-free-solve", "--aps=-1"], "--aps"),
            (["run", "--gains=no such.csv"], "no such.csv"),
            (["run", "cell-free-slove"], "cell-free-solve"),
            (["compare-links", "--runs=0"], "--runs"),
            (["plot", "."], "nothing to draw"),
            (["campaign", "--shards=2", "--out=c", "cell-free-solve"], "--runs"),
        ]:
            lines = self.call(*arguments, status=1).stderr.splitlines()
            self.assertEqual(len(lines), 1, lines)
            self.assertIn(cause, lines[0])

    def test_help_has_the_form_that_campaign_managers_read(self):
        self.assertRegex(
            self.call("run", "--PrintHelp").stdout, r"Program Options:\n\s+--aps:.*\[50\]"
        )

    def test_plot_draws_every_kind_of_result(self):
        self.call("run", "--simTime=0.3s", "--out=all/run")
        self.call("run", "cell-free-solve", "--out=all/solve")
        self.call("run", "cell-free-bler", "--out=all/bler")
        self.call("run", "cell-free-validate", "--blocks=2000", "--out=all/validate")
        for direction in ("downlink", "both"):
            flags = ["--blocks=50", f"--direction={direction}", f"--out=all/{direction}"]
            self.call("run", "cell-free-validate", *flags)
        self.call("run", *COMBINERS, "--out=all/combiners")
        for study in ("kappa", "convergence", "schemes"):
            self.call(
                "run",
                "cell-free-sweep",
                f"--study={study}",
                "--drops=2",
                "--aps=8",
                f"--out=all/{study}",
            )
        self.call("plot", "all")
        expected = {
            "bler",
            "map",
            "rates",
            "delay",
            "power",
            "solution",
            "validation",
            "kappa",
            "convergence",
            "schemes",
            "combiners",
        }
        for kind, start in (("png", b"\x89PNG"), ("pdf", b"%PDF")):
            pictures = list(self.folder.glob(f"all/*/*.{kind}"))
            self.assertEqual({picture.stem for picture in pictures}, expected)
            self.assertTrue(all(picture.read_bytes().startswith(start) for picture in pictures))

    def test_intervals_use_students_t(self):
        sys.path.insert(0, str(ROOT / "utils"))
        from plotting.common import student_95

        for freedom, tabulated in ((1, 12.706), (4, 2.776), (19, 2.093), (1000, 1.962)):
            self.assertAlmostEqual(student_95(freedom), tabulated, delta=1e-3)

    def test_killed_campaign_resumes_to_the_unsharded_result(self):
        self.call("run", *SWEEP, "--out=whole")
        campaign = ["--shards=3", "--jobs=1", "--out=parts", *SWEEP]
        process = subprocess.Popen(
            [ROOT / "utils" / "campaign", *campaign], cwd=self.folder, start_new_session=True
        )
        while process.poll() is None and not list(
            self.folder.glob("parts/work/shard-1/drops-*/*.rows")
        ):
            time.sleep(0.005)
        subprocess.run(["pkill", "-KILL", "--session", str(process.pid)], check=True)
        self.assertEqual(process.wait(), -signal.SIGKILL)
        self.assertFalse((self.folder / "parts" / "sweep.csv").exists())

        self.assertIn("2 of 3 jobs", self.call("campaign", *campaign).stdout)
        self.assertEqual(
            self.rows_without_times("parts/sweep.csv"), self.rows_without_times("whole/sweep.csv")
        )
        self.assertIn(
            "another campaign", self.call("campaign", *campaign, "--side=500", status=1).stderr
        )

    def test_campaign_merges_the_shards_of_the_combiners(self):
        self.call("run", *COMBINERS, "--out=whole")
        self.call("campaign", "--shards=2", "--out=parts", *COMBINERS)
        self.assertEqual(read_tables(self.folder / "parts"), read_tables(self.folder / "whole"))

    def test_campaign_merges_seeds_and_retries(self):
        # This ssh runs the job here, and fails the first one.
        self.mock_ssh('case "$*" in *GNU_Parallel_worker*) mkdir "$0.failed" && exit 1;; esac')
        self.call(
            "campaign", "--runs=4-5", "--hosts=1/mock", "--out=seeds", "cell-free-solve", "--aps=5"
        )
        self.assertTrue((self.folder / "ssh.failed").exists())
        self.call("run", "cell-free-solve", "--aps=5", "--RngRun=5", "--out=one")
        merged = self.rows_without_times("seeds/summary.csv")
        self.assertEqual([row.split(",")[0] for row in merged], ["run", "4", "5"])
        self.assertEqual(merged[2], "5," + self.rows_without_times("one/summary.csv")[1])

    def mock_ssh(self, before="", after=""):
        """An ssh that runs the job here."""
        ssh = self.folder / "ssh"
        ssh.write_text(
            f'#!/bin/sh\nexport SHELL=/bin/sh\n{before}\nshift 2; (eval "$@"); status=$?\n'
            f"{after}\nexit $status\n"
        )
        ssh.chmod(0o755)
        os.environ["PATH"] = f"{self.folder}:{os.environ['PATH']}"

    def test_campaign_ignores_what_login_and_logout_scripts_print(self):
        self.mock_ssh("echo Welcome; printf 'no line end'", "echo Goodbye; echo Goodbye >&2")
        campaign = ["campaign", "--runs=2", "--tries=1", "--hosts=1/mock", "cell-free-solve"]
        self.call(*campaign, "--out=seeds", "--aps=5")
        self.assertEqual(len(self.rows_without_times("seeds/summary.csv")), 3)
        self.assertIn("--aps: '0'", self.call(*campaign, "--out=bad", "--aps=0", status=1).stderr)

    def test_campaign_refuses_jobs_of_changed_code_or_environment(self):
        # A copy of the scripts with one source file, which runs the program that is built already.
        copy = self.folder / "module"
        shutil.copytree(ROOT / "utils", copy / "utils")
        for name in ("examples", "helper", "model"):
            (copy / name).mkdir()
        (copy / "model" / "rate.cc").write_text("// Before\n")
        (copy / "utils" / "run").write_text(f'#!/bin/sh\nexec "{ROOT}/utils/run" "$@"\n')
        campaign = [copy / "utils" / "campaign", "--out=seeds", "cell-free-solve", "--aps=5"]
        self.call(*campaign, "--runs=1")
        self.call(*campaign, "--runs=2")
        with mock.patch.dict(os.environ, NS_GLOBAL_VALUE="RngSeed=7"):
            self.assertIn("another campaign", self.call(*campaign, "--runs=3", status=1).stderr)
        (copy / "model" / "rate.cc").write_text("// After\n")
        self.assertIn("code has changed", self.call(*campaign, "--runs=3", status=1).stderr)
        self.assertIn("Note: the code has changed", self.call(*campaign, "--runs=2").stderr)

    def test_a_second_run_removes_stale_files_and_none_of_the_users(self):
        out = self.folder / "out"
        self.call("run", "--simTime=0.2s", "--pcap", "--out=out")
        self.call("plot", "out")
        (out / "map.pdf").write_text("edited by hand")
        (out / "mine.png").write_text("the user's")
        self.call("run", "--simTime=1ms", "--out=out", status=1)
        self.assertTrue((out / "cpu.pcap").exists(), "a failed run removes nothing")
        notes = self.call("run", "--simTime=0.1s", "--out=out").stderr
        left = {path.name for path in out.iterdir() if path.suffix in (".png", ".pdf", ".pcap")}
        self.assertEqual(left, {"map.pdf", "mine.png"})
        self.assertRegex(notes, r"Note: .*: map.pdf\n")

    def test_a_merge_removes_stale_plots(self):
        campaign = ["campaign", "--out=seeds", "cell-free-solve", "--aps=5"]
        self.call(*campaign, "--runs=1")
        self.call("plot", "seeds")
        self.call(*campaign, "--runs=1")
        self.assertTrue((self.folder / "seeds" / "solution.png").exists(), "they are not stale yet")
        self.call(*campaign, "--runs=2")
        self.assertEqual(list(self.folder.glob("seeds/solution.*")), [])


if __name__ == "__main__":
    unittest.main()
