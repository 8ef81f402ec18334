# SPDX-License-Identifier: GPL-2.0-only
"""One packet run whose decisions come from this process."""

import contextlib
import os
import weakref
from collections.abc import Mapping
from typing import IO, Any

from ._errors import ActionError, FlagError, SimulatorError, warn
from ._messages import Action, Fields, encode_action, read_message, to_text
from ._process import Process
from ._results import Simulation, read_simulation

PREFIX = "ns3::cellfree::"


def close_pipes(*pipes: IO[bytes]) -> None:
    for pipe in pipes:
        with contextlib.suppress(BrokenPipeError):
            pipe.close()


class Episode:
    """It waits at a decision, whose fields it holds, or has ended with a result."""

    def __init__(self, keywords: Mapping[str, Any], over_budget: str, said: set[str]) -> None:
        """The set holds the kinds of notice that are not to be repeated."""
        if over_budget not in ("trim", "raise"):
            raise FlagError(f'over_budget is {over_budget!r}; give "trim" or "raise"')
        self._said = said
        self.fields: Fields = {}
        self.result: Simulation | None = None
        their_input, our_output = os.pipe()
        our_input, their_output = os.pipe()
        self._input = open(our_input, "rb")
        self._output = open(our_output, "wb")
        self._close_pipes = weakref.finalize(self, close_pipes, self._input, self._output)
        wiring = {
            f"{PREFIX}Controller::OptimizerType": f"{PREFIX}PipeOptimizer",
            f"{PREFIX}PipeOptimizer::Descriptors": (their_input, their_output),
            "overBudget": over_budget,
        }
        try:
            self._process = Process(
                "cell-free-uplink", {**wiring, **keywords}, (their_input, their_output)
            )
        finally:
            os.close(their_input)
            os.close(their_output)
        self._exchange(b"")
        self._process.list_errors()

    @property
    def is_waiting(self) -> bool:
        return not self._input.closed

    def close(self) -> None:
        self._process.close()
        self._close_pipes()

    def act(self, action: Action) -> None:
        """Runs to the next decision, or to the end. After a wrong action it still waits."""
        if refusal := self._exchange(encode_action(action)):
            raise ActionError(refusal)

    def _exchange(self, request: bytes) -> str:
        """Returns the simulator's refusal, if any."""
        try:
            with contextlib.suppress(BrokenPipeError):  # Its exit status says more
                self._output.write(request)
                self._output.flush()
            return self._receive()
        except BaseException:
            self.close()
            raise

    def _receive(self) -> str:
        message = read_message(self._input)
        if message is None:
            self._process.wait()
            raise SimulatorError("the simulation has ended without asking for a decision")
        kind, fields = message
        if kind == "refusal":
            return to_text(fields["text"])
        for notice in to_text(fields["notice"]).splitlines() if "notice" in fields else ():
            if (topic := notice.split(", so ")[-1]) not in self._said:
                self._said.add(topic)
                warn(notice)
        self.fields.update(fields)
        if kind == "end":
            self.result = read_simulation(self._process.out, self._process.wait())
            self.close()
        return ""
