"""observer, fed by stock rclpy publishers."""

import math
import signal
import struct
import subprocess

import pytest
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped, Quaternion
from nav_msgs.msg import Odometry, Path
from rcl_interfaces.srv import DescribeParameters
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy, qos_profile_sensor_data
from sensor_msgs.msg import BatteryState, Image, Imu, JointState, LaserEcho, LaserScan, MultiEchoLaserScan, Range
from sensors import PATIENT, Driver, Listener
from std_msgs.msg import Bool, Float32MultiArray, MultiArrayDimension, String, UInt64

ROOF = {
    "topic": "sonar",
    "type": "sensor_msgs/msg/Range",
    "field": "range",
    "kind": "sampled",
    "thresholds": [2.5, 5.0],
    "levels": ["low", "high", "sky"],
    "quiet_after": PATIENT,
}
TAGS = {"topic": "rfid", "type": "std_msgs/msg/String", "field": "data", "kind": "crossing"}


def start(client, arguments=(), **sensors):
    return client.spawn("observer", {"sensors": list(sensors), **sensors}, arguments)


def sonar(distance):
    return Range(min_range=0.2, max_range=8.0, range=distance)


def type_name(kind):
    return f"{kind.__module__.split('.')[0]}/msg/{kind.__name__}"


@pytest.mark.parametrize("qos", [10, qos_profile_sensor_data], ids=["reliable", "best effort"])
def test_a_sonar_and_a_tag_reader_are_numbered_apart(client, qos):
    heard, roof, tags = Listener(client), Driver(client, Range, "sonar", qos), Driver(client, String, "rfid", qos)
    start(client, roof=ROOF, tags=TAGS)
    for count, distance in enumerate([1.0, math.inf, 3.0, -math.inf], start=1):
        roof.message = sonar(distance)
        heard.symbols(count)
    assert client.set("observer", **{"tags.repeat_after": PATIENT})[0].successful
    for count, text in enumerate([" t7\r\n", "\x02t8\x03"], start=5):
        tags.message = String(data=text)
        heard.symbols(count)
        client.spin_for(0.2)

    numbered = [f"{each.symbol} {each.sequence}" for each in heard.observations]
    assert numbered == ["roof:low 1", "roof:sky 2", "roof:high 3", "roof:low 4", "tags:t7 1", "tags:t8 2"]
    assert [heard.next_heartbeat(True, sensor).sequence for sensor in ("roof", "tags")] == [4, 2]


def test_a_late_subscriber_fetches_the_first_reading_of_a_lone_sensor(client):
    Driver(client, Range, "renamed").message = sonar(3.0)
    early = Listener(client)
    client.spawn("observer", {"sensors": ["roof"], "roof": ROOF, "prefix": False}, ["-r", "sonar:=renamed"])
    assert early.next_heartbeat(healthy=True).sequence == 1
    assert Listener(client).symbols(1) == ["high"]


def test_a_silent_source_is_healthy_while_its_publisher_is_there(client):
    heard = Listener(client)
    process = start(client, beam={**TAGS, "type": "std_msgs/Bool"})
    heard.next_heartbeat(False, "beam")
    beam = Driver(client, Bool, "rfid", 10)
    heard.next_heartbeat(True, "beam")
    heard.heartbeats.clear()
    client.wait_for(lambda: len(heard.heartbeats) > 15)
    assert {each.healthy for each in heard.heartbeats} == {True}

    beam.send(*(Bool(data=flag) for flag in [False, True, True, False, True]))
    assert heard.symbols(2) == ["beam:true", "beam:true"]
    client.node.destroy_publisher(beam.publisher)
    assert heard.next_heartbeat(False, "beam").sequence == 2

    Driver(client, Bool, "rfid")
    heard.next_heartbeat(True, "beam")
    process.send_signal(signal.SIGTERM)
    assert process.wait(30) == 0


def test_a_tag_reader_with_quiet_after_loses_no_tag_of_a_burst(client):
    heard, reader = Listener(client), Driver(client, String, "rfid", 100)
    reader.message = String()
    process = start(client, tags={**TAGS, "quiet_after": PATIENT})
    heard.next_heartbeat(True, "tags")

    reader.message, tags = None, [f"t{number}" for number in range(80)]
    process.send_signal(signal.SIGSTOP)
    for tag in tags:
        reader.publisher.publish(String(data=tag))
    process.send_signal(signal.SIGCONT)
    assert heard.symbols(len(tags)) == [f"tags:{tag}" for tag in tags]
    (subscription,) = client.node.get_subscriptions_info_by_topic(f"{client.namespace}/rfid")
    assert subscription.qos_profile.reliability == ReliabilityPolicy.RELIABLE


