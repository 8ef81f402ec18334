# SPDX-License-Identifier: GPL-2.0-only
"""What the programs write, as arrays."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import SimulatorError

Table = dict[str, NDArray[Any]]

INDEX_COLUMNS = {"user", "ap", "pilot", "index", "iteration"}


def to_column(name: str, cells: list[str]) -> NDArray[Any]:
    try:
        is_count = name in INDEX_COLUMNS or name.endswith("_packets")
        return np.array(cells, np.int64 if is_count else np.float64)
    except ValueError:
        return np.array(cells)


def read_table(path: Path) -> Table:
    if not path.exists():
        raise SimulatorError(f"the program wrote no {path.name}; build it anew for this package")
    with path.open(newline="") as file:
        header, *rows = csv.reader(file)
    return {name: to_column(name, [row[i] for row in rows]) for i, name in enumerate(header)}


@dataclass(frozen=True)
class Solution:
    """The result of solve(). Its vectors go by user."""

    se: NDArray[np.float64]
    sinr: NDArray[np.float64]
    downlink_sinr: NDArray[np.float64]
    power: NDArray[np.float64]
    pilots: NDArray[np.int64]
    antennas: NDArray[np.bool_]  # [ap, antenna, user]
    served: NDArray[np.bool_]  # [ap, user]
    weights: NDArray[np.float64]  # [ap, user]
    energy_w: float
    budget_w: float
    summary: str  # What the program printed


def read_solution(folder: Path, aps: int, summary: str) -> Solution:
    users, links, totals = (read_table(folder / f"{n}.csv") for n in ("users", "links", "summary"))
    pairs = (links["ap"], links["user"])
    columns = [column for name, column in links.items() if name.startswith("antenna_")]
    antennas = np.zeros((aps, len(columns), len(users["user"])), bool)
    for n, column in enumerate(columns):
        antennas[:, n][pairs] = column
    served = np.zeros((aps, antennas.shape[2]), bool)
    served[pairs] = True
    weights = np.zeros(served.shape)
    weights[pairs] = links["weight"]
    return Solution(
        users["se"],
        users["sinr"],
        users["downlink_sinr"],
        users["power"],
        users["pilot"],
        antennas,
        served,
        weights,
        float(totals["energy_w"][0]),
        float(totals["budget_w"][0]),
        summary,
    )


@dataclass(frozen=True)
class Simulation:
    """The result of simulate(): a table for each file, which pandas.DataFrame() takes as it is."""

    flows: Table
    control: Table
    rates: Table
    power: Table
    delays: Table
    nodes: Table
    summary: str  # What the program printed


def read_simulation(folder: Path, summary: str) -> Simulation:
    names = ("flows", "control", "rates", "power", "delays", "nodes")
    return Simulation(**{n: read_table(folder / f"{n}.csv") for n in names}, summary=summary)
