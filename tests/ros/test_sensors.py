"""Format 2 in the real node: the `description` topic, overrides of faults, and a filter too large to list."""

import pytest
import worlds
from client import latched
from conftest import ROOT
from cover_filter.msg import Heartbeat, Observation
from std_msgs.msg import String

SITES = ROOT / "corpus/sites"


@pytest.mark.parametrize("publisher", ["latched before the node", "volatile"])
def test_a_description_comes_as_text_and_each_sensor_numbers_its_own(client, publisher):
    text = String(data=(SITES / "by_hand_redundant.yaml").read_text())
    descriptions = client.node.create_publisher(String, "description", 10 if publisher == "volatile" else latched())
    descriptions.publish(text)
    client.start()
    if publisher == "volatile":
        client.wait_for(lambda: descriptions.publish(text) or client.spin_for(0.3) or client.modes)
    client.settled()
    trace = [("beam:in", 1), ("tag:in", 1), ("tag:out", 2), ("beam:out", 2)]
    modes = [client.observe(symbol, sequence) for symbol, sequence in trace]
    assert [mode.mode for mode in modes] == ["slow", "slow", "fast", "fast"]
    assert all(mode.tracking for mode in modes)

    descriptions.publish(String(data="sensors: 7"))
    client.status(lambda status: "line 1" in status.error and status.tracking)


def test_parameters_override_choose_and_faults(client):
    client.start(description_file=SITES / "by_hand_margin.yaml", faults={"missed": False})
    assert client.observe("outer").mode == "fast"
    assert client.set(**{"faults.missed": True})[0].successful
    client.wait_for(lambda: client.modes[-1].mode == "slow")
    assert "at least 1" in client.set(**{"faults.apart": 0})[0].reason
    assert client.set(choose="smallest")[0].successful
    client.status(lambda status: status.states == 1)


def test_a_site_too_large_to_list_runs_at_once(client):
    site = SITES / "large/faulty_sampled12_crossing64_1000rooms.yaml"
    client.start(description_file=site, max_states=20_000)
    status = client.status(lambda status: "too large to list" in status.reason)
    client.wait_for(lambda: client.modes)
    assert (status.tracking, status.states, client.modes[0].tracking) == (True, 0, True)
    # A spurious report may be any symbol.
    sensor, model = next(iter(worlds.read(site)["sensors"].items()))
    reading = next(iter(model["readings"].values()))
    assert client.observe(f"{sensor}:{reading if isinstance(reading, str) else reading[0]}").tracking


def test_a_sampled_sensors_first_report_is_fetched_by_a_node_that_starts_later(client):
    observations = client.node.create_publisher(Observation, "observation", latched(100))
    observations.publish(Observation(symbol="sun", sequence=1))
    heartbeats = client.node.create_publisher(Heartbeat, "sensor_heartbeat", 10)
    client.node.create_timer(0.1, lambda: heartbeats.publish(Heartbeat(run=5, sequence=1, healthy=True)))
    client.start(description_file=SITES / "by_hand_shadow.yaml", require_heartbeat=True, sensor_timeout=20)
    client.wait_for(lambda: client.modes and client.modes[-1].tracking)
    assert client.modes[-1].observations == 1
