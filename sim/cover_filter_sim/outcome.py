"""What every scene has in common: where its files are, and what a run of it gives."""

from pathlib import Path
from typing import Any, NamedTuple

CONFIG = Path(__file__).resolve().parents[2] / "config"


class Outcome(NamedTuple):
    #: For --json. The run has passed if `wrong` is 0 and `failure` is None.
    result: dict[str, Any]
    summary: str
    svg: str
