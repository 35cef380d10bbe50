"""Starts Gazebo, its bridge, the two nodes and the patrol."""

import json
import os
import subprocess
import sys
import time
from argparse import Namespace
from pathlib import Path

from .house import House, read_description
from .processes import Processes, RunFailedError
from .relay import REMAPPINGS

SIM = Path(__file__).resolve().parent.parent


def cover_filter(*arguments: str | Path) -> None:
    result = subprocess.run(
        ["cover-filter", *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False
    )
    if result.returncode != 0:
        raise RunFailedError(result.stderr.decode(errors="replace").strip())


def prepare(arguments: Namespace, folder: Path) -> None:
    """Writes the world and the observer's parameters, and finds what is wrong with the descriptions."""
    description = arguments.description
    cover_filter("naive", arguments.node_description or description)
    cover_filter("export", description, "--to", "sdf", "--gazebo", arguments.gazebo, "-o", folder / "world.sdf")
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
    if arguments.gazebo == "harmonic":
        start_harmonic(folder, processes)
    else:
        start_classic(folder, processes)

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


def start_harmonic(folder: Path, processes: Processes) -> None:
    os.environ.update(GZ_IP="127.0.0.1", GZ_PARTITION=folder.name)
    processes.start("gazebo", ["gz", "sim", "-s", "-r", "--headless-rendering", folder / "world.sdf"])
    bridge = ["ros2", "run", "ros_gz_bridge", "parameter_bridge"]
    processes.start("bridge", [*bridge, "--ros-args", "-p", f"config_file:={SIM}/harmonic/bridge.yaml"])


def start_classic(folder: Path, processes: Processes) -> None:
    processes.start("bridge", [sys.executable, "-m", f"{__package__}.classic_bridge", folder / "bridge"])
    while not (folder / "bridge").exists():
        processes.check()
        time.sleep(0.05)
    root = os.environ.get("COVER_FILTER_GAZEBO_ROOT")
    serve: list[str | Path] = [SIM / "classic/serve-in-root", root] if root else [SIM / "classic/serve"]
    processes.start("gazebo", ["bash", *serve, os.environ["COVER_FILTER_GAZEBO_PLUGINS"], folder])
