# SPDX-License-Identifier: GPL-2.0-only
"""Prints what each decoder, HARQ mode and scheduler costs or gains, as CSV.

Each row is a mean over drops, of one run of cell-free-uplink with saturated users and one with
paced traffic. Any further flag goes to all those runs, and replaces the scenario's own.
"""

import argparse
import csv
import os
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

Table = list[dict[str, float]]


@dataclass
class Part:
    scenario: str
    rate: str
    rows: dict[str, str]


CODED = "--decoder=nr --targetBler=0.1"
COMBINED = CODED + " --harq=incremental"
PARTS = {
    "codes": Part(
        "--aps=50 --ues=8 --phy=signal --simTime=2s",
        "10Mbps",
        {
            "shannon at 1%": "",
            "shannon at 10%": "--targetBler=0.1",
            "nr at 1%": "--decoder=nr",
            "nr at 10%": CODED,
            "chase": CODED + " --harq=chase",
            "incremental": COMBINED,
        },
    ),
    "schedulers": Part(
        "--aps=100 --ues=100 --pilotLength=10 --simTime=2s",
        "1Mbps",
        {
            "all with shannon": "",
            "all": COMBINED,
            "round-robin": COMBINED + " --scheduler=round-robin",
            "proportional-fair": COMBINED + " --scheduler=proportional-fair",
            "max-weight": COMBINED + " --scheduler=max-weight",
        },
    ),
}
COLUMNS = "goodput_mbps,p5_user_mbps,starved_users,block_errors_pct,delivered_pct,p95_delay_ms"
DECIMALS = (0, 2, 1, 1, 1, 1)


class RunError(Exception):
    """A run that the program refused, or that failed."""


def read_table(path: Path) -> Table:
    with path.open(newline="") as file:
        return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def simulate(program: str, flags: list[str]) -> tuple[Table, Table]:
    """The flows and the delays of one run. Of two flags with one name, the later holds."""
    last = {flag.partition("=")[0]: flag for flag in flags}
    with tempfile.TemporaryDirectory() as out:
        command = [program, *last.values(), f"--out={out}"]
        result = subprocess.run(command, capture_output=True, text=True)
        if result.returncode != 0:
            raise RunError(result.stderr.strip() or f"{' '.join(command)} failed")
        return read_table(Path(out, "flows.csv")), read_table(Path(out, "delays.csv"))


def measure(program: str, flags: list[str], rate: str) -> list[float]:
    """The COLUMNS of one drop."""
    full, _ = simulate(program, [*flags, "--traffic=saturated"])
    paced, delays = simulate(program, [f"--rate={rate}", *flags, "--traffic=udp"])
    goodputs = sorted(flow["goodput_mbps"] for flow in full)
    errors = [flow["block_error_rate"] for flow in full if flow["link_mbps"] > 0]
    sent = sum(flow["sent_packets"] for flow in paced)
    if not errors or not delays:
        raise RunError(f"nothing arrives with {' '.join(flags)}")
    return [
        sum(goodputs),
        goodputs[(len(goodputs) - 1) // 20],
        sum(flow["starved"] for flow in full),
        100 * statistics.fmean(errors),
        100 * sum(flow["received_packets"] for flow in paced) / sent,
        next(row["delay_ms"] for row in delays if row["share"] >= 0.95),
    ]


def print_part(program: str, name: str, runs: int, further: list[str]) -> None:
    part = PARTS[name]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for label, own in part.rows.items():
            flags = [*part.scenario.split(), *further, *own.split()]
            drops = [
                pool.submit(measure, program, [*flags, f"--RngRun={run + 1}"], part.rate)
                for run in range(runs)
            ]
            means = map(statistics.fmean, zip(*(drop.result() for drop in drops)))
            cells = (f"{mean:.{decimals}f}" for mean, decimals in zip(means, DECIMALS))
            print(name, label, *cells, sep=",", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser("utils/compare-links", description=__doc__, allow_abbrev=False)
    parser.add_argument("--runs", default="2", help="the drops are --RngRun 1 to this; 2")
    parser.add_argument("--part", default="all", help=f"{', '.join(PARTS)} or all")
    options, further = parser.parse_known_args(sys.argv[2:])
    try:
        if not options.runs.isdecimal() or int(options.runs) < 1:
            raise RunError(f"--runs: '{options.runs}' is not a whole number from 1")
        if options.part not in (*PARTS, "all"):
            raise RunError(f"--part: '{options.part}' is not one of {', '.join(PARTS)} or all")
        for name in (flag.partition("=")[0] for flag in further):
            if name[2:] in "decoder harq targetBler scheduler traffic RngRun out".split():
                raise RunError(f"{name}: the comparison sets it; leave it out")
        print("part,link," + COLUMNS)
        for name in PARTS if options.part == "all" else [options.part]:
            print_part(sys.argv[1], name, int(options.runs), further)
    except (RunError, OSError) as error:
        sys.exit(f"compare-links: {error}")


if __name__ == "__main__":
    main()
