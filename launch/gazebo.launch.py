"""The whole loop in Gazebo Harmonic: camera, light observer, filter and patrol."""

import sys
from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch.actions import DeclareLaunchArgument, ExecuteProcess, GroupAction
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import LaunchDescription


def generate_launch_description() -> LaunchDescription:
    share = Path(get_package_share_directory("cover_filter"))
    harmonic = share / "sim/harmonic"
    arguments = [
        ("description_file", share / "config/drone_house.yaml", "A description with outlines"),
        ("world", harmonic / "drone_house.sdf", "Its export --to sdf"),
        ("observer_params", harmonic / "drone_house_observer.yaml", "Its export --to observer"),
        ("seed", 1, "Of the patrol's route"),
        ("start_gazebo", "true", "false to start the ROS side alone, for a simulator and a bridge of your own"),
    ]
    description, world, observer_params, seed, start_gazebo = (LaunchConfiguration(name) for name, _, _ in arguments)
    sim_time = {"use_sim_time": True}
    gazebo = [
        ExecuteProcess(cmd=["gz", "sim", "-r", world], output="screen"),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            parameters=[{"config_file": str(harmonic / "bridge.yaml")}],
        ),
    ]
    filter_parameters = [sim_time, {"description_file": ParameterValue(description, value_type=str)}]
    return LaunchDescription(
        [
            *(
                DeclareLaunchArgument(name, default_value=str(value), description=text)
                for name, value, text in arguments
            ),
            GroupAction(gazebo, condition=IfCondition(start_gazebo)),
            Node(
                package="cover_filter",
                executable="light_observer",
                parameters=[observer_params, sim_time],
                output="screen",
            ),
            Node(package="cover_filter", executable="cover_filter_node", parameters=filter_parameters, output="screen"),
            ExecuteProcess(
                cmd=[sys.executable, "-m", "cover_filter_sim.patrol", description, world, "--seed", seed],
                additional_env={"PYTHONPATH": ":".join([str(share / "sim"), *filter(None, sys.path)])},
                name="patrol",
                output="screen",
            ),
        ]
    )
