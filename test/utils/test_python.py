# SPDX-License-Identifier: GPL-2.0-only
"""The package cellfree: its functions, its environment, and its installation."""

import os
import re
import shutil
import subprocess
import sys
import unittest
import warnings

import numpy as np
import pandas

from programs import BIN, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "bindings"))
import cellfree  # noqa: E402

SMALL = {"aps": 9, "ues": 3, "side": 300, "simTime": "0.35s", "energyBudget": 1}
FLAGS = [f"--{name}={value}" for name, value in SMALL.items()]
GAINS_DB = -90 - 25 * np.random.default_rng(1).random((6, 3))


def full_power(observation):
    return {"power": np.ones(len(observation["queue_bytes"]))}


def play(env, seed):
    """What an episode shows, step by step."""
    observation, _ = env.reset(seed=seed)
    truncated = False
    while not truncated:
        observation, reward, terminated, truncated, info = env.step(full_power(observation))
        yield reward, terminated, observation["gains_db"].tolist(), info["delay_ms"].tolist()


class PackageTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", cellfree.CellFreeWarning)


class FunctionTest(PackageTest):
    def test_solve_gives_what_the_program_writes(self):
        np.savetxt(self.folder / "gains.csv", GAINS_DB, "%.17g", ",")
        run = self.run_program("solve", "--gains=gains.csv", "--objective=max-min", "--RngRun=4")
        solution = cellfree.solve(GAINS_DB, objective="max-min", seed=4)
        self.assertEqual(solution.se.tolist(), run.column("users.csv", "se"))
        self.assertEqual(solution.power.tolist(), run.column("users.csv", "power"))
        self.assertEqual(solution.energy_w, run.column("summary.csv", "energy_w")[0])
        on = {
            (int(row["ap"]), n, int(row["user"]))
            for row in run.tables["links.csv"]
            for n in range(4)
            if row[f"antenna_{n}"] == "1"
        }
        self.assertEqual(solution.antennas.shape, (6, 4, 3))
        self.assertEqual(set(zip(*solution.antennas.nonzero())), on)

    def test_solve_meets_the_rate_of_one_link(self):
        # With pilot and data SNR s and an ideal ADC, gamma = s / (1 + s) of the gain is known.
        solution = cellfree.solve(
            [[-100]], adcBits="high", pilotLength=1, noiseDbm=-90, energyBudget=1, scheme="uc-full"
        )
        self.assertAlmostEqual(solution.sinr[0], 10 / 11 * 10 / (10 + 1), places=6)

    def test_simulate_gives_tables_for_pandas(self):
        result = cellfree.simulate(**SMALL, seed=2)
        folder = self.run_program("uplink", *FLAGS, "--RngRun=2").folder
        for name in ("flows", "rates", "power", "delays", "nodes"):
            pandas.testing.assert_frame_equal(
                pandas.DataFrame(getattr(result, name)),
                pandas.read_csv(folder / f"{name}.csv", keep_default_na=False),
                check_dtype=False,
            )
        self.assertEqual(len(result.control["energy_w"]), 4)

    def test_keywords_that_name_files_take_arrays(self):
        aps, users = [[0, 0], [90, 10], [40, 70]], [[5, 20], [80, 50]]
        nodes = cellfree.simulate(apPositions=aps, uePositions=users, simTime="0.1s", speed=0).nodes
        self.assertEqual(list(zip(nodes["x"], nodes["y"]))[:5], [tuple(p) for p in aps + users])

        best = cellfree.solve(GAINS_DB, kFactor=np.full((6, 3), 2), angles=GAINS_DB / 100)
        again = cellfree.solve(GAINS_DB, kFactor=2, angles=GAINS_DB / 100, allocation=best)
        np.testing.assert_allclose(again.se, best.se)

        flows = cellfree.simulate(
            apPositions=aps,
            mobilityTrace=[[0, 0, 5, 5], [0, 1, 9, 5], [1, 0, 50, 50]],
            presence=[[0, 0, 1], [1, 0, 0.2]],
            simTime="0.4s",
        ).flows
        self.assertAlmostEqual(flows["sent_packets"][1] / flows["sent_packets"][0], 0.5, delta=0.1)

    def test_bad_keywords_are_named(self):
        for keywords, cause in [
            ({"apz": 3}, "apz"),
            ({"ues": -1}, "--ues"),
            ({"gains": np.zeros(3)}, "gains has the shape (3,)"),
            ({"seed": 1, "RngRun": 2}, "seed is RngRun"),
        ]:
            for function in (cellfree.solve, cellfree.simulate, cellfree.Env):
                with self.assertRaisesRegex(cellfree.FlagError, re.escape(cause)):
                    function(**keywords)


