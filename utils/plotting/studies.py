# SPDX-License-Identifier: GPL-2.0-only
"""The figures and the table of cell-free-sweep."""

import statistics
from pathlib import Path
from typing import Any

from outputs import enlist

from .combiners import plot_combiners
from .common import (
    COLOURS,
    PlotError,
    Row,
    draw_band,
    draw_distribution,
    group,
    mean_and_interval,
    new_figure,
    read_rows,
    save,
)
from .speed import plot_speed

SCHEMES = [
    "uc-joint",
    "uc-bpso-sca",
    "uc-bpso-rpc",
    "uc-ras-sca",
    "uc-ras-rpc",
    "cf-sca",
    "cf-rpc",
    "uc-full",
]
SUM_SE = "Sum se (bit/s/Hz)"
SREE = "SREE (bit/s/Hz/W)"

# For each study: the column and label of x, and the same of y.
CURVES = {
    "aps": ("aps", "APs, $M$", "sree", SREE),
    "ues": ("ues", "Users, $K$", "sree", SREE),
    "kappa": ("kappa", r"Share of high-resolution ADCs, $\kappa$", "sree", SREE),
    "users-per-ap": (
        "users_per_ap",
        "Users for each AP, $L$",
        "effective_sum_se",
        "Sum se over $L$ (bit/s/Hz)",
    ),
}


def style(scheme: str) -> dict[str, Any]:
    index = SCHEMES.index(scheme) if scheme in SCHEMES else -1
    return {
        "label": scheme,
        "color": COLOURS[index],
        "marker": "osDv^Px*"[index],
        "linestyle": "--" if scheme.endswith("rpc") else "-",
    }


def by_scheme(rows: list[Row]) -> dict[str, list[Row]]:
    return group(rows, lambda row: row.text("scheme"))


def plot_curves(folder: Path, study: str, rows: list[Row]) -> None:
    x, x_label, y, y_label = CURVES[study]
    budgets = group(rows, lambda row: row["energy_budget"])
    figure, panels = new_figure(len(budgets), share_y=True)
    for axes, (budget, members) in zip(panels, budgets.items()):
        for scheme, points in by_scheme(members).items():
            draw_band(axes, points, x, y, **style(scheme))
        axes.set(
            xlabel=x_label,
            title=f"Energy budget {budget:g}",
            xticks=sorted({row[x] for row in members}),
        )
    panels[0].set_ylabel(y_label)
    panels[0].set_ylim(bottom=0)
    panels[-1].legend(ncol=2)
    save(figure, folder, study)


def plot_convergence(folder: Path, rows: list[Row]) -> None:
    figure, panels = new_figure(len(by_scheme(rows)), share_y=True)
    for axes, (scheme, members) in zip(panels, by_scheme(rows).items()):
        sizes = group(members, lambda row: (row["aps"], row["ues"]))
        for colour, ((aps, users), points) in zip(COLOURS[1:], sizes.items()):
            draw_band(
                axes,
                points,
                "iteration",
                "objective",
                color=colour,
                marker="" if any(row["iteration"] for row in points) else "o",
                label=f"$M$={aps:g}, $K$={users:g}",
            )
        axes.set(title=scheme, xlabel="Restart" if scheme == "uc-joint" else "Iteration")
    panels[0].set_ylabel(SUM_SE)
    panels[0].set_ylim(bottom=0)
    panels[0].legend(ncol=3, loc="lower center", columnspacing=1, handlelength=1.2)
    save(figure, folder, "convergence")


def plot_exhaustive(folder: Path, results: list[Row], histories: list[Row]) -> None:
    def drop(row: Row) -> tuple[str, float]:
        return row.cells.get("run", ""), row["drop"]

    optima = {drop(row): row["sum_se"] for row in by_scheme(results).get("exhaustive", [])}
    shares = [
        Row(row.place, {**row.cells, "share": str(100 * row["objective"] / optima[drop(row)])})
        for row in histories
        if optima.get(drop(row))
    ]
    if not shares:
        return
    figure, (axes,) = new_figure()
    axes.axhline(100, color=COLOURS[5], linewidth=3, alpha=0.4, label="exhaustive")
    for scheme, points in by_scheme(shares).items():
        draw_band(axes, points, "iteration", "share", **{**style(scheme), "marker": ""})
    axes.set(
        xlabel="Iteration or restart",
        ylabel="Share of the optimum (%)",
        title="$M$=3, $N$=2, $K$=3",
    )
    axes.legend(loc="lower right")
    save(figure, folder, "exhaustive")


def plot_schemes(folder: Path, results: list[Row], users: list[Row]) -> None:
    figure, (axes,) = new_figure()
    lines = ["scheme,sum_se,sum_se_ci95,p5_se,energy_w,sree,solve_ms"]
    for scheme, members in by_scheme(users).items():
        values = sorted(row["se"] for row in members)
        draw_distribution(axes, values, **style(scheme))
        drops = by_scheme(results)[scheme]
        draw, sree, seconds = (
            statistics.fmean(row[name] for row in drops) for name in ("energy_w", "sree", "solve_s")
        )
        figures = (
            *mean_and_interval([row["sum_se"] for row in drops]),
            values[(len(values) - 1) // 20],
            draw,
            sree,
            1e3 * seconds,
        )
        lines.append(",".join([scheme, *(f"{value:.4g}" for value in figures)]))
    axes.set(xlabel="A user's se (bit/s/Hz)", ylabel="Share of users", ylim=(0, 1), xlim=(0, None))
    axes.legend(loc="upper left")
    save(figure, folder, "schemes")
    (folder / "schemes.csv").write_text("\n".join(lines) + "\n")
    enlist(folder / "schemes.csv")


def plot_studies(folder: Path) -> None:
    results, histories, users = (
        group(read_rows(folder / name), lambda row: row.text("study"))
        for name in ("sweep.csv", "convergence.csv", "user-se.csv")
    )
    if not results:
        raise PlotError(f"{folder / 'sweep.csv'}: no drop is finished yet")
    for study in CURVES:
        if study in results:
            plot_curves(folder, study, results[study])
    if "convergence" in histories:
        plot_convergence(folder, histories["convergence"])
    if "exhaustive" in histories:
        plot_exhaustive(folder, results["exhaustive"], histories["exhaustive"])
    if "schemes" in users:
        plot_schemes(folder, results["schemes"], users["schemes"])
    if "combiners" in users:
        plot_combiners(folder, results["combiners"], users["combiners"])
    if "speed" in results:
        plot_speed(folder, results["speed"])
