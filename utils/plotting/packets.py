# SPDX-License-Identifier: GPL-2.0-only
"""The figures of cell-free-uplink."""

from pathlib import Path

from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path as Outline

from .common import COLOURS, Axes, Row, draw_band, group, new_figure, read_rows, save
from .energy import plot_power

USER_COLOURS = colormaps["tab10"]
MOST_USERS_APART = 10
ON, ON_HIGH, OFF = "#a8a8a8", "#000000", "#ffffff"


def draw_antennas(axes: Axes, aps: list[Row], links: list[Row]) -> None:
    """Each AP is a disc with a slice for each antenna, clockwise from the top."""
    links_of_ap = group(links, lambda link: link["ap"])
    slices: dict[tuple[int, int], list[tuple[float, float, str]]] = {}
    for ap in aps:
        adcs = ap.text("adc_bits").split(",")
        for n, adc in enumerate(adcs):
            on = any(link[f"antenna_{n}"] for link in links_of_ap.get(ap["index"], []))
            colour = OFF if not on else ON_HIGH if adc == "high" else ON
            slices.setdefault((n, len(adcs)), []).append((ap["x"], ap["y"], colour))
    for (n, count), members in slices.items():
        wedge = Outline.wedge(90 - 360 * (n + 1) / count, 90 - 360 * n / count)
        xs, ys, colours = zip(*members)
        size = min(60, 4000 / len(aps))
        axes.scatter(
            xs,
            ys,
            size,
            colours,
            marker=MarkerStyle(wedge),
            edgecolors="black",
            linewidths=0.3,
            zorder=3,
        )


def plot_map(folder: Path) -> None:
    nodes = group(read_rows(folder / "nodes.csv"), lambda row: row.text("role"))
    if "ap" not in nodes or not (folder / "last-decision").is_dir():
        return  # With --gains there are no positions
    links = read_rows(folder / "last-decision" / "links.csv")
    aps, users = nodes["ap"], nodes["user"]
    figure, (axes,) = new_figure(height=4.9)
    figure.set_figwidth(4.7)
    segments = [
        [(node["x"], node["y"]) for node in (aps[int(link["ap"])], users[int(link["user"])])]
        for link in links
    ]
    colours = [USER_COLOURS(int(link["user"]) % 10) for link in links]
    axes.add_collection(LineCollection(segments, colors=colours, linewidths=0.5, alpha=0.5))
    draw_antennas(axes, aps, links)
    axes.scatter(
        [user["x"] for user in users],
        [user["y"] for user in users],
        min(60, 1500 / len(users)),
        [USER_COLOURS(k % 10) for k in range(len(users))],
        marker="^",
        edgecolors="black",
        linewidths=0.5,
        zorder=4,
    )
    keys = [
        ("User", "^", USER_COLOURS(0)),
        ("High ADC on", "o", ON_HIGH),
        ("Low ADC on", "o", ON),
        ("Off", "o", OFF),
    ]
    handles = [
        Line2D([], [], label=label, marker=marker, color=colour, mec="black", mew=0.4, ms=6, ls="")
        for label, marker, colour in keys
    ]
    axes.legend(
        handles=[*handles, Line2D([], [], label="Link", linewidth=0.5)],
        ncol=5,
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        columnspacing=1,
        handletextpad=0.2,
    )
    axes.set(xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.grid(False)
    save(figure, folder, "map")


def plot_rates(folder: Path) -> None:
    rows = read_rows(folder / "rates.csv")
    moments = group(rows, lambda row: (row.cells.get("run"), row.text("time_s")))
    columns = ("link_mbps", "analytical_mbps")
    sums = [
        Row(
            members[0].place,
            {"time_s": time, **{name: str(sum(row[name] for row in members)) for name in columns}},
        )
        for (_, time), members in moments.items()
    ]
    users = group(rows, lambda row: row["user"])
    apart = 0 < len(users) <= MOST_USERS_APART and len({run for run, _ in moments}) == 1
    figure, panels = new_figure(2 if apart else 1)
    draw_band(panels[0], sums, "time_s", "link_mbps", color=COLOURS[1], label="Link")
    draw_band(
        panels[0],
        sums,
        "time_s",
        "analytical_mbps",
        color=COLOURS[0],
        linestyle="--",
        label="Analytical, all sending",
    )
    panels[0].set_ylabel("Sum rate (Mbit/s)")
    panels[0].legend()
    if apart:
        for user, members in users.items():
            for name, dashes in zip(columns, ("-", "--")):
                draw_band(
                    panels[1],
                    members,
                    "time_s",
                    name,
                    color=USER_COLOURS(int(user)),
                    linestyle=dashes,
                    linewidth=0.8,
                )
        panels[1].set_ylabel("Each user's rate (Mbit/s)")
    for axes in panels:
        axes.set(xlabel="Time (s)", ylim=(0, 1.05 * axes.get_ylim()[1]))
    save(figure, folder, "rates")


def plot_delays(folder: Path) -> None:
    runs = group(read_rows(folder / "delays.csv"), lambda row: row.cells.get("run"))
    if not runs:
        return
    figure, (axes,) = new_figure()
    for rows in runs.values():
        axes.step(
            [rows[0]["delay_ms"], *(row["delay_ms"] for row in rows)],
            [0, *(row["share"] for row in rows)],
            where="post",
            color=COLOURS[1],
            alpha=max(1 / len(runs), 0.3),
        )
    delays = [row["delay_ms"] for rows in runs.values() for row in rows]
    axes.set(
        xlabel="Delay (ms)",
        ylabel="Share of received packets",
        ylim=(0, 1.02),
        xscale="log" if max(delays) > 20 * min(delays) else "linear",
    )
    save(figure, folder, "delay")


def plot_packet_run(folder: Path) -> None:
    for plot in (plot_map, plot_rates, plot_delays, plot_power):
        plot(folder)
