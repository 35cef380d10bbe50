"""Records a run as a ROS 2 bag, in simulated time."""

from functools import partial
from itertools import dropwhile
from pathlib import Path
from typing import Any

from ament_index_python.packages import get_package_share_path
from cover_filter.msg import Mode
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.serialization import serialize_message
from rclpy.time import Time
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from tf2_msgs.msg import TFMessage

TOPICS = {
    "/odom": (Odometry, "nav_msgs/msg/Odometry"),
    "/tf": (TFMessage, "tf2_msgs/msg/TFMessage"),
    "/odometry": (Odometry, "nav_msgs/msg/Odometry"),
    "/current_mode": (Mode, "cover_filter/msg/Mode"),
}
#: In nanoseconds: what keeps the messages of one instant in their order.
APART = 1000


def has_sighting_before(message: Any, time: Time) -> bool:
    return any(Time.from_msg(seen.header.stamp) < time for seen in getattr(message, "transforms", []))


class Recorder:
    def __init__(self, node: Node) -> None:
        #: For each topic, its messages with the wall time at which each was sent.
        self.heard: dict[str, list[tuple[int, Any]]] = {topic: [] for topic in TOPICS}
        for topic, (kind, _) in TOPICS.items():
            node.create_subscription(kind, topic, partial(self.hear, topic), 1000)

    def hear(self, topic: str, message: Any, info: dict[str, Any]) -> None:
        self.heard[topic].append((info["source_timestamp"], message))

    def in_order(self) -> list[tuple[int, str, Any]]:
        """Each message with its simulated time in nanoseconds, in the order of sending, however late it was heard."""
        sent = [(wall, topic, message) for topic, heard in self.heard.items() for wall, message in heard]
        now, timed = 0, []
        for _, topic, message in sorted(sent, key=lambda each: each[0]):
            stamp = Time.from_msg(message.header.stamp).nanoseconds if isinstance(message, Odometry) else 0
            now = max(now + APART, stamp)
            timed.append((now, topic, message))

        # A replay could not place what is older than the first odometry.
        first = Time.from_msg(self.heard["/odom"][0][1].header.stamp)
        since_then = dropwhile(lambda each: each[1] != "/odom", timed)
        return [each for each in since_then if not has_sighting_before(each[2], first)]

    def write(self, folder: Path) -> None:
        types = get_typestore(Stores.ROS2_JAZZY)
        definition = (get_package_share_path("cover_filter") / "msg/Mode.msg").read_text()
        types.register(get_types_from_msg(definition, "cover_filter/msg/Mode"))

        bag = Writer(folder, version=8, storage_plugin=StoragePlugin.MCAP)
        bag.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
        with bag:
            topics = {topic: bag.add_connection(topic, name, typestore=types) for topic, (_, name) in TOPICS.items()}
            for nanoseconds, topic, message in self.in_order():
                bag.write(topics[topic], nanoseconds, serialize_message(message))
