# SPDX-License-Identifier: GPL-2.0-only
"""The figure of the study combiners."""

from pathlib import Path
from typing import Any

from .common import COLOURS, Axes, Row, draw_band, draw_distribution, group, new_figure, save

COMBINERS = ["mr", "l-mmse", "lp-mmse", "mmse", "p-mmse"]
REMARK = (
    "Pilots are not quantised, which flatters coarse ADCs. "
    "Rates are those without samples, under the AQNM."
)


def style(combiner: str) -> dict[str, Any]:
    index = COMBINERS.index(combiner) if combiner in COMBINERS else -1
    return {
        "label": combiner,
        "color": COLOURS[(0, 1, 2, 5, 4, 7)[index]],
        "marker": "osDv^*"[index],
        "linestyle": "--" if combiner.endswith("p-mmse") else "-",
    }


def by_combiner(rows: list[Row]) -> dict[str, list[Row]]:
    return group(rows, lambda row: row.text("combiner"))


def draw_sums(axes: Axes, results: list[Row]) -> None:
    """Only the points with one resolution on all antennas have a place on this axis."""
    rows = [
        Row(row.place, {**row.cells, "bits": resolutions.pop()})
        for row in results
        if len(resolutions := set(row.text("adc_bits").split())) == 1
    ]
    ticks = {row.text("bits"): row["bits"] for row in rows if row.text("bits") != "high"}
    ticks["high"] = max(ticks.values(), default=0) + 2
    for row in rows:
        row.cells["bits"] = str(ticks[row.text("bits")])
    for combiner, members in by_combiner(rows).items():
        draw_band(axes, members, "bits", "sum_se", **style(combiner))
    axes.set_xticks(list(ticks.values()))
    axes.set_xticklabels(list(ticks))
    axes.set(xlabel="Bits of every ADC", ylabel="Sum se (bit/s/Hz)", ylim=(0, None))


def plot_combiners(folder: Path, results: list[Row], users: list[Row]) -> None:
    figure, (shares, sums) = new_figure(2, height=2.8)
    for combiner, members in by_combiner(users).items():
        draw_distribution(shares, [row["se"] for row in members], **style(combiner))
    first = users[0]
    shares.set(
        xlabel="A user's se (bit/s/Hz)",
        ylabel="Share of users",
        title="ADCs of " + ", ".join(first.text("adc_bits").split()),
        xlim=(0, None),
        ylim=(0, 1),
    )
    draw_sums(sums, results)
    sums.set_title(f"$M$={first['aps']:g}, $K$={first['ues']:g}, {first.text('scheme')}")
    sums.legend(ncol=3, loc="lower right", columnspacing=1)
    figure.supxlabel(REMARK, fontsize=7)
    save(figure, folder, "combiners")
