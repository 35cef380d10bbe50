"""Starts Gazebo and a bridge to ROS: those that are installed, or else those that scripts/sim has put in the cache."""

import os
import signal
import sys
from pathlib import Path
from xml.etree import ElementTree

from .processes import Processes, say

TOPICS = Path(__file__).resolve().parents[1] / "harmonic/bridge.yaml"
#: Times real time, at most. Only our own bridge can wait for the ROS side, so only it goes faster than 1.
FASTEST = 5


def start(world: Path, seed: int, processes: Processes) -> None:
    say("starting Gazebo Harmonic")
    private = {"GZ_IP": "127.0.0.1", "GZ_PARTITION": world.parent.name}
    # To Gazebo, the seed 0 means none.
    server: list[str | Path] = ["gz", "sim", "-s", "--headless-rendering", f"--seed={seed % 10**9 + 1}", world]
    if "COVER_FILTER_GAZEBO" not in os.environ:
        bridge = ["ros2", "run", "ros_gz_bridge", "parameter_bridge", "--ros-args", "-p", f"config_file:={TOPICS}"]
        processes.start("gazebo", [*server, "-r"], {**os.environ, **private})
        processes.start("bridge", bridge, {**os.environ, **private})
        return

    cached = Path(os.environ["COVER_FILTER_GAZEBO"])
    steps_a_second = FASTEST / float(ElementTree.parse(world).findtext(".//max_step_size", ""))
    environment = {**private, **own_environment(cached), "HOME": str(world.parent)}
    processes.start("gazebo", [*server, "-z", str(round(steps_a_second))], environment)
    ours: list[str | Path] = [sys.executable, "-m", f"{__package__}.bridge", cached / "bindings/bin/python"]
    processes.start("bridge", [*ours, TOPICS, world], {**os.environ, **private})


def own_environment(cached: Path) -> dict[str, str]:
    """It has nothing of ROS's, whose libraries make `gz` abort."""
    prefix = cached / "simulator"
    return {
        "PATH": f"{prefix}/bin:/usr/bin:/bin",
        "OGRE2_RESOURCE_PATH": f"{prefix}/lib/OGRE-Next",
        "__EGL_VENDOR_LIBRARY_DIRS": f"{prefix}/share/glvnd/egl_vendor.d",
        "MESA_SHADER_CACHE_DIR": f"{cached}/shaders",
        # For images this small, more threads cost more than they save.
        "LP_NUM_THREADS": "0",
    }


def keep_to_real_time(processes: Processes, is_wanted: bool) -> None:
    """The nodes' time-outs run on the wall clock, so a failure has to be played out at its true speed."""
    if "COVER_FILTER_GAZEBO" in os.environ:
        processes.send("bridge", signal.SIGUSR1 if is_wanted else signal.SIGUSR2)
