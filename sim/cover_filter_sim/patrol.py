"""Takes the robot from room to room at random, at the height that the filter's mode says."""

import argparse
import random
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import rclpy
from geometry_msgs.msg import Twist, Vector3
from nav_msgs.msg import Odometry
from rclpy.utilities import remove_ros_args
from std_msgs.msg import String

from .house import House, Pose
from .ros import LATCHED, pose_of, spin_until_shutdown

SPEED = 1.5
CLIMB_RATE = 1.5
#: In metres. The robot keeps square to a doorway this far before and after it.
APPROACH = 0.7
ARRIVED = 0.15
#: In seconds, for the observer to settle on the first floor.
WARM_UP = 1.5


def waypoints(world: Path, seed: int) -> Iterator[complex]:
    """An endless walk, unless a one-way door leads to a dead end. Less visited rooms are more likely."""
    root = ElementTree.parse(world)

    def elements(tag: str) -> list[dict[str, str]]:
        return [element.attrib for element in root.iterfind(f"world/{{urn:cover_filter}}{tag}")]

    def point(text: str) -> complex:
        return complex(*map(float, text.split()))

    centres = {region["name"]: point(region["centre"]) for region in elements("region")}
    exits: dict[str, list[tuple[str, complex, complex]]] = {name: [] for name in centres}
    for door in elements("doorway"):
        exits[door["from"]].append((door["to"], point(door["centre"]), point(door["through"])))
        if door["both_ways"] == "true":
            exits[door["to"]].append((door["from"], point(door["centre"]), -point(door["through"])))
    chance, room, visits = random.Random(seed), elements("start")[0]["region"], dict.fromkeys(centres, 1)
    while exits[room]:
        visits[room] += 1
        ((room, centre, through),) = chance.choices(exits[room], [visits[to] ** -2 for to, _, _ in exits[room]])
        yield from (centre - APPROACH * through, centre + APPROACH * through, centres[room])


class Patrol:
    def __init__(self, heights: dict[str, float], route: Iterator[complex]) -> None:
        self.heights, self.route, self.goal = heights, route, next(route, None)
        self.mode = ""
        self.sets_off_at: float | None = None
        self.node = rclpy.create_node("patrol")
        self.velocity = self.node.create_publisher(Twist, "cmd_vel", 1)
        self.node.create_subscription(String, "mode_text", self.take_mode, LATCHED)
        self.node.create_subscription(Odometry, "odometry", self.steer, 1)

    def take_mode(self, message: String) -> None:
        self.mode = message.data

    def is_ready(self, pose: Pose) -> bool:
        if self.sets_off_at is None and self.mode and self.node.count_publishers("observation") > 0:
            self.sets_off_at = pose.seconds + WARM_UP
        return self.sets_off_at is not None and pose.seconds >= self.sets_off_at

    def steer(self, odometry: Odometry) -> None:
        pose = pose_of(odometry)
        # With no safe mode, the robot stays as it is.
        climb = self.heights.get(self.mode, pose.height) - pose.height
        ahead = 0j
        if self.goal is not None and abs(self.goal - pose.at) < ARRIVED:
            self.goal = next(self.route, None)
        elif self.goal is not None and self.is_ready(pose) and self.mode in self.heights and abs(climb) < 0.08:
            ahead = (self.goal - pose.at) * min(SPEED / abs(self.goal - pose.at), 6.0)
        upwards = max(-CLIMB_RATE, min(CLIMB_RATE, 6.0 * climb))
        self.velocity.publish(Twist(linear=Vector3(x=ahead.real, y=ahead.imag, z=upwards)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("description", type=Path)
    parser.add_argument("world", type=Path, help="what cover-filter exports from the description")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args(remove_ros_args()[1:])
    rclpy.init()
    patrol = Patrol(House.read(arguments.description).heights, waypoints(arguments.world, arguments.seed))
    spin_until_shutdown(patrol.node)


if __name__ == "__main__":
    main()
