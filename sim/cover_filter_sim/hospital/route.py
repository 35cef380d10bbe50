"""The way that the patrol takes: the round of patrol.yaml, varied by a seed."""

import cmath
import random
from collections.abc import Iterator
from itertools import cycle

import yaml

from .grid import HOSPITAL

#: In metres: how far a waypoint may be moved, anew in each round.
SCATTER = 0.25
#: In metres. The robot steers for the point that lies this far ahead on its leg.
LOOK_AHEAD = 0.6
#: In metres. The next leg begins this far before the end of one.
TURN_BEFORE = 0.3
#: In radians a metre.
SHARPEST = 4.0


def waypoints(seed: int) -> Iterator[complex]:
    """They never end. The seed chooses the way round, and the place on a long leg at which the robot starts."""
    chance = random.Random(seed)
    corners = [complex(*point) for point in yaml.safe_load((HOSPITAL / "patrol.yaml").read_bytes())["waypoints"]]
    corners = corners[:: chance.choice([1, -1])]

    # Those are the corridors, whose middles are far from any zone.
    first = chance.choice([index for index, corner in enumerate(corners) if abs(corner - corners[index - 1]) > 20])
    yield corners[first - 1] + (corners[first] - corners[first - 1]) * chance.uniform(0.2, 0.5)
    for corner in cycle(corners[first:] + corners[:first]):
        yield corner + cmath.rect(chance.uniform(0, SCATTER), chance.uniform(0, cmath.tau))


class Route:
    def __init__(self, seed: int) -> None:
        self.waypoints = waypoints(seed)
        #: Of the present leg.
        self.start, self.end = next(self.waypoints), next(self.waypoints)

    @property
    def direction(self) -> complex:
        return (self.end - self.start) / abs(self.end - self.start)

    def advance(self, at: complex) -> None:
        while ((self.end - at) / self.direction).real < TURN_BEFORE:
            self.start, self.end = self.end, next(self.waypoints)

    def curvature(self, at: complex, heading: float) -> float:
        """How sharply a robot has to turn left to follow the route, in radians a metre."""
        self.advance(at)
        goal = self.start + self.direction * (((at - self.start) / self.direction).real + LOOK_AHEAD)
        bearing = cmath.phase((goal - at) / cmath.rect(1, heading))
        return max(-SHARPEST, min(SHARPEST, 2 * bearing / LOOK_AHEAD))
