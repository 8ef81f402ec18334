# SPDX-License-Identifier: GPL-2.0-only
"""The command lines of the decoders, HARQ and the schedulers, and cell-free-bler."""

import csv
import math
import subprocess
import unittest

from programs import BIN, OWN, ROOT, SMALL, ProgramTest

CHANNEL = OWN + "CellFreeChannel::"
STILL = ["--traffic=saturated", "--knowledge=perfect", "--speed=0"]
NARROW = CHANNEL + "Bandwidth=2e6"
SETTINGS = [
    ("decoder", "Decoder", "nr"),
    ("mcsTable", "McsTable", "1"),
    ("codingGapDb", "CodingGap", "2.5"),
    ("targetBler", "TargetBlockErrorRate", "0.2"),
    ("harq", "Harq", "chase"),
    ("harqFeedbackDelay", "HarqFeedbackDelay", "5"),
    ("scheduler", "Scheduling", "round-robin"),
    ("usersPerSlot", "UsersPerSlot", "2"),
]


def call(script, *arguments):
    return subprocess.run([ROOT / "utils" / script, *arguments], capture_output=True, text=True)


class LinkFlagsTest(ProgramTest):
    def test_flags_and_attributes_mean_the_same(self):
        plain = self.small("uplink", *(f"--{flag}={value}" for flag, _, value in SETTINGS))
        own = self.small("uplink", *(f"{CHANNEL}{name}={value}" for _, name, value in SETTINGS))
        entries = ";".join(f"{CHANNEL[2:]}{name}={value}" for _, name, value in SETTINGS)
        for run in (plain, own, self.small("uplink", NS_ATTRIBUTE_DEFAULT=entries)):
            self.assertEqual((run.tables, run.err), (plain.tables, ""))
            self.assertRegex(
                run.out, r"Link: nr .*table 1.* 2\.5 dB.* 20% .*chase.* 5 slots.*round-robin.* 2 "
            )
        self.assertNotIn("Link:", self.small("uplink").out)

    def test_bad_values_are_refused(self):
        for flag, cause in [
            ("--decoder=ldpc", "shannon, nr"),
            ("--mcsTable=4", "1 to 3"),
            ("--codingGapDb=-1", "0 to 30"),
            ("--codingGapDb=nan", "0 to 30"),
            ("--targetBler=10", "0.5"),
            ("--harq=true", "chase"),
            ("--harqFeedbackDelay=3ms", "0 to 1000"),
            ("--scheduler=pf", "proportional-fair"),
            ("--usersPerSlot=-2", "whole number"),
        ]:
            self.assert_refused(self.attempt("uplink", flag), flag.split("=")[0], cause)
        self.assert_refused(self.attempt("uplink", "--harq=chase", CHANNEL + "Harq=none"), "Harq")

    def test_idle_settings_are_named(self):
        causes = {
            "mcsTable": "--decoder=nr",
            "codingGapDb": "--decoder=nr",
            "harqFeedbackDelay": "--harq=none",
            "usersPerSlot": "--scheduler",
        }
        plain = self.small("uplink")
        for flag, name, value in (setting for setting in SETTINGS if setting[0] in causes):
            run = self.small("uplink", f"--{flag}={value}")
            self.assertRegex(run.err, f"^Note: --{flag} has no effect.*{causes[flag]}")
            self.assertEqual(run.tables, plain.tables)
            self.assert_refused(self.attempt("uplink", f"{CHANNEL}{name}={value}"), causes[flag])

    def test_snapshots_have_no_link(self):
        for program in ("solve", "validate", "sweep"):
            for flag, name, value in SETTINGS:
                self.assert_refused(self.attempt(program, f"--{flag}={value}"), flag)
                run = self.attempt(program, *SMALL[program], f"{CHANNEL}{name}={value}")
                self.assert_refused(run, name, "cell-free-uplink")


