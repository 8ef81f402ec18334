# SPDX-License-Identifier: GPL-2.0-only
"""A policy of three parameters that improves by random search, in well under a minute."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import cellfree

TRAINING_SEEDS = (1, 2, 3)
TEST_SEEDS = (11, 12, 13)
TRIES = 25


def act(parameters: NDArray[np.float64], observation: cellfree.Observation) -> cellfree.Action:
    """Turns strong users down, and leaves out the links far below a user's best or its AP's."""
    exponent, user_window, ap_window = parameters
    gains_db = observation["gains_db"]
    best_db = gains_db.max(axis=0)
    power = 10 ** (np.clip(exponent, 0, 1) * (best_db.min() - best_db) / 10)
    is_near = gains_db >= best_db - 40 * abs(user_window)
    is_clear = gains_db >= gains_db.max(axis=1, keepdims=True) - 40 * abs(ap_window)
    links = observation["served"] & is_near & (is_clear | (gains_db == best_db))
    return {"power": power, "antennas": np.repeat(links[:, None, :], 4, axis=1)}


def fair_rate(observation: cellfree.Observation, info: dict[str, Any]) -> float:
    """The geometric mean of the users' goodput."""
    return float(np.exp(np.log(info["goodput_mbps"] + 1e-3).mean()))


def score(env: cellfree.Env, parameters: NDArray[np.float64], seeds: tuple[int, ...]) -> float:
    rewards = []
    for seed in seeds:
        observation, _ = env.reset(seed=seed)
        truncated = False
        while not truncated:
            observation, reward, _, truncated, _ = env.step(act(parameters, observation))
            rewards.append(reward)
    return float(np.mean(rewards))


def main() -> None:
    random = np.random.default_rng(1)
    with cellfree.Env(
        fair_rate, aps=20, ues=4, side=600, traffic="saturated", simTime="0.2s", energyBudget=1
    ) as env:
        start = best = np.array([0.0, 1.0, 1.0])  # Full power, and nearly every served link
        best_score = score(env, best, TRAINING_SEEDS)
        for attempt in range(TRIES):
            trial = best + 0.3 * random.standard_normal(3)
            if (trial_score := score(env, trial, TRAINING_SEEDS)) > best_score:
                best, best_score = trial, trial_score
                print(f"Try {attempt}: {best_score:.1f} Mbit/s with {best.round(2)}")
        before, after = (score(env, parameters, TEST_SEEDS) for parameters in (start, best))
    print(f"On new drops: from {before:.1f} to {after:.1f} Mbit/s")


if __name__ == "__main__":
    main()
