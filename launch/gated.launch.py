"""Starts observer, cover_filter_node and speed_gate from one parameter file."""

from pathlib import Path

from cover_filter_launch.actions import NODE_ARGUMENTS, describe, observer_and_filter, our_node
from cover_filter_launch.parameters import overrides_of

from launch import Action, LaunchDescription

TOPICS = {
    "cmd_vel_in": ("cmd_vel_in", "The topic on which commands come, such as Nav2's cmd_vel"),
    "cmd_vel_out": ("cmd_vel_out", "The topic that the base listens to"),
}


def start(given: dict[str, str]) -> list[Action]:
    for_gate, remappings = overrides_of(use_sim_time=given["use_sim_time"]), {topic: given[topic] for topic in TOPICS}
    gate = our_node("speed_gate", Path(given["params_file"]), for_gate, given["namespace"], remappings)
    return [*observer_and_filter(given), gate]


def generate_launch_description() -> LaunchDescription:
    params_file = (None, "A ros__parameters file with the sections `observer`, `cover_filter` and `speed_gate`")
    return describe({"params_file": params_file, **NODE_ARGUMENTS, **TOPICS}, start)
