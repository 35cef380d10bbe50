"""Gazebo's half of the bridge. It runs under the Python that has Gazebo's bindings, and imports nothing of ours.

`listen TOPIC TYPE...` pickles each message to standard output, as its topic, its stamp and its fields.
`command WORLD TOPIC` unpickles a velocity and a number of steps at a time, and writes a byte when Gazebo has both.
They are two processes, since a request is unreliable in one that also subscribes.
"""

import pickle
import sys
import threading
from functools import partial
from typing import Any

from gz.msgs11 import image_pb2
from gz.msgs11.boolean_pb2 import Boolean
from gz.msgs11.laserscan_pb2 import LaserScan
from gz.msgs11.odometry_pb2 import Odometry
from gz.msgs11.twist_pb2 import Twist
from gz.msgs11.world_control_pb2 import WorldControl
from gz.transport14 import Node

ENCODINGS = {image_pb2.L_INT8: "mono8", image_pb2.RGB_INT8: "rgb8"}
#: In milliseconds.
FIRST_ANSWER_WITHIN = 500
ANSWER_WITHIN = 60_000


def image_fields(image: Any) -> dict[str, Any]:
    encoding = ENCODINGS[image.pixel_format_type]
    return {"width": image.width, "height": image.height, "step": image.step, "encoding": encoding, "data": image.data}


def scan_fields(scan: Any) -> dict[str, Any]:
    return {"range_min": scan.range_min, "range_max": scan.range_max, "ranges": list(scan.ranges)}


def odometry_fields(odometry: Any) -> dict[str, Any]:
    at, turn = odometry.pose.position, odometry.pose.orientation
    return {"at": {"x": at.x, "y": at.y, "z": at.z}, "turn": {"x": turn.x, "y": turn.y, "z": turn.z, "w": turn.w}}


READERS = {
    "gz.msgs.Image": (image_pb2.Image, image_fields),
    "gz.msgs.LaserScan": (LaserScan, scan_fields),
    "gz.msgs.Odometry": (Odometry, odometry_fields),
}


def listen(*topics_and_types: str) -> None:
    node, output = Node(), threading.Lock()

    def pass_on(topic: str, fields_of: Any, message: Any) -> None:
        stamp = message.header.stamp
        with output:
            pickle.dump((topic, stamp.sec * 10**9 + stamp.nsec, fields_of(message)), sys.stdout.buffer)
            sys.stdout.buffer.flush()

    for topic, name in zip(topics_and_types[::2], topics_and_types[1::2], strict=True):
        kind, fields_of = READERS[name]
        node.subscribe(kind, topic, partial(pass_on, topic, fields_of))
    # The input ends with the other half.
    sys.stdin.read()


def command(world: str, topic: str) -> None:
    node = Node()
    velocities = node.advertise(topic, Twist)

    def step(count: int, milliseconds: int) -> bool:
        request = WorldControl(pause=True, multi_step=count)
        return bool(node.request(f"/world/{world}/control", request, WorldControl, Boolean, milliseconds)[0])

    while not step(0, FIRST_ANSWER_WITHIN):
        pass
    while True:
        linear, angular, count = pickle.load(sys.stdin.buffer)
        velocities.publish(Twist(linear=linear, angular=angular))
        if not step(count, ANSWER_WITHIN):
            sys.exit("Gazebo does not answer")
        sys.stdout.buffer.write(b".")
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    (listen if sys.argv[1] == "listen" else command)(*sys.argv[2:])
