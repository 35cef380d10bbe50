"""The judges of a run in the hospital have to be able to fail, and its seeds have to matter."""

import cmath
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from cover_filter_sim.hospital.failure import Failure
from cover_filter_sim.hospital.grid import HOSPITAL, Grid
from cover_filter_sim.hospital.modes import MOST_APART, Said, compare
from cover_filter_sim.hospital.referee import Referee
from cover_filter_sim.hospital.robot import Base
from cover_filter_sim.hospital.route import Route
from cover_filter_sim.house import Pose
from cover_filter_sim.processes import RunFailedError
from geometry_msgs.msg import Twist, Vector3

ROOT = Path(__file__).resolve().parents[2]
MASK = Grid(HOSPITAL / "speed_mask.yaml")
#: Intensive care, with a limit of 0.25 m/s, begins here on the south corridor.
DOOR = 33.2
TICK = 0.05


def drive_east(speed_at, seconds, after_each=lambda referee: None):
    referee, x = Referee(MASK), 23.2
    for tick in range(round(seconds / TICK)):
        referee.watch(Pose(tick * TICK, complex(x, 5.5), 0))
        x += speed_at(x) * TICK
        if referee.moves:
            after_each(referee)
    return referee


@pytest.mark.parametrize(("slow", "slow_from", "wrong"), [(0.249, -5, 0), (0.252, -5, 1), (0.249, 0.1, 1)])
def test_the_referee_allows_nothing_over_a_limit_anywhere_in_its_zone(slow, slow_from, wrong):
    referee = drive_east(lambda x: slow if x > DOOR + slow_from else 1.0, 30)
    assert (len(referee.entries), len(referee.offences)) == (1, wrong)
    assert referee.fast_share == pytest.approx(min(1, 1 + slow_from / 10), abs=0.01)


def test_a_robot_that_stands_has_no_entry_and_no_share():
    referee = drive_east(lambda _: 0, 5)
    assert (referee.entries, referee.fast_share) == ([], 0)


@pytest.mark.parametrize(("stops_at", "verdict"), [(27.2, None), (30, "is moving")])
def test_the_gate_is_killed_at_speed_before_a_zone_and_the_robot_has_to_stop(stops_at, verdict):
    failure, killed = Failure("gate", 0, SimpleNamespace(direction=1, advance=lambda _: None)), []

    def drive():
        processes = SimpleNamespace(kill=killed.append)
        drive_east(lambda x: float(x < stops_at), 10, lambda referee: failure.follow(referee, processes))

    if verdict is None:
        drive()
        assert failure.has_stopped_the_robot
    else:
        with pytest.raises(RunFailedError, match=verdict):
            drive()
    assert (killed, failure.report["before_zone"]) == (["gate"], 7)


def test_a_robot_with_no_detector_must_not_be_fast_again():
    failure = Failure("detector", 0, SimpleNamespace(direction=1, advance=lambda _: None))
    processes = SimpleNamespace(kill=lambda _: None)
    with pytest.raises(RunFailedError, match="at full speed"):
        drive_east(lambda x: 0.2 if 32 < x < 34 else 1, 30, lambda referee: failure.follow(referee, processes))


def test_a_robot_that_is_slow_already_is_not_worth_a_kill():
    failure = Failure("gate", 0, SimpleNamespace(direction=1, advance=lambda _: None))
    drive_east(lambda _: 0.24, 50, lambda referee: failure.follow(referee, None))
    assert failure.report is None


@pytest.mark.parametrize(("late", "is_lost", "agrees"), [(0.5, False, True), (1.2, False, False), (1.2, True, True)])
def test_the_replay_has_to_give_the_live_modes_until_the_robot_is_lost(late, is_lost, agrees):
    live = [Said(0, "25", False), Said(1, "100", True), Said(5, "25", not is_lost), Said(8, "25", True)]
    replayed = [*live[:2], Said(5 + late, "25", True)]
    comparison = compare(drive_east(lambda _: 1, 8).moves, live, replayed)
    assert (comparison.longest <= MOST_APART) == agrees
    assert comparison.compared == pytest.approx(2 if is_lost else 8, abs=0.1)


def test_the_base_stops_when_commands_stop():
    sent = []
    wheels = SimpleNamespace(publish=lambda twist: sent.append(twist.linear.x))
    base = Base(SimpleNamespace(create_publisher=lambda *_: wheels, create_subscription=lambda *_: None), "in")
    base.drive(10.0)
    base.hear(Twist(linear=Vector3(x=1.0)))
    for seconds in (10.1, 10.5, 10.6):
        base.drive(seconds)
    assert sent == [0, 1, 1, 0]


def test_each_seed_has_a_way_of_its_own_that_enters_every_zone_and_touches_no_wall():
    walls, starts, orders = Grid(HOSPITAL / "map.yaml"), set(), set()
    for seed in range(12):
        route, referee = Route(seed), Referee(MASK)
        at, heading = route.start, cmath.phase(route.direction)
        starts.add(at)
        for tick in range(2400):
            heading += route.curvature(at, heading) * TICK
            at += cmath.rect(TICK, heading)
            referee.watch(Pose(tick * TICK, at, 0))
            assert all(walls.shade_at(at + 0.25 * 1j ** (eighth / 2)) > 0.9 for eighth in range(8)), (seed, at)
        orders.add(tuple(entry.limit for entry in referee.entries[:3]))
    assert len(starts) == 12
    assert orders == {(0.25, 0.5, 0.5), (0.5, 0.25, 0.5), (0.5, 0.5, 0.25)}


def sim_on_a_bare_machine(folder, *flags):
    for tool in ["bash", "cat", "cut", "dirname", "echo", "flock", "mkdir", "readlink", "sha256sum"]:
        (folder / tool).symlink_to(shutil.which(tool))
    (folder / "python3").symlink_to(sys.executable)
    environment = {"PATH": str(folder), "COVER_FILTER_CACHE": str(folder / "cache")}
    return subprocess.run([ROOT / "scripts/sim", *flags], env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    "flags",
    ["--entries 3", "--bypass", "--kill gate", "--site hospital --change-after 0", "--site hospital --kill-after 10"],
)
def test_a_flag_that_does_not_fit_the_scene_is_refused_before_anything_is_installed(flags, tmp_path):
    ran = sim_on_a_bare_machine(tmp_path, *flags.split())
    assert ran.returncode == 2
    assert "--site" in ran.stderr.splitlines()[-1]


def test_help_needs_nothing_installed(tmp_path):
    ran = sim_on_a_bare_machine(tmp_path, "--help")
    assert (ran.returncode, "--entries" in ran.stdout, (tmp_path / "cache").exists()) == (0, True, False)


def test_with_no_gazebo_and_no_conda_the_script_says_how_to_get_one(tmp_path):
    ran = sim_on_a_bare_machine(tmp_path)
    assert ran.returncode == 2
    assert "install micromamba" in ran.stderr
    assert not list(tmp_path.glob("cache/*/.complete"))
