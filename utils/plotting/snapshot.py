# SPDX-License-Identifier: GPL-2.0-only
"""The figures of cell-free-validate and cell-free-solve."""

from pathlib import Path

from matplotlib.ticker import MaxNLocator

from .common import COLOURS, Axes, Row, new_figure, read_first_run, save


def draw_comparison(values: Axes, gaps: Axes, rows: list[Row], prefix: str) -> None:
    users = [row["user"] for row in rows]
    expected, simulated, intervals = (
        [row[prefix + column] for row in rows]
        for column in ("closed_form_se", "simulated_se", "ci95_se")
    )
    direction = "Downlink" if prefix else "Uplink"
    values.bar(users, expected, color=COLOURS[2], label="Without samples")
    values.errorbar(users, simulated, intervals, fmt="o", color=COLOURS[0], label="Simulation")
    values.set_ylabel(f"{direction} se (bit/s/Hz)")
    values.margins(y=0.2)
    values.legend(ncol=2, loc="upper center")
    gaps.axhline(0, color=COLOURS[2])
    differences = [ours - theirs for ours, theirs in zip(simulated, expected)]
    gaps.errorbar(users, differences, intervals, fmt="o", color=COLOURS[0], capsize=2)
    gaps.set(ylabel="Gap (bit/s/Hz)", title="The simulation's excess, with 95% intervals")
    for axes in (values, gaps):
        axes.set_xlabel("User")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def plot_validation(folder: Path) -> None:
    rows = read_first_run(folder / "validation.csv")
    prefixes = [
        prefix
        for prefix in ("", "downlink_")
        if any(row.cells.get(prefix + "simulated_se") for row in rows)
    ] or [""]
    figure, panels = new_figure(2, rows=len(prefixes))
    for values, gaps, prefix in zip(panels[::2], panels[1::2], prefixes):
        draw_comparison(values, gaps, rows, prefix)
    save(figure, folder, "validation")


def plot_solution(folder: Path) -> None:
    users = read_first_run(folder / "users.csv")
    history = read_first_run(folder / "history.csv")
    figure, panels = new_figure(2 if len(history) > 1 else 1)
    panels[0].bar([row["user"] for row in users], [row["se"] for row in users], color=COLOURS[1])
    panels[0].set(xlabel="User", ylabel="se (bit/s/Hz)")
    if len(history) > 1:
        panels[1].plot(
            [row["iteration"] for row in history],
            [row["objective"] for row in history],
            color=COLOURS[1],
        )
        panels[1].set(xlabel="Iteration", ylabel="Objective")
        panels[1].set_ylim(0, 1.05 * panels[1].get_ylim()[1])
    for axes in panels:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    save(figure, folder, "solution")
