"""Starts cover_filter_node."""

from pathlib import Path

from cover_filter_launch.actions import NODE_ARGUMENTS, describe, our_node
from cover_filter_launch.environment import share
from cover_filter_launch.parameters import overrides_of

from launch import Action, LaunchDescription


def start(given: dict[str, str]) -> list[Action]:
    overrides = overrides_of(given["description_file"], given["use_sim_time"])
    return [our_node("cover_filter_node", Path(given["params_file"]), overrides, given["namespace"])]


def generate_launch_description() -> LaunchDescription:
    params_file = (share() / "config/cover_filter.yaml", "A ros__parameters file for the node")
    return describe({"params_file": params_file, **NODE_ARGUMENTS}, start)
