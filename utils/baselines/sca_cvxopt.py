# SPDX-License-Identifier: GPL-2.0-only
"""Baseline of cell-free-bench: the paper's SCA, with each geometric program given to cvxopt.

Standard input has the tolerance, and then a line for each run: K signal gains and the K by K
leakage of SINR_k = p_k signal_k / (1 + leakage_k . p). It prints the seconds and the mean sum se.
"""

import math
import sys
import time

import cvxopt
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
LOWEST_LOG_POWER = math.log(1e-15)


def solve_gp(leakage: Array, exponents: Array) -> Array:
    """Minimises the product of the disturbances over a monomial, through a bound t_k on each."""
    users = len(exponents)
    identity = np.eye(users)
    rows = [np.concatenate([-exponents, np.ones(users)])[None, :]]
    logs = [np.zeros(1)]
    for k in range(users):
        by_power = np.vstack([identity, np.zeros(users)])
        rows.append(np.hstack([by_power, np.tile(-identity[k], (users + 1, 1))]))
        logs.append(np.log(np.append(leakage[k], 1).clip(1e-300)))
    box = np.hstack([np.vstack([identity, -identity]), np.zeros((2 * users, users))])
    limits = np.concatenate([np.zeros(users), np.full(users, -LOWEST_LOG_POWER)])
    solution = cvxopt.solvers.gp(
        [len(block) for block in logs],
        cvxopt.matrix(np.vstack(rows)),
        cvxopt.matrix(np.concatenate(logs)),
        cvxopt.matrix(box),
        cvxopt.matrix(limits),
        options={"show_progress": False},
    )
    power: Array = np.exp(np.array(solution["x"])[:users, 0]).clip(max=1)
    return power


def run_sca(signal: Array, leakage: Array, tolerance: float) -> float:
    """Returns the sum se that single condensation reaches from full power."""
    gains = leakage + np.diag(signal)
    power = np.ones(len(signal))
    previous = 0.0
    while True:
        received = 1 + gains @ power
        sum_se = float(np.log2(received / (1 + leakage @ power)).sum())
        if sum_se <= previous * (1 + tolerance):
            return sum_se
        previous = sum_se
        power = solve_gp(leakage, power * (gains.T @ (1 / received)))


def main() -> None:
    tolerance = float(sys.stdin.readline())
    runs = np.loadtxt(sys.stdin, ndmin=2)
    users = math.isqrt(runs.shape[1])
    start = time.perf_counter()
    sums = [run_sca(run[:users], run[users:].reshape(users, users), tolerance) for run in runs]
    print(time.perf_counter() - start, np.mean(sums))


if __name__ == "__main__":
    main()
