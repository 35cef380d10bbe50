"""What `replay` makes of a drive: the modes by the bag's clock, the report, the timeline and the picture."""

import json
import math
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from bags import EPOCH, Event, header, image, new, odometry, pose, stamp, write_bag
from corridor import MODES, SITE, WHEELS, drive, parameters, replay, x_at
from pytest import approx

SVG = "{http://www.w3.org/2000/svg}"
DOORS = SITE[: SITE.index("sensor_model")] + (
    "sensor_model: {kind: crossing, crossings: [{between: [yard, hall], emits: a}, {between: [hall, ward], emits: b}]}"
)
READER = {"topic": "rfid", "type": "std_msgs/msg/String", "field": "data", "kind": "crossing"}


@pytest.fixture
def bag(tmp_path):
    return write_bag(tmp_path / "bag", drive())


def tags(*seen):
    return [Event(time, "/rfid", new("std_msgs/String", tag)) for time, tag in seen]


def test_the_report_has_the_time_in_each_mode_and_how_each_sensor_came(tmp_path):
    late = [Event(time + 0.1 * (time >= 10), topic, message) for time, topic, message in drive()]
    bag = write_bag(tmp_path / "bag", late)
    report = replay(tmp_path, bag, "--json").report
    assert (report["start"], report["seconds"], report["changes"], report["spells"]) == (EPOCH, 20.1, 3, [])
    assert [(each["mode"], each["seconds"]) for each in report["modes"]] == [("fast", 14), ("slow", 6.1), ("stop", 0)]

    [sensor] = report["sensors"]
    assert (sensor["topic"], sensor["rate"], sensor["gaps"]) == ("/odom", approx(400 / 20.1), 0)
    assert sensor["longest_silence"] == approx({"start": EPOCH + 9.95, "seconds": 0.15}, abs=1e-6)
    assert sensor["lateness"] == approx({"least": 0, "mean": 0.1 * 201 / 401, "most": 0.1})

    text = " ".join(replay(tmp_path, bag).stdout.split())
    for words in ("slow 6.1 s 30.3%", "tracked throughout", "401 messages at 19.9 Hz", "late by 0.050 s"):
        assert words in text


@pytest.mark.parametrize("quiet_after", [1.0, 2.0])
def test_a_silence_loses_the_robot_when_the_users_time_out_runs_out(tmp_path, quiet_after):
    bag = write_bag(tmp_path / "bag", [event for event in drive() if not 2 < event.received < 3.5])
    result = replay(tmp_path, bag, "--json", params=parameters({**WHEELS, "quiet_after": quiet_after}))
    assert result.report["sensors"][0]["gaps"] == 1
    if quiet_after == 2:
        assert result.modes == MODES
        return

    assert result.modes[:3] == [*MODES[:2], (3.05, "slow", False)]
    [spell] = result.report["spells"]
    assert (spell["kind"], spell["start"]) == ("lost", approx(EPOCH + 3.05, abs=1e-6))
    assert "unhealthy" in spell["reason"]
    assert result.rows[2]["reason"] == spell["reason"]
    assert result.modes[3][2] and result.modes[3][0] == approx(3.05 + spell["seconds"])


def test_the_bag_lasts_from_its_first_message_to_its_last_of_any_topic(tmp_path):
    camera = [Event(time, "/camera", image(time, b"x")) for time in (-3, 30)]
    result = replay(tmp_path, write_bag(tmp_path / "bag", [camera[0], *drive(), camera[1]]))
    assert result.modes == [(-3, "slow", False), *MODES[1:], (21.05, "slow", False)]
    assert "at 0.00 s, waiting for 3.00 s" in result.stdout
    assert "at 24.05 s, lost to the end: the sensor is unhealthy" in result.stdout
    assert "2 gaps over 1.0 s; the longest silence is 10.00 s, at 23.00 s" in result.stdout


