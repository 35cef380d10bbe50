"""A run through a house: a drone with two weak sensors, judged by its height in each room."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import Any

from . import launcher, picture
from .faults import Fault, Saboteur
from .house import House, names
from .kill import Kill
from .outcome import CONFIG, Outcome
from .processes import Processes, RunFailedError
from .referee import SETTLING_DISTANCE, Referee
from .relay import Relay
from .watch import Watch


def default_description(arguments: argparse.Namespace) -> Path:
    names_regions = arguments.change or arguments.node_description
    needs_museum = arguments.faults or arguments.undeclared or arguments.kill
    return CONFIG / ("drone_house.yaml" if names_regions and not needs_museum else "museum.yaml")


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
        launcher.start(arguments, house, folder, processes)
        watch.run(arguments.crossings, processes)
    except (RunFailedError, KeyboardInterrupt) as failure:
        watch.failure = str(failure) or "interrupted"
    finally:
        processes.stop()
    return watch, saboteur.struck


def summary(result: dict[str, Any]) -> str:
    parts = ["{crossings} crossings, {wrong} wrong modes; {judged} visits judged; lost {lost} times".format(**result)]
    if result["faults"]:
        parts.append(f"{len(result['faults'])} faults")
    if result["fallback_after"] is not None:
        parts.append(f"in the fallback {result['fallback_after']} s after the kill")
    return "; ".join(parts)


def run(arguments: argparse.Namespace, folder: Path) -> Outcome:
    arguments.description = arguments.description or default_description(arguments)
    watch, faults = simulate(arguments, folder)
    referee = watch.referee
    result = {
        "crossings": referee.crossings,
        "wrong": len(referee.offences),
        "judged": sum(bool(visit.modes) for visit in referee.visits),
        "lost": watch.times_lost,
        "settling_distance": SETTLING_DISTANCE,
        "gazebo": "harmonic",
        "seed": arguments.seed,
        "changed_at": watch.changed_at,
        "killed_at": watch.kill and watch.kill.crossings,
        "fallback_after": watch.kill and watch.kill.fallback_after,
        "faults": [asdict(fault) for fault in faults],
        "failure": watch.failure,
        "visits": [asdict(visit) for visit in referee.visits],
    }
    return Outcome(result, summary(result), picture.draw(referee))