@pytest.mark.parametrize(
    ("arguments", "topic"),
    [(["-p", "rfid:=other"], "rfid"), (["-p", "rfid:=other", "-r", "rfid:=new"], "new"), (["--", "rfid:=old"], "old")],
)
def test_only_a_remapping_renames_a_topic(client, arguments, topic):
    heard = Listener(client)
    Driver(client, String, topic, 10).message = String(data="t1")
    start(client, arguments, tags=TAGS)
    assert heard.symbols(1)[0] == "tags:t1"


def test_descriptors_have_ranges_and_say_what_is_fixed(client):
    start(client, roof=ROOF)
    names = ["roof.topic", "roof.smoothing", "roof.hysteresis"]
    topic, count, auto = client.call(DescribeParameters, "describe_parameters", "observer", names=names).descriptors
    assert [each.read_only for each in (topic, count, auto)] == [True, False, False]
    assert (count.integer_range[0].from_value, count.dynamic_typing) == (1, False)
    assert (auto.floating_point_range[0].from_value, auto.dynamic_typing) == (0.0, True)


def test_a_latched_state_is_heard_and_a_latched_tag_is_not(client):
    heard = Listener(client)
    latched = client.node.create_publisher(
        String, "rfid", QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    )
    latched.publish(String(data="hall"))
    start(client, tags=TAGS, zone={**TAGS, "kind": "sampled", "quiet_after": 0})
    heard.next_heartbeat(True, "zone")
    assert heard.next_heartbeat(True, "tags").sequence == 0
    assert heard.symbols(1) == ["zone:hall"]


def facing(yaw):
    return Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


def odometry(yaw):
    message = Odometry(child_frame_id="odd")
    message.pose.pose.orientation = facing(yaw)
    message.twist.covariance[35] = 0.25
    return message


def path(*heights):
    poses = [PoseStamped() for _ in heights]
    for index, (pose, height) in enumerate(zip(poses, heights, strict=True)):
        pose.header.frame_id, pose.pose.position.z = "x" * index, height
    return Path(poses=poses)


def scan(*ranges):
    """Its beams are an eighth of a turn apart, from straight ahead."""
    return LaserScan(angle_increment=math.tau / 8, range_min=0.1, range_max=10.0, ranges=ranges)


def mono16(order):
    pixels = struct.pack(f"{order}4H", 300, 40_000, 65_535, 7)
    return Image(width=3, height=1, step=8, encoding="mono16", is_bigendian=order == ">", data=pixels)


def padded(*data):
    message = Float32MultiArray(data=data)
    message.layout.dim = [MultiArrayDimension(label="ab")]
    return message


BEAMS = scan(4.0, math.nan, 0.0, 1.0, math.inf, 6.0, 99.0, 3.0)
ECHOES = MultiEchoLaserScan(range_min=0.1, range_max=10.0, ranges=[LaserEcho(echoes=[0.0, 2.0, 99.0])])
#: A message, how to read it, and the value that the diagnostics show or the fault that they name.
READINGS = [
    (odometry(-2.0), {"field": "pose.pose.orientation"}, -2.0),
    (odometry(math.pi / 2), {"field": "pose.pose.orientation", "degrees": True}, 90),
    (odometry(0.0), {"field": "twist.covariance[35]"}, 0.25),
    (Imu(orientation=facing(1.0)), {"field": "orientation"}, 1.0),
    (Imu(orientation_covariance=[-1.0] * 9), {"field": "orientation"}, "no orientation"),
    (BEAMS, {"field": "ranges"}, 1.0),
    (BEAMS, {"field": "ranges", "sector": [-45, 90], "degrees": True}, 3.0),
    (BEAMS, {"field": "ranges", "sector": [3.0, -2.0]}, 6.0),
    (BEAMS, {"field": "ranges", "reduce": "mean"}, 3.5),
    (BEAMS, {"field": "ranges[3:6]", "reduce": "max"}, math.inf),
    (BEAMS, {"field": "ranges[1:3]"}, "none of the 2 values"),
    (BEAMS, {"field": "ranges[8]"}, "only 8 items"),
    (ECHOES, {"field": "ranges.echoes"}, 2.0),
    (sonar(math.nan), {"field": "range"}, "NaN is no valid"),
    (sonar(9.0), {"field": "range"}, "9 is no valid"),
    (Range(range=9.0), {"field": "range"}, 9.0),
    (mono16("<"), {"field": "data"}, 40_000),
    (mono16(">"), {"field": "brightness"}, 40_000),
    (path(1.0, 5.0, 2.0), {"field": "poses.pose.position.z"}, 2.0),
    (path(1.0, 5.0, 7.0), {"field": "poses[-1].pose.position.z"}, 7.0),
    (JointState(name=["a", "bc"], effort=[-3.0]), {"field": "effort[0]"}, -3.0),
    (BatteryState(cell_temperature=[30.0], present=True), {"field": "cell_temperature"}, 30.0),
    (BatteryState(voltage=math.inf), {"field": "voltage"}, "inf is no valid"),
    (padded(1.0, 2.0, 6.0), {"field": "data", "reduce": "mean"}, 3.0),
    (UInt64(data=2**64 - 1), {"field": "data"}, 2**64 - 1),
]


