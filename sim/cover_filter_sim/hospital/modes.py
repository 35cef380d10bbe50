"""Compares the modes that were given live with those that `replay` gives for the run's bag."""

import csv
from bisect import bisect_right
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from .referee import Move

#: In metres. No order holds between two topics, so the observer may have had a sighting just before or after a sample
#: of the wheels. That can round a range to the next 0.5 m, and move a step of 0.25 m. The rest is for a late mode.
MOST_APART = 1.0
#: In simulated seconds: how long a silence may have lasted when the node gives the robot up for lost.
NOTICED_WITHIN = 3.0


class Said(NamedTuple):
    seconds: float
    mode: str
    tracking: bool


@dataclass
class Comparison:
    #: How often the mode changed, live and in the replay.
    live_changes: int
    replayed_changes: int
    #: In metres: the way that was compared, the part with different modes, and the longest stretch of that.
    compared: float
    different: float
    longest: float


def read_timeline(path: Path) -> list[Said]:
    with path.open(encoding="utf-8", newline="") as file:
        return [Said(float(row["time"]), row["mode"], row["tracking"] == "true") for row in csv.DictReader(file)]


def end_of(live: list[Said]) -> float:
    """A bag of the sensors does not show that a node died or stalled, so the comparison ends where one may have."""
    has_tracked = False
    for said in live:
        if has_tracked and not said.tracking:
            return said.seconds - NOTICED_WITHIN
        has_tracked |= said.tracking
    return live[-1].seconds if has_tracked else 0.0


def modes_along(moves: list[Move], timeline: list[Said]) -> list[str]:
    times = [said.seconds for said in timeline]
    return [timeline[max(0, bisect_right(times, move.to.seconds) - 1)].mode for move in moves]


def compare(moves: list[Move], live: list[Said], replayed: list[Said]) -> Comparison:
    end = end_of(live)
    moves = [move for move in moves if move.to.seconds < end]
    both = [modes_along(moves, timeline) for timeline in (live, replayed)]
    live_changes, replayed_changes = (max(0, len(list(groupby(modes))) - 1) for modes in both)

    stretches = groupby(zip(moves, *both, strict=True), key=lambda each: each[1] != each[2])
    different = [sum(move.metres for move, _, _ in stretch) for differs, stretch in stretches if differs]
    metres = (sum(move.metres for move in moves), sum(different), max(different, default=0.0))
    return Comparison(live_changes, replayed_changes, *(round(each, 2) for each in metres))
