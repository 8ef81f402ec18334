# SPDX-License-Identifier: GPL-2.0-only
"""The example of an own optimiser, as a user runs it."""

import os
import re
import subprocess
import unittest
from pathlib import Path

BUILD = Path(os.environ.get("CELL_FREE_BUILD", Path(__file__).resolve().parents[2] / "build"))


def run_example(*flags):
    output = subprocess.check_output([BUILD / "bin/cell-free-own-optimizer", *flags], text=True)
    pairs = re.findall(r"sum se (\S+), where uc-joint reaches (\S+)", output)
    return [(float(own), float(best)) for own, best in pairs]


class OwnOptimizerTest(unittest.TestCase):
    def test_a_user_that_is_off_silences_nobody(self):
        all_on, one_off = run_example(), run_example("--oneOff")
        self.assertEqual((len(all_on), len(one_off)), (3, 3))
        for (_, best_of_four), (own, best) in zip(all_on, one_off):
            self.assertLess(best, 0.95 * best_of_four, "a user is missing")
            self.assertGreater(own, best / 2)


if __name__ == "__main__":
    unittest.main()
