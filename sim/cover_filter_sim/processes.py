"""Child processes that are watched while the run lasts, and gone when it ends."""

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path


class RunFailedError(Exception):
    """The simulation could not go on."""


def say(text: str) -> None:
    print(f"sim: {text}", file=sys.stderr, flush=True)


def cover_filter(*arguments: str | Path) -> None:
    result = subprocess.run(
        ["cover-filter", *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False
    )
    if result.returncode != 0:
        raise RunFailedError(result.stderr.decode(errors="replace").strip())


class Processes:
    def __init__(self, logs: Path) -> None:
        self.logs = logs
        self.children: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, name: str, command: Sequence[str | Path], environment: Mapping[str, str] | None = None) -> None:
        # The child is killed even if this process is.
        guarded = ["setpriv", "--pdeathsig", "KILL", *command]
        with (self.logs / f"{name}.log").open("wb") as log:
            self.children[name] = subprocess.Popen(
                guarded, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment, start_new_session=True
            )

    def send(self, name: str, number: signal.Signals) -> None:
        self.children[name].send_signal(number)

    def kill(self, name: str) -> None:
        child = self.children.pop(name)
        child.kill()
        child.wait()

    def last_words(self, name: str) -> str:
        return "\n".join((self.logs / f"{name}.log").read_text(errors="replace").splitlines()[-15:])

    def check(self) -> None:
        for name, child in self.children.items():
            if child.poll() is not None:
                raise RunFailedError(f"{name} ended with status {child.returncode}:\n{self.last_words(name)}")

    def stop(self) -> None:
        # A second Ctrl-C must not leave some of them running.
        for interrupt in (signal.SIGINT, signal.SIGTERM):
            signal.signal(interrupt, signal.SIG_IGN)
        for ending in (signal.SIGTERM, signal.SIGKILL):
            for child in self.children.values():
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(child.pid, ending)
            for child in self.children.values():
                with contextlib.suppress(subprocess.TimeoutExpired):
                    child.wait(2)