class PolicyTest(PackageTest):
    def test_full_power_is_the_scheme_uc_full(self):
        for more in ({}, {"combiner": "p-mmse", "direction": "both"}, {"weights": "optimal"}):
            flags = {**SMALL, "traffic": "saturated", "seed": 3, **more}
            ours = cellfree.simulate(full_power, **flags)
            theirs = cellfree.simulate(scheme="uc-full", **flags)
            for name, column in theirs.flows.items():
                np.testing.assert_array_equal(ours.flows[name], column, name)

    def test_the_observation_holds_the_gains_and_the_queues(self):
        seen = []

        def silence_the_first(observation):
            seen.append(observation)
            return {"power": [0, 1, 1]}

        flags = {"gains": GAINS_DB, "knowledge": "perfect", "simTime": "0.25s", "rate": "1Mbps"}
        cellfree.simulate(silence_the_first, **flags, energyBudget=1)
        np.testing.assert_allclose([o["time_s"] for o in seen], [0, 0.1, 0.2], atol=0.005)
        np.testing.assert_allclose(seen[1]["gains_db"], GAINS_DB)
        self.assertAlmostEqual(seen[1]["queue_bytes"][0], 1e6 / 8 * 0.1, delta=2000)
        self.assertLess(seen[1]["queue_bytes"][1:].max(), 3000)

    def test_a_wrong_action_names_its_field_and_can_be_mended(self):
        ones = np.ones(3)
        with cellfree.Env(**SMALL) as env:
            expected = list(play(env, 1))[0][0]
            env.reset(seed=1)
            for action, cause in [
                (ones, "give a dict with power"),
                ({}, "no power"),
                ({"power": ones, "powers": ones}, "'powers'"),
                ({"power": np.ones(4)}, "power has the shape (4,); give a real number for each"),
                ({"power": [1, np.nan, 1]}, "power[1] is nan; give a share"),
                ({"power": [1, 1, 1.5]}, "power[2] is 1.5"),
                ({"power": "all"}, "power holds"),
                ({"power": ones, "antennas": np.ones((9, 3, 4))}, "in the shape (9, 4, 3)"),
                ({"power": ones, "antennas": np.full((9, 4, 3), 0.5)}, "antennas holds"),
            ]:
                with self.assertRaisesRegex(cellfree.ActionError, re.escape(cause)):
                    env.step(action)
            self.assertEqual(env.step({"power": ones})[1], expected)

    def test_an_action_over_the_budget_is_trimmed_with_one_warning_or_refused(self):
        flags = {**SMALL, "energyBudget": 0.3}
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            control = cellfree.simulate(full_power, **flags).control
        self.assertEqual(["over the budget" in str(w.message) for w in said], [True])
        share = control["energy_w"] / control["budget_w"]
        one_ap = 1 / 9 / 0.3  # The last antenna that went drew less than that
        self.assertTrue(((share <= 1) & (share > 1 - one_ap)).all(), share)
        with self.assertRaisesRegex(cellfree.ActionError, "over the budget"):
            cellfree.simulate(full_power, over_budget="raise", **flags)


