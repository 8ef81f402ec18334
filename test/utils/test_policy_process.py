# SPDX-License-Identifier: GPL-2.0-only
"""A policy in another process: the format on the pipes, and what follows when a side ends."""

import os
import shlex
import signal
import subprocess
import sys
import time
import unittest

from programs import BIN, OWN, ROOT, SMALL, ProgramTest

# The twin of QuietStrongUsers in test/processes/cell-free-pipe-policy.cc.
TWIN = """
import numpy as np, cellfree

def policy(observation):
    best = observation["gains_db"].max(axis=0)
    weaker = (best[None, :] < best[:, None]).sum(axis=1)
    ap, antenna, user = np.indices((9, 4, 4))
    return {
        "power": 1 / (1 + weaker * 1000 / (1000 + observation["queue_bytes"])),
        "antennas": observation["served"][:, None, :] & (antenna != (ap + user) % 4),
    }

cellfree.serve(policy)
"""

# Knows only the manual's description of the format.
PLAIN = """
import math, struct, sys
pipe = sys.stdin.buffer
while (head := pipe.readline().split())[2] == b"decision":
    for _ in range(int(head[3])):
        name, kind, *sizes = pipe.readline().split()
        pipe.read(math.prod(map(int, sizes)) * {b"f8": 8, b"u1": 1}[kind])
    sys.stdout.buffer.write(b"cell-free 1 action 1\\npower f8 3\\n" + struct.pack("3d", 1, 0, 1))
    sys.stdout.flush()
"""

# Says when it is at its second decision, which then does what the first argument says.
CALLER = """
import sys, time, cellfree

def my_policy(observation):
    if observation["time_s"] > 0.05:
        print("deciding", flush=True)
        exec(sys.argv[1])
    return {"power": [1, 1, 1]}

period = "1e4s" if sys.argv[2:] else "0.1s"
cellfree.simulate(my_policy, aps=8, ues=3, energyBudget=1, period=period, simTime="1e5s")
"""


class PolicyProcessTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()
        self.environment = {"PYTHONPATH": str(ROOT / "bindings"), "TMPDIR": str(self.scratch)}

    def command(self, source):
        return shlex.join([sys.executable, "-B", str(self.write("policy.py", source))])

    def attempt_policy(self, command, *flags):
        flags = [*SMALL["uplink"], f"--policy={command}", *flags]
        return self.attempt("uplink", *flags, **self.environment)

    def test_python_and_cpp_give_identical_blocks(self):
        cpp, python = (
            subprocess.check_output(
                [BIN / "cell-free-pipe-policy", *command], env=os.environ | self.environment
            ).splitlines()
            for command in ([], [self.command(TWIN)])
        )
        self.assertGreater(len(cpp), 500)
        self.assertEqual(cpp, python)

    def test_a_policy_needs_only_the_format(self):
        run = self.attempt_policy(self.command(PLAIN))
        self.assertEqual(run.status, 0, run.err)
        self.assertEqual(run.err.count("over the budget"), 1)
        self.assertEqual([n > 0 for n in run.column("flows.csv", "goodput_mbps")], [1, 0, 1])

    def test_a_policy_that_fails_ends_the_program_with_the_cause(self):
        for command, cause in [
            ("true", "the policy has ended at"),
            ("echo hello", "'hello' is no start of a message"),
            ("echo cell-free 2 action 0", "format 2"),
            (r"printf 'cell-free 1 action 1\npower f8 3\nshort'", "ends after 0 of its 3"),
            (r"printf 'cell-free 1 action 1\npower f4 3\n'", "'power f4 3' is no field"),
            ("echo cell-free 1 action 0", "has no power"),
        ]:
            run = self.attempt_policy(command)
            self.assert_refused(run, cause)
            self.assertEqual(list(run.folder.iterdir()), [])

    def test_a_served_policy_shows_its_traceback(self):
        run = self.attempt_policy(self.command("import cellfree; cellfree.serve(lambda _: 1 / 0)"))
        self.assertEqual(run.status, 1)
        self.assertRegex(run.err, r"(?s)Traceback.*<lambda>.*policy has ended.*ZeroDivisionError")

    def test_settings_that_a_policy_replaces_are_reported(self):
        command = self.command(PLAIN)
        run = self.attempt_policy(command, "--scheme=uc-full")
        self.assertIn("--scheme has no effect", run.err)
        stored = self.small("solve").folder
        self.assert_refused(self.attempt_policy(command, f"--allocation={stored}"), "policy")
        self.assert_refused(self.attempt_policy(command, "--overBudget=raise"), "over the budget")
        self.assert_refused(
            self.attempt_policy(command, f"{OWN}PipeOptimizer::Descriptors=3,4"), "--policy"
        )

    def list_processes(self):
        """Those that name the scratch folder: the simulator, and the shell that cleans up."""
        found = subprocess.run(["pgrep", "-af", str(self.scratch)], capture_output=True, text=True)
        return found.stdout.splitlines()

    def start(self, *arguments):
        caller = subprocess.Popen(
            [sys.executable, "-B", self.write("caller.py", CALLER), *arguments],
            env=os.environ | self.environment | {"CELL_FREE_BUILD": str(BIN.parent)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.addCleanup(caller.kill)
        return caller

    def wait_until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            self.assertLess(time.monotonic(), deadline, self.list_processes())
            time.sleep(0.02)

    def assert_nothing_is_left(self, caller, message):
        self.assertRegex(caller.communicate("\n", timeout=30)[1], message)
        self.assertNotEqual(caller.returncode, 0)
        self.wait_until(lambda: not self.list_processes())
        self.assertEqual(list(self.scratch.iterdir()), [])

    def test_an_exception_reaches_the_caller(self):
        self.assert_nothing_is_left(self.start("1 / 0"), r"(?s)in my_policy.*ZeroDivisionError")

    def test_a_killed_simulator_ends_python(self):
        caller = self.start("input()")
        caller.stdout.readline()
        simulator = next(line for line in self.list_processes() if "cell-free-uplink" in line)
        os.kill(int(simulator.split()[0]), signal.SIGKILL)
        self.assert_nothing_is_left(caller, "cell-free-uplink has ended with SIGKILL")

    def test_an_ended_python_ends_the_simulator(self):
        for number, message in [
            (signal.SIGINT, "KeyboardInterrupt"),
            (signal.SIGTERM, "Python has ended"),
            (signal.SIGKILL, "Python has ended"),
        ]:
            for is_deciding in (True, False):
                if is_deciding:
                    caller = self.start("time.sleep(60)")
                    caller.stdout.readline()
                else:
                    caller = self.start("", "long")
                    self.wait_until(lambda: list(self.scratch.glob("*/out/*")))
                caller.send_signal(number)
                self.assert_nothing_is_left(caller, message)


if __name__ == "__main__":
    unittest.main()
