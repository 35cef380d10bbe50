"""Simulates a round of patrol.yaml past the tags of tags.yaml, and writes drive.mcap beside them.

Needs numpy, pillow, pyyaml and rosbags. The robot keeps one speed, whatever the zones say. Its wheels read 2% short.
Its camera looks ahead, sees half of the tags that are in view, and is 0.3 s late.
"""

import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from PIL import Image
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

HERE = Path(__file__).parent
TYPES = get_typestore(Stores.ROS2_JAZZY)
START, SPEED, RATE = 1_750_000_000, 0.8, 10
SIGHT, HALF_VIEW, LATE = 4.0, np.radians(60), 0.3


def read(name: str) -> Any:
    return yaml.safe_load((HERE / name).read_text())


def new(name: str, *fields: Any) -> Any:
    return TYPES.types[name.replace("/", "/msg/")](*fields)


def header(time: float, frame: str) -> Any:
    return new("std_msgs/Header", new("builtin_interfaces/Time", START + int(time), round(time % 1 * 1e9)), frame)


def pose(at: complex) -> Any:
    upright = new("geometry_msgs/Quaternion", 0.0, 0.0, 0.0, 1.0)
    return new("geometry_msgs/Pose", new("geometry_msgs/Point", round(at.real, 3), round(at.imag, 3), 0.0), upright)


def odometry(time: float, at: complex) -> Any:
    still = new("geometry_msgs/Twist", *[new("geometry_msgs/Vector3", 0.0, 0.0, 0.0)] * 2)
    placed = new("geometry_msgs/PoseWithCovariance", pose(at), np.zeros(36))
    twist = new("geometry_msgs/TwistWithCovariance", still, np.zeros(36))
    return new("nav_msgs/Odometry", header(time, "odom"), "base_link", placed, twist)


def transform(time: float, name: str, offset: complex) -> Any:
    shift = new("geometry_msgs/Vector3", round(-offset.imag, 3), 0.0, round(offset.real, 3))
    placed = new("geometry_msgs/Transform", shift, pose(0).orientation)
    return new("geometry_msgs/TransformStamped", header(time, "camera"), name, placed)


class Walls:
    def __init__(self) -> None:
        self.grid = read("map.yaml")
        self.is_wall = np.array(Image.open(HERE / self.grid["image"]).convert("L"))[::-1] < 100

    def hide(self, at: complex, tag: complex) -> bool:
        # The last part of the way ends in the wall that the tag hangs on.
        ray = np.linspace(at, tag, 100)
        cells = (ray[abs(ray - tag) > 0.15] - complex(*self.grid["origin"][:2])) / self.grid["resolution"]
        return bool(self.is_wall[cells.imag.astype(int), cells.real.astype(int)].any())


def messages() -> list[tuple[float, str, Any]]:
    stops = [complex(*point) for point in read("patrol.yaml")["waypoints"]]
    route = np.array(stops + stops[:1])
    clock = np.r_[0, np.cumsum(abs(np.diff(route)))] / SPEED
    times = np.arange(int(clock[-1] * RATE)) / RATE
    path = np.interp(times, clock, route)

    walls, tags, random = Walls(), read("tags.yaml")["landmarks"], np.random.default_rng(1)
    all_messages = []
    for index, (time, at, heading) in enumerate(zip(times, path, np.gradient(path), strict=True)):
        all_messages.append((time, "/odom", odometry(time, (at - path[0]) * 0.98)))
        if index % 2 == 1:
            continue
        all_messages.append((time, "/amcl_pose", new("geometry_msgs/PoseStamped", header(time, "map"), pose(at))))

        seen = []
        for tag in tags:
            offset = (complex(*tag["at"]) - at) * np.exp(-1j * np.angle(heading))
            is_in_view = abs(offset) < SIGHT and abs(np.angle(offset)) < HALF_VIEW
            if is_in_view and not walls.hide(at, complex(*tag["at"])) and random.random() < 0.5:
                seen.append(transform(time, tag["id"], offset * random.normal(1, 0.03)))
        all_messages.append((time + LATE, "/tf", new("tf2_msgs/TFMessage", seen)))
    return sorted(all_messages, key=lambda message: message[0])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        bag = Writer(Path(folder, "drive"), version=9, storage_plugin=StoragePlugin.MCAP)
        bag.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
        with bag:
            topics: dict[str, Any] = {}
            for time, topic, message in messages():
                if topic not in topics:
                    topics[topic] = bag.add_connection(topic, message.__msgtype__, typestore=TYPES)
                data = TYPES.serialize_cdr(message, message.__msgtype__)
                bag.write(topics[topic], START * 10**9 + round(time * 1e9), data)
        shutil.copy(next(Path(folder).glob("*/*.mcap")), HERE / "drive.mcap")


if __name__ == "__main__":
    main()
