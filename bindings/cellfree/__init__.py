# SPDX-License-Identifier: GPL-2.0-only
"""Runs the ns-3 module cell-free from Python. Keywords are the flags of its programs."""

from ._env import Env
from ._errors import ActionError, CellFreeWarning, FlagError, SimulatorError
from ._messages import Action, Observation, Policy
from ._results import Simulation, Solution
from ._runs import serve, simulate, solve

__all__ = [
    "Action",
    "ActionError",
    "CellFreeWarning",
    "Env",
    "FlagError",
    "Observation",
    "Policy",
    "Simulation",
    "SimulatorError",
    "Solution",
    "serve",
    "simulate",
    "solve",
]