class BlockStatisticsTest(ProgramTest):
    def test_shannon_has_no_mcs(self):
        run = self.small("uplink", *STILL, NARROW)
        for name, value in [("block_error_rate", 0), ("mean_mcs", -1), ("retransmissions", 0)]:
            self.assertEqual(run.column("flows.csv", name), [value] * 3)
        self.assertNotIn("MCS", run.out)

    def test_a_strong_user_stays_at_the_top_of_the_table(self):
        gains = self.write("gains.csv", "-80\n" * 100)
        flags = [f"--gains={gains}", "--adcBits=high,high,high,high", "--scheme=uc-full"]
        flags += [*STILL, NARROW, "--energyBudget=1", "--simTime=0.2s", "--decoder=nr"]
        for direction in ("uplink", "downlink"):
            run = self.run_program("uplink", *flags, "--mcsTable=3", f"--direction={direction}")
            self.assertEqual(run.column("flows.csv", "mean_mcs"), [28])
            self.assertAlmostEqual(run.column("flows.csv", "link_mbps")[0], 1.9 * 4.5234, delta=0.1)

    def test_first_transmissions_fail_at_the_target(self):
        flags = ["--aps=8", "--ues=3", "--side=300", *STILL, NARROW, "--decoder=nr"]
        flags += ["--targetBler=0.1", "--phy=signal", "--downlinkPhy=signal", "--direction=both"]
        flags += [CHANNEL + "DownlinkShare=0.5", "--simTime=4s", "--period=0"]
        for harq in ("none", "chase", "incremental"):
            run = self.run_program("uplink", *flags, f"--harq={harq}")
            self.assertIn("Block errors", run.out)
            for row in run.tables["flows.csv"]:
                for prefix in ("", "downlink_"):
                    rate = float(row[prefix + "block_error_rate"])
                    self.assertAlmostEqual(rate, 0.1, delta=0.03, msg=harq)
                    # Each failure is sent again in one of the direction's 2000 slots.
                    repeats = int(row[prefix + "retransmissions"])
                    first = 2000 if harq == "none" else 2000 - repeats
                    self.assertAlmostEqual(repeats / (rate * first), 1.05, delta=0.1, msg=harq)

    def test_a_user_below_the_lowest_mcs_is_named_as_such(self):
        # User 1 arrives at 0.06 of the noise, which four ideal antennas turn into -10.7 dB.
        gains = self.write("gains.csv", "-90,-Inf\n-Inf,-122.2\n")
        flags = [f"--gains={gains}", "--noiseDbm=-90", "--adcBits=high,high,high,high", *STILL]
        flags += ["--scheme=uc-full", "--energyBudget=1", "--simTime=0.2s", "--decoder=nr"]
        flags += [CHANNEL + "DownlinkPower=0.1"]
        for direction in ("uplink", "downlink"):
            run = self.run_program("uplink", *flags, f"--direction={direction}")
            self.assertEqual(run.column("flows.csv", "starved"), [0, 1], direction)
            self.assertEqual(run.column("flows.csv", "mean_mcs")[1], -1)
            self.assertRegex(run.out, "lowest MCS.*--mcsTable=3.*--scheduler")
            self.assertNotIn("no power", run.out)
            run = self.run_program("uplink", *flags, f"--direction={direction}", "--mcsTable=3")
            self.assertEqual(run.column("flows.csv", "starved"), [0, 0], direction)

    def test_a_user_without_power_is_not_blamed_on_the_mcs(self):
        flags = [f"--gains={self.write('gains.csv', '-90,-90')}", "--simTime=0.1s"]
        self.write("users.csv", "user,power\n0,1\n1,0\n")
        self.write("links.csv", "ap,user,weight,antenna_0\n0,0,1,1\n0,1,1,1\n")
        flags += ["--adcBits=high"]
        run = self.run_program("uplink", *flags, f"--allocation={self.folder}", "--decoder=nr")
        self.assertIn("no power", run.out)
        self.assertNotIn("lowest MCS", run.out)

    def test_the_comparison_has_the_figures_of_plain_runs(self):
        flags = ["--aps=8", "--ues=3", "--side=300", "--simTime=0.2s", "--phy=analytic", NARROW]
        script = ["python3", "-B", ROOT / "utils/compare_links.py", BIN / "cell-free-uplink"]
        text = subprocess.check_output([*script, "--runs=1", *flags], text=True)
        rows = {row["link"]: row for row in csv.DictReader(text.splitlines())}
        self.assertEqual(len(rows), 11)
        run = self.run_program("uplink", *flags, "--decoder=nr", "--traffic=saturated")
        goodputs = run.column("flows.csv", "goodput_mbps")
        self.assertAlmostEqual(float(rows["nr at 1%"]["goodput_mbps"]), sum(goodputs), delta=0.5)
        self.assertAlmostEqual(float(rows["nr at 1%"]["p5_user_mbps"]), min(goodputs), delta=0.005)
        for flag in ("--runs=0", "--part=x", "--harq=chase", "--aps=0"):
            result = subprocess.run([*script, flag], capture_output=True, text=True)
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stderr, f"^compare-links: .*{flag.split('=')[0]}.*\n$")


