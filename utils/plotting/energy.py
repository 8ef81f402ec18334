# SPDX-License-Identifier: GPL-2.0-only
"""The figures of the power draw over time: of a packet run, and of cell-free-day."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .common import COLOURS, Axes, PlotError, Row, draw_band, new_figure, read_rows, save

WINDOW_S = 0.1  # What a row of power.csv covers

# For each panel: the column, its label and its colour.
PANELS = [
    ("offered_mbps", "Offered load (Mbit/s)", COLOURS[0]),
    ("draw_w", "Power draw (W)", COLOURS[1]),
    ("aps_awake", "APs awake", COLOURS[3]),
]


def draw_course(rows: list[Row], x: str, steps: str) -> tuple[Figure, list[Axes]]:
    """Each row is a mean over an interval, so it is drawn as a step."""
    figure, panels = new_figure(rows=len(PANELS), height=1.55)
    figure.set_figwidth(4.7)
    for axes, (column, label, colour) in zip(panels, PANELS):
        draw_band(axes, rows, x, column, color=colour, drawstyle=steps, label="Mean")
        axes.set_ylabel(label)
        if axes is not panels[-1]:
            axes.sharex(panels[-1])
            axes.tick_params(labelbottom=False)
    panels[-1].yaxis.set_major_locator(MaxNLocator(5, integer=True))
    figure.align_ylabels(panels)
    return figure, panels


def start_at_zero(panels: list[Axes]) -> None:
    for axes in panels:
        highest = axes.dataLim.ymax
        axes.set_ylim(0, 1.1 * highest if highest > 0 else 1)


def moved(row: Row, column: str, value: float) -> Row:
    return Row(row.place, {**row.cells, column: str(value)})


def draw_decisions(axes: Axes, rows: list[Row]) -> None:
    marker = "o" if len(rows) == 1 else ""
    for column, label, colour, dashes in [
        ("energy_w", "Allocation", COLOURS[2], "-"),
        ("budget_w", "Budget", COLOURS[5], "--"),
    ]:
        style = {"color": colour, "linestyle": dashes, "marker": marker, "zorder": 1.9}
        draw_band(axes, rows, "time_s", column, label=label, drawstyle="steps-post", **style)
    axes.legend(ncol=3, loc="lower center", bbox_to_anchor=(0.5, 1), borderaxespad=0)


def plot_power(folder: Path) -> None:
    """A folder of the first release has the decisions, but no power.csv."""
    rows = read_rows(folder / "power.csv")
    if rows:
        first = min(row["time_s"] for row in rows)
        start = max(first - WINDOW_S, 0)
        starts = [moved(row, "time_s", start) for row in rows if row["time_s"] == first]
        figure, panels = draw_course(starts + rows, "time_s", "steps-pre")
        watts = panels[1]
    else:
        figure, panels = new_figure()
        watts = panels[0]
        watts.set_ylabel("Power draw (W)")
    draw_decisions(watts, read_rows(folder / "control.csv"))
    panels[-1].set_xlabel("Time (s)")
    start_at_zero(panels)
    save(figure, folder, "power")


def plot_day(folder: Path) -> None:
    path = folder / "day.csv"
    rows = read_rows(path)
    if not rows:
        raise PlotError(f"{path}: it has no rows; run cell-free-day again")
    end = max(row["hour"] for row in rows) + 1
    ends = [moved(row, "hour", end) for row in rows if row["hour"] + 1 == end]
    figure, panels = draw_course(rows + ends, "hour", "steps-post")
    panels[-1].set(xlabel="Hour of the day", xlim=(0, 24), xticks=range(0, 25, 3))
    start_at_zero(panels)
    save(figure, folder, "day")
