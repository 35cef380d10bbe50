"""Stands between Gazebo and the observer, and falsifies the samples that the saboteur says."""

from functools import partial
from pathlib import Path
from typing import Any

import yaml
from nav_msgs.msg import Odometry
from rclpy.node import Node
from sensor_msgs.msg import Image, LaserScan

from .faults import Saboteur
from .house import TextLoader, composed
from .ros import pose_of

#: The patrol's odometry goes this way too. Gazebo waits for the patrol, and so for a relay that has fallen behind.
TOPICS = {"image": Image, "scan": LaserScan, "odometry": Odometry}
REMAPPINGS = [word for topic in TOPICS for word in ("-r", f"{topic}:=relayed/{topic}")]


def typical_values(sensor: dict[str, Any]) -> dict[str, float]:
    """A value inside each band of one of the observer's sensors."""
    thresholds = [float(threshold) for threshold in sensor["thresholds"]]
    edges = [0.0, *thresholds, 1.4 * thresholds[-1]]
    return {composed(level): (edges[band] + edges[band + 1]) / 2 for band, level in enumerate(sensor["levels"])}


class Relay:
    def __init__(self, node: Node, saboteur: Saboteur, observer_parameters: Path) -> None:
        self.saboteur = saboteur
        self.publishers = {topic: node.create_publisher(kind, f"relayed/{topic}", 10) for topic, kind in TOPICS.items()}
        node.create_subscription(Odometry, "odometry", self.pass_pose, 10)

        parameters = yaml.load(observer_parameters.read_bytes(), TextLoader)["/**"]["ros__parameters"]
        for name in parameters["sensors"]:
            topic = parameters[name]["topic"]
            callback = partial(self.pass_sample, composed(name), topic, typical_values(parameters[name]))
            node.create_subscription(TOPICS[topic], topic, callback, 10)

    def pass_pose(self, odometry: Odometry) -> None:
        self.saboteur.watch(pose_of(odometry))
        self.publishers["odometry"].publish(odometry)

    def pass_sample(self, sensor: str, topic: str, values: dict[str, float], sample: Image | LaserScan) -> None:
        level = self.saboteur.forced.get(sensor)
        if level is not None and isinstance(sample, Image):
            sample.data = bytes([min(255, round(values[level]))]) * len(sample.data)
        elif level is not None:
            sample.ranges = [min(values[level], sample.range_max)] * len(sample.ranges)
        self.publishers[topic].publish(sample)
