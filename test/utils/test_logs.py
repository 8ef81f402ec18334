# SPDX-License-Identifier: GPL-2.0-only
"""The logs that the manual names tell the story of a decision and of a packet."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class LogTest(unittest.TestCase):
    def test_logs_follow_a_decision_and_a_packet(self):
        components = set(re.findall(r"``(CellFree\w+)``", (ROOT / "doc/logs.rst").read_text()))
        with tempfile.TemporaryDirectory() as out:
            log = subprocess.run(
                [ROOT / "utils/run", "--aps=3", "--ues=1", "--side=100", "--simTime=20ms"],
                env={**os.environ, "NS_LOG": ":".join(f"{name}=level_all" for name in components)},
                cwd=out,
                capture_output=True,
                text=True,
                check=True,
            ).stderr
        story = [
            "Turn 0 sounds",
            "The report of AP 2 on turn 0 arrives",
            "Decided",
            "The commands of decision 1 leave",
            "AP 0 follows decision 1",
            "Decision 1 takes effect",
            r"Packet (\d+) of 1242 bytes is queued at user 0",
            r"Packet \1 leaves the queue",
            "User 0, uplink: 9936 bits go out",
            "is decoded",
            r"Packet \1 is delivered",
        ]
        self.assertRegex(log, "(?s)" + ".*?".join(story))


if __name__ == "__main__":
    unittest.main()
