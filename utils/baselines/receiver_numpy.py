# SPDX-License-Identifier: GPL-2.0-only
"""Baseline of cell-free-bench: the sample-level AQNM chain in batched single-precision NumPy.

Every user has its own pilot and full power. Standard input has a line each for: users, symbols and
pilot length; each antenna's alpha; the SNR of each AP and user; and 1 for each served pair. It
prints the blocks a second and the sum se.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray

BATCH = 128
BATCHES = 200


def read_line() -> NDArray[np.float32]:
    return np.array(sys.stdin.readline().split(), dtype=np.float32)


def draw(generator: np.random.Generator, *shape: int) -> NDArray[np.complex64]:
    """Complex Gaussians of variance 1."""
    parts = generator.standard_normal((*shape, 2), dtype=np.float32)
    parts *= np.float32(0.5**0.5)
    return parts.view(np.complex64)[..., 0]


def main() -> None:
    users, symbols, pilot_length = (int(value) for value in read_line())
    profile = read_line()
    snr = np.repeat(read_line().reshape(-1, users), len(profile), axis=0)
    served = np.repeat(read_line().reshape(-1, users), len(profile), axis=0)
    antennas = len(snr)
    alpha = np.tile(profile, antennas // len(profile))[:, None]
    amplitude = np.sqrt(snr)
    pilot_amplitude = np.float32(pilot_length**0.5)
    scale = served * pilot_amplitude * snr / (pilot_length * snr + 1)

    generator = np.random.default_rng(1)
    sums = np.zeros((3, users))
    start = time.perf_counter()
    for _ in range(BATCHES):
        channel = amplitude * draw(generator, BATCH, antennas, users)
        estimate = scale * (pilot_amplitude * channel + draw(generator, BATCH, antennas, users))
        sent = draw(generator, BATCH, users, symbols)
        received = channel @ sent + draw(generator, BATCH, antennas, symbols)
        parts = channel.view(np.float32)
        input_power = 1 + np.einsum("bak,bak->ba", parts, parts)[..., None]
        deviation = np.sqrt(alpha * (1 - alpha) * input_power)
        converted = alpha * received + deviation * draw(generator, BATCH, antennas, symbols)
        output = estimate.conj().transpose(0, 2, 1) @ converted
        for row, (a, b) in enumerate([(output, sent), (output, output), (sent, sent)]):
            sums[row] += (a * b.conj()).real.sum(axis=(0, 2))
    seconds = time.perf_counter() - start
    explained = sums[0] ** 2 / (sums[1] * sums[2])
    print(BATCH * BATCHES / seconds, -np.log2(1 - explained).sum())


if __name__ == "__main__":
    main()
