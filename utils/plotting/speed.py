# SPDX-License-Identifier: GPL-2.0-only
"""The figure of the study speed."""

import statistics
from pathlib import Path

from .combiners import by_combiner
from .common import COLOURS, Axes, Row, draw_band, group, new_figure, save

REMARK = "A ring marks the best duration for a speed."


def by_duration(rows: list[Row]) -> dict[float, list[Row]]:
    return dict(sorted(group(rows, lambda row: row["slot_ms"]).items()))


def find_best(rows: list[Row]) -> tuple[float, float]:
    """The highest mean rate of any duration, and that duration."""
    return max(
        (statistics.fmean(row["sum_rate_mbps"] for row in members), duration)
        for duration, members in by_duration(rows).items()
    )


def draw_rates(axes: Axes, rows: list[Row]) -> None:
    for index, (duration, members) in enumerate(by_duration(rows).items()):
        draw_band(
            axes,
            members,
            "speed_mps",
            "sum_rate_mbps",
            label=f"{duration:.3g} ms, {members[0]['coherence_length']:g} samples",
            color=COLOURS[(1, 2, 3, 4, 5)[index % 5]],
            marker="osDv^"[index % 5],
        )
    speeds = group(rows, lambda row: row["speed_mps"])
    best = {speed: find_best(members) for speed, members in speeds.items()}
    rates = [rate for rate, _ in best.values()]
    axes.plot(list(best), rates, "o", color="black", markersize=7, markerfacecolor="none")
    axes.set(xlabel="Speed (m/s)", xticks=list(best), ylabel="Sum bit rate (Mbit/s)")
    axes.set_ylim(bottom=0)
    top = axes.secondary_xaxis("top")
    top.set_xticks(list(best))
    top.set_xticklabels([f"{duration:.3g}" for _, duration in best.values()])
    top.set_xlabel("Best duration (ms)")


def plot_speed(folder: Path, results: list[Row]) -> None:
    combiners = by_combiner(results)
    figure, panels = new_figure(len(combiners), height=3.2)
    for axes, (combiner, rows) in zip(panels, combiners.items()):
        draw_rates(axes, rows)
        first = rows[0]
        size = f"$M$={first['aps']:g}, $K$={first['ues']:g}"
        axes.set_title(f"{combiner}, {size}, {first.text('scheme')}")
    panels[0].legend(loc="lower left")
    figure.supxlabel(REMARK, fontsize=7)
    save(figure, folder, "speed")
