"""Small aids for rclpy."""

import contextlib

import rclpy
from geometry_msgs.msg import Quaternion, Vector3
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


def in_body_frame(vector: Vector3, orientation: Quaternion) -> Vector3:
    """A `vector` of the world, along the axes of a body with that `orientation`."""
    x, y, z, w = orientation.x, orientation.y, orientation.z, orientation.w
    axes = [
        (1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)),
        (2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)),
        (2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)),
    ]
    forward, left, up = (axis[0] * vector.x + axis[1] * vector.y + axis[2] * vector.z for axis in axes)
    return Vector3(x=forward, y=left, z=up)
