# SPDX-License-Identifier: GPL-2.0-only
"""Draws whatever results a folder holds, as PNG and PDF files beside them."""

import argparse
import sys
from pathlib import Path

from .bler import plot_bler
from .common import PlotError
from .energy import plot_day
from .packets import plot_packet_run
from .snapshot import plot_solution, plot_validation
from .studies import plot_studies

PLOTTERS = {
    "sweep.csv": plot_studies,
    "validation.csv": plot_validation,
    "flows.csv": plot_packet_run,
    "history.csv": plot_solution,
    "bler-curves.csv": plot_bler,
    "day.csv": plot_day,
}


def plot_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise PlotError(f"{folder}: there is no such folder; name a program's --out")
    found = [(path, plotter) for name, plotter in PLOTTERS.items() for path in folder.glob(name)]
    found = found or [
        (path, plotter) for name, plotter in PLOTTERS.items() for path in folder.glob("*/" + name)
    ]
    if not found:
        raise PlotError(f"{folder}: nothing to draw; it needs one of {', '.join(PLOTTERS)}")
    for path, plotter in found:
        plotter(path.parent)


def main() -> None:
    parser = argparse.ArgumentParser(prog="utils/plot", description=__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path, help="a program's --out, or its parent")
    try:
        plot_folder(parser.parse_args().folder)
    except (PlotError, OSError) as error:
        sys.exit(f"plot: {error}")


main()
