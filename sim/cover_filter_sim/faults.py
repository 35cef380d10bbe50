"""Decides when a sampled sensor lies, and how. It keeps to the faults that the description declares.

It works on the samples, before the observer, so that a missed report leaves no gap in the numbers.
"""

import random
from dataclasses import dataclass

from .house import House, Pose

#: In metres inside a room. By then the sensors see the new room.
ENTERED = 0.25
#: In metres inside a room. By then the reports of the last move have arrived, and the next door is far.
SETTLED = 1.2
#: In seconds. It is long enough to get past the observer's debounce.
SPURIOUS_FOR = 0.4
#: Where a fault is allowed, the chance of one in the middle of a room, and of one in a doorway.
CHANCE_IN_ROOM = 0.25
CHANCE_IN_DOORWAY = 0.5


@dataclass(frozen=True)
class Fault:
    kind: str
    sensor: str
    room: str
    #: What the sensor read instead of the truth.
    level: str


class Saboteur:
    def __init__(self, house: House, seed: int) -> None:
        self.house, self.chance = house, random.Random(seed)
        self.struck: list[Fault] = []
        #: The level that a sensor is made to read at present.
        self.forced: dict[str, str] = {}
        self.room = ""
        self.has_settled = True
        self.reported: dict[str, str] = {}
        self.sound_reports = house.faults_apart
        self.may_strike_next_move = False
        self.spurious_until: float | None = None

    def watch(self, pose: Pose) -> None:
        if self.spurious_until is not None and pose.seconds >= self.spurious_until:
            self.forced, self.spurious_until = {}, None

        room = self.house.room_at(pose.at)
        depth = room.depth(pose.at)
        if room.name != self.room and depth > ENTERED:
            self.enter(room.name)
        elif room.name == self.room and depth > SETTLED and not self.has_settled:
            self.has_settled = True
            self.settle(pose.seconds)

    def enter(self, room: str) -> None:
        room_before, before = self.room, self.reported
        self.room, self.forced = room, {}
        self.reported = {sensor: readings[room] for sensor, readings in self.house.readings.items()}
        owing = [sensor for sensor in before if before[sensor] != self.reported[sensor]]
        self.sound_reports += len(owing)
        # In the first room, the observer may not be up yet.
        self.has_settled = not room_before
        if self.may_strike_next_move:
            self.may_strike_next_move = False
            self.strike_move(room_before, {sensor: before[sensor] for sensor in owing})

    def strike_move(self, room_before: str, owing: dict[str, str]) -> None:
        """`owing` has the last report of each sensor that owes a new one."""
        misses = [("missed", sensor, [last]) for sensor, last in owing.items()]
        misreads = [("misread", sensor, self.levels_but(sensor, last)) for sensor, last in owing.items()]
        options = [each for each in misses + misreads if each[:2] in self.house.faults and each[2]]

        # The worst fault is to miss the door of a room that forbids a mode, so that chance is always taken.
        is_stricter = set(self.house.rooms[room_before].modes) - set(self.house.rooms[self.room].modes)
        worst = [each for each in options if is_stricter and each in misses]
        if worst or (options and self.chance.random() < CHANCE_IN_DOORWAY):
            self.strike(*self.chance.choice(worst or options))
            self.reported.update(self.forced)

    def settle(self, seconds: float) -> None:
        if self.sound_reports < self.house.faults_apart:
            return
        sensors = [sensor for kind, sensor in self.house.faults if kind == "spurious" and self.levels_but(sensor)]
        if sensors and self.chance.random() < CHANCE_IN_ROOM:
            sensor = self.chance.choice(sensors)
            self.strike("spurious", sensor, self.levels_but(sensor))
            self.spurious_until = seconds + SPURIOUS_FOR
            # The true reading comes back, and that is a sound report.
            self.sound_reports = 1
        else:
            # The sensors keep their readings through the next doorway, and `enter` decides what they read beyond.
            self.may_strike_next_move, self.forced = True, dict(self.reported)

    def levels_but(self, sensor: str, *others: str) -> list[str]:
        """The levels of `sensor`, without the true one and `others`."""
        return sorted(set(self.house.readings[sensor].values()) - {self.reported[sensor], *others})

    def strike(self, kind: str, sensor: str, levels: list[str]) -> None:
        self.forced = {sensor: self.chance.choice(levels)}
        self.struck.append(Fault(kind, sensor, self.room, self.forced[sensor]))
        self.sound_reports = 0
