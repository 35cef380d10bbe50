"""Child processes that are watched while the run lasts, and gone when it ends."""

import contextlib
import os
import signal
import subprocess
from collections.abc import Sequence
from pathlib import Path


class RunFailedError(Exception):
    """The simulation could not go on."""


class Processes:
    def __init__(self, logs: Path) -> None:
        self.logs = logs
        self.children: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, name: str, command: Sequence[str | Path]) -> None:
        # The child is killed even if this process is.
        guarded = ["setpriv", "--pdeathsig", "KILL", *command]
        with (self.logs / f"{name}.log").open("wb") as log:
            self.children[name] = subprocess.Popen(
                guarded, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
            )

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
        for ending in (signal.SIGTERM, signal.SIGKILL):
            for child in self.children.values():
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(child.pid, ending)
            for child in self.children.values():
                with contextlib.suppress(subprocess.TimeoutExpired):
                    child.wait(2)