def test_a_wait_is_put_down_to_the_last_sensor_and_a_slow_one_has_no_gaps(tmp_path):
    site = yaml.safe_load(SITE)
    site["sensors"] = {"wheels": site.pop("sensor_model")}
    site["sensors"]["slow"] = {**site["sensors"]["wheels"], "kind": "sampled"}
    slow = {**WHEELS, "topic": "slow", "kind": "sampled", "quiet_after": 5.0}
    params = parameters(observer={"sensors": ["wheels", "slow"], "prefix": True, "slow": slow})

    bag = write_bag(tmp_path / "bag", drive() + drive(topic="/slow")[40::30])
    report = replay(tmp_path, bag, "--json", site=json.dumps(site), params=params).report
    assert (report["spells"][0]["seconds"], "`slow`" in report["spells"][0]["reason"]) == (2, True)
    assert report["sensors"][1]["gaps"] == 0


def test_a_clock_that_is_set_during_the_drive_jumps_by_decades(tmp_path):
    unset = [Event(time + 5 - EPOCH, topic, message) for time, topic, message in drive(1)]
    result = replay(tmp_path, write_bag(tmp_path / "bag", unset + drive(), "sqlite3"), "--json")
    assert [row["time"] for row in result.rows[:3]] == ["5.000000000", "5.000000000", "7.050000000"]
    assert result.modes[-2:] == MODES[-2:]
    assert len(result.report["spells"]) == 1


def test_a_source_that_may_be_silent_is_taken_to_be_alive_however_long(tmp_path):
    bag = write_bag(tmp_path / "bag", tags((0, "a"), (100_000, "b"), (100_050, "b"), (100_060, "other")))
    result = replay(tmp_path, bag, site=DOORS, params=parameters(READER))
    assert result.modes == [
        (0, "fast", True),
        (100_000, "slow", True),
        (100_050, "fast", True),
        (100_060, "slow", False),
    ]
    assert "taken to be alive" in result.stdout
    assert "the observation `other` is unknown" in result.stdout


def test_with_use_sim_time_a_paused_simulation_is_no_silence(tmp_path):
    events = []
    for time, topic, message in drive():
        received = 1000 + time + 5 * (time > 2)
        events += [Event(received, "/clock", new("rosgraph_msgs/Clock", stamp(time))), Event(received, topic, message)]
    bag = write_bag(tmp_path / "bag", events)

    simulated = replay(tmp_path, bag, "--json", params=parameters(observer={"use_sim_time": True}))
    assert (simulated.report["spells"], simulated.report["sensors"][0]["lateness"]["most"]) == ([], 0)
    assert simulated.modes[2:] == [(1012, "slow", True), (1018, "fast", True)]
    real = replay(tmp_path, bag)
    assert real.modes[2] == (1003.05, "slow", False)
    assert "by another clock" in real.stdout


def test_the_nodes_parameters_apply_and_its_state_file_is_left_alone(tmp_path, bag):
    state = tmp_path / "state.yaml"
    for stored in (None, "the real node's"):
        if stored:
            state.write_text(stored)
        own = {"state_file": str(state), "autostart": False, "description": "other", "region_modes.hall": ["slow"]}
        result = replay(tmp_path, bag, params=parameters(**own))
        assert (result.stderr, result.modes) == ("", [*MODES[:2], (3, "slow", True), (17, "fast", True)])
        assert (state.read_text() if state.exists() else None) == stored

    unplaced = replay(tmp_path, bag, "--json", params=parameters(assume_start=False, require_heartbeat=False))
    assert unplaced.modes[0] == (0, "slow", False)
    assert "no healthy heartbeat yet" in unplaced.rows[0]["reason"]


def test_wrong_parameters_are_refused_and_doubtful_ones_warned_of(tmp_path, bag):
    for params, words in [
        (parameters(**{"region_modes.wart": ["slow"]}), "`wart`"),
        (parameters(sensor_timeuot=2.0), "sensor_timeout"),
        (parameters(publish_speed_limit=True), "no speed limit"),
        (parameters({**WHEELS, "field": "pose.x"}), "wheels.field"),
        ({"/robot/observer": parameters()["observer"]}, "--namespace"),
    ]:
        replay(tmp_path, bag, params=params).assert_refused("robot.yaml: ", words)
    replay(tmp_path, bag, site=SITE.replace("start: yard", "start: moon")).assert_refused("site.yaml: line 6", "moon")
    replay(tmp_path, bag, "--max-regions", "2").assert_refused("regions")

    result = replay(tmp_path, bag, "--json", params=parameters(observer={"prefix": True}, colour="red"))
    assert "no parameter `colour`" in result.stderr
    assert "heartbeats of `wheels` are ignored" in result.report["warnings"][-1]
    assert not any(tracking for _, _, tracking in result.modes)


