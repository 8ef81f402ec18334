# SPDX-License-Identifier: GPL-2.0-only
"""Spatial correlation, line of sight and ageing in the four programs, and the study speed."""

import csv
import math
import subprocess
import unittest

from programs import OWN, ROOT, SMALL, ProgramTest

CASES = ROOT / "test" / "cases" / "receivers"
APS = [(0, 0, 30), (200, 0, 135), (100, 180, -90)]  # x, y and heading
USERS = [(60, 40), (150, 70)]
DROP_M = 15 - 1.65  # From an AP down to a user
PACKETS = ["--simTime=0.1s", "--knowledge=perfect"]
ALL_THREE = ["--angularSpread=12,4", "--kFactor=3", "--ageing=true", "--speed=30"]


def join(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


class ChannelTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.gains = "--gains=" + str(self.write("g.csv", "-95,-104\n-108,-93\n-101,-99\n"))

    def place(self, aps=APS):
        header = ("x", "y", "heading")[: len(aps[0])]
        return [
            f"--apPositions={self.write('aps.csv', join([header, *aps]))}",
            f"--uePositions={self.write('ues.csv', join([('x', 'y'), *USERS]))}",
        ]

    def list_angles(self):
        rows = [("ap", "user", "azimuth_deg", "elevation_rad")]
        for m, (x, y, heading) in enumerate(APS):
            for k, (u, v) in enumerate(USERS):
                azimuth = math.degrees(math.atan2(v - y, u - x)) - heading
                rows.append((m, k, azimuth, -math.atan(DROP_M / math.hypot(u - x, v - y))))
        return rows

    def solve(self, *flags):
        return self.run_program("solve", *flags).column("users.csv", "se")

    def assert_close(self, first, second):
        self.assertEqual(len(first), len(second))
        for a, b in zip(first, second):
            self.assertAlmostEqual(a, b, 6)


class FlagTest(ChannelTest):
    def test_bad_values_get_one_line(self):
        for program in SMALL:
            for flag, cause in [
                ("--angularSpread=-5", "negative"),
                ("--angularSpread=5,-1", "negative"),
                ("--angularSpread=5,5,5", "AZ,EL"),
                ("--kFactor=-1", "negative"),
                ("--kFactor=inf", "finite"),
                ("--kFactor=3dB", "linear"),
                ("--carrierMhz=1.9e9", "1e+06"),
                ("--slot=2", "1us to 1s"),
                ("--slot=0", "1us to 1s"),
                ("--ageing=maybe", "true"),
                ("--lossModel=FriisPropagationLossModel", "write ns3::FriisPropagationLossModel"),
                ("--speed=-1", "from 0"),
                (OWN + "CellFreeChannel::KFactor=-1", "negative"),
            ]:
                self.assert_refused(self.attempt(program, flag), flag.split("=")[0], cause)

    def test_files_that_do_not_fit_get_one_line(self):
        angles = self.list_angles()
        for program in ("solve", "validate", "uplink"):
            for flag, text, cause in [
                ("angles", join(angles[:-1]), "no row for AP 2 and user 1"),
                ("angles", join([*angles, (3, 0, 0, 0)]), "line 8"),
                ("angles", join([*angles[:-1], (2, 1, 0, 1.7)]), "from the horizon"),
                ("kFactor", "1,2\n3,-4\n5,6\n", "line 2"),
                ("kFactor", "1,2,3\n4,5,6\n", "3 APs and 2 users"),
            ]:
                given = f"--{flag}={self.write('bad.csv', text)}"
                run = self.attempt(program, self.gains, "--angularSpread=9", given)
                self.assert_refused(run, "bad.csv", cause)

    def test_pairs_that_cannot_hold(self):
        factors = "--kFactor=" + str(self.write("k.csv", "1,2\n3,4\n5,6\n"))
        frequency = OWN + "ThreeSlopeLossModel::Frequency=3e9"
        for program in ("solve", "uplink"):
            for flags, cause in [
                ([self.gains, "--kFactor=distance"], "positions"),
                ([self.gains, factors, OWN + "CellFreeChannel::KFactor=2"], "same setting"),
                ([self.gains, "--speed=3", OWN + "UeNetDevice::Speed=4"], "same setting"),
                (["--carrierMhz=2000", frequency], "--carrierMhz"),
            ]:
                self.assert_refused(self.attempt(program, *flags), cause)
        for flag in (factors, "--angles=a.csv"):
            self.assert_refused(self.attempt("sweep", flag), flag.split("=")[0], "own drops")
        self.assert_refused(self.attempt("sweep", "--study=speed", "--ageing=false"), "--ageing")

    def test_idle_flags_get_a_note_and_change_nothing(self):
        angles = f"--angles={self.write('a.csv', join(self.list_angles()))}"
        for base, flag in [
            ([self.gains], "--speed=30"),
            ([self.gains], "--slot=2ms"),
            ([self.gains], "--carrierMhz=3500"),
            ([self.gains], angles),
            ([self.gains, "--speed=0"], "--ageing=true"),
            (self.place(), "--ageing=true"),
            ([self.gains, "--adcBits=2"], "--angularSpread=5"),
        ]:
            base = [*base, "--scheme=uc-full"]
            run = self.run_program("solve", *base, flag)
            self.assertIn(f"Note: {flag.split('=')[0]} has no effect", run.err)
            self.assert_close(run.column("users.csv", "se"), self.solve(*base))

    def test_assumptions_get_a_note(self):
        for program, more in (("solve", []), ("uplink", PACKETS)):
            run = self.run_program(program, self.gains, *more, "--kFactor=2", "--ageing")
            self.assertRegex(run.err, r"^Note: .*uniformly.*\nNote: .*1\.5 m/s.*\n$")

    def test_summaries_and_records_show_the_channel(self):
        for program in SMALL:
            self.assertNotIn("Channel:", self.small(program).out)
            run = self.small(program, *ALL_THREE, "--slot=0.5ms")
            self.assertEqual(run.err.count("Note"), 0, run.err)
            self.assertRegex(run.out, r"12 by 4 degrees.*K-factor 3.*30 m/s.*0\.5 ms.*1900 MHz")
            record = (run.folder / f"run-cell-free-{program}.txt").read_text().split()
            self.assertLessEqual({*ALL_THREE, "--slot=0.5ms", "--carrierMhz=1900"}, set(record))


class ValueTest(ChannelTest):
    def test_angles_and_k_factors_follow_from_positions(self):
        angles = self.write("a.csv", join(self.list_angles()))
        factors = [
            [10 ** (1.3 - 0.003 * math.hypot(u - x, v - y, DROP_M)) for u, v in USERS]
            for x, y, _ in APS
        ]
        files = [f"--angles={angles}", f"--kFactor={self.write('k.csv', join(factors))}"]
        flags = ["--angularSpread=10", "--scheme=uc-full"]
        measured = self.solve(*self.place(), *flags, "--kFactor=distance")
        unturned = self.place([ap[:2] for ap in APS])
        self.assert_close(self.solve(*unturned, *flags, *files), measured)
        self.assertNotAlmostEqual(
            self.solve(*unturned, *flags, "--kFactor=distance")[0], measured[0], 3
        )

    def test_ageing_goes_by_speed_times_carrier_times_slot(self):
        base = [self.gains, "--ageing=true"]
        aged = self.solve(*base, "--speed=40")
        self.assertLess(sum(aged), 0.97 * sum(self.solve(self.gains)))
        for flags in (
            ["--speed=20", "--slot=2ms"],
            ["--speed=20", "--carrierMhz=3800"],
            ["--speed=20", OWN + "ThreeSlopeLossModel::Frequency=3.8e9"],
            [OWN + "UeNetDevice::Speed=40"],
        ):
            self.assert_close(self.solve(*base, *flags), aged)

    def test_the_loss_model_shares_the_carrier(self):
        for model, owner in (
            ([], OWN + "ThreeSlopeLossModel"),
            (["--lossModel=ns3::FriisPropagationLossModel"], "--ns3::FriisPropagationLossModel"),
        ):
            base = [*SMALL["solve"], *model]
            shared = self.solve(*base, "--carrierMhz=900")
            self.assert_close(shared, self.solve(*base, owner + "::Frequency=9e8"))
            self.assertNotEqual(shared, self.solve(*base))

    def test_a_packet_run_has_the_channel_of_a_snapshot(self):
        factors = "--kFactor=" + str(self.write("k.csv", "1,0\n3,9\n5,2\n"))
        for flags in (
            [self.gains, *ALL_THREE, "--RngRun=5", "--carrierMhz=2600"],
            [self.gains, factors, f"--angles={self.write('a.csv', join(self.list_angles()))}"],
            [*self.place(), "--angularSpread=10", "--kFactor=distance", "--carrierMhz=900"],
            [*SMALL["solve"], "--side=300", "--speed=0", "--angularSpread=5", "--kFactor=distance"],
        ):
            run = self.run_program("uplink", *flags, *PACKETS, "--scheme=uc-full")
            with (run.folder / "last-decision" / "users.csv").open() as file:
                decided = [float(row["se"]) for row in csv.DictReader(file)]
            self.assert_close(decided, self.solve(*flags, "--scheme=uc-full"))

    def test_stored_allocations_keep_their_rates(self):
        for combiner in ("mr", "lp-mmse"):
            flags = [*ALL_THREE, f"--combiner={combiner}", "--pilotLength=2"]
            first = self.small("solve", *flags, "--weights=optimal")
            self.assertEqual({row["fits_weights"] for row in first.tables["links.csv"]}, {"1"})
            again = self.small("solve", *flags, f"--allocation={first.folder}")
            self.assertEqual(again.err, "")
            for old, new in zip(first.column("users.csv", "se"), again.column("users.csv", "se")):
                self.assertAlmostEqual(old, new, places=4)
        self.assertIn("suit this one", self.small("solve", f"--allocation={first.folder}").err)

    def test_reference_cases(self):
        for case, flags, direction in [
            ("book-correlated", "--combiner=mr", "uplink"),
            ("book-correlated", "--precoder=p-mmse --downlinkPowerRule=fractional", "downlink"),
            ("ozdogan-rician", "--combiner=mr --weights=optimal", "uplink"),
            ("zheng-ageing", "--combiner=mr --ageing=true --speed=63.1142", "uplink"),
            ("zheng-ageing", "--precoder=mr --ageing=true --speed=63.1142", "downlink"),
            ("mixed-rician", "--combiner=mmse", "uplink"),
        ]:
            folder = CASES / case
            words = [f"--gains={folder}/gains.csv", f"--allocation={folder}", *flags.split()]
            words += (folder / "flags.txt").read_text().split()
            for flag, name in (("angles", "angles.csv"), ("kFactor", "k-factors.csv")):
                words += [f"--{flag}={folder / name}"] if (folder / name).exists() else []
            run = self.run_program("validate", *words, f"--direction={direction}", "--blocks=10000")
            with (folder / "expected.csv").open() as file:
                expected = [row for row in csv.DictReader(file) if row["flags"] == flags]
            self.assertEqual(len(run.tables["validation.csv"]), len(expected))
            prefix = "downlink_" if direction == "downlink" else ""
            for row, known in zip(run.tables["validation.csv"], expected):
                se, error = float(known["se"]), float(known["standard_error"])
                both = math.hypot(float(row[prefix + "ci95_se"]) / 1.96, error)
                self.assertLess(abs(float(row[prefix + "simulated_se"]) - se), 4.5 * both, case)
                if error == 0:
                    self.assertAlmostEqual(float(row[prefix + "closed_form_se"]), se, delta=1e-6)


class StudyTest(ProgramTest):
    SIZE = ["--aps=6", "--ues=3", "--effort=0"]

    def sweep(self, *flags, **options):
        return self.run_program("sweep", *self.SIZE, "--drops=1", *flags, **options)

    def test_points_of_speed_are_those_of_solve(self):
        run = self.sweep("--study=speed", "--angularSpread=20")
        rates = {
            (row["combiner"], row["speed_mps"], row["slot_ms"]): float(row["sum_rate_mbps"])
            for row in run.tables["sweep.csv"]
        }
        self.assertEqual(len(rates), 2 * 8 * 5)
        for combiner, speed, slot, samples in [
            ("mr", "70", "0.125", 25),
            ("mr", "0", "0.5", 100),
            ("p-mmse", "30", "2", 400),
        ]:
            flags = [f"--combiner={combiner}", f"--speed={speed}", f"--slot={slot}ms", "--ageing"]
            flags += [f"--coherenceLength={samples}", "--angularSpread=20"]
            (se,) = self.run_program("solve", *self.SIZE, *flags).column("summary.csv", "sum_se")
            self.assertAlmostEqual(rates[combiner, speed, slot], 20 * (1 - 10 / samples) * se, 5)
        subprocess.run([ROOT / "utils" / "plot", run.folder], check=True, capture_output=True)
        self.assertTrue((run.folder / "speed.png").exists())
        self.sweep("--study=schemes", out=run.folder)
        self.assertFalse((run.folder / "speed.png").exists())

    def test_blocks_are_longer_than_the_pilot(self):
        run = self.sweep("--study=speed", "--combiner=mr", "--coherenceLength=80", "--slot=2ms")
        blocks = {(row["slot_ms"], row["coherence_length"]) for row in run.tables["sweep.csv"]}
        self.assertEqual(blocks, {("0.5", "20"), ("1", "40"), ("2", "80"), ("4", "160")})

    def test_drops_of_another_channel_are_not_reused(self):
        base = ["--study=schemes", "--scheme=uc-full", "--ageing", "--speed=9"]
        self.sweep(*base, out="same")
        self.assertIn("found 1 done", self.sweep(*base, out="same").out)
        for flag in ("--angularSpread=9", "--kFactor=1", "--slot=2ms", "--carrierMhz=900"):
            self.assertIn("found 0 done", self.sweep(*base, flag, out="same").out)


if __name__ == "__main__":
    unittest.main()
