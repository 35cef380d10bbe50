"""A drive away from a ward and back, past one tag, as each detector tells it; and what that drive needed."""

import numpy as np
import pytest
from bags import STORE, Event, header, new, odometry, pose, sightings, write_bag
from corridor import replay
from pytest import approx
from rosbags.typesys import get_types_from_msg

SITE = """
environment:
  modes: [fast, slow]
  choose: earliest
  regions: {ward: {modes: slow, outline: [[-4, -2], [0, -2], [0, 2], [-4, 2]]}, elsewhere: {}}
sensors:
  wheels: {kind: odometer}
  tags: {kind: landmark, landmarks: [{id: 7, at: [10, 0]}, {id: "tag36h11:7", at: [10, 0]}]}
"""
# The fields that matter, at the depth at which each package has them.
for name, text in {
    "isaac/msg/Detection": "string family\nint32 id\ngeometry_msgs/PoseWithCovarianceStamped pose",
    "isaac/msg/Detections": "std_msgs/Header header\nDetection[] detections",
    "opencv/msg/Marker": "uint16 marker_id\ngeometry_msgs/Pose pose",
    "opencv/msg/Markers": "std_msgs/Header header\nMarker[] markers",
    "aruco/msg/Markers": "std_msgs/Header header\nint64[] marker_ids\ngeometry_msgs/Pose[] poses",
    "vision/msg/Hypothesis": "string class_id\nfloat64 score",
    "vision/msg/Result": "Hypothesis hypothesis\ngeometry_msgs/PoseWithCovariance pose",
    "vision/msg/Detection": "std_msgs/Header header\nResult[] results",
    "vision/msg/Detections": "std_msgs/Header header\nDetection[] detections",
}.items():
    STORE.register(get_types_from_msg(text, name))


def with_covariance(metres):
    return new("geometry_msgs/PoseWithCovariance", pose(0.6 * metres, 0.8 * metres), np.zeros(36))


def on_tf(time, ranges):
    def transform(metres):
        shift = new("geometry_msgs/Transform", new("geometry_msgs/Vector3", 0, 0, metres), pose(0, 0).orientation)
        return new("geometry_msgs/TransformStamped", header(time), "tag36h11:7", shift)

    return new("tf2_msgs/TFMessage", [transform(metres) for metres in ranges])


def isaac(time, ranges):
    poses = [new("geometry_msgs/PoseWithCovarianceStamped", header(time), with_covariance(each)) for each in ranges]
    return new("isaac/Detections", header(time), [new("isaac/Detection", "tag36h11", 7, each) for each in poses])


def opencv(time, ranges):
    return new("opencv/Markers", header(time), [new("opencv/Marker", 7, pose(metres, 0)) for metres in ranges])


def aruco(time, ranges):
    poses = [pose(0, metres) for metres in ranges]
    return new("aruco/Markers", header(time), np.full(len(poses), 7), poses) if poses else None


def vision(time, ranges):
    results = [new("vision/Result", new("vision/Hypothesis", "7", 1), with_covariance(metres)) for metres in ranges]
    return new("vision/Detections", header(time), [new("vision/Detection", header(time), [each]) for each in results])


def plain(time, ranges):
    return sightings(time, [(7, metres) for metres in ranges])


DETECTORS = {
    plain: ("seen.id", "seen.range"),
    on_tf: ("transforms.child_frame_id", "transforms.transform"),
    isaac: ("detections[].id", "detections[].pose.pose.pose"),
    opencv: ("markers.marker_id", "markers.pose"),
    aruco: ("marker_ids[]", "poses[]"),
    vision: ("detections.results.hypothesis.class_id", "detections.results.pose"),
}


def replayed(folder, detector=plain, wheels=1.0, short_by=0.0, skid=0.0, ahead=0.0):
    """At 1 m/s from x = -1 to 9 and back. The wheels miss the first `skid` metres from x = 4 on the way back."""
    events = []
    for tick in range(401):
        time = tick / 20
        x = 9 - abs(time - 10)
        missed = min(max(time - 15, 0), skid)
        events += [
            Event(time, "/odom", odometry(time, wheels * (time - missed), 0)),
            Event(time, "/at", odometry(time, x, 0)),
        ]
        message = detector(time + ahead, [10 - x - short_by] if x > 6.02 else [])
        if tick % 4 == 0 and message is not None:
            events.append(Event(time + 0.3, "/seen", message))

    field, ranges = DETECTORS[detector]
    sensors = {
        "wheels": {"topic": "odom", "type": "nav_msgs/msg/Odometry", "field": "pose.pose.position", "kind": "odometer"},
        "tags": {
            "topic": "seen",
            "type": detector(0, [1]).__msgtype__,
            "field": field,
            "range": ranges,
            "kind": "landmark",
        },
    }
    params = {"observer": {"ros__parameters": {"sensors": list(sensors), **sensors}}}
    bag = write_bag(folder / "bag", sorted(events, key=lambda event: event.received))
    return replay(folder, bag, "--pose", "/at", "--json", site=SITE, params=params)


@pytest.mark.parametrize("detector", DETECTORS)
def test_each_detector_earns_the_same_speed(tmp_path, detector):
    result = replayed(tmp_path, detector)
    (_, (fast_at, *fast), (slow_at, *slow)) = result.modes[-3:]
    assert (fast, slow) == (["fast", True], ["slow", True])
    # The tag comes into view at 7 s, and the margin is reached at 18 s.
    assert (fast_at, slow_at) == (approx(8.1, abs=0.01), approx(16.7, abs=0.3))
    assert (result.report["forbidden_metres"], result.report["unjudged_metres"]) == (0, 0)
    assert result.report["warnings"] == []


def test_calibration_finds_the_slip_and_the_range_error(tmp_path):
    report = replayed(tmp_path, wheels=0.8, short_by=0.7).report
    needs = {name: need["needed"] for name, need in report["calibration"].items()}
    # On the way out, the robot goes 10 m, and its wheels say 8.
    assert needs == approx({"slip": 9.5 / 8 - 1, "slack": 10 - 8 * 1.05, "range_error": 0.7}, abs=0.02)
    assert ["`slack`" in report["warnings"][-2], "the worst, of `7`" in report["warnings"][-1]] == [True, True]


def test_a_skid_is_beyond_the_promise_and_the_report_says_so(tmp_path):
    report = replayed(tmp_path, skid=3).report
    assert report["forbidden_metres"] > 0
    assert report["calibration"]["slack"]["needed"] == approx(3, abs=0.06)
    assert ["place forbids" in report["warnings"][0], "did not hold" in report["warnings"][1]] == [True, True]


def test_a_camera_on_another_clock_is_named(tmp_path):
    result = replayed(tmp_path, ahead=3)
    assert {mode for _, mode, _ in result.modes} == {"slow"}
    (warning,) = result.report["warnings"]
    assert "tags: " in warning and "2.7 s ahead" in warning
