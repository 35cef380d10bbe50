"""Starts Gazebo, its bridge, the two nodes and the patrol."""

import os
import subprocess
import sys
import time
from argparse import Namespace
from pathlib import Path

from .processes import Processes, RunFailedError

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


def start(arguments: Namespace, folder: Path, processes: Processes) -> None:
    if arguments.gazebo == "harmonic":
        start_harmonic(folder, processes)
    else:
        start_classic(folder, processes)
    # As a link, so that no character of the file's name is read as YAML.
    (folder / "description.yaml").symlink_to((arguments.node_description or arguments.description).resolve())
    ros_arguments = ["--ros-args", "-p", "use_sim_time:=true"]
    processes.start(
        "cover_filter_node", ["cover_filter_node", *ros_arguments, "-p", f"description_file:={folder}/description.yaml"]
    )
    processes.start("light_observer", ["light_observer", *ros_arguments, "--params-file", folder / "observer.yaml"])
    patrol = [sys.executable, "-m", f"{__package__}.patrol", arguments.description.resolve(), folder / "world.sdf"]
    processes.start("patrol", [*patrol, f"--seed={arguments.seed}"])


def start_harmonic(folder: Path, processes: Processes) -> None:
    os.environ.update(GZ_IP="127.0.0.1", GZ_PARTITION=folder.name)
    processes.start("gazebo", ["xvfb-run", "--auto-servernum", "gz", "sim", "-s", "-r", folder / "world.sdf"])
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
