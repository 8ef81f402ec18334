# SPDX-License-Identifier: GPL-2.0-only
"""How flags, attributes and the environment reach a run and its record."""

import math
import re
import shutil
import subprocess
import unittest

from programs import BIN, OWN, SMALL, ProgramTest, read_tables

LOSS = f"{OWN}CellFreeChannel::PropagationLossModel="
TRACE = "$node_(0) set X_ 5\n$node_(0) set Y_ 5\n"


class SettingsTest(ProgramTest):
    def test_a_loss_model_gives_its_gains_in_every_program(self):
        gains = self.write("g.csv", "-103,-103,-103\n" * 8)
        model = LOSS + "ns3::MatrixPropagationLossModel"
        loss = "--ns3::MatrixPropagationLossModel::DefaultLoss=103"
        for program, table in (
            ("solve", "users.csv"),
            ("validate", "validation.csv"),
            ("uplink", "flows.csv"),
        ):
            expected = self.small(program, f"--gains={gains}", "--scheme=uc-full").tables[table]
            for flags in ([model, loss], [loss, model], [model + "[DefaultLoss=103]"]):
                rows = self.small(program, *flags, "--scheme=uc-full").tables[table]
                for row, wanted in zip(rows, expected):
                    for name in set(row) - {"solve_s"}:
                        self.assertAlmostEqual(float(row[name]), float(wanted[name]), 5, program)
        solved = self.small("solve", f"--gains={gains}", "--scheme=uc-full")
        for value in self.small("sweep", model, loss, "--scheme=uc-full").column(
            "sweep.csv", "sum_se"
        ):
            self.assertAlmostEqual(value, solved.column("summary.csv", "sum_se")[0])

    def test_a_foreign_model_sees_real_heights(self):
        # The user stands under the AP, 15 m - 1.65 m away.
        friis = 20 * math.log10(299792458 / 2e9 / (4 * math.pi * 13.35))
        common = ["--simTime=0.05s", "--knowledge=perfect", "--powerMw=1e-3"]
        placed = self.run_program(
            "uplink",
            *common,
            LOSS + "ns3::FriisPropagationLossModel[Frequency=2e9]",
            f"--apPositions={self.write('aps.csv', 'x,y' + chr(10) + '5,5')}",
            f"--mobilityTrace={self.write('t.tcl', TRACE)}",
        )
        given = self.run_program("uplink", *common, f"--gains={self.write('g.csv', str(friis))}")
        rates = [run.column("flows.csv", "analytical_mbps")[0] for run in (placed, given)]
        self.assertAlmostEqual(*rates)

    def test_a_random_model_depends_on_the_drop_alone(self):
        flags = [LOSS + "ns3::ThreeGppUmiStreetCanyonPropagationLossModel", "--scheme=uc-full"]
        flags += ["--ns3::ThreeGppPropagationLossModel::Frequency=2e9"]
        flags += [f"{OWN}ThreeSlopeLossModel::ApHeight=10"]
        whole = self.small("sweep", *flags).column("sweep.csv", "sum_se")
        shard = self.small("sweep", *flags, "--shard=1/2").column("sweep.csv", "sum_se")
        self.assertEqual(shard, whole[1:])
        self.assertEqual(self.small("solve", *flags).column("summary.csv", "sum_se"), whole[:1])
        paper = self.small("sweep", flags[1], flags[3]).column("sweep.csv", "sum_se")
        self.assertNotEqual(whole, paper)

    def test_an_explicit_wrap_side_wins(self):
        def wrapped(program, side):
            models = ("ThreeSlopeLossModel", "ShadowingLossModel")
            return self.small(program, *(f"{OWN}{m}::WrapSide={side}" for m in models)).tables

        for program in SMALL:
            self.assertEqual(wrapped(program, 1000), self.small(program).tables)
            self.assertEqual(wrapped(program, 0), wrapped(program, 1e7))
            self.assertNotEqual(wrapped(program, 0), wrapped(program, 1000))

    def test_the_sweep_takes_attributes_for_its_flags(self):
        study = ["sweep", "--study=kappa", "--drops=1"]
        expected = self.small(*study, "--scheme=cf-sca", "--energyBudget=0.5").tables
        names = ["SchemeOptimizer::Scheme=cf-sca", "Controller::EnergyBudget=0.5"]
        environment = ";".join(f"ns3::cellfree::{name}" for name in names)
        self.assertEqual(self.small(*study, *(OWN + name for name in names)).tables, expected)
        self.assertEqual(self.small(*study, NS_ATTRIBUTE_DEFAULT=environment).tables, expected)

    def test_an_idle_attribute_is_refused_and_an_idle_flag_noted(self):
        gains = f"--gains={self.write('g.csv', '-100,-110,-99' + chr(10) + '-120,-90,-99')}"
        stored = f"--allocation={self.run_program('solve', gains).folder}"
        for program, context, attribute, flag, reason in [
            ("solve", [gains], "ShadowingLossModel::Sigma=4", "--side=9", "--gains"),
            ("solve", [gains, stored], "SchemeOptimizer::Effort=1", "--effort=1", "--allocation"),
            ("solve", ["--scheme=cf-sca"], "Controller::UsersPerAp=1", "--usersPerAp=1", "cf-"),
            ("uplink", [], "CellFreeChannel::Quantizer=lloyd-max", "--quantizer=lloyd-max", "phy"),
            ("sweep", ["--study=kappa"], "ApNetDevice::AdcBits=1", "--adcBits=1", "study"),
        ]:
            context = context + (SMALL[program][2:3] if program == "uplink" else [])
            context += ["--drops=1", "--aps=6"] if program == "sweep" else []
            self.assert_refused(self.attempt(program, *context, OWN + attribute), reason)
            for noted in (
                self.run_program(program, *context, flag),
                self.run_program(program, *context, NS_ATTRIBUTE_DEFAULT=OWN[2:] + attribute),
            ):
                self.assertRegex(noted.err, rf"(?m)^Note: .* has no effect.*{reason}")
        self.assert_refused(self.attempt("uplink", "--ns3::TcpSocket::DelAckCount=1"), "tcp")
        self.assert_refused(self.attempt("solve", LOSS + "ns3::Node"), "no kind of")

    def test_contradictions_are_refused(self):
        weights = f"{OWN}Controller::OptimalWeights"
        self.small("solve", "--weights=optimal", f"{weights}=1")
        self.assert_refused(self.attempt("solve", "--weights=optimal", f"{weights}=0"), "--weights")
        self.assert_refused(self.attempt("solve", f"{weights}=maybe"), "does not fit")
        self.assert_refused(self.attempt("uplink", "--ns3::FqCoDelQueueDisc::MaxSize=x"), "not fit")
        power = "ns3::cellfree::CellFreeChannel::DataPower"
        self.assert_refused(self.attempt("solve", "--powerMw=50", f"--{power}=1"), "--powerMw")
        for flag in ("--powerMw=50", f"--{power}=0.05"):
            self.small("solve", flag, NS_ATTRIBUTE_DEFAULT=f"{power}=5e-2")
            for value in ("0.2", "0,05"):
                run = self.attempt("solve", flag, NS_ATTRIBUTE_DEFAULT=f"{power}={value}")
                self.assert_refused(run, "NS_ATTRIBUTE_DEFAULT")

    def test_the_record_repeats_the_run(self):
        environment = {
            "NS_ATTRIBUTE_DEFAULT": "ns3::cellfree::CellFreeChannel::Bandwidth=5e6;"
            "ns3::cellfree::CellFreeChannel::DataPower=0.02",
            "NS_GLOBAL_VALUE": "RngRun=4;ChecksumEnabled=true",
        }
        for program in SMALL:
            run = self.small(program, f"{OWN}Controller::UsersPerAp=2", **environment)
            record = (run.folder / f"run-cell-free-{program}.txt").read_text()
            self.assertIn("--ChecksumEnabled=true", record)
            self.assertNotRegex(record, "--powerMw|--usersPerAp")
            flags = re.findall(r"(?m)^--(?!out=).*", record)
            self.assertEqual(self.run_program(program, *flags).tables, run.tables)

    def test_a_sweep_reuses_no_drop_of_other_code(self):
        library = self.folder / "lib" / "libns3-cell-free.so"
        library.parent.mkdir()
        shutil.copy(BIN.parent / library.name, library)
        options = {"out": "sweep", "LD_PRELOAD": library.name, "LD_LIBRARY_PATH": "lib"}
        self.small("sweep", **options)
        self.assertIn("found 2 done", self.small("sweep", **options).out)
        with library.open("ab") as file:
            file.write(b"another build")
        self.assertIn("found 0 done", self.small("sweep", **options).out)

    def test_shards_keep_each_others_records_but_not_those_of_other_runs(self):
        for shard in ("0/2", "1/2"):
            run = self.small("sweep", f"--shard={shard}", out="shared")
        self.assertNotIn("Note", run.err)
        self.assertEqual(len(list(run.folder.glob("run-*"))), 2)
        self.small("sweep", "--side=300", out="shared")
        self.assertEqual([p.name for p in run.folder.glob("run-*")], ["run-cell-free-sweep.txt"])

    def test_max_min_names_the_user_that_holds_the_others_down(self):
        gains = self.write("g.csv", "-100,-190,-110,-Inf\n-110,-190,-100,-Inf\n")
        flags = [f"--gains={gains}", "--objective=max-min"]
        for program, extra in (
            ("solve", []),
            ("validate", ["--blocks=10"]),
            ("uplink", ["--simTime=0.35s", "--knowledge=perfect"]),
        ):
            run = self.run_program(program, *flags, *extra)
            self.assertRegex(run.err, r"\ANote: .*user 1 holds[^\n]*\n\Z")
        self.assertRegex(self.run_program("solve", *flags).out, r"(?m)^ +3 .*no link")
        self.assertEqual(self.small("solve", "--objective=max-min", "--side=200").err, "")


