"""The client of scripts/demo, and the test that `colcon test` runs. It fails if a mode is forbidden."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import rclpy
import yaml
from ament_index_python.packages import get_package_prefix
from cover_filter.msg import Mode, Observation, Status
from rclpy.qos import DurabilityPolicy, QoSProfile

HOUSE = Path("config/drone_house.yaml")
#: What the light sensor reports, and the room that the robot has then entered.
TOUR = [
    ("-", "living_room"),
    ("-", "bedroom"),
    ("+", "living_room"),
    ("=", "kitchen"),
    ("-", "pantry"),
    ("+", "kitchen"),
    ("+", "back_yard"),
]


def check(room: str, mode: Mode) -> None:
    environment = yaml.safe_load(HOUSE.read_text())["environment"]
    allowed = environment["regions"][room].get("modes", environment["modes"])
    if not mode.tracking or mode.mode not in allowed:
        sys.exit(f"demo: {room} allows {allowed}, and the node said {mode}")


def tour(server: subprocess.Popen[bytes]) -> None:
    node = rclpy.create_node("demo")
    modes: list[Mode] = []
    statuses: list[Status] = []
    latched = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    node.create_subscription(Mode, "mode", modes.append, latched)
    node.create_subscription(Status, "cover_filter/status", statuses.append, latched)
    sensor = node.create_publisher(Observation, "observation", 10)

    def wait_for(what: str, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + 30
        while not condition():
            if server.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"demo: the node gave no {what}")
            rclpy.spin_once(node, timeout_sec=0.05)

    wait_for("minimal filter", lambda: statuses and statuses[-1].optimal and modes and sensor.get_subscription_count())
    print(f"The drone house: {statuses[-1].naive_states} to {statuses[-1].states} states, proved minimal.\n")
    row = "{:<13}{:<13}{}".format
    print(row("observation", "room", "mode"))
    print(row("", "front_yard", modes[-1].mode))
    for sequence, (symbol, room) in enumerate(TOUR, start=1):
        sensor.publish(Observation(symbol=symbol, sequence=sequence))
        wait_for("mode", lambda taken=sequence: modes[-1].observations == taken)  # type: ignore[misc]
        print(row(symbol, room, modes[-1].mode))
        check(room, modes[-1])


def main() -> None:
    rclpy.init()
    program = Path(get_package_prefix("cover_filter")) / "lib/cover_filter/cover_filter_node"
    server = subprocess.Popen([program, "--ros-args", "-p", f"description_file:={HOUSE}"])
    try:
        tour(server)
    finally:
        server.terminate()
        server.wait()


if __name__ == "__main__":
    main()
