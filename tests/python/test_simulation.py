"""The faults that the simulation injects, and its judgement of a kill."""

import subprocess
from itertools import pairwise
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest
from cover_filter_sim.faults import Saboteur
from cover_filter_sim.house import House, Pose, read_description
from cover_filter_sim.kill import Kill
from cover_filter_sim.processes import RunFailedError
from cover_filter_sim.referee import Referee

MUSEUM = Path(__file__).resolve().parents[2] / "config/museum.yaml"
DRIVE, FLY = 0.1, 0.6


def walk(house, moves):
    """Poses along a random way from the centre of one room to that of the next."""
    doors = read_description(MUSEUM)["environment"]["connections"]
    chance, rooms = Random(1), ["yard"]
    for _ in range(moves):
        rooms.append(chance.choice([to for door in doors for at, to in (door, door[::-1]) if at == rooms[-1]]))
    centres = [sum(house.rooms[room].corners) / 4 for room in rooms]
    points = [start + (end - start) * step / 25 for start, end in pairwise(centres) for step in range(25)]
    return [Pose(index / 10, point, FLY) for index, point in enumerate(points)]


def test_the_injected_faults_are_ones_that_the_filter_tolerates():
    house = House.read(MUSEUM)
    saboteur, last, reports = Saboteur(house, seed=1), {}, []
    for pose in walk(house, 300):
        saboteur.watch(pose)
        room = house.room_at(pose.at)
        for sensor, readings in house.readings.items():
            level = saboteur.forced.get(sensor, readings[saboteur.room])
            if last.get(sensor) != level:
                last[sensor] = level
                reports.append((f"{sensor}:{level}", room))
    assert {(fault.kind, fault.sensor) for fault in saboteur.struck} == set(house.faults)

    command = ["cover-filter", "run", MUSEUM, "--time-limit", "0.1"]
    ran = subprocess.run(command, input="\n".join(symbol for symbol, _ in reports), capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    modes = ran.stdout.split()[1:]
    assert "fly" in modes
    assert all(mode in room.modes for mode, (_, room) in zip(modes, reports, strict=True))


@pytest.mark.parametrize(
    ("heights", "verdict"),
    [([FLY, DRIVE, DRIVE], None), ([FLY, FLY, FLY], "not in the fallback"), ([DRIVE, FLY], "left the fallback")],
)
def test_after_a_kill_the_robot_has_to_reach_the_fallback_and_stay(heights, verdict):
    referee, kill, killed = Referee(House.read(MUSEUM)), Kill("node", after_crossings=0), []

    def fly_through():
        for seconds, height in enumerate([DRIVE, DRIVE, FLY, *heights]):
            referee.watch(Pose(seconds, complex(2, 2 + seconds / 10), height))
            kill.follow(referee, SimpleNamespace(kill=killed.append))

    if verdict is None:
        fly_through()
        assert kill.fallback_after is not None
    else:
        with pytest.raises(RunFailedError, match=verdict):
            fly_through()
    assert (killed, kill.seconds) == (["node"], 2)
