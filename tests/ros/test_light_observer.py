"""light_observer, fed as a sensor driver would feed it."""

import math

import pytest
from cover_filter.msg import Observation
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import Illuminance, Image


def frame(encoding, grey):
    row = bytes([grey] * 4 * (1 if encoding == "mono8" else 3)) + bytes([255 - grey] * 20)
    return Image(width=4, height=2, step=len(row), encoding=encoding, data=row * 2)


def feed(client, kind, topic, messages, /, **parameters):
    seen = client.listen(Observation, "observation", 100)
    sensor = client.node.create_publisher(kind, topic, qos_profile_sensor_data)
    client.spawn("light_observer", parameters)
    client.wait_for(sensor.get_subscription_count)
    assert client.set("light_observer", debounce=3)[0].successful
    client.spin_for(0.3)
    for message in messages:
        sensor.publish(message)
        client.spin_for(0.01)
    return seen


@pytest.mark.parametrize("encoding", ["mono8", "rgb8", "bgr8"])
def test_images_become_numbered_observations(client, encoding):
    greys = [20] + [230] * 8 + [100] * 8 + [60, 66, 62, 100, 100] + [25] * 8 + [100] + [230] * 8
    broken = Image(width=9, height=9, step=9, encoding="mono8", data=b"short")
    seen = feed(client, Image, "image", [broken] + [frame(encoding, grey) for grey in greys])
    client.wait_for(lambda: len(seen) >= 3)
    assert [(each.symbol, each.sequence) for each in seen] == [("-", 1), ("-", 2), ("+", 3)]


def test_illuminance_gives_levels_and_silence_is_reported(client, level_of):
    readings = [Illuminance(illuminance=lux) for lux in [900.0] * 8 + [math.nan] * 8 + [5.0] * 8]
    seen = feed(
        client,
        Illuminance,
        "illuminance",
        readings,
        kind="level",
        thresholds=[300],
        levels=["dark", "lit"],
        quiet_after=2,
        quiet_symbol="blind",
    )
    assert level_of("quiet") == 2
    client.wait_for(lambda: len(seen) >= 2)
    assert [each.symbol for each in seen] == ["dark", "blind"]
    assert "thresholds" in client.set("light_observer", thresholds=[9.0, 3.0])[0].reason


def test_wrong_parameters_at_launch_end_the_observer(client):
    assert client.spawn("light_observer", {"levels": ["only"]}).wait(30) == 2
