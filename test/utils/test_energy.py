# SPDX-License-Identifier: GPL-2.0-only
"""The flags of energy control, the practical preset, power.csv and the day's example."""

import re
import statistics
import subprocess
import unittest

from programs import OWN, ROOT, SMALL, ProgramTest

PRESET = "--preset=practical"
DRAWS = ["--apAwakeW=0.825", "--rfChainW=0.2"]
FOLLOWING = ["--objective=least-energy", "--followTraffic=true"]
NETWORK = ["--aps=8", "--ues=3", "--side=300"]

# The preset as the manual spells it out.
RADIO = ["--combiner=p-mmse", "--precoder=p-mmse", "--ageing=true", "--amplifierEfficiency=0.4"]
CONTROL = ["--objective=least-energy", "--association=joint"]
LINK = ["--decoder=nr", "--harq=incremental"]
SLEEP = ["--followTraffic=true", "--chargeSounding=true", "--wakeTime=5ms"]

# What a snapshot needs in order to take the whole preset.
NEEDS = {
    "solve": ["--leastSe=1"],
    "validate": ["--leastSe=1", "--direction=both"],
    "sweep": ["--leastSe=1", "--scheme=uc-joint"],
    "uplink": ["--direction=both"],
}


def summary_draw(run):
    return float(re.search(r"Power draw: ([\d.]+) W", run.out)[1])


def mean_over_time(run, column):
    ends = run.column("power.csv", "time_s")
    start = ends[-1] - float(re.search(r"([\d.]+) s of traffic", run.out)[1])
    spans = [end - begin for begin, end in zip([start, *ends], ends)]
    values = run.column("power.csv", column)
    return sum(span * value for span, value in zip(spans, values)) / sum(spans)


class RefusalTest(ProgramTest):
    def refuse(self, program, flags, *causes):
        with self.subTest(program=program, flags=flags):
            self.assert_refused(self.attempt(program, *SMALL[program], *flags), *causes)

    def test_a_bad_value_names_its_flag_and_what_would_be_right(self):
        for program, flag, advice in [
            ("solve", "--leastDownlinkSe=-1", "0 or more"),
            ("solve", "--leastDownlinkSe=1,2", "each of the 3 users"),
            ("solve", "--leastDownlinkSe=1", "--objective=least-energy"),
            ("validate", "--association=nearest", "strongest, dcc, best-ap, joint"),
            ("sweep", "--fronthaulRate=fast", "such as"),
            ("solve", "--fronthaulRate=-1Gbps", "such as"),
            ("solve", "--amplifierEfficiency=40", "such as 0.4"),
            ("uplink", "--amplifierEfficiency=nan", "such as 0.4"),
            ("uplink", "--followTraffic=maybe", "true"),
            ("uplink", "--delayTarget=0ms", "such as"),
            ("uplink", "--delayTarget=200s", "at most 100s"),
            ("uplink", "--wakeTime=-1ms", "such as"),
            ("uplink", "--wakeTime=200s", "at most 100s"),
            ("uplink", "--chargeSounding=2", "true"),
            ("sweep", "--preset=best", "paper, practical"),
        ]:
            self.refuse(program, [flag], flag.split("=")[0], advice)

    def test_pairs_that_cannot_work(self):
        self.refuse("uplink", [*FOLLOWING, "--delayTarget=1ms"], "--delayTarget", "at least 2ms")
        self.refuse("solve", ["--objective=least-energy", "--scheme=uc-full"], "use uc-joint")

    def test_a_snapshot_has_no_flags_of_time(self):
        for flag in [*SLEEP, "--delayTarget=10ms"]:
            self.refuse("solve", [flag], flag.split("=")[0])

    def test_a_flag_without_effect_gets_a_note(self):
        for program, flags in [
            ("uplink", ["--delayTarget=10ms"]),
            ("uplink", ["--chargeSounding=true", "--knowledge=perfect"]),
            ("solve", ["--association=dcc", "--scheme=cf-sca"]),
        ]:
            name = flags[0].split("=")[0]
            self.assertIn(f"Note: {name} has no effect", self.small(program, *flags).err)

    def test_the_day_needs_a_load_and_a_folder(self):
        self.assert_refused(self.attempt("day", "--out=day", "--peak=0bps"), "--peak", "1kbps")
        self.write("file", "")
        self.assert_refused(self.attempt("day", "--out=file/day"), "--out")


