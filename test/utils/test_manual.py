# SPDX-License-Identifier: GPL-2.0-only
"""The manual's attributes, trace sources and script are those of the product."""

import math
import re
import subprocess
import unittest

from programs import BIN, ROOT

SPACE = "ns3::cellfree::"
UNITS = {"": 1, "bps": 1, "s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


def ask(flag):
    command = [BIN / "cell-free-uplink", flag]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout


def normalise(default):
    """A number in its base unit, or else the text. ns-3 prints a null pointer as 0."""
    text = default.replace("`", "").removeprefix(SPACE)
    if text in ("", "built-in"):
        return 0.0
    match = re.fullmatch(r"([-+]?[0-9.]+(?:e[-+]?[0-9]+)?) ?(bps|[mun]?s|)", text)
    return float(match[1]) * UNITS[match[2]] if match else text


def read_sections(page):
    parts = re.split(r"(?m)^(.+)\n-{3,}\n", (ROOT / "doc" / page).read_text())
    return zip(parts[1::2], parts[2::2])


def read_rows(text):
    """The cells of each row of the list tables, each cut to its first line."""
    rows = re.split(r"(?m)^   \* -", text)[1:]
    return [
        [cell.split("\n")[0].strip() for cell in re.split(r"(?m)^     -", row)] for row in rows
    ]


def list_attributes():
    found = {}
    for name in re.findall(SPACE + r"(\w+)", ask("--PrintTypeIds")):
        text = ask(f"--PrintAttributes={SPACE}{name}")
        for attribute, default in re.findall(rf"(?m)--{SPACE}{name}::(\w+)=\[(.*)\]$", text):
            found[name, attribute] = default
    return found


def list_documented_attributes():
    return [
        ((title, row[0].strip("`")), row[1])
        for title, text in read_sections("attributes.rst")
        for row in read_rows(text)
    ]


def list_traces():
    """No flag of ns-3 prints trace sources, so they come from the calls that register them."""
    found = []
    for path in (*ROOT.glob("model/**/*.cc"), *ROOT.glob("helper/**/*.cc")):
        parts = re.split(rf'TypeId\(\s*"{SPACE}(\w+)"\)', path.read_text())
        for name, text in zip(parts[1::2], parts[2::2]):
            found += [(name, trace) for trace in re.findall(r'AddTraceSource\(\s*"(\w+)"', text)]
    return found


def list_documented_traces():
    found = []
    name = None
    for row in read_rows((ROOT / "doc/traces.rst").read_text())[1:]:
        name = row[0].split("``")[1] if row[0] else name
        found += [(name, trace) for trace in re.findall(r"``(\w+)``", row[1])]
    return found


class ManualTest(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.attributes = list_attributes()

    def test_the_attributes_are_those_of_the_type_ids(self):
        self.assertIn(("Controller", "Period"), self.attributes)
        self.assertCountEqual([key for key, _ in list_documented_attributes()], self.attributes)

    def test_the_defaults_are_those_of_the_type_ids(self):
        wrong = []
        for key, default in list_documented_attributes():
            said, real = normalise(default), normalise(self.attributes.get(key, "no attribute"))
            are_numbers = isinstance(said, float) and isinstance(real, float)
            if not (math.isclose(said, real) if are_numbers else said == real):
                wrong.append(f"{'::'.join(key)} is {real}, not {said}")
        self.assertEqual(wrong, [])

    def test_the_trace_sources_are_those_of_the_type_ids(self):
        traces = list_traces()
        self.assertIn(("Controller", "Decision"), traces)
        self.assertCountEqual(list_documented_traces(), traces)

    def test_the_script_in_the_readme_is_the_example(self):
        (script,) = re.findall(r"(?s)```cpp\n(.*?)```", (ROOT / "README.md").read_text())
        example = (ROOT / "examples/cell-free-simple.cc").read_text()
        self.assertEqual(script, example[example.index("#include"):])


if __name__ == "__main__":
    unittest.main()
