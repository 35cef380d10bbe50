"""Carries the topics of ros_gz_bridge's configuration between a paused Gazebo and ROS, and steps Gazebo.

The world moves on to the next true pose only when a command has answered the last one. So a busy machine makes a run
longer, and never lets the robot travel blind. From SIGUSR1 to SIGUSR2, it is also never faster than real time.
"""

import argparse
import array
import math
import os
import pickle
import queue
import signal
import subprocess
import threading
import time
from pathlib import Path
from typing import IO, Any, cast
from xml.etree import ElementTree

import rclpy
import yaml
from geometry_msgs.msg import Point, Quaternion, Twist
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Image, LaserScan

TRUE_POSE, CLOCK = "/odometry", "/clock"
#: In seconds. A pose is sent again after this long, since the controller may not have been there to hear it.
REPEAT_AFTER = 0.25
ROS_TYPES = {
    "geometry_msgs/msg/Twist": Twist,
    "nav_msgs/msg/Odometry": Odometry,
    "rosgraph_msgs/msg/Clock": Clock,
    "sensor_msgs/msg/Image": Image,
    "sensor_msgs/msg/LaserScan": LaserScan,
}


def ros_message(kind: Any, nanoseconds: int, fields: dict[str, Any]) -> Any:
    if kind is Odometry:
        message = Odometry()
        message.pose.pose.position, message.pose.pose.orientation = Point(**fields["at"]), Quaternion(**fields["turn"])
    elif kind is Image:
        # rclpy would check any other sequence byte by byte.
        pixels = array.array("B", fields.pop("data"))
        message = Image(**fields)
        message.data = pixels
    else:
        message = kind(**fields)
    message.header.stamp = Time(nanoseconds=nanoseconds).to_msg()
    return message


class Client:
    """One process of gz_client.py."""

    def __init__(self, python: Path, *arguments: str) -> None:
        # ROS's libraries must not come before those of that Python.
        environment = {name: value for name, value in os.environ.items() if name.startswith("GZ_") or name == "HOME"}
        command: list[str | Path] = [python, "-I", Path(__file__).with_name("gz_client.py"), *arguments]
        guarded = ["setpriv", "--pdeathsig", "KILL", *command]
        process = subprocess.Popen(guarded, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.input, self.output = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)


class Bridge:
    def __init__(self, python: Path, topics: list[dict[str, str]], world: ElementTree.Element) -> None:
        self.node, self.executor = rclpy.create_node("bridge"), SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.poses: queue.SimpleQueue[tuple[int, Odometry]] = queue.SimpleQueue()
        self.velocity, self.is_answered = Twist(), False
        self.is_in_real_time = False

        step = float(world.findtext("physics/max_step_size", ""))
        between_poses = 1 / float(world.findtext(".//plugin[odom_topic='odometry']/odom_publish_frequency", ""))
        self.steps_to_a_pose = math.ceil(round(between_poses / step, 6))
        #: In nanoseconds.
        self.period = round(self.steps_to_a_pose * step * 1e9)

        self.publishers, heard = {}, []
        for topic in topics:
            name, kind = topic["gz_topic_name"], ROS_TYPES[topic["ros_type_name"]]
            if topic["direction"] == "ROS_TO_GZ":
                self.node.create_subscription(kind, topic["ros_topic_name"], self.take_velocity, 1)
                self.commander = Client(python, "command", world.attrib["name"], name)
                continue
            self.publishers[name] = self.node.create_publisher(kind, topic["ros_topic_name"], 100)
            # Gazebo tells the time hundreds of times a second, even while paused. The stamps of the poses will do.
            if name != CLOCK:
                heard += [name, topic["gz_type_name"]]
        threading.Thread(target=self.forward, args=[Client(python, "listen", *heard)], daemon=True).start()

    def take_velocity(self, velocity: Twist) -> None:
        self.velocity, self.is_answered = velocity, True

    def forward(self, listener: Client) -> None:
        while True:
            topic, nanoseconds, fields = pickle.load(listener.output)
            message = ros_message(self.publishers[topic].msg_type, nanoseconds, fields)
            if topic == TRUE_POSE:
                self.poses.put((nanoseconds, message))
            else:
                self.publishers[topic].publish(message)

    def run(self) -> None:
        simulated, due = 0, 0.0
        while self.poses.empty():
            simulated += self.step()
            time.sleep(REPEAT_AFTER)

        while True:
            nanoseconds, pose = self.poses.get()
            self.ask_for_velocity(pose)
            if self.is_in_real_time:
                due = max(due + self.period / 1e9, time.monotonic() - self.period / 1e9)
                time.sleep(max(0.0, due - time.monotonic()))
            # More poses are on their way only at the start.
            if nanoseconds > simulated - self.period:
                simulated += self.step()

    def ask_for_velocity(self, pose: Odometry) -> None:
        # What has come by now answers an earlier pose.
        self.executor.spin_once(timeout_sec=0)
        self.is_answered = False
        while not self.is_answered:
            self.publishers[CLOCK].publish(Clock(clock=pose.header.stamp))
            self.publishers[TRUE_POSE].publish(pose)
            self.executor.spin_once(timeout_sec=REPEAT_AFTER)

    def step(self) -> int:
        """Returns the nanoseconds by which the world moves on."""
        parts = [{"x": part.x, "y": part.y, "z": part.z} for part in (self.velocity.linear, self.velocity.angular)]
        pickle.dump((*parts, self.steps_to_a_pose), self.commander.input)
        self.commander.input.flush()
        if not self.commander.output.read(1):
            raise SystemExit("Gazebo's half of the bridge has ended")
        return self.period


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help="one that has Gazebo's bindings")
    parser.add_argument("topics", type=Path, help="the configuration of ros_gz_bridge")
    parser.add_argument("world", type=Path, help="what Gazebo has loaded")
    arguments = parser.parse_args()

    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    (world,) = ElementTree.parse(arguments.world).iterfind("world")
    bridge = Bridge(arguments.python, yaml.safe_load(arguments.topics.read_bytes()), world)
    signal.signal(signal.SIGUSR1, lambda *_: setattr(bridge, "is_in_real_time", True))
    signal.signal(signal.SIGUSR2, lambda *_: setattr(bridge, "is_in_real_time", False))
    bridge.run()


if __name__ == "__main__":
    main()