class PresetTest(ProgramTest):
    def spell_out(self, program, *others):
        flags = [*RADIO, *DRAWS, *CONTROL, *(LINK + SLEEP if program == "uplink" else [])]
        names = {flag.split("=")[0] for flag in others}
        flags = [flag for flag in flags if flag.split("=")[0] not in names]
        return self.small(program, *flags, *others, *NEEDS[program])

    def test_it_stands_for_its_flags_in_each_program(self):
        for program, needs in NEEDS.items():
            with self.subTest(program):
                run = self.small(program, PRESET, *needs)
                self.assertEqual(run.tables, self.spell_out(program).tables)
                self.assertNotIn("preset", run.err)

    def test_a_flag_wins_from_either_side_and_is_listed(self):
        before, after = "--rfChainW=0.1", "--combiner=lp-mmse"
        for program, needs in NEEDS.items():
            with self.subTest(program):
                run = self.small(program, before, PRESET, after, "--ageing=true", *needs)
                self.assertEqual(run.tables, self.spell_out(program, before, after).tables)
                listed = re.search(f"Note: {PRESET} is overridden by (.*)", run.err)[1]
                self.assertCountEqual(listed.split(", "), [before, after])

    def test_an_attribute_wins_too(self):
        expected = self.spell_out("solve", "--rfChainW=0.1").tables
        setting = OWN + "CellFreeChannel::RfChainDraw=0.1"
        for flags, environment in [([setting], {}), ([], {"NS_ATTRIBUTE_DEFAULT": setting[2:]})]:
            run = self.small("solve", PRESET, *NEEDS["solve"], *flags, **environment)
            self.assertEqual(run.tables, expected)
            self.assertRegex(run.err, "overridden by .*RfChainDraw")

    def test_the_papers_preset_is_the_default(self):
        self.assertEqual(self.small("solve", "--preset=paper").tables, self.small("solve").tables)

    def test_a_snapshot_without_needs_keeps_its_objective(self):
        for program in ("solve", "validate", "sweep"):
            with self.subTest(program):
                run = self.small(program, PRESET)
                self.assertIn("least-energy, is left out", run.err)
                table, column = {
                    "solve": ("users.csv", "se"),
                    "validate": ("validation.csv", "closed_form_se"),
                    "sweep": ("sweep.csv", "sum_se"),
                }[program]
                self.assertGreater(max(run.column(table, column)), 0)

    def test_it_carries_packets_where_the_whole_budget_is_spent(self):
        for flag in ("--traffic=saturated", "--scheme=uc-bpso-sca"):
            with self.subTest(flag):
                run = self.small("uplink", PRESET, "--side=300", flag)
                self.assertGreater(min(run.column("flows.csv", "goodput_mbps")), 1)


class SnapshotTest(ProgramTest):
    def test_without_needs_everything_is_off(self):
        run = self.small("solve", "--objective=least-energy", *DRAWS)
        self.assertIn("Note: least-energy switches everything off", run.err)
        self.assertEqual(run.tables["links.csv"], [])
        self.assertEqual(run.column("users.csv", "se"), [0] * 3)
        for column in ("sum_se", "energy_w", "sree"):
            self.assertEqual(run.column("summary.csv", column), [0])
        run = self.small("validate", "--objective=least-energy", "--direction=both")
        for column in ("simulated_se", "downlink_simulated_se"):
            self.assertEqual(run.column("validation.csv", column), [0] * 3)

    def test_only_the_user_that_needs_a_rate_is_served(self):
        flags = ["--objective=least-energy", "--leastDownlinkSe=0,0.5,0"]
        run = self.run_program("solve", *NETWORK, *DRAWS, *flags)
        first, second, third = run.column("users.csv", "downlink_sinr")
        self.assertEqual((first, third), (0, 0))
        self.assertGreaterEqual(second, 2**0.5 - 1)
        # One AP with one RF chain is the least that can send, and is enough here.
        self.assertAlmostEqual(summary_draw(run), 0.825 + 0.2, delta=0.01)


