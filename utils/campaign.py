# SPDX-License-Identifier: GPL-2.0-only
"""Spreads a sweep's shards, or a program's seeds, over cores or ssh hosts with GNU Parallel.

Run the same command again to go on after an interruption. The merged tables land in DIR, and each
job's own files in DIR/jobs. Every host needs this module, and any input file, at the same path.
"""

import argparse
import mmap
import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from outputs import retire

ROOT = Path(__file__).resolve().parent.parent

# A host's login and logout scripts may print too, so a job's archive stands between these lines.
BEGIN = "cell-free-archive-begins"
END = "cell-free-archive-ends"

# Names the sources, since hosts with equal results may still differ in their binaries.
NAME_CODE = (
    f"(cd {shlex.quote(str(ROOT))} && "
    "find examples helper model -name '[!.]*.cc' -o -name '[!.]*.h' | "
    "LC_ALL=C sort | tr '\\n' '\\0' | xargs -0 cat | cksum)"
)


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


def unpack(archive: Path, folder: Path) -> bool:
    """Unpacks a job's standard output, if it holds a whole archive."""
    if archive.stat().st_size == 0:
        return False
    with archive.open("rb") as file:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            begin, end = data.find(f"{BEGIN}\n".encode()), data.rfind(f"{END}\n".encode())
        if not 0 <= begin < end:
            return False
        file.seek(begin + len(BEGIN) + 1)
        try:
            with tarfile.open(fileobj=file, mode="r|") as files:
                files.extractall(folder)
        except tarfile.TarError:
            return False
    return True


class Campaign:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.out: Path = arguments.out.resolve()
        self.folder = self.out / "jobs"
        self.code = subprocess.check_output(NAME_CODE, shell=True, text=True).strip()
        self.environment = [
            f"{name}={os.environ[name]}"
            for name in ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE")
            if os.environ.get(name)
        ]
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

    def claim_folder(self) -> list[str]:
        """Refuses to mix these jobs with those of other settings or code. Returns those to do."""
        record = self.out / "campaign.txt"
        split = f"shards={self.arguments.shards}" if self.arguments.shards else "runs"
        words = [*self.environment, self.arguments.program, *sorted(self.arguments.flags)]
        description = f"format=1\n{split}\n{shlex.join(words)}\n"
        code = f"code={self.code}\n"
        missing = self.collect()
        started = any(path.is_dir() for path in self.folder.glob("[!.]*"))
        earlier = record.read_text() if started and record.exists() else description + code
        if re.sub(r"(?m)^code=.*\n", "", earlier) != description:
            raise CampaignError(
                f"--out: {self.out} holds another campaign (see campaign.txt); name a new folder"
            )
        if earlier == description + code:
            self.folder.mkdir(parents=True, exist_ok=True)
            record.write_text(earlier)
        elif missing:
            raise CampaignError(
                f"--out: the code has changed since the jobs in {self.out} ran; name a new folder"
            )
        else:
            print("Note: the code has changed since these jobs ran", file=sys.stderr)
        return missing

    def make_command(self, job: str) -> str:
        """The job works in a folder on its host, and sends that back on its standard output."""
        work = shlex.quote(str(self.out / "work" / job))
        run = shlex.join(
            [
                "env",
                "NS_ATTRIBUTE_DEFAULT=",
                "NS_GLOBAL_VALUE=",
                *self.environment,
                str(ROOT / "utils" / "run"),
                self.arguments.program,
                *self.arguments.flags,
                self.jobs[job],
            ]
        )
        check = (
            f'{{ [ "$( {NAME_CODE} )" = "{self.code}" ] || '
            "{ echo campaign: the code on its host is not that of the campaign >&2; false; }; }"
        )
        return (
            f"cd {shlex.quote(str(Path.cwd()))} 2>/dev/null; "
            f"{check} && {run} --out={work} >&2 && {check} && "
            f"echo {BEGIN} && tar -C {work} -cf - . && echo {END} && rm -r {work}"
        )

    def collect(self) -> list[str]:
        """Unpacks what has come back whole, and returns the jobs that are still missing."""
        for archive in self.folder.glob("*.tar"):
            partial = archive.with_name("." + archive.stem)
            shutil.rmtree(partial, ignore_errors=True)
            if not archive.with_suffix("").exists() and unpack(archive, partial):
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

    def read_log(self, job: str) -> list[str]:
        log = self.folder / f"{job}.tar.err"
        return log.read_text(errors="replace").strip().splitlines() if log.exists() else []

    def find_cause(self, job: str) -> str:
        lines = self.read_log(job)
        own = (f"{self.arguments.program}:", "run:", "campaign:")
        causes = [line for line in lines if line.startswith(own)] or lines
        return causes[-1] if causes else "it did not start"

    def merge(self) -> None:
        first = self.folder / next(iter(self.jobs))
        changed = False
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
            merged = self.out / table.name
            changed |= not merged.is_file() or merged.read_bytes() != partial.read_bytes()
            partial.replace(merged)
        if changed:  # Otherwise the plots still show these tables
            retire(self.out, self.arguments.program, (table.name for table in first.glob("*.csv")))


def sort_like_a_whole_sweep(lines: list[str]) -> list[str]:
    """By drop and then by study. A drop of one study comes from one shard, and stays in order."""

    def key(line: str) -> tuple[int, str]:
        study, drop, _ = line.split(",", 2)
        return int(drop), study

    return sorted(lines, key=key)


def main() -> None:
    campaign = Campaign(parse_arguments())
    missing = campaign.claim_folder()
    print(f"{len(missing)} of {len(campaign.jobs)} jobs to do", flush=True)
    if missing:
        campaign.run(missing)
    missing = campaign.collect()
    if missing:
        cause = campaign.find_cause(missing[0])
        raise CampaignError(
            f"{len(missing)} jobs failed; the same command tries again. {missing[0]}: {cause}"
        )
    lines = (line for job in campaign.jobs for line in campaign.read_log(job))
    for note in dict.fromkeys(line for line in lines if line.startswith("Note:")):
        print(note, file=sys.stderr)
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
