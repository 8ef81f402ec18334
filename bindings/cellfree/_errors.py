# SPDX-License-Identifier: GPL-2.0-only
"""What the package raises and warns of."""

import inspect
import warnings


class SimulatorError(RuntimeError):
    """A program is missing, or has ended without finishing."""


class FlagError(SimulatorError, ValueError):
    """A program has refused a keyword or a file."""


class ActionError(ValueError):
    """An action is wrong, or is over the budget under over_budget="raise"."""


class CellFreeWarning(UserWarning):
    """A note from a program, or an action that had to be changed."""


def warn(text: str) -> None:
    """Warns at the line that called the package."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(text, CellFreeWarning, stacklevel=level)
