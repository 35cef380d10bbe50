"""Small aids for rclpy."""

import contextlib

import rclpy
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile

from .house import Pose

LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def spin_until_shutdown(node: Node) -> None:
    with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(node)


def pose_of(odometry: Odometry) -> Pose:
    stamp, position = odometry.header.stamp, odometry.pose.pose.position
    return Pose(stamp.sec + stamp.nanosec / 1e9, complex(position.x, position.y), position.z)
