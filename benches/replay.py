"""The speed and memory of `cover-filter replay`, beside only reading and decoding the same topics with `rosbags`."""

import json
import math
import random
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bags import Event, image, odometry, sightings, write_bag
from rosbags.highlevel import AnyReader

RATE, ROOMS, ROOM = 20, 10, 4.0
TOPICS = ("/odom", "/sightings")
REPEATS = 5
#: Minutes, storage, compression, and whether there is a camera.
BAGS = [
    (10, "mcap", "none", False),
    (60, "mcap", "none", False),
    (600, "mcap", "none", False),
    (60, "mcap", "storage", False),
    (10, "sqlite3", "none", False),
    (60, "sqlite3", "none", False),
    (600, "sqlite3", "none", False),
    (10, "mcap", "none", True),
]


def site() -> tuple[dict[str, Any], dict[str, Any]]:
    """A corridor with a tag in each room and a ward at its end, and the observer's sensors."""
    ward = {"modes": "slow", "outline": [[0, -2], [ROOM, -2], [ROOM, 2], [0, 2]]}
    environment = {"modes": ["fast", "slow"], "choose": "earliest", "regions": {"ward": ward, "elsewhere": {}}}
    landmarks = [{"id": room, "at": [ROOM * (room + 0.5), 1]} for room in range(ROOMS)]
    models = {"wheels": {"kind": "odometer"}, "tags": {"kind": "landmark", "landmarks": landmarks}}
    wheels = {"field": "pose.pose.position", "kind": "odometer"}
    tags = {"field": "seen.id", "range": "seen.range", "kind": "landmark"}
    return {"environment": environment, "sensors": models}, {"wheels": wheels, "tags": tags}


def write_site(folder: Path) -> list[str | Path]:
    description, sensors = site()
    sources = {
        "wheels": {"topic": "odom", "type": "nav_msgs/msg/Odometry"},
        "tags": {"topic": "sightings", "type": "robot_msgs/msg/Sightings"},
    }
    observer = {"sensors": list(sensors), **{name: {**sources[name], **sensors[name]} for name in sensors}}
    (folder / "site.yaml").write_text(json.dumps(description))
    (folder / "robot.yaml").write_text(json.dumps({"observer": {"ros__parameters": observer}}))
    return [folder / "site.yaml", "--params", folder / "robot.yaml"]


def drive(minutes: int, has_camera: bool) -> Iterator[Event]:
    """Up and down the corridor at 0.5 m/s: odometry at 20 Hz, a detector at 5 Hz, and 5 images of 1 MB a second."""
    pixels, length = random.Random(1).randbytes(1_000_000), ROOMS * ROOM - 2
    for tick in range(minutes * 60 * RATE):
        now = tick / RATE
        x = 1.01 + length - abs(now / 2 % (2 * length) - length)
        yield Event(now, "/odom", odometry(now, x, 0))
        if tick % 4 == 0:
            room = int(x // ROOM)
            yield Event(now + 0.02, "/sightings", sightings(now, [(room, math.hypot(x - ROOM * (room + 0.5), 1))]))
        if tick % 4 == 0 and has_camera:
            yield Event(now + 0.03, "/camera", image(now, pixels))


def seconds_to_decode(bag: Path) -> tuple[float, int]:
    """Starting Python and importing the library are left out."""
    started, count = time.process_time(), 0
    with AnyReader([bag]) as reader:
        for connection, _, data in reader.messages([each for each in reader.connections if each.topic in TOPICS]):
            reader.deserialize(data, connection.msgtype)
            count += 1
    return time.process_time() - started, count


def cost_of_replay(arguments: list[str | Path], messages: int) -> tuple[float, float]:
    """The processor seconds and megabytes of the whole command."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = ["/usr/bin/time", "--format=%M", "cover-filter", "replay", *arguments, "--json"]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)

    # A robot that is lost, or a message that is left out, would cost less.
    report = json.loads(ended.stdout)
    untracked = sum(spell["seconds"] for spell in report["spells"])
    if sum(sensor["messages"] for sensor in report["sensors"]) != messages or untracked > report["seconds"] / 10:
        raise SystemExit(f"the replay did not follow the drive: {ended.stdout[:2000]}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, int(ended.stderr.split()[-1]) / 1024


def main() -> None:
    print(
        "| drive | bag | size | replay | times real time | `rosbags` | times as fast | memory |\n" + "| --- " * 8 + "|"
    )
    for minutes, storage, compression, has_camera in BAGS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            bag = write_bag(folder / "drive", drive(minutes, has_camera), storage, compression)
            arguments = [*write_site(folder), bag, "--timeline", folder / "modes.csv"]

            theirs, ours, megabytes = [], [], 0.0
            for _ in range(REPEATS if minutes < 600 else 1):
                seconds, messages = seconds_to_decode(bag)
                theirs.append(seconds)
                seconds, megabytes = cost_of_replay(arguments, messages)
                ours.append(seconds)

            replay, decode = statistics.median(ours), statistics.median(theirs)
            size = sum(file.stat().st_size for file in bag.iterdir()) / 1e6
            form = storage + ", zstd chunks" * (compression == "storage") + ", with images" * has_camera
            figures = f"{replay:.3f} s | {minutes * 60 / replay:,.0f} | {decode:.2f} s | {decode / replay:.1f}"
            print(f"| {minutes} min | {form} | {size:,.0f} MB | {figures} | {megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
