"""light_observer, fed as a sensor driver would feed it."""

import itertools
import json
import math
import signal
import subprocess
import time

import pytest
from diagnostic_msgs.msg import DiagnosticArray
from rcl_interfaces.srv import GetParameters
from sensor_msgs.msg import Illuminance, Image
from sensors import PATIENT, Driver, Listener


def frame(encoding, grey):
    row = bytes([grey] * 4 * (1 if encoding == "mono8" else 3)) + bytes([255 - grey] * 20)
    return Image(width=4, height=2, step=len(row), encoding=encoding, data=row * 2)


@pytest.mark.parametrize("encoding", ["mono8", "rgb8", "bgr8"])
def test_images_become_numbered_observations(client, level_of, encoding):
    heard, camera = Listener(client), Driver(client, Image, "image")
    camera.message = Image(width=9, height=9, step=9, encoding="mono8", data=b"short")
    client.spawn("light_observer", {"quiet_after": PATIENT})
    assert level_of("skipped: a 9\u00d79 mono8 image") == 1
    camera.message = frame(encoding, 230)
    heard.next_heartbeat(healthy=True)
    for count, grey in enumerate([100, 25, 230], start=1):
        camera.message = frame(encoding, grey)
        heard.symbols(count)
    assert [(each.symbol, each.sequence) for each in heard.observations] == [("-", 1), ("-", 2), ("+", 3)]


def test_illuminance_gives_levels_and_silence_is_reported(client, level_of):
    heard, meter, _ = start_in_light(
        client, kind="level", thresholds=[30], levels=["dark", "lit"], quiet_symbol="blind"
    )
    for unusable in [math.nan, -1.0]:
        meter.message = Illuminance(illuminance=unusable)
        assert level_of(f"{unusable:.0f} is no valid".replace("nan", "NaN")) == 1
    meter.message = Illuminance(illuminance=5.0)
    heard.symbols(1)
    meter.message = None
    assert client.set("light_observer", quiet_after=0.5)[0].successful
    assert level_of("quiet") == 2
    assert heard.symbols(2) == ["dark", "blind"]
    assert "thresholds" in client.set("light_observer", thresholds=[9.0, 3.0])[0].reason


def test_the_diagnostics_have_their_released_keys(client):
    arrays = client.listen(DiagnosticArray, "/diagnostics", 100)
    start_in_light(client)

    def observing():
        statuses = (each for array in arrays for each in array.status if client.namespace + "/" in each.hardware_id)
        return [each for each in statuses if each.message == "observing"]

    shown = {pair.key: pair.value for pair in client.wait_for(observing)[0].values}
    assert shown == {"brightness": "100", "level": "1", "observations": "0"}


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
    heard, meter, _ = start_in_light(client)
    meter.message = None
    assert client.set("light_observer", quiet_after=0.5)[0].successful
    heard.next_heartbeat(healthy=False)
    assert client.set("light_observer", quiet_after=PATIENT)[0].successful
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
    client.spawn("light_observer", {})
    assert heard.next_heartbeat(healthy=True).run != last.run


def test_an_observer_that_was_stopped_owns_up_to_the_silence(client):
    heard, _, process = start_in_light(client, quiet_after=1.0)
    process.send_signal(signal.SIGSTOP)
    client.spin_for(1.5)
    woken = time.time_ns()
    process.send_signal(signal.SIGCONT)
    heard.next_heartbeat(healthy=False, since=woken)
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
