"""Starts observer and cover_filter_node from one parameter file."""

from cover_filter_launch.actions import NODE_ARGUMENTS, describe, observer_and_filter

from launch import LaunchDescription


def generate_launch_description() -> LaunchDescription:
    params_file = (None, "A ros__parameters file with the sections `observer` and `cover_filter`")
    return describe({"params_file": params_file, **NODE_ARGUMENTS}, observer_and_filter)
