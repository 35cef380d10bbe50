"""What a launch needs from the machine: a Fast DDS profile, and perhaps Gazebo."""

import os
import shutil
import subprocess
from pathlib import Path

from ament_index_python.packages import PackageNotFoundError, get_package_prefix, get_package_share_directory

from .parameters import LaunchError

#: Fast DDS 2 reads the first of each pair, and Fast DDS 3 the second.
PROFILE_VARIABLES = ("FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_DEFAULT_PROFILES_FILE")
PROFILES_IN_WORKING_FOLDER = ("DEFAULT_FASTRTPS_PROFILES.xml", "DEFAULT_FASTDDS_PROFILES.xml")


def share() -> Path:
    return Path(get_package_share_directory("cover_filter"))


def deep_queues() -> dict[str, str]:
    """The environment variables that select our Fast DDS profile. There are none if the user has a profile."""
    is_named = any(os.environ.get(variable) for variable in PROFILE_VARIABLES)
    is_at_hand = any(Path(name).exists() for name in PROFILES_IN_WORKING_FOLDER)
    if is_named or is_at_hand:
        return {}
    return {PROFILE_VARIABLES[0]: str(share() / "config/fastdds.xml")}


def has_gz_sim() -> bool:
    # Gazebo Classic has a command `gz` too.
    if shutil.which("gz") is None:
        return False
    return subprocess.run(["gz", "sim", "--versions"], capture_output=True, check=False).returncode == 0


def has_package(name: str) -> bool:
    try:
        get_package_prefix(name)
    except PackageNotFoundError:
        return False
    return True


def check_gazebo() -> None:
    found = {"`gz sim`": has_gz_sim(), "ros_gz_bridge": has_package("ros_gz_bridge")}
    missing = [name for name, is_there in found.items() if not is_there]
    if missing:
        raise LaunchError(
            f"Gazebo is not installed: found no {' and no '.join(missing)}. "
            f"Install ros-{os.environ.get('ROS_DISTRO', 'jazzy')}-ros-gz, or run scripts/sim, which installs a Gazebo, "
            "or pass start_gazebo:=false and start a simulator yourself."
        )


def has_display() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def gazebo_command(world: str, with_window: bool) -> list[str]:
    return ["gz", "sim", "-r", *([] if with_window else ["-s", "--headless-rendering"]), world]
