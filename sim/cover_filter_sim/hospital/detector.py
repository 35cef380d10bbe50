"""Finds AprilTags in the camera's images with the AprilTag 3 library, and sends them on `tf` as apriltag_ros does.

After SIGUSR1 the lens is covered: the images go on coming, and are dark.
"""

import argparse
import math
import signal
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pupil_apriltags
import rclpy
from geometry_msgs.msg import TransformStamped, Vector3
from rclpy.utilities import remove_ros_args
from sensor_msgs.msg import Image
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

from ..ros import spin_until_shutdown

FAMILY = "tag36h11"
#: Each pixel is off by up to this many grey levels, either way. Gazebo's own noise is far weaker than it is told to be.
NOISE = 2


class Detector:
    def __init__(self, world: Path, seed: int) -> None:
        """Of the `world` it reads only what a user would tell a detector: the lens, and the size of the tags."""
        root = ElementTree.parse(world)
        self.field_of_view = float(root.findtext(".//horizontal_fov", ""))
        self.tag_size = float(next(root.iterfind(".//{urn:cover_filter}landmark")).attrib["size"])
        self.library = pupil_apriltags.Detector(FAMILY, quad_decimate=1.0)
        self.chance, self.is_covered = np.random.default_rng(abs(seed)), False

        self.node = rclpy.create_node("detector")
        self.sightings = self.node.create_publisher(TFMessage, "tf", 100)
        self.node.create_subscription(Image, "image", self.look, 2)

    def look(self, image: Image) -> None:
        light = np.frombuffer(image.data, np.uint8).reshape(image.height, image.width)
        noise = self.chance.integers(-NOISE, NOISE + 1, light.shape, np.int16)
        pixels = np.clip(noise if self.is_covered else light + noise, 0, 255).astype(np.uint8)

        focal = image.width / 2 / math.tan(self.field_of_view / 2)
        lens = (focal, focal, image.width / 2, image.height / 2)
        header, seen = Header(stamp=image.header.stamp, frame_id="camera"), []
        for tag in self.library.detect(pixels, estimate_tag_pose=True, camera_params=lens, tag_size=self.tag_size):
            sighting = TransformStamped(header=header, child_frame_id=f"{FAMILY}:{tag.tag_id}")
            x, y, z = map(float, tag.pose_t.flat)
            sighting.transform.translation = Vector3(x=x, y=y, z=z)
            seen.append(sighting)
        self.sightings.publish(TFMessage(transforms=seen))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("world", type=Path, help="what cover-filter exports from the site")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args(remove_ros_args()[1:])

    rclpy.init()
    detector = Detector(arguments.world, arguments.seed)
    signal.signal(signal.SIGUSR1, lambda *_: setattr(detector, "is_covered", True))
    spin_until_shutdown(detector.node)


if __name__ == "__main__":
    main()
