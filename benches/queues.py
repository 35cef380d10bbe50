"""Measures how many messages the deep queue of a publisher or of a subscription really keeps."""

import argparse
import os

import rclpy
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, HistoryPolicy, QoSProfile
from std_msgs.msg import UInt32


def kept_by_publisher(node: Node, qos: QoSProfile, messages: int) -> int:
    """The first message that a late subscriber is sent is the oldest that was kept."""
    publisher = node.create_publisher(UInt32, "~/numbers", qos)
    for number in range(messages):
        publisher.publish(UInt32(data=number))

    heard: list[UInt32] = []
    node.create_subscription(UInt32, "~/numbers", heard.append, qos)
    while not heard:
        rclpy.spin_once(node)
    return messages - int(heard[0].data)


def kept_by_subscription(node: Node, qos: QoSProfile, messages: int) -> int:
    """The publisher keeps only its latest message, so it cannot send again what the subscription had no room for."""
    heard: list[UInt32] = []
    node.create_subscription(UInt32, "~/numbers", heard.append, qos)
    publisher = node.create_publisher(UInt32, "~/numbers", QoSProfile(depth=1, durability=qos.durability))
    for number in range(messages):
        publisher.publish(UInt32(data=number))

    # The executor also wakes for other reasons, so one idle turn does not mean that the queue is empty.
    idle_turns = 0
    while idle_turns < 5:
        before = len(heard)
        rclpy.spin_once(node, timeout_sec=0.1)
        idle_turns = idle_turns + 1 if len(heard) == before else 0
    return len(heard)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("queue", choices=["publisher", "subscription"])
    parser.add_argument("--messages", type=int, default=20_000)
    parser.add_argument("--history", choices=["keep_last", "keep_all"], default="keep_last")
    parser.add_argument("--depth", type=int, default=65_536)
    arguments = parser.parse_args()

    rclpy.init()
    node = rclpy.create_node(f"queues_{os.getpid()}")
    history = HistoryPolicy[arguments.history.upper()]
    qos = QoSProfile(history=history, depth=arguments.depth, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    measure = kept_by_publisher if arguments.queue == "publisher" else kept_by_subscription
    print(f"of {arguments.messages} messages, the {arguments.queue} kept {measure(node, qos, arguments.messages)}")


if __name__ == "__main__":
    main()
