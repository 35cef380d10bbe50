"""What an operator sees, and how the node gets on with the rest of ROS."""

import signal
import subprocess

import pytest
import worlds
from builtin_interfaces.msg import Time
from client import latched
from cover_filter.msg import Mode, Observation, Status
from cover_filter.srv import Reset
from rcl_interfaces.msg import Log
from rclpy.qos import qos_profile_sensor_data
from rosgraph_msgs.msg import Clock
from std_msgs.msg import String
from visualization_msgs.msg import Marker, MarkerArray


def test_diagnostics_name_each_state_and_its_reason(client, tmp_path, level_of):
    client.start(time_limit=0)
    assert level_of("waiting: no description") == 1
    client.set(description_file=str(worlds.write(worlds.campus(400), tmp_path / "campus.yaml")))
    assert (level_of("searching: "), level_of("tracking: ")) == (0, 0)
    client.set(description="nonsense")
    assert level_of("refused: description: line 1") == 1
    client.observe("noise")
    assert level_of("lost: the observation `noise` is unknown") == 2


def test_a_late_subscriber_gets_the_present_mode_status_filter_and_markers(client, drone_house):
    client.start(description_file=drone_house)
    client.settled()
    client.observe("-")
    client.observe("-")
    client.status(lambda status: status.belief == ["bedroom"])
    topics = {
        "mode": Mode,
        "mode_text": String,
        "cover_filter/status": Status,
        "cover_filter/filter": String,
        "cover_filter/markers": MarkerArray,
    }
    heard = [client.listen(kind, topic, latched(10)) for topic, kind in topics.items()]
    client.wait_for(lambda: all(heard))
    # `mode` sends its history first, and the markers are drawn after the status.
    client.wait_for(
        lambda: heard[0][-1].observations == 2 and any(each.text == "drive" for each in heard[-1][-1].markers)
    )
    mode, text, status, running, markers = (messages[-1] for messages in heard)
    assert (mode.mode, mode.observations, text.data, status.belief) == ("drive", 2, "drive", ["bedroom"])
    assert (
        subprocess.run(
            ["cover-filter", "verify", drone_house, "-"], input=running.data.encode(), check=False
        ).returncode
        == 0
    )
    assert running.data.count("outputs") == 3
    # With a namespace, DELETEALL would clear only that one.
    assert (markers.markers[0].action, markers.markers[0].ns) == (Marker.DELETEALL, "")
    shown = {marker.ns: marker for marker in markers.markers}
    assert ([(point.x, point.y) for point in shown["belief"].points], shown["mode"].text) == ([(6, 2)], "drive")


def test_faults_do_not_flood_rosout(client, drone_house):
    logs = client.listen(Log, "/rosout", latched(1000))
    client.start(description_file=drone_house)
    for _ in range(100):
        client.observe("noise")
        client.call(Reset, "reset")
    assert sum(mode.tracking for mode in client.modes) > 100
    # The log is in order, so all of it is here once this refusal is.
    client.set(threads=0)
    logger = client.namespace[1:] + ".cover_filter"
    client.wait_for(lambda: any(log.name == logger and "threads" in log.msg for log in logs))
    ours = [log.msg for log in logs if log.name == logger]
    assert "lost: the observation `noise` is unknown" in ours
    assert len(ours) < 30


@pytest.mark.parametrize(("level", "expected"), [("info", [20, 30, 40]), ("WARN", [30, 40]), ("LOGGER:=error", [40])])
def test_the_log_level_filters_rosout(client, drone_house, level, expected):
    logs, logger = client.listen(Log, "/rosout", latched(1000)), client.namespace[1:] + ".cover_filter"
    client.start("--log-level", level.replace("LOGGER", logger), description_file=drone_house)
    client.settled()
    client.observe("noise")
    client.set(threads=0)
    client.wait_for(lambda: any(log.name == logger and "threads" in log.msg for log in logs))
    assert sorted({log.level for log in logs if log.name == logger}) == expected


def test_a_node_with_no_description_or_no_section_says_so(client, tmp_path):
    logs = client.listen(Log, "/rosout", latched(1000))
    (tmp_path / "other.yaml").write_text("/cover_filtre: {ros__parameters: {monitor: false}}")
    client.start("--params-file", str(tmp_path / "other.yaml"))
    for text in ["no description yet", "has no section for"]:
        assert client.wait_for(
            lambda text=text: [log for log in logs if text in log.msg and client.namespace[1:] in log.name]
        )


def test_a_restriction_in_a_section_for_another_node_is_named(client, tmp_path):
    logs = client.listen(Log, "/rosout", latched(1000))
    sections = ["/**: {ros__parameters: {threads: 1}}", "/cover_filter: {ros__parameters: {region_modes.hall: [slow]}}"]
    (tmp_path / "other.yaml").write_text("\n".join(sections))
    client.start("--params-file", str(tmp_path / "other.yaml"))
    assert client.wait_for(lambda: any("`region_modes.hall` is ignored" in log.msg for log in logs))


def test_a_best_effort_sensor_is_reported_and_then_heard(client, drone_house, level_of):
    sensor = client.node.create_publisher(Observation, "beams", qos_profile_sensor_data)
    client.spawn("cover_filter_node", {"description_file": str(drone_house)}, ["-r", "observation:=beams"])
    assert level_of(f"QoS mismatch: client publishes {client.namespace}/beams best effort") == 1
    assert client.set(observation_reliability="best_effort")[0].successful
    client.wait_for(lambda: client.modes)
    client.wait_for(lambda: sensor.publish(Observation(symbol="-", sequence=1)) or client.modes[-1].observations)
    assert level_of("tracking") == 0


def test_two_nodes_run_side_by_side(new_client, drone_house):
    clients = [new_client(), new_client()]
    for client in clients:
        client.start(description_file=drone_house)
        client.observe("-")
    assert [clients[0].observe("-").mode, clients[1].observe("+").mode] == ["drive", "fly"]


def test_stamps_follow_simulated_time(client, drone_house):
    clock = client.node.create_publisher(Clock, "/clock", 1)
    client.start(description_file=drone_house, use_sim_time=True)
    client.observe("-")
    client.wait_for(lambda: clock.publish(Clock(clock=Time(sec=42))) or client.observe("=").header.stamp.sec == 42)
    client.set(use_sim_time=False)
    assert client.observe("=").header.stamp.sec > 1e9


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_an_endless_search_cleanly(client, tmp_path, ending):
    process = client.start(description_file=worlds.write(worlds.campus(1000), tmp_path / "campus.yaml"), time_limit=0)
    client.status(lambda status: status.searching and status.lower_bound > 1)
    process.send_signal(ending)
    assert process.wait(30) == 0


def test_a_missing_parameter_file_is_an_error_and_no_panic():
    ended = subprocess.run(
        ["cover_filter_node", "--ros-args", "--params-file", "/no/such.yaml"],
        capture_output=True,
        text=True,
        check=False,
    )
    assert ended.returncode == 2
    assert "/no/such.yaml" in ended.stderr
    assert "panicked" not in ended.stderr
