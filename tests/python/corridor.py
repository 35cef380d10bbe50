"""A drive along a corridor, 1 m a second from about x = 1 to 11 and back, and what `replay` makes of it."""

import csv
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import yaml
from bags import EPOCH, Event, odometry, write_bag

SITE = """
environment:
  modes: [fast, slow]
  choose: earliest
  fallback: stop
  start: yard
  regions:
    yard: {outline: [[0, 0], [4, 0], [4, 2], [0, 2]]}
    hall: {outline: [[4, 0], [8, 0], [8, 2], [4, 2]]}
    ward: {modes: slow, outline: [[8, 0], [12, 0], [12, 2], [8, 2]]}
  connections: [[yard, hall], [hall, ward]]
sensor_model: {kind: level, readings: {yard: near, hall: mid, ward: far}}
"""
WHEELS = {
    "topic": "odom",
    "type": "nav_msgs/msg/Odometry",
    "field": "pose.pose.position.x",
    "kind": "level",
    "thresholds": [4.0, 8.0],
    "levels": ["near", "mid", "far"],
    "hysteresis": 0.0,
    "smoothing": 1,
    "debounce": 1,
}
#: Each storage with each compression that rosbag2 has for it, or that `rosbags` adds.
FORMS = [
    ("mcap", "storage"),
    *((storage, how) for storage in ("mcap", "sqlite3") for how in ("none", "file", "message")),
]
#: The first message past x = 8 comes at 7 s, and the first on the way back at 13 s.
MODES = [(0, "slow", False), (0, "fast", True), (7, "slow", True), (13, "fast", True)]


def x_at(time):
    return 11 - abs(time % 20 - 9.975)


def drive(seconds=20, topic="/odom"):
    return [Event(tick / 20, topic, odometry(tick / 20, x_at(tick / 20), 1)) for tick in range(20 * seconds + 1)]


def parameters(sensor=None, observer=None, **node):
    own = {"sensors": ["wheels"], "prefix": False, "wheels": sensor or WHEELS, **(observer or {})}
    return {"observer": {"ros__parameters": own}, "cover_filter": {"ros__parameters": {"monitor": True, **node}}}


@dataclass
class Replayed:
    status: int
    stdout: str
    stderr: str
    rows: list

    @property
    def modes(self):
        return [(round(float(row["time"]) - EPOCH, 3), row["mode"], row["tracking"] == "true") for row in self.rows]

    @property
    def report(self):
        return json.loads(self.stdout)

    def assert_refused(self, *words):
        assert (self.status, self.stdout, self.rows) == (2, "", []), self.stderr
        assert all(word in self.stderr for word in words), self.stderr


def replay(folder, bag, *flags, site=SITE, params=None, env=None):
    files = [folder / name for name in ("site.yaml", "robot.yaml", "modes.csv")]
    files[0].write_text(site)
    files[1].write_text(yaml.safe_dump(params or parameters()))
    files[2].unlink(missing_ok=True)

    command = ["cover-filter", "replay", files[0], bag, "--params", files[1], "--timeline", files[2], *flags]
    ended = subprocess.run(command, capture_output=True, text=True, check=False, env=env, timeout=120)
    rows = list(csv.DictReader(files[2].read_bytes().decode().splitlines(keepends=True))) if files[2].exists() else []
    return Replayed(ended.returncode, ended.stdout, ended.stderr, rows)


def write_seeds_for_fuzzing(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for storage, compression in FORMS:
        with tempfile.TemporaryDirectory() as scratch:
            bag = write_bag(Path(scratch, "bag"), drive()[:200:25], storage, compression)
            whole = next(bag.glob("bag.*")).read_bytes()
        (folder / f"{storage}-{compression}").write_bytes(whole)
        (folder / f"{storage}-{compression}-cut").write_bytes(whole[: len(whole) * 9 // 10])


if __name__ == "__main__":
    write_seeds_for_fuzzing(Path(sys.argv[1]))
