"""Takes the robot from room to room at random, at the height that the filter's mode says."""

import argparse
import random
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import rclpy
from cover_filter.msg import Mode
from geometry_msgs.msg import Twist, Vector3
from nav_msgs.msg import Odometry
from rclpy.duration import Duration
from rclpy.event_handler import SubscriptionEventCallbacks
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.utilities import remove_ros_args

from .house import House
from .ros import in_body_frame, pose_of, spin_until_shutdown

SPEED = 1.5
CLIMB_RATE = 1.5
#: In metres. The robot keeps square to a doorway this far before and after it.
APPROACH = 0.7
ARRIVED = 0.15
#: In seconds. A node that says nothing for this long counts as dead.
DEADLINE = 1.0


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
    def __init__(self, house: House, route: Iterator[complex]) -> None:
        self.heights, self.route, self.goal = house.heights, route, next(route, None)
        self.fallback = house.fallback[0] if house.fallback else ""
        self.mode = ""
        self.has_set_off = False
        self.node = rclpy.create_node("patrol")
        self.velocity = self.node.create_publisher(Twist, "cmd_vel", 1)
        self.node.create_subscription(Odometry, "odometry", self.steer, 1)

        watched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL, deadline=Duration(seconds=DEADLINE))
        events = SubscriptionEventCallbacks(deadline=self.fall_back)
        self.node.create_subscription(Mode, "current_mode", self.take_mode, watched, event_callbacks=events)

    def take_mode(self, message: Mode) -> None:
        self.mode = message.mode
        # A robot that moved before the node tracked would be lost from the start.
        self.has_set_off |= message.tracking

    def fall_back(self, _missed_deadline: object) -> None:
        self.mode = self.fallback

    def steer(self, odometry: Odometry) -> None:
        pose = pose_of(odometry)
        # With no safe mode, the robot stays as it is.
        climb = self.heights.get(self.mode, pose.height) - pose.height
        is_in_mode = self.mode in self.heights and abs(climb) < 0.08
        ahead = 0j
        if self.goal is not None and abs(self.goal - pose.at) < ARRIVED:
            self.goal = next(self.route, None)
        elif self.goal is not None and self.has_set_off and is_in_mode:
            ahead = (self.goal - pose.at) * min(SPEED / abs(self.goal - pose.at), 6.0)
        upwards = max(-CLIMB_RATE, min(CLIMB_RATE, 6.0 * climb))
        in_world = Vector3(x=ahead.real, y=ahead.imag, z=upwards)
        self.velocity.publish(Twist(linear=in_body_frame(in_world, odometry.pose.pose.orientation)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("description", type=Path)
    parser.add_argument("world", type=Path, help="what cover-filter exports from the description")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args(remove_ros_args()[1:])
    rclpy.init()
    patrol = Patrol(House.read(arguments.description), waypoints(arguments.world, arguments.seed))
    spin_until_shutdown(patrol.node)


if __name__ == "__main__":
    main()
