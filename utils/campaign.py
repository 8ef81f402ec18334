# SPDX-License-Identifier: GPL-2.0-only
"""Spreads a sweep's shards, or a program's seeds, over cores or ssh hosts with GNU Parallel.

Run the same command again to go on after an interruption. The merged tables land in DIR, and each
job's own files in DIR/jobs. Every host needs this module, and any input file, at the same path.
"""

import argparse
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class CampaignError(Exception):
    """A campaign that cannot start or finish."""


def parse_count(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]*", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1")
    return int(text)


def parse_runs(text: str) -> range:
    match = re.fullmatch(r"(?:([0-9]+)-)?([0-9]+)", text)
    runs = range(int(match[1] or 1), int(match[2]) + 1) if match else range(0)
    if not runs:
        raise argparse.ArgumentTypeError(
            f"'{text}' is neither a count nor FIRST-LAST, such as 1-10"
        )
    return runs


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="utils/campaign", description=__doc__, allow_abbrev=False)
    split = parser.add_mutually_exclusive_group(required=True)
    split.add_argument(
        "--shards", type=parse_count, metavar="N", help="cut cell-free-sweep into N shards"
    )
    split.add_argument(
        "--runs", type=parse_runs, metavar="FIRST-LAST", help="run once for each RngRun"
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="folder for the results"
    )
    parser.add_argument(
        "--jobs", type=parse_count, help="jobs at once on each host (default: its cores)"
    )
    parser.add_argument("--hosts", help="GNU Parallel's --sshlogin list, such as node1,node2,:")
    parser.add_argument("--ssh", help="the ssh command, with any options")
    parser.add_argument(
        "--tries", type=parse_count, default=3, help="tries for each job (default: 3)"
    )
    parser.add_argument("program", metavar="PROGRAM")
    # Whatever is no option of the campaign is a flag of the program.
    arguments, flags = parser.parse_known_args()
    arguments.flags = [flag for flag in flags if flag != "--"]
    return arguments


class Campaign:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.out: Path = arguments.out.resolve()
        self.folder = self.out / "jobs"
        shards = arguments.shards
        if shards and arguments.program != "cell-free-sweep":
            raise CampaignError("--shards: only cell-free-sweep has shards; use --runs")
        own_flag = "--shard" if shards else "--RngRun"
        if any(flag.split("=")[0] == own_flag for flag in arguments.flags):
            raise CampaignError(f"{own_flag}: the campaign sets it; leave it out")
        if shards:
            self.jobs = {f"shard-{i}": f"--shard={i}/{shards}" for i in range(shards)}
        else:
            self.jobs = {f"run-{run}": f"--RngRun={run}" for run in arguments.runs}

    def claim_folder(self) -> None:
        """Refuses to mix this campaign's jobs with those of another."""
        record = self.out / "campaign.txt"
        split = f"shards={self.arguments.shards}" if self.arguments.shards else "runs"
        command = shlex.join([self.arguments.program, *sorted(self.arguments.flags)])
        description = f"format=1\n{split}\n{command}\n"
        started = any(path.is_dir() for path in self.folder.glob("*"))
        if started and record.exists() and record.read_text() != description:
            raise CampaignError(
                f"--out: {self.out} holds another campaign (see campaign.txt); name a new folder"
            )
        self.folder.mkdir(parents=True, exist_ok=True)
        record.write_text(description)

    def make_command(self, job: str) -> str:
        """The job works in a folder on its host, and sends that back on its standard output."""
        work = shlex.quote(str(self.out / "work" / job))
        run = shlex.join(
            [
                str(ROOT / "utils" / "run"),
                self.arguments.program,
                *self.arguments.flags,
                self.jobs[job],
            ]
        )
        return (
            f"cd {shlex.quote(str(Path.cwd()))} 2>/dev/null; {run} --out={work} >&2 && "
            f"tar -C {work} -cf - . && echo finished && rm -r {work}"
        )

    def collect(self) -> list[str]:
        """Unpacks what has come back whole, and returns the jobs that are still missing."""
        for archive in self.folder.glob("*.tar"):
            with archive.open("rb") as file:
                file.seek(max(archive.stat().st_size - len(b"finished\n"), 0))
                whole = file.read() == b"finished\n"
            if whole and not archive.with_suffix("").exists():
                partial = archive.with_name("." + archive.stem)
                shutil.rmtree(partial, ignore_errors=True)
                with tarfile.open(archive) as files:
                    files.extractall(partial)
                partial.rename(archive.with_suffix(""))
            archive.unlink()
        return [job for job in self.jobs if not (self.folder / job).is_dir()]

    def run(self, jobs: list[str]) -> None:
        options = [
            "--will-cite",
            "--colsep",
            "\t",
            "--retries",
            str(self.arguments.tries),
            "--joblog",
            "+../campaign.log",
        ]
        options += ["--results", "{1}.tar"]
        for option, value in (
            ("--jobs", self.arguments.jobs),
            ("--ssh", self.arguments.ssh),
            ("--sshlogin", self.arguments.hosts),
        ):
            options += [option, str(value)] if value else []
        options += ["--bar"] if sys.stderr.isatty() else []
        table = "".join(f"{job}\t{self.make_command(job)}\n" for job in jobs)
        subprocess.run(
            ["parallel", *options, "sh -c {2}"],
            input=table,
            text=True,
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
            check=False,
        )

    def merge(self) -> None:
        first = self.folder / next(iter(self.jobs))
        for table in sorted(first.glob("*.csv")):
            header = table.read_text().split("\n", 1)[0]
            rows = {
                job: (self.folder / job / table.name).read_text().splitlines()[1:]
                for job in self.jobs
            }
            if self.arguments.shards:
                lines = sort_like_a_whole_sweep([line for lines in rows.values() for line in lines])
            else:
                header = "run," + header
                lines = [
                    f"{job.removeprefix('run-')},{line}"
                    for job, lines in rows.items()
                    for line in lines
                ]
            partial = self.out / f".{table.name}.partial"
            partial.write_text("".join(line + "\n" for line in [header, *lines]))
            partial.replace(self.out / table.name)


def sort_like_a_whole_sweep(lines: list[str]) -> list[str]:
    """By drop and then by study. A drop of one study comes from one shard, and stays in order."""

    def key(line: str) -> tuple[int, str]:
        study, drop, _ = line.split(",", 2)
        return int(drop), study

    return sorted(lines, key=key)


def main() -> None:
    campaign = Campaign(parse_arguments())
    campaign.claim_folder()
    missing = campaign.collect()
    print(f"{len(missing)} of {len(campaign.jobs)} jobs to do", flush=True)
    if missing:
        campaign.run(missing)
    missing = campaign.collect()
    if missing:
        log = campaign.folder / f"{missing[0]}.tar.err"
        cause = log.read_text().strip().rsplit("\n", 1)[-1] if log.exists() else "it did not start"
        raise CampaignError(
            f"{len(missing)} jobs failed; the same command tries again. {missing[0]}: {cause}"
        )
    campaign.merge()
    shutil.rmtree(campaign.out / "work", ignore_errors=True)
    print(f"Files: {campaign.arguments.out}")


if __name__ == "__main__":
    try:
        main()
    except (CampaignError, OSError) as error:
        sys.exit(f"campaign: {error}")
    except KeyboardInterrupt:
        sys.exit("campaign: interrupted; run the same command to go on")
