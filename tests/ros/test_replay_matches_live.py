"""A bag, and the same messages sent over DDS at their times, give the same modes."""

import itertools
import time

import yaml
from bags import Event, new, serialised, write_bag
from corridor import SITE, WHEELS, drive, parameters, replay
from nav_msgs.msg import Odometry
from sensors import PATIENT, Listener
from std_msgs.msg import String

TWO_SENSORS = yaml.safe_load(SITE)
TWO_SENSORS["sensors"] = {
    "wheels": TWO_SENSORS.pop("sensor_model"),
    "tags": {"kind": "crossing", "crossings": [{"between": ["yard", "hall"], "emits": "gate"}]},
}
#: Longer than a busy machine stalls a process, and shorter than the silence in the drive.
QUIET_AFTER, SILENCE = 3.0, 6.0


def events():
    """There and back twice, with a silence and a tag that cannot be.

    No order holds between two topics. That matters only to a lost robot, so its next move is told by one sensor.
    """

    def at(time):
        return time / 2.5 + SILENCE * (time > 23.5)

    sped_up = [Event(at(received), topic, message) for received, topic, message in drive(50)]
    gates = [Event(at(time), "/rfid", new("std_msgs/String", "gate")) for time in (3, 17, 23, 37, 43)]
    stranger = Event(at(45), "/rfid", new("std_msgs/String", "stranger"))
    return sorted([*sped_up, *gates, stranger], key=lambda event: event.received)


def changes(modes):
    return [mode for mode, _ in itertools.groupby(modes)]


def test_a_bag_and_the_same_messages_over_dds_give_the_same_modes(client, tmp_path):
    tags = {"topic": "rfid", "type": "std_msgs/msg/String", "field": "data", "kind": "crossing", "repeat_after": 0.1}
    observer = {"sensors": ["wheels", "tags"], "prefix": True, "tags": tags}
    params = parameters({**WHEELS, "quiet_after": QUIET_AFTER}, observer, sensor_timeout=PATIENT)
    replayed = replay(tmp_path, write_bag(tmp_path / "bag", events()), site=yaml.safe_dump(TWO_SENSORS), params=params)
    expected = [(mode, tracking) for _, mode, tracking in replayed.modes]
    assert {("fast", True), ("slow", True)} < set(expected)
    assert [tracking for _, tracking in expected].count(False) == 3

    publishers = {
        "/odom": client.node.create_publisher(Odometry, "odom", 1000),
        "/rfid": client.node.create_publisher(String, "rfid", 1000),
    }
    heard = Listener(client)
    node = params["cover_filter"]["ros__parameters"]
    client.start(description_file=tmp_path / "site.yaml", require_heartbeat=True, **node)
    client.settled()
    client.spawn("observer", params["observer"]["ros__parameters"])
    client.wait_for(lambda: all(each.get_subscription_count() for each in publishers.values()))
    heard.next_heartbeat(True, "tags")

    # The robot stands at its start until all have found each other.
    def is_tracking():
        publishers["/odom"].publish(serialised(events_of_drive[0].message))
        return client.modes[-1].tracking

    events_of_drive = events()
    client.wait_for(is_tracking)
    started = time.monotonic()
    for received, topic, message in events_of_drive:
        client.spin_for(max(0, started + received - time.monotonic()))
        publishers[topic].publish(serialised(message))

    def live():
        return changes((each.mode, each.tracking) for each in client.modes if each.mode)

    client.wait_for(lambda: len(live()) >= len(expected))
    assert live()[: len(expected)] == expected
