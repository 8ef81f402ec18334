# SPDX-License-Identifier: GPL-2.0-only
"""Runs one program, so that neither it nor its files outlive this process."""

import contextlib
import os
import signal
import subprocess
import tempfile
import weakref
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import TracebackType
from typing import Any

from ._errors import FlagError, SimulatorError, warn
from ._flags import to_flags
from ._programs import find_program

# Python may be killed, so a shell cleans up. It reads the program's number, and then a line that
# says that the program has ended. If its input closes before that line, Python has gone.
JANITOR = """
if read program && ! read ended; then
    kill -9 "$program" 2>/dev/null
    (echo "cellfree: Python has ended, so its simulation ends too" >&2)
    sleep 1
fi
rm -rf -- "$0"
"""


def clean_up(
    owner: int, janitor: "subprocess.Popen[bytes]", programs: "list[subprocess.Popen[bytes]]"
) -> None:
    if os.getpid() != owner:
        return  # A forked copy
    for program in programs:
        program.kill()
        program.wait()
    janitor.communicate(b"ended\n" if programs else b"")


class Process:
    """A program with a temporary folder. Closing it kills the program, and removes the folder."""

    def __init__(
        self, name: str, keywords: Mapping[str, Any], descriptors: Sequence[int] = ()
    ) -> None:
        path = find_program(name)
        self._name = name
        self._lines_seen = 0
        self._folder = Path(tempfile.mkdtemp(prefix="cellfree-"))
        self.out = Path(keywords.get("out") or self._folder / "out")
        # In sessions of their own, the children leave Ctrl-C to Python.
        janitor = subprocess.Popen(
            ["/bin/sh", "-c", JANITOR, self._folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )
        programs: list[subprocess.Popen[bytes]] = []
        self.close = weakref.finalize(self, clean_up, os.getpid(), janitor, programs)
        try:
            flags = to_flags({**keywords, "out": self.out}, self._folder)
            with open(self._folder / "stdout", "w") as out:
                with open(self._folder / "stderr", "w") as err:
                    self._program = subprocess.Popen(
                        [path, *flags],
                        stdin=subprocess.DEVNULL,
                        stdout=out,
                        stderr=err,
                        pass_fds=descriptors,
                        start_new_session=True,
                    )
            programs.append(self._program)
            assert janitor.stdin
            os.write(janitor.stdin.fileno(), b"%d\n" % self._program.pid)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Process":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def list_errors(self) -> list[str]:
        """Warns of the program's new notes, and returns its other lines on standard error."""
        lines = (self._folder / "stderr").read_text(errors="replace").splitlines()
        for line in lines[self._lines_seen:]:
            if line.startswith("Note: "):
                warn(line.removeprefix("Note: "))
        self._lines_seen = len(lines)
        return [line for line in lines if not line.startswith("Note: ")]

    def wait(self) -> str:
        """Raises unless the program ends well. Returns what it printed."""
        status = self._program.wait()
        message = "\n".join(self.list_errors())
        if status == 1:
            raise FlagError(message)
        if status != 0:
            cause = f"status {status}"
            with contextlib.suppress(ValueError):
                cause = signal.Signals(-status).name
            raise SimulatorError(f"{self._name} has ended with {cause}. {message}".strip())
        return (self._folder / "stdout").read_text(errors="replace")
