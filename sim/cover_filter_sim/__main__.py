"""Runs a robot through a house in Gazebo, from its sensors to locomotion mode, and judges it by its true pose."""

import argparse
import json
import os
import signal
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

from . import launcher, picture
from .faults import Fault, Saboteur
from .house import House, names
from .kill import Kill
from .processes import Processes, RunFailedError
from .referee import SETTLING_DISTANCE, Referee
from .relay import Relay
from .watch import Watch, say


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/sim", description=__doc__)
    add = parser.add_argument
    add(
        "--description",
        type=Path,
        metavar="FILE",
        help="with outlines (default: the museum; the drone house for a plain --change or --node-description)",
    )
    add("--crossings", type=count, default=10, metavar="N", help="doorways to pass (default: 10)")
    add("--seed", type=int, default=1, metavar="S", help="of the patrol's route and the faults (default: 1)")
    add("--json", action="store_true", help="end with one JSON object")
    add("--picture", type=Path, metavar="OUT.svg", help="save the true path over the floor plan")
    add("--node-description", type=Path, metavar="FILE", help="give the node this description, and not the true one")
    add("--change", metavar="REGION=MODE,...", help="set a region's modes in mid-run, through the node's parameter")
    add("--change-after", type=int, metavar="N", help="the crossings before that change (default: half)")
    add("--faults", action="store_true", help="inject the faults that the description declares")
    add("--undeclared", action="store_true", help="give the node the description without its faults")
    add("--kill", choices=["observer", "node"], help="kill that process in mid-run, and expect the fallback")
    add("--kill-after", type=int, metavar="N", help="the crossings before that kill (default: half)")
    parser.set_defaults(gazebo=os.environ.get("COVER_FILTER_GAZEBO", "classic"))
    arguments = parser.parse_args()
    arguments.description = arguments.description or default_description(arguments)
    return arguments


def default_description(arguments: argparse.Namespace) -> Path:
    names_regions = arguments.change or arguments.node_description
    needs_museum = arguments.faults or arguments.undeclared or arguments.kill
    return (
        launcher.SIM.parent / "config" / ("drone_house.yaml" if names_regions and not needs_museum else "museum.yaml")
    )


def read_change(arguments: argparse.Namespace, house: House) -> tuple[int, str, list[str]] | None:
    if arguments.change is None:
        return None
    region, _, modes = arguments.change.rpartition("=")
    if not set(names(region)) & house.rooms.keys():
        raise RunFailedError(f"--change: expected REGION=MODE with a region among {', '.join(house.rooms)}")
    after = arguments.crossings // 2 if arguments.change_after is None else arguments.change_after
    return after, names(region)[0], names(modes.split(","))


def read_kill(arguments: argparse.Namespace, house: House) -> Kill | None:
    if arguments.kill is None:
        return None
    if not house.fallback:
        raise RunFailedError("--kill: the description has no `fallback` to expect")
    return Kill(arguments.kill, arguments.crossings // 2 if arguments.kill_after is None else arguments.kill_after)


def simulate(arguments: argparse.Namespace, folder: Path) -> tuple[Watch, list[Fault]]:
    launcher.prepare(arguments, folder)
    house = House.read(arguments.description)
    if arguments.faults and not house.faults:
        raise RunFailedError("--faults: the description needs `sensors`, and `faults` for them")
    watch = Watch(Referee(house), read_change(arguments, house), read_kill(arguments, house))
    saboteur, processes = Saboteur(house, arguments.seed), Processes(folder)
    if arguments.faults:
        Relay(watch.node, saboteur, folder / "observer.yaml")
    try:
        say(f"starting Gazebo {arguments.gazebo.title()}")
        launcher.start(arguments, house, folder, processes)
        watch.run(arguments.crossings, processes)
    except (RunFailedError, KeyboardInterrupt) as failure:
        watch.failure = str(failure) or "interrupted"
    finally:
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, signal.SIG_IGN)
        processes.stop()
    return watch, saboteur.struck


def summary(result: dict[str, Any]) -> str:
    parts = ["{crossings} crossings, {wrong} wrong modes; {judged} visits judged; lost {lost} times".format(**result)]
    if result["faults"]:
        parts.append(f"{len(result['faults'])} faults")
    if result["fallback_after"] is not None:
        parts.append(f"in the fallback {result['fallback_after']} s after the kill")
    return "; ".join(parts)


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with tempfile.TemporaryDirectory(prefix="cover_filter_sim_") as folder:
            watch, faults = simulate(arguments, Path(folder))
    except RunFailedError as failure:
        say(str(failure))
        return 2
    referee = watch.referee
    result = {
        "crossings": referee.crossings,
        "wrong": len(referee.offences),
        "judged": sum(bool(visit.modes) for visit in referee.visits),
        "lost": watch.times_lost,
        "settling_distance": SETTLING_DISTANCE,
        "gazebo": arguments.gazebo,
        "seed": arguments.seed,
        "changed_at": watch.changed_at,
        "killed_at": watch.kill and watch.kill.crossings,
        "fallback_after": watch.kill and watch.kill.fallback_after,
        "faults": [asdict(fault) for fault in faults],
        "failure": watch.failure,
        "visits": [asdict(visit) for visit in referee.visits],
    }
    if watch.failure is not None:
        say(watch.failure)
    print(json.dumps(result) if arguments.json else summary(result))
    if arguments.picture is not None:
        try:
            arguments.picture.write_text(picture.draw(referee), encoding="utf-8")
        except OSError as error:
            say(f"the picture cannot be written: {error}")
            return 2
    return int(watch.failure is not None or bool(referee.offences))


if __name__ == "__main__":
    sys.exit(main())