class BlerTest(ProgramTest):
    def test_points_meet_the_ldpc_simulations(self):
        found = {}
        for table in (1, 2, 3):
            run = self.run_program("bler", f"--mcsTable={table}", "--blockBits=500,2000")
            with (run.folder / "bler.csv").open() as file:
                header, *rows = csv.reader(file)
            self.assertEqual(header, ["table", "mcs", "block_bits", "sinr_db_at_10pct"])
            found.update({tuple(row[:3]): float(row[3]) for row in rows})
        self.assertEqual(len(found), 2 * (29 + 28 + 29))
        with (ROOT / "test/cases/bler/sionna.csv").open() as file:
            errors = [found[tuple(row[:3])] - float(row[3]) for row in list(csv.reader(file))[1:]]
        self.assertLess(math.hypot(*errors) / math.sqrt(len(errors)), 0.3)
        self.assertLess(max(map(abs, errors)), 0.7)

    def test_curves_fall_through_the_points(self):
        tables = self.run_program("bler", "--blockBits=1,100,8448").tables
        curves = {}
        for row in tables["bler-curves.csv"]:
            point = float(row["sinr_db"]), float(row["block_error_rate"])
            curves.setdefault((row["mcs"], row["block_bits"]), []).append(point)
        for row in tables["bler.csv"]:
            curve = curves[row["mcs"], row["block_bits"]]
            self.assertEqual(curve, sorted(curve, key=lambda point: -point[1]))
            for sinr, rate in curve:
                self.assertEqual(rate > 0.1, sinr < float(row["sinr_db_at_10pct"]), row)

    def test_the_gap_shifts_the_points(self):
        ideal = self.run_program("bler", "--codingGapDb=0").column("bler.csv", "sinr_db_at_10pct")
        run = self.run_program("bler", CHANNEL + "CodingGap=3.5")
        for low, high in zip(ideal, run.column("bler.csv", "sinr_db_at_10pct")):
            self.assertAlmostEqual(high - low, 3.5, delta=2e-4)
        self.assertIn("CodingGap=3.5", (run.folder / "run-cell-free-bler.txt").read_text())

    def test_bad_input_is_refused(self):
        for flag, cause in [
            ("--blockBits=8449", "8448"),
            ("--blockBits=500,0", "1 to 8448"),
            ("--blockBits=", "--blockBits"),
            ("--blockBits=1.5", "whole"),
            ("--blockBits=500,500", "twice"),
            ("--mcsTable=0", "1 to 3"),
            ("--aps=3", "no such flag"),
            (CHANNEL + "Harq=chase", "no effect"),
            (f"--out={self.write('file', '')}/below", "--out"),
        ]:
            self.assert_refused(self.attempt("bler", flag), cause)
        self.assertIn("Note: the model is rough", self.run_program("bler", "--blockBits=24").err)

    def test_the_plot_goes_with_its_tables(self):
        run = self.run_program("bler", "--blockBits=500,2000", out="curves")
        self.assertEqual(call("plot", run.folder).returncode, 0)
        self.assertGreater((run.folder / "bler.png").stat().st_size, 20000)
        self.run_program("bler", "--mcsTable=1", out="curves")
        self.assertFalse((run.folder / "bler.png").exists())


if __name__ == "__main__":
    unittest.main()
