"""Starts cover_filter_node."""

from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import LaunchContext, LaunchDescription


def start_node(context: LaunchContext) -> list[Node]:
    # Only what was given overrides the parameter file.
    overrides = {
        name: ParameterValue(LaunchConfiguration(name), value_type=kind)
        for name, kind in [("description_file", str), ("use_sim_time", bool)]
        if LaunchConfiguration(name).perform(context)
    }
    # launch_ros would only warn, and run the node with its defaults.
    params_file = LaunchConfiguration("params_file").perform(context)
    if not Path(params_file).is_file():
        raise FileNotFoundError(f"params_file: there is no file {params_file}")
    node = Node(
        package="cover_filter",
        executable="cover_filter_node",
        namespace=LaunchConfiguration("namespace"),
        parameters=[params_file, *([overrides] if overrides else [])],
        output="screen",
    )
    return [node]


def generate_launch_description() -> LaunchDescription:
    config = Path(get_package_share_directory("cover_filter")) / "config"
    arguments = [
        ("params_file", str(config / "cover_filter.yaml"), "A ros__parameters file for the node"),
        ("description_file", "", "A description or a filter file; overrides the parameter file"),
        ("namespace", "", "The namespace of the node and its topics"),
        ("use_sim_time", "", "true to take time from /clock; overrides the parameter file"),
    ]
    declared = [DeclareLaunchArgument(name, default_value=value, description=text) for name, value, text in arguments]
    return LaunchDescription([*declared, OpaqueFunction(function=start_node)])
