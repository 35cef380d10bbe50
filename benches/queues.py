"""Counts how many messages a deep, latched queue really keeps for a subscriber that comes late."""

import argparse
import os
import time

import rclpy
from rclpy.qos import DurabilityPolicy, HistoryPolicy, QoSProfile
from std_msgs.msg import UInt32

#: In seconds. Silence for this long means that no more will come.
PATIENCE = 10


def count_kept(messages: int, history: HistoryPolicy, depth: int) -> int:
    node = rclpy.create_node(f"queues_{os.getpid()}")
    qos = QoSProfile(history=history, depth=depth, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    publisher = node.create_publisher(UInt32, "~/numbers", qos)
    for number in range(messages):
        publisher.publish(UInt32(data=number))

    heard: list[UInt32] = []
    node.create_subscription(UInt32, "~/numbers", heard.append, qos)
    last_heard = time.monotonic()
    while len(heard) < messages and time.monotonic() - last_heard < PATIENCE:
        before = len(heard)
        rclpy.spin_once(node, timeout_sec=0.1)
        if len(heard) > before:
            last_heard = time.monotonic()
    return len(heard)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--messages", type=int, default=70_000)
    parser.add_argument("--history", choices=["keep_last", "keep_all"], default="keep_last")
    parser.add_argument("--depth", type=int, default=65_536)
    arguments = parser.parse_args()
    rclpy.init()
    kept = count_kept(arguments.messages, HistoryPolicy[arguments.history.upper()], arguments.depth)
    print(f"of {arguments.messages} messages, the queue kept {kept}")


if __name__ == "__main__":
    main()
