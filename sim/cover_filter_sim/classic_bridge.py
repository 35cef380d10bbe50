"""ROS's half of the bridge to Gazebo Classic. It carries the same topics as ros_gz_bridge does for Harmonic."""

import socket
import sys
import threading

import rclpy
from builtin_interfaces.msg import Time
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Image, LaserScan
from std_msgs.msg import Header

from .ros import spin_until_shutdown


def stamp(seconds: float) -> Time:
    return Time(sec=int(seconds), nanosec=int(seconds % 1 * 1e9))


class Bridge:
    def __init__(self, gazebo: socket.socket) -> None:
        self.gazebo = gazebo
        self.node = rclpy.create_node("classic_bridge")
        self.clock = self.node.create_publisher(Clock, "/clock", 10)
        self.images = self.node.create_publisher(Image, "image", 10)
        self.scans = self.node.create_publisher(LaserScan, "scan", 10)
        self.odometry = self.node.create_publisher(Odometry, "odometry", 10)
        self.node.create_subscription(Twist, "cmd_vel", self.forward_velocity, 1)

    def forward_velocity(self, twist: Twist) -> None:
        self.gazebo.send(f"velocity {twist.linear.x} {twist.linear.y} {twist.linear.z}".encode())

    def forward_from_gazebo(self) -> None:
        while packet := self.gazebo.recv(1 << 20):
            line, _, pixels = packet.partition(b"\n")
            kind, seconds, *numbers = line.decode().split()
            header, values = Header(stamp=stamp(float(seconds))), [float(number) for number in numbers]
            if kind == "image":
                width, height = map(int, values)
                image = Image(header=header, width=width, height=height, step=3 * width, encoding="rgb8", data=pixels)
                self.images.publish(image)
            elif kind == "scan":
                self.scans.publish(
                    LaserScan(header=header, range_min=values[0], range_max=values[1], ranges=values[2:])
                )
            else:
                self.forward_pose(header, values)

    def forward_pose(self, header: Header, values: list[float]) -> None:
        odometry = Odometry(header=header)
        position, turn = odometry.pose.pose.position, odometry.pose.pose.orientation
        position.x, position.y, position.z, turn.x, turn.y, turn.z, turn.w = values
        self.clock.publish(Clock(clock=header.stamp))
        self.odometry.publish(odometry)


def main(path: str) -> None:
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as server:
        server.bind(path)
        server.listen()
        gazebo, _ = server.accept()
    rclpy.init()
    bridge = Bridge(gazebo)
    threading.Thread(target=bridge.forward_from_gazebo, daemon=True).start()
    spin_until_shutdown(bridge.node)


if __name__ == "__main__":
    main(sys.argv[1])
