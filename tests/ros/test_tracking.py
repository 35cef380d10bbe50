"""Observations in, modes out, over real DDS."""

import signal
import threading

import pytest
import worlds
from client import latched
from cover_filter.msg import Environment, SensorModel
from cover_filter.srv import Reset
from std_msgs.msg import String


def publish(client, description, qos=None):
    for kind, topic, message in zip(
        [Environment, SensorModel], ["environment", "sensor_model"], worlds.as_messages(description), strict=True
    ):
        publisher = client.node.create_publisher(kind, topic, qos or latched())
        if qos is not None:
            client.wait_for(publisher.get_subscription_count)
            client.spin_for(0.2)
        publisher.publish(message)


def walk(client, robot, steps):
    for _ in range(steps):
        mode = client.observe(robot.move())
        assert mode.tracking
        assert mode.mode in robot.allowed()


@pytest.mark.parametrize("publisher", ["latched before the node", "latched", "volatile"])
def test_a_published_description_gives_only_allowed_modes(client, drone_house, publisher):
    description = worlds.read(drone_house)
    if publisher == "latched before the node":
        publish(client, description)
    client.start()
    if publisher != "latched before the node":
        publish(client, description, 10 if publisher == "volatile" else None)
    status = client.settled()
    assert (status.naive_states, status.states, status.lower_bound, status.optimal) == (6, 3, 3, True)
    walk(client, worlds.Robot(description), 100)


def test_text_topics_carry_symbols_and_changes_of_mode(client, drone_house):
    texts, symbols = (
        client.listen(String, "mode_text", latched(100)),
        client.node.create_publisher(String, "observation_text", 10),
    )
    client.start(description_file=drone_house, region_modes={"living_room": ["fly"], "kitchen": ["fly"]})
    client.settled()
    client.wait_for(lambda: texts and symbols.get_subscription_count())
    for symbol in "-==-+":
        symbols.publish(String(data=symbol))
    client.wait_for(lambda: len(texts) == 3)
    assert [text.data for text in texts] == ["fly", "drive", "fly"]


def test_a_burst_is_answered_in_order_during_a_search_and_across_swaps(client):
    description = worlds.campus(1000)
    client.start(time_limit=0)
    robot, judge = worlds.Robot(description), worlds.Judge(description)
    accepted = [judge.accepted()]

    def send(count):
        for _ in range(count):
            symbol = robot.move()
            client.send(symbol)
            accepted.append(judge.accepted(symbol))

    def swaps_in_mid_run():
        """A swap repeats the count of the answer before it."""
        counts = [mode.observations for mode in client.modes]
        return [
            count for count, before in zip(counts[1:], counts, strict=False) if 1000 < count == before < client.sequence
        ]

    # The first thousand come before there is any description.
    send(1000)
    publish(client, description)
    for _ in range(10):
        send(4000)
        client.wait_for(lambda: client.modes and client.modes[-1].observations == client.sequence, 120)
        if swaps_in_mid_run():
            break
        # The same description starts again from the naive filter.
        client.set(**{"region_modes.r0": description["environment"]["regions"]["r0"]["modes"]})
        client.set(**{"region_modes.r0": None})

    counts = [mode.observations for mode in client.modes]
    assert swaps_in_mid_run()
    assert counts == sorted(counts)
    assert set(counts) >= set(range(1, client.sequence + 1))
    assert all(mode.tracking and mode.mode in accepted[mode.observations] for mode in client.modes)
    assert client.status(lambda status: status.states < status.naive_states / 5).searching


def test_a_crossing_sensor_comes_over_messages(client, drone_house):
    publish(client, worlds.read(drone_house.with_name("door_beams.yaml")))
    client.start()
    assert client.settled().belief == ["dock"]
    client.observe("beam1")
    client.status(lambda status: status.belief == ["aisle", "shelves"])
    # Only the way from the shelves to the ramp gives this here, and only the way on from the ramp gives it again.
    assert [client.observe("beam3").mode for _ in range(2)] == ["fast", "slow"]
    assert not client.observe("beam3").tracking


@pytest.mark.parametrize("fault", ["unknown", "impossible", "gap", "restarted sender"])
def test_a_lost_robot_gets_no_unsafe_mode_and_finds_itself(client, recoverable_house, fault):
    description = worlds.read(recoverable_house)
    client.start(description_file=recoverable_house)
    client.settled()
    robot, readings = worlds.Robot(description), description["sensor_model"]["readings"]
    walk(client, robot, 5)
    belief = client.status(lambda status: robot.region in status.belief).belief
    impossible = set(readings.values()) - {readings[other] for region in belief for other in robot.exits[region]}
    symbol = {"unknown": "noise", "impossible": min(impossible, default="noise")}.get(fault) or robot.move()
    lost = client.observe(symbol, {"gap": 8, "restarted sender": 1}.get(fault))
    assert fault.split()[0].replace("gap", "missed") in client.status(lambda status: status.reason).reason
    assert (lost.tracking, lost.mode) == (False, description["environment"].get("fallback", ""))
    assert client.status(lambda status: len(status.belief) == len(readings)).reason
    for _ in range(200):
        if (mode := client.observe(robot.move())).tracking:
            break
        assert mode.mode in [*robot.allowed(), ""]
    walk(client, robot, 30)


def test_a_repeated_sequence_is_ignored(client, drone_house):
    client.start(description_file=drone_house)
    for symbol, sequence in [("-", 1), ("=", 2), ("=", 2), ("-", 3)]:
        client.send(symbol, sequence)
    client.status(lambda status: status.belief == ["pantry"])
    client.wait_for(lambda: client.modes and client.modes[-1].observations == 3)
    assert all(mode.tracking for mode in client.modes)


@pytest.mark.parametrize("bare", ["monitor off", "filter file"])
def test_a_bare_table_stays_lost_until_a_reset(client, drone_house, bare):
    lamp = "filter: {initial: a, states: {a: {outputs: fly, next: {'-': a}}}}"
    client.start(
        **{"description_file": drone_house, "monitor": False} if bare == "monitor off" else {"description": lamp}
    )
    assert client.settled().belief == []
    assert [client.observe(symbol).tracking for symbol in ["-", "noise", "-", "-"]] == [True, False, False, False]
    assert client.call(Reset, "reset").success
    assert client.observe("-").tracking


def test_a_reset_waits_for_the_observations_ahead_of_it(client, drone_house):
    process = client.start(description_file=drone_house)
    assert client.call(Reset, "reset", regions=["kitchen"]).success
    process.send_signal(signal.SIGSTOP)
    for _ in range(201):
        client.send("=")
    resuming = threading.Timer(0.3, process.send_signal, [signal.SIGCONT])
    resuming.start()
    client.call(Reset, "reset", regions=["bedroom"])
    client.wait_for(lambda: client.modes and client.modes[-1].observations == 201)
    client.status(lambda status: status.belief == ["bedroom"])


def test_a_reset_places_the_robot_and_a_wrong_one_changes_nothing(client, drone_house):
    client.start(description_file=drone_house)
    client.settled()
    assert client.call(Reset, "reset", regions=["bedroom"]).success
    client.wait_for(lambda: client.modes[-1].mode == "drive")
    refused = client.call(Reset, "reset", regions=["pantri"])
    assert not refused.success
    assert "did you mean `pantry`" in refused.message
    assert client.observe("+").tracking
    client.status(lambda status: status.belief == ["living_room"])
