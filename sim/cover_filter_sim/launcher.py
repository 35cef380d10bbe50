"""Starts what a run through a house needs: Gazebo, the two nodes and the patrol."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from xml.etree import ElementTree

from . import gazebo
from .house import House, read_description
from .processes import Processes, RunFailedError, cover_filter
from .relay import REMAPPINGS


def prepare(arguments: Namespace, folder: Path) -> None:
    """Writes the world and the observer's parameters, and finds what is wrong with the descriptions."""
    description = arguments.description
    cover_filter("naive", arguments.node_description or description)
    cover_filter("export", description, "--to", "sdf", "-o", folder / "world.sdf")
    if ElementTree.parse(folder / "world.sdf").find("world/model[@name='house']") is None:
        raise RunFailedError("--description takes a house. The one site with landmarks to drive is --site hospital")
    cover_filter("export", description, "--to", "observer", "-o", folder / "observer.yaml")


def write_node_description(arguments: Namespace, file: Path) -> None:
    """As a file of our own, so that no character of the user's file name is read as YAML."""
    source = arguments.node_description or arguments.description
    if not arguments.undeclared:
        file.symlink_to(source.resolve())
        return
    description = read_description(source)
    description.pop("faults", None)
    file.write_text(json.dumps(description, ensure_ascii=False), encoding="utf-8")


def start(arguments: Namespace, house: House, folder: Path, processes: Processes) -> None:
    gazebo.start(folder / "world.sdf", arguments.seed, processes)

    write_node_description(arguments, folder / "description.yaml")
    ros_arguments = ["--ros-args", "-p", "use_sim_time:=true", *(REMAPPINGS if arguments.faults else [])]
    settings = ["-p", f"description_file:={folder}/description.yaml", "-p", "require_heartbeat:=true"]
    processes.start("node", ["cover_filter_node", *ros_arguments, *settings])
    observer = "observer" if house.readings else "light_observer"
    processes.start("observer", [observer, *ros_arguments, "--params-file", folder / "observer.yaml"])

    patrol = [sys.executable, "-m", f"{__package__}.patrol", arguments.description.resolve(), folder / "world.sdf"]
    processes.start(
        "patrol", [*patrol, f"--seed={arguments.seed}", "--ros-args", *(REMAPPINGS if arguments.faults else [])]
    )
