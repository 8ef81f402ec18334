# SPDX-License-Identifier: GPL-2.0-only
"""Baseline of cell-free-bench: central MMSE on samples, in batched single-precision NumPy.

Every user has its own pilot, full power and all antennas. It inverts user-by-user matrices.
Standard input is that of receiver_numpy.py, without the last line. It prints the blocks a second
and the sum se.
"""

import time

import numpy as np
from receiver_numpy import draw, read_line

BATCH = 128
BATCHES = 100


def main() -> None:
    users, symbols, pilot_length = (int(value) for value in read_line())
    profile = read_line()
    snr = np.repeat(read_line().reshape(-1, users), len(profile), axis=0)
    antennas = len(snr)
    alpha = np.tile(profile, antennas // len(profile))[:, None]
    distortion = (1 - alpha) / alpha
    amplitude = np.sqrt(snr)
    pilot_amplitude = np.float32(pilot_length**0.5)
    scale = pilot_amplitude * snr / (pilot_length * snr + 1)
    floor = 1 + (snr / (pilot_length * snr + 1)).sum(axis=1, keepdims=True)
    identity = np.eye(users, dtype=np.complex64)

    generator = np.random.default_rng(1)
    sinrs, ratios = [], []
    start = time.perf_counter()
    for _ in range(BATCHES):
        channel = amplitude * draw(generator, BATCH, antennas, users)
        estimate = scale * (pilot_amplitude * channel + draw(generator, BATCH, antennas, users))
        sent = draw(generator, BATCH, users, symbols)
        parts = channel.view(np.float32)
        input_power = 1 + np.einsum("bak,bak->ba", parts, parts)[..., None]
        converted = channel @ sent + draw(generator, BATCH, antennas, symbols)
        converted += np.sqrt(distortion * input_power) * draw(generator, BATCH, antennas, symbols)

        parts = estimate.view(np.float32)
        known_power = np.einsum("bak,bak->ba", parts, parts)[..., None]
        matched = (estimate / (floor + distortion * (floor + known_power))).conj().swapaxes(1, 2)
        inverse = np.linalg.inv(identity + matched @ estimate)
        error = np.einsum("bkk->bk", inverse).real
        rest = inverse @ (matched @ converted) - (1 - error)[..., None] * sent
        sinrs.append(1 / error - 1)
        ratios.append((np.abs(rest) ** 2).mean(axis=2) / (error * (1 - error)))
    se = np.log2(1 + np.concatenate(sinrs) / np.concatenate(ratios).mean(axis=0)).mean(axis=0)
    print(BATCH * BATCHES / (time.perf_counter() - start), se.sum())


if __name__ == "__main__":
    main()
