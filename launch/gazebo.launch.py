"""A house in Gazebo Harmonic: sensors, observer, filter and patrol."""

import os
import sys
from pathlib import Path

from cover_filter_launch.actions import Arguments, describe, our_node
from cover_filter_launch.environment import check_gazebo, gazebo_command, has_display, share
from cover_filter_launch.parameters import overrides_of, read_flag
from launch.actions import ExecuteProcess
from launch_ros.actions import Node

from launch import Action, LaunchDescription


def simulator(given: dict[str, str]) -> list[Action]:
    if not read_flag("start_gazebo", given["start_gazebo"]):
        return []
    check_gazebo()
    topics = {"config_file": str(share() / "sim/harmonic/bridge.yaml")}
    return [
        ExecuteProcess(cmd=gazebo_command(given["world"], read_flag("gui", given["gui"])), output="screen"),
        Node(package="ros_gz_bridge", executable="parameter_bridge", parameters=[topics]),
    ]


def patrol(given: dict[str, str]) -> Action:
    route = [given["description_file"], given["world"], "--seed", given["seed"]]
    return ExecuteProcess(
        cmd=[sys.executable, "-m", "cover_filter_sim.patrol", *route],
        additional_env={"PYTHONPATH": os.pathsep.join([str(share() / "sim"), *filter(None, sys.path)])},
        name="patrol",
        output="screen",
    )


def start(given: dict[str, str]) -> list[Action]:
    for_filter = {**overrides_of(given["description_file"]), "use_sim_time": True, "require_heartbeat": True}
    return [
        *simulator(given),
        our_node(given["observer"], Path(given["observer_params"]), {"use_sim_time": True}),
        our_node("cover_filter_node", None, for_filter),
        patrol(given),
    ]


def generate_launch_description() -> LaunchDescription:
    harmonic = share() / "sim/harmonic"
    arguments: Arguments = {
        "description_file": (share() / "config/drone_house.yaml", "A description with outlines"),
        "world": (harmonic / "drone_house.sdf", "Its export --to sdf"),
        "observer_params": (harmonic / "drone_house_observer.yaml", "Its export --to observer"),
        "observer": ("light_observer", "The node that reads those: `observer` for a description with `sensors`"),
        "seed": ("1", "Of the patrol's route"),
        "gui": (str(has_display()).lower(), "Whether to open Gazebo's window; by default, if there is a display"),
        "start_gazebo": ("true", "false to start the ROS side alone, for a simulator and a bridge of your own"),
    }
    return describe(arguments, start)
