"""Descriptions with a `level` sensor: generating them, sending them, and walking a robot through them."""

import math
import random
from pathlib import Path
from typing import Any

import yaml

Description = dict[str, Any]


def campus(rooms: int, seed: int = 1, readings: int = 12) -> Description:
    """Rooms on a grid, joined by a random tree and a few more doors."""
    chance, width = random.Random(seed), math.isqrt(rooms)
    connections = []
    for room in range(1, rooms):
        earlier = [room - 1] * (room % width > 0) + [room - width] * (room >= width)
        chosen = earlier if chance.random() < 0.15 else [chance.choice(earlier)]
        connections += [[f"r{other}", f"r{room}"] for other in chosen]
    modes = [["drive"], ["fly"], ["drive", "fly"]]
    return {
        "environment": {
            "modes": ["drive", "fly"],
            "fallback": "hover",
            "start": ["r0"],
            "regions": {f"r{room}": {"modes": list(chance.choice(modes))} for room in range(rooms)},
            "connections": connections,
        },
        "sensor_model": {
            "kind": "level",
            "readings": {f"r{room}": f"l{chance.randrange(readings)}" for room in range(rooms)},
        },
    }


def read(path: Path) -> Description:
    return dict(yaml.load(path.read_text(), yaml.BaseLoader))


def write(content: Description, path: Path) -> Path:
    path.write_text(
        yaml.dump(
            content, Dumper=getattr(yaml, "CSafeDumper", yaml.SafeDumper), default_flow_style=None, sort_keys=False
        )
    )
    return path


def as_messages(description: Description) -> tuple[Any, Any]:
    from cover_filter import msg  # noqa: PLC0415  The rest of this module works with no ROS.

    environment, sensor = description["environment"], description["sensor_model"]
    ways = [(pair, key == "one_way") for key in ("connections", "one_way") for pair in environment.get(key, [])]

    def crossing(entry: dict[str, Any]) -> Any:
        source, target = entry.get("between") or (entry["from"], entry["to"])
        emits = [entry["emits"]] if isinstance(entry["emits"], str) else entry["emits"]
        return msg.Crossing(source=source, target=target, one_way="between" not in entry, emits=emits)

    return (
        msg.Environment(
            modes=environment["modes"],
            fallback=environment.get("fallback", ""),
            start=environment["start"],
            regions=[
                msg.Region(name=name, modes=region.get("modes", [])) for name, region in environment["regions"].items()
            ],
            connections=[msg.Connection(source=pair[0], target=pair[1], one_way=one_way) for pair, one_way in ways],
        ),
        msg.SensorModel(
            kind=sensor["kind"],
            readings=[msg.Reading(region=name, values=[value]) for name, value in sensor.get("readings", {}).items()],
            crossings=[crossing(entry) for entry in sensor.get("crossings", [])],
        ),
    )


class Robot:
    """Knows where it really is."""

    def __init__(self, description: Description, seed: int = 1) -> None:
        self.environment, self.sensor = description["environment"], description["sensor_model"]
        self.chance, self.region = random.Random(seed), self.environment["start"][0]
        self.exits: dict[str, list[str]] = {name: [] for name in self.environment["regions"]}
        two_way = self.environment["connections"]
        for source, target in two_way + [pair[::-1] for pair in two_way] + self.environment.get("one_way", []):
            self.exits[source].append(target)

    def move(self) -> str:
        """Goes to a random neighbour, and returns what the sensor reports."""
        before, self.region = self.region, self.chance.choice(self.exits[self.region])
        return self.report(before, self.region)

    def report(self, source: str, target: str) -> str:
        old, new = (str(self.sensor["readings"][region]) for region in (source, target))
        return new if self.sensor["kind"] == "level" else "=" if old == new else "+" if float(new) > float(old) else "-"

    def allowed(self) -> list[str]:
        own = self.environment["regions"][self.region].get("modes", self.environment["modes"])
        return [*own, *([self.environment["fallback"]] if "fallback" in self.environment else [])]


class Judge:
    """Follows the belief, so that it accepts the fallback only where no mode is safe."""

    def __init__(self, description: Description) -> None:
        self.map = Robot(description)
        self.belief = set(description["environment"]["start"])

    def accepted(self, symbol: str | None = None) -> set[str]:
        """The right answers after `symbol`."""
        environment = self.map.environment
        if symbol is not None:
            moves = [(source, target) for source in self.belief for target in self.map.exits[source]]
            self.belief = {target for source, target in moves if self.map.report(source, target) == symbol}
        allowed = [set(environment["regions"][region].get("modes", environment["modes"])) for region in self.belief]
        return set.intersection(*allowed) or {environment["fallback"]}
