# SPDX-License-Identifier: GPL-2.0-only
"""The manifests of a folder's optional files, by which a later run knows what has gone stale.

The programs read and write them too: .outputs-PROGRAM* has a line "SIZE CRC NAME" for each file.
"""

import re
import sys
import zlib
from collections.abc import Iterable
from pathlib import Path

OPTIONAL = {
    "cell-free-bler": r"bler\.(png|pdf)",
    "cell-free-solve": r"solution\.(png|pdf)",
    "cell-free-validate": r"validation\.(png|pdf)|terms\.csv",
    "cell-free-uplink": r"(map|rates|delay|power)\.(png|pdf)|cpu\.pcap",
    "cell-free-sweep": r"(aps|ues|kappa|users-per-ap|convergence|exhaustive|schemes|combiners|"
    r"speed)\.(png|pdf)|schemes\.csv|run-cell-free-sweep(-shard-\d+)?\.txt",
}


def describe(path: Path) -> str:
    crc = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            crc = zlib.crc32(block, crc)
    return f"{path.stat().st_size} {crc} {path.name}"


def read_manifest(path: Path) -> list[str]:
    return path.read_text(errors="replace").splitlines() if path.exists() else []


def enlist(path: Path) -> None:
    """Lists a file that was just written, if it is an optional one."""
    for program, names in OPTIONAL.items():
        if re.fullmatch(names, path.name):
            manifest = path.with_name(f".outputs-{program}")
            lines = [line for line in read_manifest(manifest) if not line.endswith(" " + path.name)]
            manifest.write_text("".join(line + "\n" for line in [*lines, describe(path)]))


def retire(folder: Path, program: str, written: Iterable[str]) -> None:
    """Removes the listed files that are unchanged, and notes any other with such a name."""
    listed: set[str] = set()
    for manifest in folder.glob(f".outputs-{program}*"):
        listed.update(read_manifest(manifest))
        manifest.unlink()
    current = set(written)
    others = []
    for path in sorted(folder.iterdir()):
        if not re.fullmatch(OPTIONAL.get(program, ""), path.name):
            continue
        if path.name in current:
            enlist(path)
        elif path.is_file() and describe(path) in listed:
            path.unlink()
        else:
            others.append(path.name)
    if others:
        print(
            f"Note: these files in {folder} are not from this run, and were left:",
            ", ".join(others),
            file=sys.stderr,
        )
