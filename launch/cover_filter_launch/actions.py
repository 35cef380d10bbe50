"""The parts that the launch files are made of."""

import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.logging import launch_config
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

from launch import Action, LaunchContext, LaunchDescription

from .environment import deep_queues
from .parameters import Overrides, overrides_of, with_overrides

#: Each launch argument's default (None if it is required) and help, by name.
Arguments = Mapping[str, tuple[str | Path | None, str]]

NODE_ARGUMENTS: Arguments = {
    "description_file": ("", "A description or a filter file; overrides the parameter file"),
    "namespace": ("", "The namespace of the nodes and their topics"),
    "use_sim_time": ("", "true to take time from /clock; overrides the parameter file"),
}


def describe(arguments: Arguments, start: Callable[[dict[str, str]], list[Action]]) -> LaunchDescription:
    """A launch that declares `arguments`, and does what `start` makes of their values."""

    def start_with_values(context: LaunchContext) -> list[Action]:
        return start({name: LaunchConfiguration(name).perform(context) for name in arguments})

    declared = [
        DeclareLaunchArgument(name, default_value=None if default is None else str(default), description=text)
        for name, (default, text) in arguments.items()
    ]
    return LaunchDescription([*declared, OpaqueFunction(function=start_with_values)])


def our_node(
    executable: str,
    params_file: Path | None,
    overrides: Overrides,
    namespace: str = "",
    remappings: Mapping[str, str] | None = None,
) -> Node:
    """The parameters that the node gets are kept beside the launch's log."""
    parameters = with_overrides(params_file, overrides)
    with tempfile.NamedTemporaryFile(
        prefix=f"{executable}_", suffix=".yaml", dir=launch_config.log_dir, delete=False
    ) as file:
        file.write(parameters.encode())
    return Node(
        package="cover_filter",
        executable=executable,
        namespace=namespace,
        parameters=[file.name],
        remappings=list((remappings or {}).items()),
        additional_env=deep_queues(),
        output="screen",
    )


def observer_and_filter(given: dict[str, str]) -> list[Action]:
    params_file, namespace = Path(given["params_file"]), given["namespace"]
    for_observer = overrides_of(use_sim_time=given["use_sim_time"])
    for_filter = {**overrides_of(given["description_file"], given["use_sim_time"]), "require_heartbeat": True}
    return [
        our_node("observer", params_file, for_observer, namespace),
        our_node("cover_filter_node", params_file, for_filter, namespace),
    ]
