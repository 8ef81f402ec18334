# SPDX-License-Identifier: GPL-2.0-only
"""The simulation as an environment for learning."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._episode import Episode
from ._errors import FlagError, SimulatorError
from ._messages import Action, Fields, Observation, to_observation
from ._results import Simulation

Info = dict[str, Any]

try:
    import gymnasium

    Base: Any = gymnasium.Env
except ImportError:
    Base = object

MOST_SEEDS = 2**31


def describe_period(before: Fields, after: Fields) -> Info:
    """What happened between two messages. A user that received nothing has a delay of 0."""
    seconds = float(after["time_s"] - before["time_s"])
    per_second = 1 / seconds if seconds > 0 else 0.0
    received, packets, delays = (
        after[name] - before[name] for name in ("received_bytes", "received_packets", "delay_sum_s")
    )
    return {
        "goodput_mbps": received.sum(axis=0) * 8e-6 * per_second,
        "delay_ms": 1e3 * delays.sum(axis=0) / np.maximum(packets.sum(axis=0), 1),
        "energy_w": float(after["energy_j"] - before["energy_j"]) * per_second,
        "period_s": seconds,
    }


def make_spaces(observation: Observation, has_antennas: bool) -> tuple[Any, Any]:
    """Those of the observations and of the actions."""
    spaces = gymnasium.spaces
    aps, users = observation["gains_db"].shape
    largest = float(np.finfo(np.float32).max)
    seen = {
        name: spaces.Box(0, largest if array.dtype == float else 2**31, array.shape, array.dtype)
        for name, array in observation.items()
        if name != "served"
    }
    seen["gains_db"] = spaces.Box(-400, 400, (aps, users), np.float64)
    seen["served"] = spaces.MultiBinary((aps, users))
    chosen = {"power": spaces.Box(0, 1, (users,), np.float64)}
    if has_antennas:
        antennas = int(observation["antenna_counts"].max())
        chosen["antennas"] = spaces.MultiBinary((aps, antennas, users))
    return spaces.Dict(seen), spaces.Dict(chosen)


class Env(Base):  # type: ignore[misc]
    """Follows Gymnasium's interface: a step is one decision, and an episode one packet run.

    The reward is the sum of the goodput in Mbit/s since the last decision, unless a function of
    the new observation and the info is given. With choose_antennas, the action space holds the
    antennas too; step() takes them either way. Other keywords are those of simulate().
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self,
        reward: Callable[[Observation, Info], float] | None = None,
        over_budget: str = "trim",
        choose_antennas: bool = False,
        seed: int | None = None,
        render_mode: None = None,
        **flags: Any,
    ) -> None:
        if render_mode is not None:
            raise FlagError("render_mode must be None, since the environment draws nothing")
        if seed is not None and "RngRun" in flags:
            raise FlagError("seed is RngRun; give only one of them")
        self._reward = reward
        self._over_budget = over_budget
        self._first_seed: int | None = flags.pop("RngRun", seed)
        self._flags = flags
        self._seeds = np.random.default_rng()
        self._said: set[str] = set()
        self._episode: Episode | None = None
        # A first start refuses bad keywords at once, and tells the sizes.
        observation = to_observation(self._start(flags).fields)
        self.close()
        self._shape = observation["gains_db"].shape
        if Base is not object:
            self.observation_space, self.action_space = make_spaces(observation, choose_antennas)

    def __enter__(self) -> "Env":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def result(self) -> Simulation | None:
        """The tables of an episode that has run to its end."""
        return self._episode.result if self._episode else None

    def reset(
        self, *, seed: int | None = None, options: Mapping[str, Any] | None = None
    ) -> tuple[Observation, Info]:
        """The seed is RngRun. Without one, it is drawn from the last. Options are further flags."""
        seed = self._first_seed if seed is None else seed
        self._first_seed = None
        if Base is not object:
            super().reset(seed=seed)
        if seed is None:
            seed = int(self._seeds.integers(MOST_SEEDS))
        else:
            self._seeds = np.random.default_rng(seed)
        fields = self._start({**self._flags, **(options or {}), "seed": seed}).fields
        if fields["gains_db"].shape != self._shape:
            self.close()
            raise FlagError("options cannot change the numbers of APs and users; make a new Env")
        return to_observation(fields), describe_period(fields, fields)

    def step(self, action: Action) -> tuple[Observation, float, bool, bool, Info]:
        """A wrong action raises ActionError, and the same decision can then be tried again."""
        episode = self._episode
        if episode is None or not episode.is_waiting:
            raise SimulatorError("no episode is running; call reset()")
        before = dict(episode.fields)
        episode.act(action)
        observation = to_observation(episode.fields)
        info = describe_period(before, episode.fields)
        reward = self._reward(observation, info) if self._reward else info["goodput_mbps"].sum()
        return observation, float(reward), False, episode.result is not None, info

    def close(self) -> None:
        if self._episode:
            self._episode.close()

    def _start(self, flags: Mapping[str, Any]) -> Episode:
        self.close()
        self._episode = Episode(flags, self._over_budget, self._said)
        return self._episode
