# SPDX-License-Identifier: GPL-2.0-only
"""Combiners and precoders in cell-free-solve, cell-free-validate and cell-free-sweep."""

import csv
import math
import unittest

from programs import OWN, ROOT, ProgramTest

CASES = ROOT / "test" / "cases" / "receivers"
UPLINK = ["user", "closed_form_se", "simulated_se", "ci95_se"]
DOWNLINK = ["downlink_" + name for name in UPLINK[1:]]
COMBINERS = ["mr", "l-mmse", "lp-mmse", "mmse", "p-mmse"]


def describe(case):
    folder = CASES / case
    return [f"--gains={folder}/gains.csv", f"--allocation={folder}"] + (
        (folder / "flags.txt").read_text().split()
    )


class FewAntennasTest(ProgramTest):
    def test_rates_without_samples_hold_in_deep_fades(self):
        for flags in (
            "--aps=12 --ues=4 --side=50 --adcBits=high --combiner=p-mmse --precoder=p-mmse",
            "--aps=12 --ues=6 --side=50 --adcBits=high --objective=max-min --RngRun=108 "
            "--combiner=lp-mmse --precoder=lp-mmse --weights=optimal",
        ):
            words = [*flags.split(), "--usersPerAp=1", "--direction=both", "--blocks=100000"]
            run = self.run_program("validate", *words)
            for prefix in ("", "downlink_"):
                model = sum(run.column("validation.csv", prefix + "closed_form_se"))
                samples = sum(run.column("validation.csv", prefix + "simulated_se"))
                self.assertAlmostEqual(model / samples, 1, delta=0.03, msg=prefix + flags)

    def test_the_optimum_is_no_worse_than_any_user_alone(self):
        flags = "--aps=12 --ues=4 --side=400 --energyBudget=0.1 --apAwakeW=0.8 --RngRun=2".split()

        def solve(*more):
            run = self.run_program("solve", *flags, "--combiner=mmse", *more)
            return run.column("summary.csv", "sum_se")[0]

        for alone in ("1,0,0,0", "0,1,0,0", "0,0,1,0", "0,0,0,1"):
            self.assertGreater(solve(), 0.99 * solve(f"--userWeights={alone}"), alone)


class ValidateTest(ProgramTest):
    def test_reference_cases(self):
        for case, flags, direction in [
            ("book-uncorrelated", "--combiner=l-mmse --weights=optimal", "uplink"),
            ("book-uncorrelated", "--combiner=p-mmse", "uplink"),
            ("book-uncorrelated", "--precoder=mr --downlinkPowerRule=fractional", "downlink"),
            ("book-uncorrelated", "--precoder=p-mmse --downlinkPowerRule=max-min", "downlink"),
            ("mixed-rayleigh", "--combiner=lp-mmse", "uplink"),
            ("mixed-rayleigh", "--combiner=mmse --quantizer=lloyd-max", "uplink"),
        ]:
            with (CASES / case / "expected.csv").open() as file:
                expected = [row for row in csv.DictReader(file) if row["flags"] == flags]
            words = [*describe(case), *flags.split(), f"--direction={direction}", "--blocks=20000"]
            rows = self.run_program("validate", *words).tables["validation.csv"]
            self.assertEqual(len(rows), len(expected))
            prefix = "downlink_" if direction == "downlink" else ""
            for row, known in zip(rows, expected):
                error = math.hypot(
                    float(row[prefix + "ci95_se"]) / 1.96, float(known["standard_error"])
                )
                gap = float(row[prefix + "simulated_se"]) - float(known["se"])
                self.assertLess(abs(gap), 4.5 * error, (case, flags, row))

    def test_both_directions_are_the_two_alone(self):
        up, down, both = (
            self.small("validate", "--precoder=lp-mmse", f"--direction={direction}").tables
            for direction in ("uplink", "downlink", "both")
        )
        self.assertEqual(["terms.csv" in run for run in (up, down, both)], [True, False, True])
        for first, second, whole in zip(*(run["validation.csv"] for run in (up, down, both))):
            self.assertEqual(list(first)[:-1], UPLINK)
            self.assertEqual(list(whole)[:-1], UPLINK + DOWNLINK)
            self.assertEqual(first, {name: whole[name] for name in first})
            self.assertEqual(second, {**whole, "simulated_se": "", "ci95_se": ""})

    def test_only_exact_rates_get_a_verdict(self):
        both = ["--aps=8", "--ues=3", "--direction=both", "--blocks=4000"]
        for flags, exact in [
            (["--downlinkPowerRule=max-min"], [True, True]),
            (["--downlinkPowerRule=fractional", "--apAwakeW=1", "--energyBudget=0.3"], [True] * 2),
            (["--quantizer=lloyd-max"], [False, True]),
            (["--combiner=mmse"], [False, True]),
            (["--precoder=l-mmse"], [True, False]),
        ]:
            run = self.run_program("validate", *both, *flags, out="same")
            verdicts = [line for line in run.out.splitlines() if line.startswith("Verdict")]
            self.assertEqual(["agrees" in line for line in verdicts], exact, verdicts)
            self.assertEqual(["gap" not in line for line in verdicts], exact, verdicts)
            self.assertEqual("terms.csv" in run.tables, exact[0])

    def test_values_without_samples_are_those_of_solve(self):
        flags = ["--combiner=p-mmse", "--precoder=lp-mmse", "--rfChainW=0.2", "--energyBudget=0.3"]
        users = self.small("solve", *flags).tables["users.csv"]
        rows = self.small("validate", *flags, "--direction=both").tables["validation.csv"]
        for user, row in zip(users, rows):
            self.assertAlmostEqual(float(row["closed_form_se"]), float(user["se"]))
            self.assertAlmostEqual(
                2 ** float(row["downlink_closed_form_se"]) - 1, float(user["downlink_sinr"])
            )


