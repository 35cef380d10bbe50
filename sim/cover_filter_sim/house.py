"""A description's regions and modes, read with none of the filter's code. Points are complex numbers."""

import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import yaml

FLOOR_HEIGHT = 0.1
LOWEST_FLIGHT = 0.6
FLIGHT_SPACING = 0.3
FAULTS = ("missed", "misread", "spurious")


class TextLoader(yaml.SafeLoader):
    """Keeps every scalar as text, and still merges `<<` keys."""

    yaml_implicit_resolvers: ClassVar[Any] = {"<": yaml.SafeLoader.yaml_implicit_resolvers["<"]}  # type: ignore[misc]


def composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def fields(value: Any) -> dict[str, Any]:
    return {key.lower(): item for key, item in value.items()} if isinstance(value, dict) else {}


def names(value: Any) -> list[str]:
    return [composed(name) for name in (value if isinstance(value, list) else [value]) if name]


def read_description(path: Path) -> dict[str, Any]:
    return fields(yaml.load(path.read_bytes(), TextLoader))


def first_readings(sensor: Any) -> dict[str, str]:
    return {composed(room): names(values)[0] for room, values in fields(sensor)["readings"].items()}


def affected(declared: Any, sensors: list[str]) -> list[str]:
    """A fault is declared for sensors by name, or with `true` for all."""
    if isinstance(declared, str) and declared.lower() == "true":
        return sensors
    return [name for name in names(declared) if name in sensors]


@dataclass(frozen=True)
class Pose:
    seconds: float
    at: complex
    height: float


@dataclass
class Room:
    name: str
    corners: list[complex]
    modes: list[str]

    def depth(self, point: complex) -> float:
        """How far inside the outline the point is; negative outside."""
        is_inside, nearest = False, float("inf")
        for start, end in zip(self.corners, self.corners[1:] + self.corners[:1], strict=True):
            if start == end:
                continue
            along = min(1.0, max(0.0, ((point - start) / (end - start)).real))
            nearest = min(nearest, abs(start + along * (end - start) - point))
            if (start.imag > point.imag) != (end.imag > point.imag):
                share = (point.imag - start.imag) / (end.imag - start.imag)
                is_inside ^= point.real < (start + share * (end - start)).real
        return nearest if is_inside else -nearest


@dataclass
class House:
    rooms: dict[str, Room]
    fallback: list[str]
    #: The height of the robot in each mode. `drive`, or else the first mode, is on the floor.
    heights: dict[str, float]
    #: For each of the `sensors`, its first reading in each room.
    readings: dict[str, dict[str, str]]
    #: Each kind of fault, with each sensor that it is declared for.
    faults: list[tuple[str, str]]
    faults_apart: int

    def room_at(self, point: complex) -> Room:
        return max(self.rooms.values(), key=lambda room: room.depth(point))

    @classmethod
    def read(cls, path: Path) -> "House":
        description = read_description(path)
        environment, faults = fields(description["environment"]), fields(description.get("faults"))
        modes, fallback = names(environment["modes"]), names(environment.get("fallback"))
        rooms = {}
        for name, region in environment["regions"].items():
            corners = [complex(float(x), float(y)) for x, y in fields(region)["outline"]]
            rooms[composed(name)] = Room(composed(name), corners, names(fields(region).get("modes")) or modes)
        grounded = "drive" if "drive" in modes else modes[0]
        flying = [mode for mode in dict.fromkeys(modes + fallback) if mode != grounded]
        heights = {mode: LOWEST_FLIGHT + FLIGHT_SPACING * index for index, mode in enumerate(flying)}

        readings = {
            composed(name): first_readings(sensor) for name, sensor in (description.get("sensors") or {}).items()
        }
        declared = [(kind, sensor) for kind in FAULTS for sensor in affected(faults.get(kind), list(readings))]
        apart = int(faults.get("apart") or 2)
        return cls(rooms, fallback, {grounded: FLOOR_HEIGHT, **heights}, readings, declared, apart)