def test_where_several_modes_are_safe_the_minimal_filter_chooses(tmp_path, bag):
    result = replay(tmp_path, bag, site=SITE.replace("earliest", "smallest"))
    assert [mode for _, mode, _ in result.modes[-1:]] == ["slow"]
    assert [time for time, _, _ in result.modes if time > 3] == []


def test_messages_that_cannot_be_used_are_counted(tmp_path):
    events = drive()
    events[50:53] = [Event(time, topic, odometry(time, math.nan, 1)) for time, topic, _ in events[50:53]]
    result = replay(tmp_path, write_bag(tmp_path / "bag", events), "--pose", "odom")
    assert result.modes == MODES
    assert "3 could not be used, the first because the value NaN is no valid reading" in result.stdout
    assert "NaN m" not in result.stdout


TRUTHS = {
    "Odometry": lambda time, x: odometry(time, x, 1),
    "PoseStamped": lambda time, x: new("geometry_msgs/PoseStamped", header(time), pose(x, 1)),
    "PoseWithCovarianceStamped": lambda time, x: new(
        "geometry_msgs/PoseWithCovarianceStamped",
        header(time),
        new("geometry_msgs/PoseWithCovariance", pose(x, 1), np.zeros(36)),
    ),
}


@pytest.mark.parametrize("kind", TRUTHS)
def test_the_true_path_gives_the_metres_in_each_mode_and_those_that_are_forbidden(tmp_path, kind):
    # The robot is 1.5 m further on than its wheels say, and its place is known 0.4 s late, now and then.
    times = [0, 2.5, 6.5, 9.975, 12, 16, 19]
    truth = [Event(time + 0.4, "/amcl_pose", TRUTHS[kind](time, x_at(time) + 1.5)) for time in times]
    bag = write_bag(tmp_path / "bag", sorted(drive() + truth, key=lambda event: event.received))
    result = replay(tmp_path, bag, "--json", "--pose", "/amcl_pose", "--picture", tmp_path / "drive.svg")
    assert result.modes == MODES

    # It is in the ward from 5.475 s to 14.475 s, and beyond it for 1 m.
    keys = ("metres", "forbidden_metres", "unjudged_metres")
    fast, slow, _ = ([each[key] for key in keys] for each in result.report["modes"])
    assert (fast, slow) == (approx([13, 3, 0], abs=0.03), approx([6, 0, 1], abs=0.03))
    assert result.report["forbidden_metres"] == fast[1]

    picture = ElementTree.parse(tmp_path / "drive.svg")
    assert [each.findtext(f"{SVG}title") for each in picture.iter(f"{SVG}path") if each.get("fill-rule")] == [
        "yard",
        "hall",
        "ward",
    ]
    lines = [(each.findtext(f"{SVG}title"), each.get("stroke")) for each in picture.iter(f"{SVG}polyline")]
    assert [mode for mode, _ in lines] == ["fast", "slow", "fast", "fast", "fast", "fast", "fast"]
    assert len(set(lines)) == 3


@pytest.mark.parametrize("name", ["=1+1", "+a", "-a", "@a", " =a", "'a", 'a,"b"\n<c>&;', "100", "Küche"])
def test_a_name_stays_text(tmp_path, bag, name):
    site = yaml.safe_load(SITE)
    site["environment"]["modes"][0] = name
    result = replay(tmp_path, bag, "--json", "--pose", "odom", "--picture", tmp_path / "a.svg", site=json.dumps(site))
    assert result.rows[1]["mode"] == ("'" if name.strip()[0] in "=+-@'" else "") + name
    assert result.report["modes"][0]["mode"] == name
    assert name in [title.text for title in ElementTree.parse(tmp_path / "a.svg").iter(f"{SVG}title")]


def test_no_input_is_written_over(tmp_path, bag):
    before = (bag / "bag.mcap").read_bytes()
    for file in (bag / "bag.mcap", bag / "metadata.yaml", tmp_path / "robot.yaml"):
        replay(tmp_path, bag, "--pose", "odom", "--picture", file).assert_refused("is not written over")
    assert (bag / "bag.mcap").read_bytes() == before
