# SPDX-License-Identifier: GPL-2.0-only
"""Finds the module's programs."""

import json
import os
import shutil
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from urllib.parse import unquote, urlparse

from ._errors import SimulatorError


def list_checkouts() -> Iterator[Path]:
    """Those that hold the package, that pip took it from, and that hold the working folder."""
    yield Path(__file__).resolve().parents[2]
    try:
        origin = json.loads(metadata.distribution("cellfree").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        origin = {}
    url = urlparse(origin.get("url", ""))
    if url.scheme == "file":
        folder = Path(unquote(url.path))
        yield folder if "subdirectory" in origin else folder.parent
    yield from (Path.cwd(), *Path.cwd().parents)


def find_program(name: str) -> Path:
    """Looks in CELL_FREE_BUILD if that is set, and otherwise in checkouts and on the PATH."""
    advice = f"In a checkout of cell-free, `utils/run {name} --help` builds it."
    if build := os.environ.get("CELL_FREE_BUILD"):
        path = Path(build, "bin", name).resolve()
        if not path.is_file():
            raise SimulatorError(f"CELL_FREE_BUILD is {build}, which has no bin/{name}. {advice}")
        return path
    for checkout in list_checkouts():
        if (path := checkout / "build" / "bin" / name).is_file():
            return path
    if found := shutil.which(name):
        return Path(found)
    raise SimulatorError(
        f"found no program {name}. {advice} Then work in that checkout, or set CELL_FREE_BUILD to "
        "its folder build, or put build/bin on the PATH."
    )
