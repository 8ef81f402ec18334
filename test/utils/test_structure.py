# SPDX-License-Identifier: GPL-2.0-only
"""The structure check passes this tree, and sees each kind of fault in a copy."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def check(path, line):
    with tempfile.TemporaryDirectory() as copy:
        for folder in ("model", "helper", "examples"):
            shutil.copytree(ROOT / folder, Path(copy, folder))
        shutil.copy(ROOT / "sources.txt", copy)
        with Path(copy, path).open("a") as file:
            file.write(line + "\n")
        command = [sys.executable, ROOT / ".ci/structure.py", copy]
        return subprocess.run(command, capture_output=True, text=True)


class StructureTest(unittest.TestCase):
    def test_the_tree_passes(self):
        result = check("sources.txt", "")
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_faults_are_seen(self):
        for path, line, complaint in [
            ("model/phy/cell-free-sounder.cc", '#include "cell-free-margin.h"', "phy must not"),
            ("model/mac/cell-free-mac.cc", '#include "cell-free-pilots.h"', "mac must not"),
            ("model/mac/cell-free-segmenter.cc", '#include "cell-free-mac.h"', "circle"),
            ("model/radio/cell-free-adc.cc", '#include "ns3/log.h"', "must not use ns-3"),
            ("helper/cell-free-helper.h", '#include "cell-free-mac.h"', "private"),
            ("model/mac/cell-free-mac.h", "friend class Other;", "friends"),
            ("examples/cell-free-new.cc", "", "not in sources.txt"),
        ]:
            result = check(path, line)
            self.assertEqual(result.returncode, 1, line)
            self.assertIn(complaint, result.stderr)


if __name__ == "__main__":
    unittest.main()