class EnvTest(PackageTest):
    def test_equal_seeds_give_equal_episodes_side_by_side(self):
        with cellfree.Env(**SMALL) as a, cellfree.Env(**SMALL) as b, cellfree.Env(**SMALL) as c:
            first, twin, other = zip(*zip(play(a, 5), play(b, 5), play(c, 6)))
            self.assertEqual((len(first), first), (4, twin))
            self.assertNotEqual(first, other)
            self.assertEqual(list(play(a, 6)), list(other))

    def test_rewards_and_infos_add_up_to_the_tables(self):
        with cellfree.Env(**SMALL, direction="both") as env:
            observation, _ = env.reset(seed=1)
            megabits, truncated = 0, False
            while not truncated:
                observation, reward, _, truncated, info = env.step(full_power(observation))
                self.assertEqual(reward, info["goodput_mbps"].sum())
                megabits += reward * info["period_s"]
            flows, control = env.result.flows, env.result.control
            packets = sum(v.sum() for name, v in flows.items() if name.endswith("received_packets"))
            self.assertAlmostEqual(megabits, packets * 1200 * 8e-6)
            self.assertAlmostEqual(info["energy_w"], control["energy_w"][-1])
            with self.assertRaisesRegex(cellfree.SimulatorError, "reset"):
                env.step(full_power(observation))

    def test_options_change_an_episode_but_not_its_sizes(self):
        with cellfree.Env(**SMALL) as env:
            observation, _ = env.reset(options={"pilots": [1, 1, 0]})
            self.assertEqual(observation["pilots"].tolist(), [1, 1, 0])
            with self.assertRaisesRegex(cellfree.FlagError, "make a new Env"):
                env.reset(options={"ues": 4})

    def test_the_reward_can_be_a_function(self):
        with cellfree.Env(lambda observation, _: -observation["time_s"], **SMALL) as env:
            self.assertAlmostEqual(list(play(env, 1))[-1][0], -0.35)


class InstallationTest(ProgramTest):
    def run_command(self, *command, **environment):
        inherited = {name: v for name, v in os.environ.items() if name != "CELL_FREE_BUILD"}
        return subprocess.run(
            command, cwd=self.folder, env=inherited | environment, capture_output=True, text=True
        )

    def output(self, *command, **environment):
        result = self.run_command(*command, **environment)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_a_fresh_environment_runs_the_examples(self):
        clone, python = self.folder / "clone", self.folder / "venv/bin/python"
        shutil.copytree(ROOT / "bindings", clone / "bindings")
        git = ["git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
            self.output(*git, *words)
        # NumPy and the tools come from the system, so that the test needs no network.
        self.output(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv")
        install = [python, "-mpip", "install", "--no-build-isolation", "--no-index", "--no-deps"]
        solve = [python, "-c", "import cellfree; print(cellfree.solve(ues=3).se.shape)"]
        path = f"{BIN}:/usr/bin:/bin"

        self.output(*install, f"git+{clone.as_uri()}#subdirectory=bindings")
        advice = self.run_command(*solve, PATH="/usr/bin").stderr
        self.assertIn("`utils/run cell-free-solve", advice)
        self.assertEqual(self.output(*solve, PATH=path), "(3,)\n")
        self.assertTrue(list(self.folder.glob("venv/**/cellfree/py.typed")))

        self.output(*install, "--force-reinstall", clone / "bindings")
        (clone / "build").symlink_to(BIN.parent)
        table = self.output(python, clone / "bindings/examples/fractional_power.py")
        sums = [float(line.split()[-3]) for line in table.splitlines()[1:]]
        self.assertGreater(sums[1], sums[0], "uc-joint maximises the sum")
        search = self.output(python, clone / "bindings/examples/random_search.py")
        before, after = map(float, re.search(r"from ([\d.]+) to ([\d.]+)", search).groups())
        self.assertGreater(after, before)


if __name__ == "__main__":
    unittest.main()
