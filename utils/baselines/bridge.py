# SPDX-License-Identifier: GPL-2.0-only
"""Times the bridge to Python. Prints ms for a decision, s for reset(), and the growth in MB."""

import resource
import statistics
import sys
import time
import warnings
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bindings"))
import cellfree  # noqa: E402

DECISIONS = 3000
EPISODES = 1000
ACTION = {"power": np.ones(8)}


def time_decision() -> float:
    """Against uc-full, which makes the same decision in C++ but does not trim it to the budget."""
    def run(policy: cellfree.Policy | None) -> float:
        start = time.perf_counter()
        scheme = None if policy else "uc-full"
        cellfree.simulate(policy, scheme=scheme, rate=0, period="1ms", simTime=f"{DECISIONS}ms")
        return time.perf_counter() - start

    bridged, plain = zip(*((run(lambda _: ACTION), run(None)) for _ in range(5)))
    return 1e3 * float(min(bridged) - min(plain)) / DECISIONS


def run_episodes() -> tuple[float, float]:
    resets = []
    peaks = []
    with cellfree.Env(simTime="10ms") as env:
        for seed in range(EPISODES):
            start = time.perf_counter()
            env.reset(seed=seed)
            resets.append(time.perf_counter() - start)
            env.step(ACTION)
            peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    return statistics.median(resets), peaks[-1] - peaks[EPISODES // 10]


if __name__ == "__main__":
    warnings.simplefilter("ignore", cellfree.CellFreeWarning)
    print(time_decision(), *run_episodes())
