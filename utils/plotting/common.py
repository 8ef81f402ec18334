# SPDX-License-Identifier: GPL-2.0-only
"""Reading tables, confidence intervals, and the look of the figures."""

import csv
import math
import statistics
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import matplotlib
from matplotlib.figure import Figure
from outputs import enlist

Key = TypeVar("Key")
Axes = Any

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ["#000000", "#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#888888"]
COLUMN_INCHES = 3.5

matplotlib.rcParams.update(
    {
        "font.size": 8,
        "axes.titlesize": 8,
        "legend.fontsize": 7,
        "legend.frameon": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.alpha": 0.25,
        "lines.linewidth": 1.2,
        "lines.markersize": 3.5,
        "pdf.fonttype": 42,
    }
)


class PlotError(Exception):
    """A folder or file that cannot be drawn."""


class Row:
    """One line of a CSV file."""

    def __init__(self, place: str, cells: dict[str, str]) -> None:
        self.place = place
        self.cells = cells

    def text(self, column: str) -> str:
        if self.cells.get(column) is None:
            raise PlotError(f"{self.place}: no value for the column {column}")
        return self.cells[column]

    def __getitem__(self, column: str) -> float:
        try:
            return float(self.text(column))
        except ValueError:
            raise PlotError(
                f"{self.place}: {column} is '{self.text(column)}'; it must be a number"
            ) from None


def read_rows(path: Path) -> list[Row]:
    """The rows of a file; none if it is missing. Of a campaign's runs it keeps all."""
    if not path.exists():
        return []
    with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        reader = csv.DictReader(file)
        return [Row(f"{path}, line {reader.line_num}", cells) for cells in reader]


def read_first_run(path: Path) -> list[Row]:
    """The same, but of a campaign's runs only the first."""
    rows = read_rows(path)
    return [row for row in rows if row.cells.get("run") == rows[0].cells.get("run")]


def group(rows: Sequence[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    groups: dict[Key, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def student_95(freedom: int) -> float:
    """The two-sided 95% point of Student's t, by bisection on its integrated density."""
    scale = math.exp(math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)) / math.sqrt(math.pi)
    low, high = 0.0, math.pi / 2
    for _ in range(30):
        # With t = sqrt(freedom) tan(angle), the density is a power of the cosine.
        angle = (low + high) / 2
        mass = (
            2
            * scale
            * angle
            * statistics.fmean(
                math.cos(angle * (i + 0.5) / 100) ** (freedom - 1) for i in range(100)
            )
        )
        low, high = (angle, high) if mass < 0.95 else (low, angle)
    return math.sqrt(freedom) * math.tan(low)


def mean_and_interval(values: Sequence[float]) -> tuple[float, float]:
    """The mean, and half the width of its 95% interval; that is 0 for a single value."""
    if len(values) < 2:
        return values[0], 0
    return statistics.fmean(values), student_95(len(values) - 1) * statistics.stdev(
        values
    ) / math.sqrt(len(values))


def draw_band(axes: Axes, rows: Sequence[Row], x: str, y: str, **style: Any) -> None:
    """The mean of y against x, with its 95% confidence band."""
    points = sorted(group(rows, lambda row: row[x]).items(), key=lambda point: point[0])
    xs = [position for position, _ in points]
    bands = [mean_and_interval([row[y] for row in members]) for _, members in points]
    (line,) = axes.plot(xs, [mean for mean, _ in bands], **style)
    axes.fill_between(
        xs,
        [mean - half for mean, half in bands],
        [mean + half for mean, half in bands],
        color=line.get_color(),
        alpha=0.15,
        linewidth=0,
        step=style.get("drawstyle", "").removeprefix("steps-") or None,
    )


def draw_distribution(axes: Axes, values: Sequence[float], **style: Any) -> None:
    """The share of the values that are at most x."""
    shares = [(i + 1) / len(values) for i in range(len(values))]
    axes.step(sorted(values), shares, where="post", **{**style, "marker": ""})


def new_figure(
    panels: int = 1, height: float = 2.6, share_y: bool = False, rows: int = 1
) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(COLUMN_INCHES * panels, height * rows), constrained_layout=True)
    return figure, list(figure.subplots(rows, panels, squeeze=False, sharey=share_y).flat)


def save(figure: Figure, folder: Path, name: str) -> None:
    for kind in ("png", "pdf"):
        partial = folder / f".{name}.{kind}.partial"
        figure.savefig(partial, format=kind, dpi=200)
        partial.replace(folder / f"{name}.{kind}")
        enlist(folder / f"{name}.{kind}")
    print(folder / f"{name}.png")
