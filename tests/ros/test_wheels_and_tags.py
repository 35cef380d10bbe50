"""The tutorial's robot over DDS, with each of its processes killed in turn."""

import math
import signal
import subprocess
import time
from pathlib import Path

import pytest
import yaml
from client import latched
from cover_filter.msg import Mode
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from sensors import Listener, sent_since
from tf2_msgs.msg import TFMessage

HOSPITAL = Path(__file__).resolve().parents[2] / "config/hospital"
#: Long enough that a busy test machine is no dead sensor.
TIMEOUT = 3.0
#: From this tag, 16 m from every zone, the robot may drive about 12 m at full speed.
FAR_TAG, NEAR_TAG = "tag36h11:1", "door"


class Robot:
    """The drivers of the wheels and of the camera, the real observer and the real node."""

    def __init__(self, client, folder):
        self.client, self.site, self.state = client, folder / "site.yaml", folder / "state.yaml"
        tags = folder / "tags.yaml"
        tags.write_text((HOSPITAL / "tags.yaml").read_text() + f"  - {{id: {NEAR_TAG}, at: [32.5, 5.5]}}\n")
        zones = HOSPITAL / "zones.yaml"
        subprocess.run(["cover-filter", "import", "--zones", zones, "--landmarks", tags, "-o", self.site], check=True)

        self.x, self.in_view, self.has_wheels = 0.0, None, True
        self.wheels = client.node.create_publisher(Odometry, "odom", 100)
        self.camera = client.node.create_publisher(TFMessage, "tf", 100)
        self.listener, self.current = Listener(client), client.listen(Mode, "current_mode", latched(1000))
        client.node.create_timer(0.02, self.publish)
        self.start_node()
        self.start_observer()
        self.shows("25", True)

    def publish(self):
        odometry = Odometry()
        odometry.header.stamp = self.client.node.get_clock().now().to_msg()
        odometry.pose.pose.position.x = self.x
        if self.has_wheels:
            self.wheels.publish(odometry)
        seen = TransformStamped(header=odometry.header, child_frame_id=self.in_view or "base_link")
        seen.transform.translation.z = 1.0
        if self.camera:
            self.camera.publish(TFMessage(transforms=[seen] if self.in_view else []))

    def start_observer(self):
        parameters = yaml.safe_load((HOSPITAL / "robot.yaml").read_text())["observer"]["ros__parameters"]
        # A stall of the test machine is a gap, which must not spend what these tests count.
        parameters["wheels"] |= {"quiet_after": TIMEOUT, "top_speed": 0.01}
        self.observer = self.client.spawn("observer", parameters)
        for sensor in ("wheels", "tags"):
            self.listener.next_heartbeat(True, sensor)

    def start_node(self):
        self.node = self.client.start(
            description_file=self.site, state_file=self.state, require_heartbeat=True, sensor_timeout=TIMEOUT
        )
        self.current.clear()

    def said(self, sensor):
        return sum(each.symbol.startswith(sensor) for each in self.listener.observations)

    def drive(self, metres):
        """Returns once the observer has reported that."""
        steps = self.said("wheels") + math.floor(metres / 0.25)
        self.x += metres
        self.client.wait_for(lambda: self.said("wheels") >= steps)

    def pass_tag(self, tag):
        """Drives with the tag in view until two sightings have vouched for each other."""
        before, self.in_view = self.said("tags"), tag
        while self.said("tags") == before:
            assert self.x < 1000, "the tag is never reported"
            self.client.spin_for(0.1)
            self.drive(0.6)
        self.in_view = None

    def earn_speed(self):
        self.pass_tag(FAR_TAG)
        self.shows("100", True)

    def shows(self, mode, tracking):
        self.client.wait_for(
            lambda: self.current and (self.current[-1].mode, self.current[-1].tracking) == (mode, tracking)
        )

    def is_lost(self, cause):
        self.client.status(lambda status: not status.tracking and cause in status.reason)
        self.shows("25", False)


@pytest.fixture
def robot(client, tmp_path):
    robot = Robot(client, tmp_path)
    robot.earn_speed()
    return robot


def test_a_dead_camera_costs_only_speed(robot):
    robot.client.node.destroy_publisher(robot.camera)
    robot.camera = None
    robot.listener.next_heartbeat(False, "tags")
    first = len(robot.current)
    robot.drive(5)
    robot.shows("100", True)
    robot.drive(8)
    robot.shows("25", True)
    assert all(each.tracking for each in robot.current[first:])


def test_dead_wheels_lose_the_robot_until_they_are_back_and_a_tag_is_seen(robot):
    robot.has_wheels = False
    robot.is_lost("unhealthy")
    robot.has_wheels = True
    robot.is_lost("is back")
    robot.earn_speed()


def test_a_killed_observer_loses_the_robot_until_it_is_back_and_a_tag_is_seen(robot):
    robot.observer.send_signal(signal.SIGKILL)
    robot.is_lost("no heartbeat")
    robot.start_observer()
    robot.is_lost("restarted")
    robot.earn_speed()


def test_a_node_that_was_killed_does_not_go_on_with_a_count_that_was_spent_meanwhile(robot):
    robot.client.wait_for(
        lambda: "tracking: true" in robot.state.read_text() and "  - 0" not in robot.state.read_text()
    )
    robot.node.send_signal(signal.SIGKILL)
    robot.node.wait()
    robot.drive(14)
    started = time.time_ns()
    robot.start_node()
    # It either fetches the steps that it has missed, or is lost.
    robot.client.status(lambda status: status.tracking or "missed" in status.reason)
    robot.drive(0.5)
    robot.client.wait_for(lambda: sent_since(robot.current, started))
    assert {each.mode for each in sent_since(robot.current, started)} <= {"", "25"}
    robot.earn_speed()


def test_a_robot_that_was_carried_is_lost_at_a_tag_by_the_door(robot):
    assert robot.client.set("observer", **{"tags.confirm": 0.0})[0].successful
    started, robot.in_view = time.time_ns(), NEAR_TAG
    lost = robot.client.wait_for(
        lambda: [each for each in sent_since(robot.client.modes, started) if not each.tracking]
    )
    assert lost[0].mode == "25"
    robot.shows("25", True)
