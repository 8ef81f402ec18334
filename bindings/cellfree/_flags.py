# SPDX-License-Identifier: GPL-2.0-only
"""Turns keywords into flags, and arrays into the files that flags name."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import FlagError
from ._results import Solution

Array = NDArray[np.float64]


def require_shape(fits: bool, name: str, array: Array, wanted: str) -> None:
    if not fits:
        raise FlagError(f"{name} has the shape {array.shape}; give {wanted}")


def write_table(path: Path, header: str, rows: Array) -> Path:
    np.savetxt(path, rows, fmt="%.17g", delimiter=",", header=header, comments="")
    return path


def write_matrix(name: str, array: Array, folder: Path) -> Path:
    require_shape(array.ndim == 2, name, array, "a row for each AP and a column for each user")
    np.save(folder / f"{name}.npy", array)
    return folder / f"{name}.npy"


def write_positions(name: str, array: Array, folder: Path) -> Path:
    fits = array.ndim == 2 and array.shape[1] in (2, 3)
    require_shape(fits, name, array, "a row of x, y and perhaps z in metres for each node")
    return write_table(folder / f"{name}.csv", ",".join("xyz"[: array.shape[1]]), array)


def write_angles(name: str, array: Array, folder: Path) -> Path:
    fits = array.ndim == 2 or (array.ndim == 3 and array.shape[2] == 2)
    require_shape(fits, name, array, "radians as [ap, user], or [ap, user, 2] with elevations")
    angles = array if array.ndim == 3 else np.stack([array, np.zeros_like(array)], axis=2)
    pairs = np.indices(angles.shape[:2]).reshape(2, -1).T
    rows = np.hstack([pairs, angles.reshape(-1, 2)])
    return write_table(folder / "angles.csv", "ap,user,azimuth_rad,elevation_rad", rows)


def write_trace(name: str, array: Array, folder: Path) -> Path:
    fits = array.ndim == 2 and array.shape[1] == 4
    require_shape(fits, name, array, "a row of user, time_s, x and y for each waypoint")
    lines = []
    for user in np.unique(array[:, 0]):
        node = f"$node_({user:g})"
        points = sorted(array[array[:, 0] == user, 1:].tolist())
        lines += [f"{node} set X_ {points[0][1]!r}", f"{node} set Y_ {points[0][2]!r}"]
        for (start, *here), (end, x, y) in zip(points, points[1:]):
            if end == start:
                raise FlagError(f"{name} has two waypoints of user {user:g} at {end} s")
            speed = float(np.hypot(x - here[0], y - here[1])) / (end - start)
            lines.append(f'$ns_ at {start!r} "{node} setdest {x!r} {y!r} {speed!r}"')
    (folder / "trace.tcl").write_text("\n".join(lines) + "\n")
    return folder / "trace.tcl"


def write_presence(name: str, array: Array, folder: Path) -> Path:
    fits = array.ndim == 2 and array.shape[1] == 3
    require_shape(fits, name, array, "a row of user, start_s and stop_s for each visit")
    lines = [
        f'$ns_ at {time!r} "$g({user:g}) {word}"'
        for user, start, stop in array.tolist()
        for time, word in ((start, "start"), (stop, "stop"))
    ]
    (folder / "presence.tcl").write_text("\n".join(lines) + "\n")
    return folder / "presence.tcl"


def write_allocation(allocation: Solution | Mapping[str, Any], folder: Path) -> Path:
    given = vars(allocation) if isinstance(allocation, Solution) else allocation
    if "power" not in given or "antennas" not in given:
        raise FlagError("allocation needs power and antennas")
    power, antennas = np.asarray(given["power"], float), np.asarray(given["antennas"], float)
    fits = antennas.ndim == 3 and power.shape == antennas.shape[2:]
    require_shape(fits, "antennas", antennas, "[ap, antenna, user], with a power for each user")
    ap, user = np.nonzero(antennas.any(axis=1) | np.asarray(given.get("served", False), bool))
    weights = np.broadcast_to(given.get("weights", 1.0), (len(antennas), len(power)))
    header = ",".join(["ap,user,weight", *(f"antenna_{n}" for n in range(antennas.shape[1]))])
    (folder := folder / "allocation").mkdir()
    links = np.column_stack([ap, user, weights[ap, user], antennas[ap, :, user]])
    write_table(folder / "links.csv", header, links)
    write_table(folder / "users.csv", "user,power", np.column_stack([np.arange(len(power)), power]))
    return folder


WRITERS: dict[str, Callable[[str, Array, Path], Path]] = {
    "gains": write_matrix,
    "kFactor": write_matrix,
    "apPositions": write_positions,
    "uePositions": write_positions,
    "angles": write_angles,
    "mobilityTrace": write_trace,
    "presence": write_presence,
}


def to_value(name: str, value: Any, folder: Path) -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if name == "allocation":
        return str(write_allocation(value, folder))
    if name in WRITERS and not np.isscalar(value):
        try:
            array = np.asarray(value, np.float64)
        except (TypeError, ValueError) as error:
            raise FlagError(f"{name} is neither a path nor an array of numbers: {error}") from None
        return str(WRITERS[name](name, array, folder))
    if isinstance(value, (list, tuple, range)) or np.ndim(value) == 1:
        return ",".join(map(str, value))
    return str(value)


def to_flags(keywords: Mapping[str, Any], folder: Path) -> list[str]:
    """Leaves out the keywords that are None. Files go into the folder."""
    given = {name: value for name, value in keywords.items() if value is not None}
    if "seed" in given:
        if "RngRun" in given:
            raise FlagError("seed is RngRun; give only one of them")
        given["RngRun"] = given.pop("seed")
    return [f"--{name}={to_value(name, value, folder)}" for name, value in given.items()]
