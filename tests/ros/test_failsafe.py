"""A dead sensor, a dead node or a restart never looks like healthy tracking. The processes and signals are real."""

import signal
import time

import pytest
from client import latched
from cover_filter.msg import Mode
from cover_filter.srv import Reset
from rclpy.duration import Duration
from rclpy.event_handler import SubscriptionEventCallbacks
from rclpy.qos import DurabilityPolicy, LivelinessPolicy, QoSProfile
from sensor_msgs.msg import Illuminance
from sensors import Driver, Listener
from std_msgs.msg import String
from std_srvs.srv import Trigger

YARD, LIVING_ROOM, BEDROOM = 230.0, 100.0, 25.0
#: Long enough that a busy test machine is no dead sensor.
TIMEOUT = 3.0


@pytest.fixture
def house(drone_house, tmp_path):
    """The drone house, with a fallback, and a living room that the robot flies in."""
    text = drone_house.read_text().replace("  start:", "  fallback: hover\n  start:")
    (tmp_path / "house.yaml").write_text(text.replace("living_room: {", "living_room: {modes: fly, "))
    return tmp_path / "house.yaml"


class Robot:
    """A light meter's driver, the real observer and the real node."""

    def __init__(self, client, house):
        self.client, self.house = client, house
        self.driver, self.listener = Driver(client, Illuminance, "illuminance"), Listener(client)
        self.current = client.listen(Mode, "current_mode", latched(1000))
        self.sense(YARD)

    def sense(self, lux):
        self.driver.message = None if lux is None else Illuminance(illuminance=lux)

    def start_observer(self, healthy=True, **parameters):
        self.observer = self.client.spawn("light_observer", {"quiet_after": TIMEOUT, **parameters})
        self.listener.next_heartbeat(healthy)

    def start_node(self, **parameters):
        defaults = {"description_file": self.house, "require_heartbeat": True, "sensor_timeout": TIMEOUT}
        self.node = self.client.start(**defaults | parameters)
        self.current.clear()

    def start(self, **parameters):
        self.start_node(**parameters)
        self.start_observer()
        self.shows("fly", True)

    def move(self, lux):
        count = len(self.listener.observations)
        self.sense(lux)
        self.listener.symbols(count + 1)

    def shows(self, mode, tracking):
        self.client.wait_for(
            lambda: self.current and (self.current[-1].mode, self.current[-1].tracking) == (mode, tracking)
        )

    def is_lost(self, cause):
        self.client.status(lambda status: not status.tracking and cause in status.reason)
        self.shows("hover", False)


@pytest.fixture(autouse=True)
def _hangups_are_heard():
    """The tests may themselves run under `nohup`, which the nodes would inherit."""
    before = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    yield
    signal.signal(signal.SIGHUP, before)


@pytest.fixture
def robot(client, house):
    return Robot(client, house)


def end(process, ending=signal.SIGKILL):
    process.send_signal(ending)
    return process.wait(30)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM, signal.SIGSTOP])
def test_a_dead_or_hung_observer_brings_the_fallback(robot, level_of, ending):
    robot.start()
    robot.observer.send_signal(ending)
    robot.is_lost("no heartbeat")
    assert level_of("lost: ") == 2
    assert not robot.client.call(Reset, "reset").success


def test_a_dead_driver_brings_the_fallback_and_a_reset_holds_once_it_is_back(robot):
    robot.start()
    robot.sense(None)
    robot.is_lost("unhealthy")
    robot.sense(YARD)
    robot.client.wait_for(lambda: robot.client.call(Reset, "reset").success)
    robot.move(LIVING_ROOM)
    robot.move(BEDROOM)
    robot.shows("drive", True)


def test_a_driver_that_never_started_is_an_error_until_it_does(robot, level_of):
    robot.sense(None)
    robot.start_observer(healthy=False)
    robot.start_node()
    robot.client.wait_for(lambda: level_of("unhealthy") == 2)
    assert not any(mode.tracking for mode in robot.client.modes)
    robot.sense(YARD)
    robot.shows("fly", True)


def test_an_observer_that_comes_back_one_room_further_on_is_not_believed(robot):
    robot.start(sensor_timeout=60)
    # The old observer leaves heartbeats unread, and the new one is slow to settle. It has to before the robot moves.
    time.sleep(0.3)
    end(robot.observer)
    robot.sense(LIVING_ROOM)
    robot.start_observer(debounce=25)
    robot.is_lost("new run")
    robot.move(BEDROOM)
    assert robot.listener.observations[-1].sequence == 1
    robot.client.wait_for(lambda: robot.current[-1].observations == 1)
    assert not robot.current[-1].tracking


@pytest.mark.parametrize("has_moved", [False, True])
def test_a_node_that_starts_late_believes_the_start_only_if_the_robot_is_still_there(robot, has_moved):
    robot.start_observer()
    if has_moved:
        robot.move(LIVING_ROOM)
        robot.move(BEDROOM)
    robot.start_node()
    if has_moved:
        robot.is_lost("missed")
        assert not any(mode.tracking for mode in robot.client.modes)
    else:
        robot.shows("fly", True)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_the_last_word_is_the_mode_of_a_lost_robot(client, house, ending):
    current, texts = client.listen(Mode, "current_mode", latched()), client.listen(String, "mode_text", latched())
    process = client.start(description_file=house)
    client.wait_for(lambda: current and current[-1].tracking and texts and client.modes)
    process.send_signal(ending)
    client.wait_for(lambda: process.poll() is not None)
    client.wait_for(lambda: not current[-1].tracking and not client.modes[-1].tracking and texts[-1].data == "hover")
    # Nothing comes after it.
    client.spin_for(0.2)
    assert [(mode.mode, mode.tracking) for mode in [current[-1], client.modes[-1]]] == [("hover", False)] * 2
    assert (texts[-1].data, process.returncode) == ("hover", 0)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGSTOP])