def test_fields_are_read_and_shown(client):
    arrays = client.listen(DiagnosticArray, "/diagnostics", 100)
    sensors, publishers = {}, []
    for index, (message, keys, _) in enumerate(READINGS):
        sensors[f"s{index}"] = {"topic": f"t{index}", "type": type_name(type(message)), "kind": "sampled", **keys}
        publishers.append((client.node.create_publisher(type(message), f"t{index}", 10), message))
    client.node.create_timer(0.2, lambda: [publisher.publish(message) for publisher, message in publishers])
    start(client, **sensors)

    def all_shown():
        for status in (each for array in arrays for each in array.status if client.namespace + "/" in each.hardware_id):
            shown = {pair.key.removesuffix(".value"): pair.value for pair in status.values if pair.value}
            shown |= dict(each.split(": skipped: ") for each in status.message.split("; ") if "skipped" in each)
            if shown.keys() >= sensors.keys():
                return shown
        return None

    shown = client.wait_for(all_shown)
    for name, (_, keys, expected) in zip(sensors, READINGS, strict=True):
        if isinstance(expected, float):
            assert float(shown[name]) == pytest.approx(expected), keys
        elif isinstance(expected, int):
            assert shown[name] == str(expected) or float(shown[name]) == pytest.approx(expected, abs=1e-9), keys
        else:
            assert expected in shown[name], keys


def test_odometry_is_a_compass_whose_thresholds_can_be_set_while_it_runs(client):
    heard, wheels = Listener(client), Driver(client, Odometry, "odom", 10)
    wheels.message = odometry(3.1)
    start(client, compass={**ROOF, "topic": "odom", "type": type_name(Odometry), "field": "pose.pose.orientation",
                           "thresholds": [-1.5, 1.5], "levels": ["west", "east"]})  # fmt: skip
    heard.symbols(1)
    assert "set `degrees`" in client.set("observer", **{"compass.thresholds": [-90.0, 90.0]})[0].reason
    four = {"compass.thresholds": [-2.36, -0.79, 0.79, 2.36], "compass.levels": ["west", "south", "east", "north"]}
    assert client.set("observer", **four)[0].successful
    wheels.message = odometry(-3.1)
    client.spin_for(0.3)
    wheels.message = odometry(-1.6)
    assert heard.symbols(2) == ["compass:west", "compass:south"]


def test_a_wrong_topic_and_a_publisher_of_another_type_are_named(client, level_of):
    Driver(client, Range, "sonar")
    Driver(client, Bool, "rfid")
    start(client, roof={**ROOF, "topic": "sonor"}, tags=TAGS)
    assert level_of(f"sonor; other topics of its type are `{client.namespace}/sonar`") == 2
    assert level_of("rfid is published as `std_msgs/msg/Bool`, and not as `std_msgs/msg/String`") == 2


@pytest.mark.parametrize(
    ("wrong", "reason"),
    [
        ("type:=sensor_msgs/msg/Rnage", "roof.type: unknown message type `Rnage`; did you mean `Range`?"),
        ("type:=sensor_msg/msg/Range", "did you mean `sensor_msgs`?"),
        ("type:=rmw_dds_common/msg/Gid field:=data", "name its package in COVER_FILTER_MESSAGES"),
        ("field:=rnage", "did you mean `range`?"),
        ("field:=header", "its members are `stamp`, `frame_id`"),
        ("topic:=my-sonar", "roof.topic: `my-sonar` is no topic name"),
    ],
)
def test_a_wrong_setting_ends_the_observer_with_its_name(wrong, reason):
    settings = [f"roof.{key}:={value}" for key, value in ROOF.items()]
    settings += ["sensors:=[roof]", *(f"roof.{setting}" for setting in wrong.split())]
    command = ["observer", "--ros-args", *(word for setting in settings for word in ("-p", setting))]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=30, check=False)
    assert ended.returncode == 2
    assert reason in ended.stderr


def test_two_types_on_one_topic_are_named(client, capfd):
    door = {"topic": "door", "type": "std_msgs/msg/Bool", "field": "data", "kind": "crossing"}
    parameters = {"sensors": ["beam", "tags"], "beam": door, "tags": door | {"type": "std_msgs/msg/String"}}
    assert client.spawn("observer", parameters).wait(30) == 2
    assert "tags.type: `beam` reads the same topic" in capfd.readouterr().err
