"""`place` along a recorded drive."""

import subprocess
from pathlib import Path

import pytest
import yaml
from bags import Event, odometry, write_bag

HOSPITAL = Path(__file__).parents[2] / "config" / "hospital"


def place(folder, points, topic="/pose"):
    events = [Event(second, "/pose", odometry(second, x, y)) for second, (x, y) in enumerate(points)]
    site = [HOSPITAL / "map.yaml", "--zones", HOSPITAL / "zones.yaml"]
    drive = ["--drive", write_bag(folder / "bag", events), "--pose", topic]
    command = ["cover-filter", "place", *site, *drive, "--count", "2"]
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=120)


@pytest.mark.parametrize("y", [5.5, 14.5])
def test_the_tags_go_where_the_robot_drove(tmp_path, y):
    ended = place(tmp_path, [(12, y), (30.1, y), (12, y)])
    assert "36 m of the drive" in ended.stderr
    assert [abs(tag["at"][1] - y) < 4 for tag in yaml.safe_load(ended.stdout)["landmarks"]] == [True, True]


@pytest.mark.parametrize(
    ("points", "topic", "cause"),
    [
        ([(-10, 0), (-20, 0)], "/pose", "the map's frame"),
        ([(12, 5.5), (12.01, 5.5)], "/pose", "does not move"),
        ([(12, 5.5), (30, 5.5)], "/other", "/other"),
    ],
)
def test_a_drive_that_tells_nothing_is_refused(tmp_path, points, topic, cause):
    ended = place(tmp_path, points, topic)
    assert (ended.returncode, ended.stdout) == (2, "")
    assert cause in ended.stderr
