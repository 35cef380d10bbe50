"""The lifecycle services, and the two topics that are for Nav2."""

import os
import subprocess
from pathlib import Path

from bond.msg import Status
from client import latched
from conftest import ROOT
from cover_filter.msg import Mode
from lifecycle_msgs.msg import Transition, TransitionEvent
from lifecycle_msgs.srv import ChangeState, GetAvailableStates, GetAvailableTransitions, GetState
from nav2_msgs.msg import SpeedLimit
from rclpy.lifecycle import LifecycleNode
from std_msgs.msg import String

CONFIGURE, CLEANUP, ACTIVATE, DEACTIVATE, SHUTDOWN_WHEN_UNCONFIGURED = 1, 2, 3, 4, 5

SPEEDS = """
environment:
  modes: ["100", slow]
  choose: earliest
  start: hall
  regions: {hall: {}, ward: {modes: slow}}
  connections: [[hall, ward]]
sensor_model: {kind: level, readings: {hall: h, ward: w}}
"""


def change(client, number=0, label="", node="cover_filter"):
    return client.call(ChangeState, "change_state", node, transition=Transition(id=number, label=label)).success


def test_states_transitions_and_events_are_those_of_a_stock_lifecycle_node(client, drone_house):
    # Events are not latched, so these listen before there is anything to hear.
    nodes = ["cover_filter", "stock"]
    events = {node: client.listen(TransitionEvent, f"{node}/transition_event", 100) for node in nodes}
    stock = LifecycleNode("stock", namespace=client.namespace)
    client.executor.add_node(stock)
    client.start(description_file=drone_house, autostart=False)
    client.wait_for(lambda: all(client.node.count_publishers(f"{node}/transition_event") for node in nodes))

    def look_at(node):
        ways = client.call(GetAvailableTransitions, "get_available_transitions", node).available_transitions
        return client.call(GetState, "get_state", node).current_state, sorted(map(repr, ways))

    for number in [CONFIGURE, ACTIVATE, DEACTIVATE, CLEANUP, SHUTDOWN_WHEN_UNCONFIGURED]:
        assert look_at("cover_filter") == look_at("stock")
        assert [change(client, number, node=node) for node in nodes] == [True, True]
    assert look_at("cover_filter") == look_at("stock")
    assert not change(client, label="configure")

    client.wait_for(lambda: all(len(heard) == 10 for heard in events.values()))
    ours, theirs = ([(each.start_state, each.goal_state) for each in events[node]] for node in nodes)
    assert ours == theirs
    known = [client.call(GetAvailableStates, "get_available_states", node).available_states for node in nodes]
    assert known[0] == known[1]
    graphs = [client.call(GetAvailableTransitions, "get_transition_graph", node) for node in nodes]
    ours, theirs = (sorted(map(repr, graph.available_transitions)) for graph in graphs)
    assert (len(ours), ours) == (25, theirs)
    stock.destroy_node()


def test_a_paused_node_gives_the_lost_mode_and_resumes_where_the_robot_is(client):
    current, texts = client.listen(Mode, "current_mode", latched()), client.listen(String, "mode_text", latched())
    client.start(description=SPEEDS, autostart=False)
    assert change(client, label="configure")
    assert not client.modes
    assert change(client, label="activate")
    assert client.observe("w").tracking

    assert change(client, label="deactivate")
    client.send("h")
    client.wait_for(lambda: current and current[-1].observations == 2)
    client.wait_for(lambda: not client.modes[-1].tracking and texts and texts[-1].data == "slow")
    assert [(mode.mode, mode.tracking) for mode in [current[-1], client.modes[-1]]] == [("slow", False)] * 2

    assert change(client, label="activate")
    client.wait_for(lambda: (current[-1].mode, current[-1].tracking, texts[-1].data) == ("100", True, "100"))


def test_the_bond_beats_while_the_node_is_active(client):
    beats = client.listen(Status, "bond", 100)
    client.start(description=SPEEDS)
    client.wait_for(lambda: len(beats) > 5)
    assert {(beat.id, beat.instance_id, beat.active) for beat in beats} == {
        ("cover_filter", beats[0].instance_id, True)
    }
    assert change(client, DEACTIVATE)
    client.wait_for(lambda: not beats[-1].active)


def test_the_speed_limit_is_repeated_and_ends_at_the_lowest(client):
    limits = client.listen(SpeedLimit, "speed_limit", 100)
    process = client.start(description=SPEEDS, publish_speed_limit=True, speed_limits={"slow": 20})
    client.wait_for(lambda: [limit.speed_limit for limit in limits[-3:]] == [100.0] * 3)
    process.terminate()
    client.wait_for(lambda: limits[-1].speed_limit == 20.0)
    assert all(limit.percentage and limit.speed_limit > 0 for limit in limits)


def test_a_speed_limit_without_nav2_msgs_is_a_clear_error_and_no_tracking(client, monkeypatch):
    # Only our own crate is built again, and not optimised.
    cargo, quickly = os.environ["COVER_FILTER_CARGO"], "profile.release.package.cover_filter.opt-level=0"
    build = ["build", "--release", "--locked", "--features=ros", "--bin=cover_filter_node", "--config", quickly]
    subprocess.run(["sh", cargo, *build], cwd=ROOT, check=True)
    monkeypatch.setenv("PATH", str(Path(cargo).parent / "cargo/release"), prepend=os.pathsep)

    client.start(description=SPEEDS, publish_speed_limit=True)
    assert "no nav2_msgs" in client.settled().reason
    assert not any(mode.tracking for mode in client.modes)
