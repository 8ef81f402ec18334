# SPDX-License-Identifier: GPL-2.0-only
"""Fractional power control as a policy, beside the module's own optimiser uc-joint."""

import cellfree


def fractional_power(observation: cellfree.Observation) -> cellfree.Action:
    """Each user makes up for a share of its path loss, and the weakest sends at full power."""
    strength = (10 ** (observation["gains_db"] / 10)).sum(axis=0)
    heard = observation["served"].any(axis=0)
    weakest = strength[heard].min(initial=1)
    return {"power": heard * (weakest / strength).clip(max=1) ** 0.7}


def main() -> None:
    print("Policy             Sum (Mbit/s)  Weakest user  Watts")
    for name, policy in (("fractional power", fractional_power), ("uc-joint", None)):
        run = cellfree.simulate(policy, traffic="saturated", simTime="1s", energyBudget=1, seed=1)
        goodput = run.flows["goodput_mbps"]
        watts = run.control["energy_w"].mean()
        print(f"{name:18} {goodput.sum():12.1f} {goodput.min():13.1f} {watts:6.2f}")


if __name__ == "__main__":
    main()