class PowerTableTest(ProgramTest):
    def simulate(self, *flags):
        return self.run_program("uplink", *NETWORK, "--simTime=0.45s", *flags)

    def test_its_mean_is_the_summarys_draw(self):
        for flags in (DRAWS, [*DRAWS, *FOLLOWING], [PRESET, "--direction=both"]):
            run = self.simulate(*flags)
            self.assertEqual(run.column("power.csv", "time_s"), [0.1, 0.2, 0.3, 0.4, 0.45])
            self.assertAlmostEqual(mean_over_time(run, "draw_w"), summary_draw(run), delta=1e-4)

    def test_a_fixed_allocation_draws_what_its_parts_do(self):
        run = self.simulate(*DRAWS, "--scheme=uc-full", "--adcBits=high,high")
        bare = self.simulate("--scheme=uc-full", "--adcBits=high,high")
        self.assertEqual(run.column("power.csv", "aps_awake"), [8] * 5)
        for whole, adcs in zip(*(each.column("power.csv", "draw_w") for each in (run, bare))):
            self.assertAlmostEqual(whole - adcs, 8 * (0.825 + 2 * 0.2), 5)

    def test_the_offered_load_is_the_sources_rate_whatever_arrives(self):
        for flags, mbps in [
            (["--rate=1Mbps,2Mbps,4Mbps"], 7),
            (["--rate=3Mbps", "--direction=both"], 18),
            (["--rate=3Mbps", "--objective=least-energy"], 9),
        ]:
            run = self.simulate("--packetSize=250", *flags)
            # A window can hold one packet more or fewer of each of up to six flows.
            for offered in run.column("power.csv", "offered_mbps"):
                self.assertAlmostEqual(offered, mbps, delta=6 * 250 * 8e-6 / 0.05)

    def test_without_traffic_the_network_sleeps(self):
        run = self.simulate(*DRAWS, *FOLLOWING, "--rate=0")
        for column in ("draw_w", "aps_awake", "offered_mbps"):
            self.assertEqual(run.column("power.csv", column), [0] * 5)


class FigureTest(ProgramTest):
    def plot(self, folder):
        return subprocess.run([ROOT / "utils" / "plot", folder], capture_output=True, text=True)

    def draw(self, folder, name):
        result = self.plot(folder)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertTrue((folder / f"{name}.pdf").read_bytes().startswith(b"%PDF"))
        picture = (folder / f"{name}.png").read_bytes()
        self.assertTrue(picture.startswith(b"\x89PNG"))
        return picture

    def test_the_days_draw_follows_its_load(self):
        run = self.run_program("day", "--peak=12Mbps")
        self.assertEqual(run.column("day.csv", "hour"), list(range(24)))
        load, watts, awake = (
            run.column("day.csv", column) for column in ("offered_mbps", "draw_w", "aps_awake")
        )
        self.assertAlmostEqual(max(load), 8 * 12, delta=1)
        self.assertGreater(statistics.correlation(load, watts), 0.7)
        night, peak = load.index(min(load)), load.index(max(load))
        self.assertLess(watts[night], watts[peak] / 2)
        self.assertLess(awake[night], awake[peak])
        received, mean = map(float, re.search(r"([\d.]+) Mbit/s on ([\d.]+) W", run.out).groups())
        self.assertGreater(received, 0.98 * statistics.fmean(load))
        self.assertAlmostEqual(mean, statistics.fmean(watts), delta=1e-3)
        self.draw(run.folder, "day")

    def test_a_day_without_rows_is_refused(self):
        self.write("day.csv", "hour,offered_mbps,draw_w,aps_awake\n")
        result = self.plot(self.folder)
        self.assertEqual((result.returncode, len(result.stderr.splitlines())), (1, 1))
        self.assertIn("day.csv: it has no rows", result.stderr)

    def test_a_packet_run_is_drawn_with_and_without_its_power_table(self):
        folder = self.small("uplink", *FOLLOWING).folder
        for name in ("nodes.csv", "delays.csv"):  # Their figures only take time
            (folder / name).unlink()
        whole = self.draw(folder, "power")
        (folder / "power.csv").unlink()
        self.assertNotEqual(self.draw(folder, "power"), whole)


class LimitsTest(ProgramTest):
    def test_a_fronthaul_that_serves_no_one_is_refused(self):
        for program in SMALL:
            run = self.attempt(program, *SMALL[program], "--fronthaulRate=1Mbps")
            self.assert_refused(run, "--fronthaulRate", "at least")

    def test_a_scheme_that_ignores_the_fronthaul_says_so(self):
        run = self.small("solve", "--fronthaulRate=400Mbps", "--scheme=cf-sca")
        self.assertIn("--fronthaulRate has no effect", run.err)

    def test_a_slow_wake_is_noted(self):
        self.assertIn("--delayTarget", self.small("uplink", *FOLLOWING, "--wakeTime=50ms").err)

    def test_the_awake_aps_explain_the_draw_of_sounding(self):
        free = ["--rfChainW=0", "--amplifierEfficiency=none", "--apAwakeW=100"]
        run = self.run_program("uplink", *NETWORK, PRESET, *free, "--rate=0", "--simTime=2.5s")
        awake = mean_over_time(run, "aps_awake")
        self.assertGreater(awake, 0.01)
        self.assertAlmostEqual(100 * awake / mean_over_time(run, "draw_w"), 1, delta=0.02)


if __name__ == "__main__":
    unittest.main()
