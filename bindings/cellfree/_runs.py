# SPDX-License-Identifier: GPL-2.0-only
"""The package's functions."""

import contextlib
import os
import re
import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._episode import Episode
from ._errors import ActionError, FlagError, SimulatorError
from ._messages import Policy, encode_action, encode_message, read_message, to_observation, to_text
from ._process import Process
from ._results import Simulation, Solution, read_simulation, read_solution


def solve(gains_db: "ArrayLike | os.PathLike[str] | None" = None, **flags: Any) -> Solution:
    """Optimises one snapshot with cell-free-solve.

    The gains go by [ap, user], or are a path. Without any, the flags describe a random drop.
    """
    if gains_db is not None and "gains" in flags:
        raise FlagError("the gains are given twice")
    with Process("cell-free-solve", {"gains": gains_db, **flags}) as process:
        summary = process.wait()
        aps = int(re.findall(r"(?m)^(\d+) APs, ", summary)[-1])
        return read_solution(process.out, aps, summary)


def simulate(policy: Policy | None = None, over_budget: str = "trim", **flags: Any) -> Simulation:
    """Runs packets with cell-free-uplink. A policy takes the place of its optimiser."""
    if policy is None:
        with Process("cell-free-uplink", flags) as process:
            return read_simulation(process.out, process.wait())
    with contextlib.closing(Episode(flags, over_budget, set())) as episode:
        while episode.result is None:
            episode.act(policy(to_observation(episode.fields)))
        return episode.result


def serve(policy: Policy) -> None:
    """Answers the ns-3 script that started this process as its PipeOptimizer's Command.

    From this call on, what the process prints goes to standard error.
    """
    with open(os.dup(sys.stdout.fileno()), "wb", buffering=0) as output:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        while (message := read_message(sys.stdin.buffer)) and message[0] != "end":
            kind, fields = message
            try:
                if kind == "refusal":
                    raise ActionError(to_text(fields["text"]))
                answer = encode_action(policy(to_observation(fields)))
            except Exception as error:
                text = np.frombuffer(f"{type(error).__name__}: {error}".encode(), np.uint8)
                with contextlib.suppress(BrokenPipeError):
                    output.write(encode_message("error", {"text": text}))
                raise
            with contextlib.suppress(BrokenPipeError):
                output.write(answer)
    if message is None:
        raise SimulatorError("the simulator has ended without finishing its run")
