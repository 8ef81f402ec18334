# SPDX-License-Identifier: GPL-2.0-only
"""The figures of cell-free-validate and cell-free-solve."""

from pathlib import Path

from matplotlib.ticker import MaxNLocator

from .common import COLOURS, new_figure, read_first_run, save


def plot_validation(folder: Path) -> None:
    rows = read_first_run(folder / "validation.csv")
    users = [row["user"] for row in rows]
    intervals = [row["ci95_se"] for row in rows]
    figure, (values, gaps) = new_figure(2)
    values.bar(
        users, [row["closed_form_se"] for row in rows], color=COLOURS[2], label="Closed form"
    )
    values.errorbar(
        users,
        [row["simulated_se"] for row in rows],
        intervals,
        fmt="o",
        color=COLOURS[0],
        label="Simulation",
    )
    values.set_ylabel("se (bit/s/Hz)")
    values.margins(y=0.2)
    values.legend(ncol=2, loc="upper center")
    gaps.axhline(0, color=COLOURS[2])
    differences = [row["simulated_se"] - row["closed_form_se"] for row in rows]
    gaps.errorbar(users, differences, intervals, fmt="o", color=COLOURS[0], capsize=2)
    gaps.set(ylabel="Gap (bit/s/Hz)", title="Simulation less closed form, with 95% intervals")
    for axes in (values, gaps):
        axes.set_xlabel("User")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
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
