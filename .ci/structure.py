# SPDX-License-Identifier: GPL-2.0-only
"""Checks the floors, the absence of circles and friends, the public headers, and sources.txt.

Usage: structure.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from fnmatch import fnmatch
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A file may include its own floor and those after it in one of these lists.
STAIRS = [
    ["examples", "helper", "control", "device", "mac", "phy", "propagation", "radio", "base"],
    ["examples", "helper", "control", "optimize", "radio", "base"],
]
PLAIN_FLOORS = {"radio", "optimize"}
INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)


def get_floor(path: Path) -> str:
    return path.parts[1] if path.parts[0] == "model" else path.parts[0]


def may_include(floor: str, other: str) -> bool:
    return any(floor in stair and other in stair[stair.index(floor):] for stair in STAIRS)


class Tree:
    def __init__(self, root: Path) -> None:
        self.texts = {
            path.relative_to(root): path.read_text()
            for folder in ("model", "helper", "examples", "test")
            for path in sorted((root / folder).rglob("*"))
            if path.suffix in (".h", ".cc")
        }
        self.listed = (root / "sources.txt").read_text().splitlines()
        self.public = {Path(line) for line in self.listed if line.endswith(".h")}
        headers = {path.name: path for path in self.texts if path.suffix == ".h"}
        self.includes = {
            path: [headers[name] for name in self.list_names(path) if name in headers]
            for path in self.texts
            if get_floor(path) != "test"
        }

    def list_names(self, path: Path) -> list[str]:
        return [Path(name).name for name in INCLUDE.findall(self.texts[path])]

    def uses_ns3(self, path: Path) -> bool:
        return bool(re.search(r'#include ["<]ns3/(?!cell-free-)', self.texts[path]))

    def check_includes(self) -> Iterator[str]:
        for path, targets in self.includes.items():
            floor = get_floor(path)
            is_short_example = path.parent == Path("examples")
            if not may_include(floor, floor):
                yield f"{path}: {floor} is no floor"
            for target in targets:
                if not may_include(floor, get_floor(target)):
                    yield f"{path}: {floor} must not include {target}"
                if (path in self.public or is_short_example) and target not in self.public:
                    yield f"{path}: it must not include the private {target}"
            if floor in PLAIN_FLOORS and any(map(self.uses_ns3, [path, *targets])):
                yield f"{path}: {floor} must not use ns-3"
            if re.search(r"^\s*friend ", self.texts[path], re.MULTILINE):
                yield f"{path}: no class may have friends"

    def check_circles(self) -> Iterator[str]:
        """A header and its source file count as one."""
        units: dict[str, set[str]] = {}
        for path, targets in self.includes.items():
            unit = str(path.with_suffix(""))
            others = {str(target.with_suffix("")) for target in targets} - {unit}
            units.setdefault(unit, set()).update(others)
        try:
            TopologicalSorter(units).prepare()
        except CycleError as error:
            yield "includes form a circle: " + " <- ".join(error.args[1])

    def check_list(self) -> Iterator[str]:
        for path in self.texts:
            is_program = get_floor(path) == "examples" and path.stem in self.listed
            is_listed = any(fnmatch(str(path), line) for line in self.listed if "/" in line)
            if path.suffix == ".cc" and not is_program and not is_listed:
                yield f"{path} is not in sources.txt"


def main() -> None:
    tree = Tree(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
    complaints = [*tree.check_includes(), *tree.check_circles(), *tree.check_list()]
    if complaints:
        sys.exit("\n".join(complaints))


if __name__ == "__main__":
    main()