class FlagTest(ProgramTest):
    def test_pairs_that_cannot_hold(self):
        for program in ("solve", "validate", "sweep", "uplink"):
            run = self.attempt(program, "--precoder=p-mmse", "--downlinkPowerRule=estimate")
            self.assert_refused(run, "--downlinkPowerRule", "fractional")
            run = self.attempt(program, "--combiner=mmse", "--scheme=exhaustive")
            self.assert_refused(run, "--combiner", "uc-joint")
            self.assert_refused(self.attempt(program, "--combiner=zf"), "--combiner", "p-mmse")
        run = self.attempt("sweep", "--combiner=mmse", "--study=exhaustive")
        self.assert_refused(run, "--study", "--combiner")

    def test_central_combiners_take_no_weights(self):
        for program in ("solve", "sweep", "uplink"):
            run = self.small(program, "--combiner=mmse", "--weights=optimal")
            self.assertIn("Note: --weights has no effect", run.err)
            self.assertEqual(run.tables, self.small(program, "--combiner=mmse").tables)
        run = self.attempt("solve", "--combiner=mmse", OWN + "Controller::OptimalWeights=true")
        self.assert_refused(run, "central")

    def test_stored_allocations_keep_their_rates(self):
        for combiner in COMBINERS:
            flag = f"--combiner={combiner}"
            first = self.small("solve", flag, "--weights=optimal", "--pilotLength=2")
            again = self.small("solve", flag, f"--allocation={first.folder}", "--pilotLength=2")
            self.assertEqual(again.err, "")
            self.assertEqual(again.tables["links.csv"], first.tables["links.csv"])
            for old, new in zip(first.column("users.csv", "se"), again.column("users.csv", "se")):
                self.assertAlmostEqual(old, new, places=4)

    def test_weights_of_another_combiner_get_a_note(self):
        stored = f"--allocation={self.small('solve', '--weights=optimal').folder}"
        self.assertIn("not used", self.small("solve", stored, "--combiner=mmse").err)
        kept = self.small("solve", stored, "--combiner=l-mmse")
        self.assertIn("for --combiner=mr", kept.err)
        anew = self.small("solve", stored, "--combiner=l-mmse", "--weights=optimal")
        self.assertEqual(anew.err, "")
        self.assertGreater(*(run.column("summary.csv", "sum_se") for run in (anew, kept)))


class SweepTest(ProgramTest):
    SIZE = ["--aps=6", "--ues=3", "--effort=1"]

    def test_points_of_the_combiners_are_those_of_solve(self):
        tables = self.run_program("sweep", *self.SIZE, "--study=combiners", "--drops=1").tables
        sums = {(row["combiner"], row["adc_bits"]): row["sum_se"] for row in tables["sweep.csv"]}
        self.assertEqual(len(sums), 5 * 7)
        for combiner, bits in zip(COMBINERS, ["1 1 1 1", "1 2 3 high", "6 6 6 6"] * 2):
            flags = [f"--combiner={combiner}", f"--adcBits={bits.replace(' ', ',')}"]
            (summary,) = self.run_program("solve", *self.SIZE, *flags).tables["summary.csv"]
            self.assertEqual(sums[combiner, bits], summary["sum_se"])
        for combiner in COMBINERS:
            users = [float(r["se"]) for r in tables["user-se.csv"] if r["combiner"] == combiner]
            self.assertAlmostEqual(sum(users), float(sums[combiner, "1 2 3 high"]))

    def test_other_studies_follow_the_combiner(self):
        flags = [*self.SIZE, "--combiner=p-mmse"]
        run = self.run_program("sweep", *flags, "--study=schemes", "--drops=1")
        (summary,) = self.run_program("solve", *flags).tables["summary.csv"]
        self.assertEqual(run.tables["sweep.csv"][0]["sum_se"], summary["sum_se"])
        self.assertEqual(list(run.tables["sweep.csv"][0])[-1], "solve_s")


if __name__ == "__main__":
    unittest.main()
