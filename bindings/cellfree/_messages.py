# SPDX-License-Identifier: GPL-2.0-only
"""The format on the pipes, and the observations and actions that it carries."""

import math
from collections.abc import Callable, Mapping
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ActionError, SimulatorError

Fields = dict[str, NDArray[Any]]
Observation = dict[str, NDArray[Any]]
Action = Mapping[str, ArrayLike]
Policy = Callable[[Observation], Action]

VERSION = b"1"
TYPES: dict[bytes, "np.dtype[Any]"] = {b"f8": np.dtype(np.float64), b"u1": np.dtype(np.uint8)}
OBSERVED: dict[str, type] = {
    "time_s": np.float64,
    "gains_db": np.float64,
    "served": np.bool_,
    "pilots": np.int64,
    "queue_bytes": np.float64,
    "downlink_queue_bytes": np.float64,
    "budget_w": np.float64,
    "antenna_counts": np.int64,
}


def read_message(pipe: IO[bytes]) -> tuple[str, Fields] | None:
    """The next message's kind and fields, or None if the writer has gone."""
    head = pipe.readline().split()
    if len(head) != 4:
        return None
    if head[1] != VERSION:
        raise SimulatorError(
            f"the simulator writes format {head[1].decode()}, but this package reads format "
            f"{VERSION.decode()}; install the package from the simulator's checkout"
        )
    fields: Fields = {}
    for _ in range(int(head[3])):
        line = pipe.readline()
        if not line.endswith(b"\n"):
            return None
        name, kind, *sizes = line.split()
        shape = [int(size) for size in sizes]
        size = math.prod(shape) * TYPES[kind].itemsize
        data = pipe.read(size)
        if len(data) < size:
            return None
        fields[name.decode()] = np.ndarray(shape, TYPES[kind], data)
    return head[2].decode(), fields


def encode_message(kind: str, fields: Fields) -> bytes:
    parts = [b"cell-free %s %s %d\n" % (VERSION, kind.encode(), len(fields))]
    for name, array in fields.items():
        words = [name, "u1" if array.dtype == np.uint8 else "f8", *map(str, array.shape)]
        parts += [" ".join(words).encode(), b"\n", array.tobytes()]
    return b"".join(parts)


def to_text(field: NDArray[Any]) -> str:
    return field.tobytes().decode(errors="replace")


def to_observation(fields: Fields) -> Observation:
    return {name: fields[name].astype(kind) for name, kind in OBSERVED.items()}


def to_numbers(name: str, value: ArrayLike, wanted: str) -> NDArray[Any]:
    try:
        array = np.asarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise ActionError(f"{name} is no array ({error}); give {wanted}") from None
    if array.dtype.kind not in "biuf":
        raise ActionError(f"{name} holds {array.dtype.name} values; give {wanted}")
    return array


def encode_action(action: Action) -> bytes:
    """Checks the types. The simulator checks the shapes, the values and the budget."""
    if not isinstance(action, Mapping):
        raise ActionError(
            f"the action is a {type(action).__name__}; give a dict with power, and perhaps antennas"
        )
    fields: Fields = {}
    for name, value in action.items():
        if name == "power":
            fields[name] = to_numbers(name, value, "a number from 0 to 1 for each user").astype(
                np.float64
            )
        elif name != "antennas":
            raise ActionError(
                f"the action has the field {name!r}; it takes power, and perhaps antennas"
            )
        elif value is not None:
            wanted = "a 0 or 1 for each AP, antenna and user"
            array = to_numbers(name, value, wanted)
            if array.dtype != np.bool_ and not ((array == 0) | (array == 1)).all():
                raise ActionError(f"antennas holds other values than 0 and 1; give {wanted}")
            fields[name] = array.astype(np.uint8)
    return encode_message("action", fields)
