"""Writes ROS 2 bags with `rosbags`, a library that is not ours, for the tests and the benchmark."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

EPOCH = 1_700_000_000
#: Types of a robot's own, which only a bag or `--messages` can tell of.
OWN_TYPES = {"Sighting": "int32 id\nfloat32 range", "Sightings": "std_msgs/Header header\nSighting[] seen"}

STORE = get_typestore(Stores.ROS2_HUMBLE)
for own_name, own_text in OWN_TYPES.items():
    STORE.register(get_types_from_msg(own_text, f"robot_msgs/msg/{own_name}"))


class Event(NamedTuple):
    #: Seconds after EPOCH.
    received: float
    topic: str
    message: Any


def new(name: str, *fields: Any) -> Any:
    return STORE.types[name.replace("/", "/msg/")](*fields)


def nanoseconds(time: float) -> int:
    return EPOCH * 10**9 + round(time * 1e6) * 1000


def stamp(time: float) -> Any:
    return new("builtin_interfaces/Time", *divmod(nanoseconds(time), 10**9))


def header(time: float) -> Any:
    return new("std_msgs/Header", stamp(time), "map")


def pose(x: float, y: float) -> Any:
    return new("geometry_msgs/Pose", new("geometry_msgs/Point", x, y, 0), new("geometry_msgs/Quaternion", 0, 0, 0, 1))


def odometry(time: float, x: float, y: float) -> Any:
    twist = new("geometry_msgs/Twist", *[new("geometry_msgs/Vector3", 0, 0, 0)] * 2)
    placed = new("geometry_msgs/PoseWithCovariance", pose(x, y), np.zeros(36))
    moving = new("geometry_msgs/TwistWithCovariance", twist, np.zeros(36))
    return new("nav_msgs/Odometry", header(time), "base_link", placed, moving)


def sightings(time: float, seen: Iterable[tuple[int, float]]) -> Any:
    return new("robot_msgs/Sightings", header(time), [new("robot_msgs/Sighting", *each) for each in seen])


def image(time: float, pixels: bytes) -> Any:
    data = np.frombuffer(pixels, np.uint8)
    return new("sensor_msgs/Image", header(time), 1, len(pixels), "mono8", 0, len(pixels), data)


def serialised(message: Any) -> bytes:
    return bytes(STORE.serialize_cdr(message, message.__msgtype__))


def write_bag(folder: Path, events: Iterable[Event], storage: str = "mcap", compression: str = "none") -> Path:
    """`storage` is mcap or sqlite3, and `compression` none, file, message or storage. The events keep their order."""
    writer = Writer(folder, version=9, storage_plugin=StoragePlugin[storage.upper()])
    writer.set_compression(CompressionMode[compression.upper()], CompressionFormat.ZSTD)
    connections = {}
    with writer:
        for received, topic, message in events:
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, message.__msgtype__, typestore=STORE)
            writer.write(connections[topic], nanoseconds(received), serialised(message))
    return folder
