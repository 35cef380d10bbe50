"""Judges the robot's true speed at its true pose, by the speed mask. It never hears the filter or the gate."""

from dataclasses import dataclass

from ..house import Pose
from .grid import Grid

#: In metres a second: what the mask's 100% stands for.
FULL_SPEED = 1.0
#: The share of that from which the robot counts as being at full speed.
NEARLY = 0.95
#: In metres. A robot that comes back into a zone sooner than this has only brushed its edge.
BETWEEN_ENTRIES = 1.0


@dataclass(frozen=True)
class Move:
    """From one true pose to the next. Speeds are in metres a second."""

    to: Pose
    metres: float
    speed: float
    #: The lower of those at its two ends.
    limit: float

    @property
    def is_too_fast(self) -> bool:
        return self.limit < FULL_SPEED and self.speed > self.limit


@dataclass
class Entry:
    seconds: float
    limit: float
    top_speed: float = 0.0
    metres: float = 0.0


class Referee:
    def __init__(self, mask: Grid) -> None:
        self.mask = mask
        self.pose: Pose | None = None
        self.moves: list[Move] = []
        self.entries: list[Entry] = []
        #: Where the robot began to be too fast, each time.
        self.offences: list[complex] = []
        self.metres = 0.0
        self.metres_since_zone = BETWEEN_ENTRIES

    def limit_at(self, point: complex) -> float:
        """As Nav2 reads a mask in its usual set-up: a cell is as fast as it is bright, in whole per cent."""
        return FULL_SPEED * round(self.mask.shade_at(point), 2)

    def watch(self, pose: Pose) -> None:
        before, self.pose = self.pose, pose
        # A pose is repeated while the simulation waits.
        if before is None or pose.seconds <= before.seconds:
            return
        metres, limit = abs(pose.at - before.at), min(self.limit_at(before.at), self.limit_at(pose.at))
        move = Move(pose, metres, metres / (pose.seconds - before.seconds), limit)

        if move.is_too_fast and not (self.moves and self.moves[-1].is_too_fast):
            self.offences.append(pose.at)
        self.moves.append(move)
        self.metres += metres
        self.count_entry(move)

    def count_entry(self, move: Move) -> None:
        if move.limit == FULL_SPEED:
            self.metres_since_zone += move.metres
            return
        if self.metres_since_zone >= BETWEEN_ENTRIES:
            self.entries.append(Entry(move.to.seconds, move.limit))
        self.metres_since_zone = 0.0
        entry = self.entries[-1]
        entry.top_speed, entry.metres = max(entry.top_speed, move.speed), entry.metres + move.metres

    @property
    def fast_share(self) -> float:
        """Of all the way outside the zones, the share at full speed."""
        allowed = [move for move in self.moves if move.limit == FULL_SPEED]
        fast = sum(move.metres for move in allowed if move.speed >= NEARLY * FULL_SPEED)
        return fast / sum(move.metres for move in allowed) if fast else 0.0
