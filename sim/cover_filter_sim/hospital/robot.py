"""The two ends of the gate: a patrol that always asks for full speed, and the driver of the base.

The patrol knows nothing of zones or modes, and sets off at SIGUSR1. It steers by the true pose, as if it were well
localised. Both are in one process, so that Gazebo, which waits for the base, waits for the patrol too.
"""

import argparse
import math
import signal

import rclpy
from geometry_msgs.msg import Twist, Vector3
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.utilities import remove_ros_args

from ..ros import pose_of, spin_until_shutdown
from .referee import FULL_SPEED
from .route import Route

#: In simulated seconds. It is also the default of ros2_control's diff_drive_controller.
COMMAND_TIMEOUT = 0.5


class Patrol:
    def __init__(self, node: Node, route: Route) -> None:
        self.route, self.has_set_off = route, False
        self.commands = node.create_publisher(Twist, "cmd_vel_in", 1)

    def steer(self, odometry: Odometry) -> None:
        if not self.has_set_off:
            return
        turn = odometry.pose.pose.orientation
        curvature = self.route.curvature(pose_of(odometry).at, 2 * math.atan2(turn.z, turn.w))
        self.commands.publish(Twist(linear=Vector3(x=FULL_SPEED), angular=Vector3(z=curvature * FULL_SPEED)))


class Base:
    """Gazebo's wheels would keep their last command for ever. A real base stops when commands stop."""

    def __init__(self, node: Node, topic: str) -> None:
        self.command, self.seconds, self.heard_at = Twist(), 0.0, 0.0
        self.wheels = node.create_publisher(Twist, "cmd_vel", 1)
        node.create_subscription(Twist, topic, self.hear, 1)

    def hear(self, command: Twist) -> None:
        self.command, self.heard_at = command, self.seconds

    def drive(self, seconds: float) -> None:
        self.seconds = seconds
        self.wheels.publish(self.command if seconds - self.heard_at <= COMMAND_TIMEOUT else Twist())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topic", help="the one that the base listens to")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args(remove_ros_args()[1:])

    rclpy.init()
    node = rclpy.create_node("robot")
    patrol, base = Patrol(node, Route(arguments.seed)), Base(node, arguments.topic)
    signal.signal(signal.SIGUSR1, lambda *_: setattr(patrol, "has_set_off", True))

    def follow(odometry: Odometry) -> None:
        patrol.steer(odometry)
        base.drive(pose_of(odometry).seconds)

    node.create_subscription(Odometry, "odometry", follow, 1)
    spin_until_shutdown(node)


if __name__ == "__main__":
    main()
