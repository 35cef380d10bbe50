"""speed_gate, between stock rclpy publishers and a stand-in for the base."""

import math
import signal

import pytest
from client import latched
from cover_filter.msg import Mode
from geometry_msgs.msg import Twist, TwistStamped, Vector3
from rclpy.duration import Duration
from sensors import PATIENT, Driver

SPEEDS = """
environment:
  modes: ["100", "25"]
  choose: earliest
  start: hall
  regions: {hall: {}, ward: {modes: "25"}}
  connections: [[hall, ward]]
sensor_model: {kind: level, readings: {hall: h, ward: w}}
"""


class Base:
    """Sends commands to a real gate, and hears what comes out."""

    def __init__(self, client, stamped=False, stamped_out=None, **parameters):
        self.client, self.stamped = client, stamped
        self.heard = client.listen(
            TwistStamped if stamped_out or (stamped and stamped_out is None) else Twist, "cmd_vel_out", 1000
        )
        self.commands = Driver(client, TwistStamped if stamped else Twist, "cmd_vel_in", 10)
        kinds = {"stamped": stamped} | ({} if stamped_out is None else {"stamped_out": stamped_out})
        patient = {"max_speed": 2.0, "mode_timeout": PATIENT, "command_timeout": PATIENT}
        self.gate = client.spawn("speed_gate", patient | kinds | parameters)

    def ask(self, forward, turn=0.0):
        """From now on, 50 times a second."""
        twist = Twist(linear=Vector3(x=forward), angular=Vector3(z=turn))
        self.commands.message = TwistStamped(twist=twist) if self.stamped else twist
        if self.stamped:
            self.commands.message.header.frame_id = "base_link"

    def gets(self, forward, turn=0.0):
        def latest():
            twist = getattr(self.heard[-1], "twist", self.heard[-1])
            return twist.linear.x, twist.angular.z

        self.client.wait_for(lambda: self.heard and latest() == (forward, turn))


def repeat_mode(client, mode):
    modes = Driver(client, Mode, "current_mode", latched())
    modes.message = Mode(mode=mode)
    return modes


@pytest.mark.parametrize(("stamped", "stamped_out"), [(False, None), (True, None), (False, True), (True, False)])
def test_commands_of_both_kinds_are_held_to_the_mode(client, stamped, stamped_out):
    base = Base(client, stamped, stamped_out, fallback_speed=0.125)
    base.ask(1.0, 2.0)
    base.gets(0.125, 0.25)
    modes = repeat_mode(client, "100")
    base.gets(1.0, 2.0)

    # With no further command, it is the gate that slows the base.
    base.commands.message, modes.message = None, Mode(mode="0.5m/s")
    base.gets(0.5, 1.0)
    if stamped and stamped_out is None:
        assert base.heard[-1].header.frame_id == "base_link"
    base.ask(math.nan, 1.0)
    base.gets(0.0)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGSTOP])
def test_the_robot_stops_when_the_real_node_dies(client, level_of, ending):
    base, node = Base(client, mode_timeout=3.0), client.start(description=SPEEDS)
    base.ask(2.0)
    base.gets(2.0)
    client.observe("w")
    base.gets(0.5)
    assert level_of("the limit is 0.500 m/s, since the mode is `25`") == 0
    node.send_signal(ending)
    base.gets(0.0)
    assert level_of("no mode is younger than mode_timeout") == 2


@pytest.mark.parametrize(("age", "forward"), [(0, 1.0), (2 * PATIENT, 0.125), (None, 0.125)])
def test_a_latched_mode_counts_only_if_it_is_young(client, level_of, age, forward):
    mode = Mode(mode="100")
    if age is not None:
        mode.header.stamp = (client.node.get_clock().now() - Duration(seconds=age)).to_msg()
    client.node.create_publisher(Mode, "current_mode", latched()).publish(mode)
    base = Base(client, fallback_speed=0.125)
    level_of("since the mode is" if forward == 1.0 else "no mode is younger")
    base.ask(1.0)
    base.gets(forward)


def test_zero_follows_the_last_command_and_is_the_last_word(client):
    base = Base(client, command_timeout=0.5, fallback_speed=1.0)
    base.ask(1.0)
    base.gets(1.0)
    base.commands.message = None
    base.gets(0.0)

    assert client.set("speed_gate", command_timeout=PATIENT)[0].successful
    base.ask(1.0)
    base.gets(1.0)
    base.gate.terminate()
    base.gets(0.0)
    assert base.gate.wait(30) == 0


def test_a_lower_parameter_acts_at_once_and_a_wrong_one_changes_nothing(client):
    base = Base(client, speed_limits={"slow": 50.0})
    repeat_mode(client, "slow")
    base.ask(2.0)
    base.gets(1.0)
    base.commands.message = None
    for name, value in [("speed_limits.slow", 200.0), ("max_speed", 0.0), ("stamped", True)]:
        (result,) = client.set("speed_gate", **{name: value})
        assert not result.successful and name in result.reason
    assert client.set("speed_gate", **{"speed_limits.slow": 25.0})[0].successful
    base.gets(0.5)


def test_commands_that_go_round_the_gate_or_are_not_heard_are_named(client, level_of):
    client.spawn("speed_gate", {"max_speed": 1.0})
    client.node.create_publisher(Twist, "cmd_vel_out", 1)
    client.node.create_publisher(TwistStamped, "cmd_vel_in", 1)
    assert [level_of("has other publishers"), level_of("see the parameter `stamped`")] == [1, 1]


@pytest.mark.parametrize(
    ("parameters", "arguments"), [({}, []), ({"max_speed": 1.0}, ["-r", "cmd_vel_in:=cmd_vel_out"])]
)
def test_a_gate_that_could_not_limit_does_not_start(client, parameters, arguments):
    assert client.spawn("speed_gate", parameters, arguments).wait(30) == 2
