"""The referee has to be able to fail."""

from pathlib import Path

import pytest
from cover_filter_sim.house import House, Pose
from cover_filter_sim.referee import Referee

DRIVE, FLY, BETWEEN = 0.1, 0.6, 0.35


@pytest.mark.parametrize(("height", "depth", "wrong"), [(DRIVE, 2, 0), (FLY, 0.9, 0), (FLY, 2, 1), (BETWEEN, 2, 1)])
def test_a_forbidden_mode_counts_once_and_only_beyond_the_settling_distance(height, depth, wrong):
    referee = Referee(House.read(Path(__file__).resolve().parents[2] / "config/drone_house.yaml"))
    from_living_room_to_bedroom = [6 - (2 + depth) * step / 40 for step in range(41)]
    for seconds, y in enumerate(from_living_room_to_bedroom):
        referee.watch(Pose(seconds, complex(6, y), height))
    assert (referee.crossings, len(referee.offences)) == (1, wrong)