@pytest.mark.parametrize("policy", ["deadline", "liveliness"])
def test_a_subscriber_is_told_that_the_node_has_died(client, house, policy, ending):
    alarms, current, second = [], [], Duration(seconds=1)
    if policy == "deadline":
        qos, events = {"deadline": second}, SubscriptionEventCallbacks(deadline=alarms.append)
    else:
        qos = {"liveliness": LivelinessPolicy.MANUAL_BY_TOPIC, "liveliness_lease_duration": second}
        events = SubscriptionEventCallbacks(liveliness=lambda event: event.alive_count or alarms.append(event))
    profile = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL, **qos)
    client.node.create_subscription(Mode, "current_mode", current.append, profile, event_callbacks=events)
    process = client.start(description_file=house)
    client.wait_for(lambda: len(current) > 3)
    alarms.clear()
    process.send_signal(ending)
    assert client.wait_for(lambda: alarms)


def test_under_nohup_a_hangup_ends_nothing(client, house):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    process = client.start(description_file=house)
    process.send_signal(signal.SIGHUP)
    client.spin_for(0.5)
    assert client.observe("-").tracking


def test_a_late_subscriber_to_current_mode_gets_no_history_and_fresh_stamps(client, house):
    client.start(description_file=house)
    early = client.listen(Mode, "current_mode", latched())
    assert [client.observe(symbol).mode for symbol in "--"] == ["fly", "drive"]
    client.wait_for(lambda: early and early[-1].observations == 2)
    current = client.listen(Mode, "current_mode", latched(100))
    client.wait_for(lambda: len(current) >= 3)
    assert client.set(heartbeat_period=0.05)[0].successful
    count = len(current)
    client.wait_for(lambda: len(current) >= count + 3)
    assert {(mode.mode, mode.tracking) for mode in current} == {("drive", True)}
    assert len({(mode.header.stamp.sec, mode.header.stamp.nanosec) for mode in current}) == len(current)


def test_a_respawned_node_does_not_assume_the_start(robot):
    robot.start_observer()
    robot.start_node(assume_start=False)
    robot.is_lost("assume_start")
    robot.client.wait_for(lambda: robot.client.call(Reset, "reset").message == "tracking")
    robot.shows("fly", True)


def test_a_restriction_set_while_running_survives_a_kill(client, new_client, house, tmp_path):
    parameters = {"description_file": house, "state_file": tmp_path / "state", "assume_stationary": True}
    process = client.start(**parameters)
    assert client.observe("-").mode == "fly"
    assert client.set(**{"region_modes.living_room": ["drive"]})[0].successful
    end(process)

    after = new_client()
    after.start(**parameters)
    after.settled()
    assert {(mode.mode, mode.tracking) for mode in after.modes} == {("drive", True)}


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_robot_that_stood_still_survives_a_reboot_of_node_and_observer(robot, new_client, tmp_path, ending):
    parameters = {"state_file": tmp_path / "state", "assume_stationary": True}
    robot.start(**parameters)
    robot.move(LIVING_ROOM)
    robot.client.wait_for(lambda: "living_room" in (tmp_path / "state").read_text())
    end(robot.observer, ending)
    end(robot.node, ending)

    rebooted = Robot(new_client(), robot.house)
    rebooted.sense(LIVING_ROOM)
    rebooted.start(**parameters)
    rebooted.move(BEDROOM)
    rebooted.shows("drive", True)


def test_a_misspelt_restriction_leaves_the_node_lost_until_it_is_mended(client, house, level_of):
    client.start(description_file=house, region_modes={"Front_yard": ["drive"]})
    assert level_of("did you mean `front_yard`") == 2
    client.wait_for(lambda: client.modes)
    assert {(mode.mode, mode.tracking) for mode in client.modes} == {("hover", False)}
    assert client.set(**{"region_modes.front_yard": ["drive"]})[0].successful
    client.wait_for(lambda: client.modes[-1].tracking)
    assert client.modes[-1].mode == "drive"


def test_a_reset_holds_after_a_sender_has_restarted(client, house):
    client.start(description_file=house)
    assert [client.observe(symbol).tracking for symbol in "-="] == [True, True]
    assert client.call(Reset, "reset", regions=["living_room"]).success
    mode = client.observe("-", 1)
    assert (mode.mode, mode.tracking) == ("drive", True)


def test_reloading_an_unchanged_file_does_not_change_the_mode(client, drone_house):
    client.start(description_file=drone_house)
    client.settled()
    # The naive filter drives in both of these rooms, and the minimal one flies in one of them.
    for symbol in "-=":
        mode = client.observe(symbol).mode
        count = len(client.modes)
        assert client.call(Trigger, "reload").success
        client.wait_for(lambda count=count: len(client.modes) > count)
        client.settled()
        assert {each.mode for each in client.modes[count:]} == {mode}
