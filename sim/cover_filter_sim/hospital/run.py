"""A run in the hospital, set up with the tutorial's own commands and parameters."""

import cmath
import re
import shutil
import sys
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .. import gazebo
from ..outcome import Outcome
from ..processes import Processes, RunFailedError, cover_filter
from . import modes, picture
from .failure import Failure
from .grid import HOSPITAL, Grid
from .recorder import Recorder
from .referee import Referee
from .route import Route
from .watch import Watch

MAP, MASK, TAGS, PARAMETERS = (HOSPITAL / f"{name}.yaml" for name in ("map", "speed_mask", "tags", "robot"))


def prepare(folder: Path, route: Route) -> None:
    site, world = folder / "site.yaml", folder / "world.sdf"
    cover_filter("import", MAP, "--speed-mask", MASK, "--landmarks", TAGS, "-o", site)
    cover_filter("export", site, "--to", "sdf", "--map", MAP, "-o", world)

    # The robot is moved in the world alone. The filter is not told where it starts.
    pose = rf"\g<1>{route.start.real} {route.start.imag} \2 0 0 {cmath.phase(route.direction)}"
    world.write_text(re.sub(r'(<model name="robot">\s*<pose>)\S+ \S+ (\S+)[^<]*', pose, world.read_text()))


def start(arguments: Namespace, folder: Path, processes: Processes) -> None:
    gazebo.start(folder / "world.sdf", arguments.seed, processes)

    # As gated.launch.py starts them.
    parameters: list[str | Path] = ["--ros-args", "--params-file", PARAMETERS, "-p", "use_sim_time:=true"]
    for_node = ["-p", f"description_file:={folder}/site.yaml", "-p", "require_heartbeat:=true"]
    processes.start("observer", ["observer", *parameters])
    processes.start("node", ["cover_filter_node", *parameters, *for_node])
    processes.start("gate", ["speed_gate", *parameters])

    seed, base_topic = f"--seed={arguments.seed}", "cmd_vel_in" if arguments.bypass else "cmd_vel_out"
    processes.start("detector", [sys.executable, "-m", f"{__package__}.detector", folder / "world.sdf", seed])
    processes.start("robot", [sys.executable, "-m", f"{__package__}.robot", base_topic, seed])


def replay(recorder: Recorder, referee: Referee, folder: Path) -> modes.Comparison:
    recorder.write(folder / "bag")
    timeline = folder / "modes.csv"
    cover_filter("replay", folder / "site.yaml", folder / "bag", "--params", PARAMETERS, "--timeline", timeline)
    live = [
        modes.Said(nanoseconds / 1e9, message.mode, message.tracking)
        for nanoseconds, topic, message in recorder.in_order()
        if topic == "/current_mode"
    ]
    return modes.compare(referee.moves, live, modes.read_timeline(timeline))


def read_failure(arguments: Namespace) -> Failure | None:
    after = arguments.entries // 2 if arguments.kill_after is None else arguments.kill_after
    return Failure(arguments.kill, after, Route(arguments.seed)) if arguments.kill else None


def check_bag_folder(bag: Path | None) -> None:
    if bag is not None and bag.exists():
        raise RunFailedError(f"--bag: `{bag}` is there already")
    if bag is not None and not bag.parent.is_dir():
        raise RunFailedError(f"--bag: there is no folder `{bag.parent}`")


def summary(result: dict[str, Any]) -> str:
    parts = ["entries into zones: {entries}; too fast: {wrong}; at full speed: {fast_share:.0%}".format(**result)]
    if "stopped_within" in (result["kill"] or {}):
        parts.append(f"stopped {result['kill']['stopped_within']} m after the kill")
    if result["replay"]:
        parts.append("the replay's mode differs on {different} of {compared} m".format(**result["replay"]))
    return "; ".join(parts)


def run(arguments: Namespace, folder: Path) -> Outcome:
    check_bag_folder(arguments.bag)
    prepare(folder, Route(arguments.seed))
    referee, failure, processes = Referee(Grid(MASK)), read_failure(arguments), Processes(folder)
    watch, complaint = Watch(referee, failure, processes), None
    try:
        start(arguments, folder, processes)
        watch.run(arguments.entries)
    except (RunFailedError, KeyboardInterrupt) as error:
        complaint = str(error) or "interrupted"
    finally:
        processes.stop()

    comparison = replay(watch.recorder, referee, folder) if all(watch.recorder.heard.values()) else None
    if comparison and comparison.longest > modes.MOST_APART:
        complaint = complaint or f"for {comparison.longest} m on end, the replay's mode is not the one given live"
    if comparison and arguments.bag:
        try:
            shutil.copytree(folder / "bag", arguments.bag)
        except OSError as error:
            complaint = complaint or f"the bag cannot be written: {error}"

    result = {
        "gazebo": "harmonic",
        "seed": arguments.seed,
        "bypass": arguments.bypass,
        "failure": complaint,
        "metres": round(referee.metres, 1),
        "seconds": referee.pose and round(referee.pose.seconds, 1),
        "zones": [{key: round(value, 3) for key, value in asdict(entry).items()} for entry in referee.entries],
        "kill": failure and failure.report,
        "replay": comparison and asdict(comparison),
        "entries": len(referee.entries),
        "wrong": len(referee.offences),
        "fast_share": round(referee.fast_share, 3),
    }
    return Outcome(result, summary(result), picture.draw(referee, Grid(MAP), TAGS))
