"""light_observer, fed as a sensor driver would feed it."""

import itertools
import json
import math
import signal
import subprocess

import pytest
from cover_filter.msg import Observation
from rcl_interfaces.srv import GetParameters
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import Illuminance, Image
from sensors import PATIENT, Driver, Listener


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


def start_in_light(client, **parameters):
    heard, meter = Listener(client), Driver(client, Illuminance, "illuminance")
    process = client.spawn("light_observer", {"quiet_after": PATIENT, **parameters})
    assert heard.next_heartbeat(healthy=False).sequence == 0
    meter.message = Illuminance(illuminance=100.0)
    heard.next_heartbeat(healthy=True)
    return heard, meter, process


def test_a_driver_that_stops_is_unhealthy_and_leaves_a_gap(client):
    heard, meter, _ = start_in_light(client, quiet_after=2.0)
    meter.message = None
    heard.next_heartbeat(healthy=False)
    meter.message = Illuminance(illuminance=10.0)
    heard.symbols(1)
    assert [(each.symbol, each.sequence) for each in heard.observations] == [("-", 2)]
    assert heard.next_heartbeat(healthy=True).sequence == 2


def test_samples_that_never_settle_are_unhealthy(client, level_of):
    heard, meter, _ = start_in_light(client)
    meter.message = None
    flicker = itertools.cycle([40.0, 40.0, 75.0])
    # A dropped sample may let them settle for a moment, so they go on.
    client.node.create_timer(0.03, lambda: meter.publisher.publish(Illuminance(illuminance=next(flicker))))
    heard.next_heartbeat(healthy=False)
    assert level_of("unsettled") == 2


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_observer_and_the_next_run_differs(client, ending):
    heard, _, process = start_in_light(client)
    last = heard.next_heartbeat(healthy=True)
    process.send_signal(ending)
    assert process.wait(30) == 0
    client.spin_for(0.3)
    client.spawn("light_observer", {})
    assert heard.next_heartbeat(healthy=True).run != last.run


def test_an_observer_that_was_stopped_owns_up_to_the_silence(client):
    heard, _, process = start_in_light(client, quiet_after=1.0)
    process.send_signal(signal.SIGSTOP)
    client.spin_for(1.5)
    process.send_signal(signal.SIGCONT)
    heard.next_heartbeat(healthy=False)
    heard.next_heartbeat(healthy=True)


def test_exported_levels_stay_names(client, tmp_path):
    names = ["inf", "NaN", "Infinity", "INF", "-inf", ".inf", "0x1f", "1e3", "Y", "off", "null", "~", "007"]
    regions = {f"room{index}": {} for index in range(len(names))}
    description = {
        "environment": {"modes": ["go"], "regions": regions, "connections": list(itertools.pairwise(regions))},
        "sensor_model": {"kind": "level", "readings": dict(zip(regions, names, strict=True)), "silent": ["inf"]},
    }
    file = tmp_path / "observer.yaml"
    command = ["cover-filter", "export", "-", "--to", "observer", "-o", file]
    subprocess.run(command, input=json.dumps(description), text=True, check=True)
    client.spawn("light_observer", {}, ["--params-file", str(file)])
    levels, silent = client.call(GetParameters, "get_parameters", "light_observer", names=["levels", "silent"]).values
    assert sorted(levels.string_array_value[1:-1]) == sorted(names)
    assert silent.string_array_value == ["inf"]