class CampaignManagerTest(ProgramTest):
    def run_like_sem(self, program, **chosen):
        """SEM reads each default from the help into a Python value, and passes all of them."""
        text = self.run_program(program, "--PrintHelp").out
        values = {}
        for line in text.split("Program Options:")[1].split("General")[0].strip().splitlines():
            name = line.rsplit("--", 1)[1].replace("=", ":").split(":")[0]
            default = line.rsplit("[", 1)[1].rstrip("]") if "[" in line else None
            try:
                values[name] = float(default)
            except (TypeError, ValueError):
                values[name] = {"true": True, "false": False}.get(default, default)
        folder = self.folder / f"{program}-{len(list(self.folder.iterdir()))}"
        folder.mkdir()
        flags = [f"--{name}={value}" for name, value in {**values, **chosen}.items()]
        result = subprocess.run(
            [BIN / f"cell-free-{program}", *flags], cwd=folder, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertNotIn("Note", result.stderr)
        return read_tables(folder)

    def test_sem_gets_the_results_of_a_plain_call(self):
        gains = self.write("g.csv", "-100,-110\n-120,-90\n")
        for program, chosen in [
            ("solve", {"RngRun": 3}),
            ("solve", {"gains": gains}),
            ("solve", {"aps": 8, "combiner": "p-mmse", "precoder": "p-mmse"}),
            ("validate", {"blocks": 100}),
            ("validate", {"blocks": 100, "direction": "downlink", "precoder": "mmse"}),
            ("sweep", {"study": "combiners", "drops": 1, "aps": 4, "ues": 2, "effort": 0}),
            ("uplink", {"simTime": 0.2, "phy": "signal", "queueWeights": True}),
            ("sweep", {"study": "kappa", "drops": 1, "ues": 2}),
            ("sweep", {"study": "kappa", "drops": 1, "aps": 50, "scheme": "uc-joint"}),
        ]:
            plain = self.run_program(program, *(f"--{n}={v}" for n, v in chosen.items())).tables
            self.assertEqual(self.run_like_sem(program, **chosen), plain)
        points = {(row["aps"], row["scheme"]) for row in plain["sweep.csv"]}
        self.assertEqual(points, {("50", "uc-joint")})


if __name__ == "__main__":
    unittest.main()
