# SPDX-License-Identifier: GPL-2.0-only
"""The figure of cell-free-bler."""

from pathlib import Path

from .common import COLOURS, COLUMN_INCHES, Axes, PlotError, Row, group, new_figure, read_rows, save

LEAST_RATE = 1e-4


def draw_curves(axes: Axes, rows: list[Row]) -> None:
    """Neighbours can all but coincide, so their labels stand at two heights."""
    for index, (mcs, points) in enumerate(group(rows, lambda row: row["mcs"]).items()):
        colour = COLOURS[(1, 5, 3, 0)[index % 4]]
        sinrs = [row["sinr_db"] for row in points]
        rates = [row["block_error_rate"] for row in points]
        axes.plot(sinrs, rates, color=colour)
        middle = min(zip(sinrs, rates), key=lambda point: abs(point[1] - 0.8))[0]
        height = (1.15, 1.9)[index % 2]
        axes.text(middle, height, f"{mcs:g}", color=colour, fontsize=6, ha="center", va="bottom")
    axes.axhline(0.1, color=COLOURS[7], linestyle="--", linewidth=0.8)
    axes.set(xlabel="SINR (dB)", ylabel="Block error rate", yscale="log", ylim=(LEAST_RATE, 3.5))


def plot_bler(folder: Path) -> None:
    path = folder / "bler-curves.csv"
    rows = read_rows(path)
    if not rows:
        raise PlotError(f"{path}: it has no rows; run cell-free-bler again")
    families = group(rows, lambda row: (row["table"], row["block_bits"]))
    figure, panels = new_figure(rows=len(families))
    figure.set_figwidth(2 * COLUMN_INCHES)
    for axes, ((table, bits), members) in zip(panels, families.items()):
        draw_curves(axes, members)
        axes.set_title(f"Each MCS of table {table:g}, in code blocks of {bits:g} bits")
        if axes is not panels[0]:
            axes.sharex(panels[0])
    panels[0].set_xlim(
        min(row["sinr_db"] for row in rows) - 0.5, max(row["sinr_db"] for row in rows) + 0.5
    )
    save(figure, folder, "bler")
