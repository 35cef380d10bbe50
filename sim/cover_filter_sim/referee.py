"""Judges the robot by its true pose alone. It never hears the filter."""

from dataclasses import dataclass, field

from .house import FLIGHT_SPACING, House, Pose, Room

#: In metres. The sensor needs some way to notice a new room, and the robot to change its mode.
SETTLING_DISTANCE = 1.0
#: In seconds. A robot that is in a room when its modes change needs time to take off or land.
SETTLING_TIME = 1.5


@dataclass
class Visit:
    room: str
    #: The modes that the robot was seen in, beyond the settling distance.
    modes: list[str] = field(default_factory=list)
    wrong: int = 0


class Referee:
    def __init__(self, house: House) -> None:
        self.house = house
        self.visits: list[Visit] = []
        self.track: list[tuple[Pose, str | None]] = []
        self.offences: list[complex] = []
        self.is_offending = False
        self.has_set_off = False
        self.excused_until: dict[str, float] = {}

    @property
    def crossings(self) -> int:
        return max(0, len(self.visits) - 1)

    def change_modes(self, room: str, modes: list[str]) -> None:
        self.house.rooms[room].modes = modes
        self.excused_until[room] = self.track[-1][0].seconds + SETTLING_TIME

    def mode_at(self, height: float) -> str | None:
        """None while the robot is between two heights."""
        return next((mode for mode, own in self.house.heights.items() if abs(height - own) < FLIGHT_SPACING / 2), None)

    def watch(self, pose: Pose) -> None:
        mode = self.mode_at(pose.height)
        self.track.append((pose, mode))
        # The robot is put down on the floor, whatever its first room allows.
        self.has_set_off |= abs(pose.at - self.track[0][0].at) > 0.05
        room = self.house.room_at(pose.at)
        if not self.visits or self.visits[-1].room != room.name:
            self.visits.append(Visit(room.name))
        is_judged = (
            self.has_set_off
            and room.depth(pose.at) > SETTLING_DISTANCE
            and pose.seconds >= self.excused_until.get(room.name, 0.0)
        )
        visit = self.visits[-1]
        if is_judged and mode is not None and mode not in visit.modes:
            visit.modes.append(mode)
        was_offending, self.is_offending = self.is_offending, is_judged and not self.allows(room, pose.height)
        if self.is_offending and not was_offending:
            visit.wrong += 1
            self.offences.append(pose.at)

    def allows(self, room: Room, height: float) -> bool:
        """Between two heights, the room has to allow both modes."""
        mode, heights = self.mode_at(height), self.house.heights
        nearest = [mode] if mode is not None else sorted(heights, key=lambda other: abs(heights[other] - height))[:2]
        return all(each in room.modes + self.house.fallback for each in nearest)
