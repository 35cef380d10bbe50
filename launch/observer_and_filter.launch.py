"""Starts observer and cover_filter_node from one parameter file."""

from pathlib import Path

from cover_filter_launch.actions import NODE_ARGUMENTS, describe, our_node
from cover_filter_launch.parameters import overrides_of

from launch import Action, LaunchDescription


def start(given: dict[str, str]) -> list[Action]:
    params_file, namespace = Path(given["params_file"]), given["namespace"]
    for_observer = overrides_of(use_sim_time=given["use_sim_time"])
    for_filter = {**overrides_of(given["description_file"], given["use_sim_time"]), "require_heartbeat": True}
    return [
        our_node("observer", params_file, for_observer, namespace),
        our_node("cover_filter_node", params_file, for_filter, namespace),
    ]


def generate_launch_description() -> LaunchDescription:
    params_file = (None, "A ros__parameters file with the sections `observer` and `cover_filter`")
    return describe({"params_file": params_file, **NODE_ARGUMENTS}, start)
