"""The client of scripts/demo."""

import subprocess
import sys
import time
from collections.abc import Callable

import rclpy
from cover_filter.msg import Mode, Observation, Status
from rclpy.qos import DurabilityPolicy, QoSProfile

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


def main() -> None:
    rclpy.init()
    server = subprocess.Popen(["cover_filter_node", "--ros-args", "-p", "description_file:=config/drone_house.yaml"])
    try:
        tour(server)
    finally:
        server.terminate()
        server.wait()


if __name__ == "__main__":
    main()
