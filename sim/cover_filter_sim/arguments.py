"""The flags of scripts/sim. This needs no ROS, so that help and mistakes come before anything is installed or built."""

import argparse
from pathlib import Path

PURPOSE = "Runs a robot in Gazebo, from its sensors to its mode, and judges it by its true pose."
VICTIMS = ["observer", "node", "detector", "lens", "gate"]
DEFAULT_LENGTH = 10


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def add_hospital_flags(parser: argparse.ArgumentParser) -> list[argparse.Action]:
    add = parser.add_argument_group("the hospital: a robot with wheels and a camera, among zones and tags").add_argument
    return [
        add("--site", choices=["hospital"], help="run the tutorial's hospital, and not a house"),
        add("--entries", type=count, metavar="N", help=f"entries into zones (default: {DEFAULT_LENGTH})"),
        add("--bypass", action="store_true", help="lead the commands round the gate, to see the referee object"),
        add("--bag", type=Path, metavar="FOLDER", help="keep the run's bag, as this new folder"),
    ]


def add_house_flags(parser: argparse.ArgumentParser) -> list[argparse.Action]:
    add = parser.add_argument_group("a house: a drone that senses floors and roofs").add_argument
    default = "the museum; the drone house for a plain --change or --node-description"
    return [
        add("--description", type=Path, metavar="FILE", help=f"with outlines (default: {default})"),
        add("--crossings", type=count, metavar="N", help=f"doorways to pass (default: {DEFAULT_LENGTH})"),
        add("--node-description", type=Path, metavar="FILE", help="give the node this one, and not the true one"),
        add("--change", metavar="REGION=MODE,...", help="set a region's modes in mid-run, through a parameter"),
        add("--change-after", type=int, metavar="N", help="the crossings before that change (default: half of them)"),
        add("--faults", action="store_true", help="inject the faults that the description declares"),
        add("--undeclared", action="store_true", help="give the node the description without its faults"),
    ]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/sim", description=PURPOSE)
    add = parser.add_argument
    add("--seed", type=int, default=1, metavar="S", help="of the patrol's route, the noise and the faults (default: 1)")
    add("--json", action="store_true", help="end with one JSON object")
    add("--picture", type=Path, metavar="OUT.svg", help="save the true path over the floor plan")
    add("--kill", choices=VICTIMS, help="kill it in mid-run; `lens` covers the camera; a house has only the first two")
    add("--kill-after", type=int, metavar="N", help="the entries or crossings before that kill (default: half of them)")
    for_hospital, for_house = add_hospital_flags(parser), add_house_flags(parser)
    arguments = parser.parse_args()

    for flag in for_house if arguments.site else for_hospital:
        if getattr(arguments, flag.dest) is not flag.default:
            parser.error(f"{flag.option_strings[0]} {'is for a house, not' if arguments.site else 'needs'} --site")
    if not arguments.site and arguments.kill not in (None, "observer", "node"):
        parser.error(f"--kill {arguments.kill} needs --site")
    arguments.entries, arguments.crossings = arguments.entries or DEFAULT_LENGTH, arguments.crossings or DEFAULT_LENGTH
    if arguments.site and not 0 <= (arguments.kill_after or 0) < arguments.entries:
        parser.error(f"--kill-after is from 0 to {arguments.entries - 1}, with this --site and these --entries")
    return arguments


if __name__ == "__main__":
    parse_arguments()
