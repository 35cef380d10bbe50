"""Follows a run in the hospital: sends the patrol off, feeds the referee, and says when the run is over."""

import signal
import time
from collections.abc import Callable
from functools import partial

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

from ..processes import Processes, RunFailedError, say
from ..ros import pose_of
from .failure import Failure
from .recorder import Recorder
from .referee import Referee

#: In seconds of wall time: for all to start, and then for each metre.
GET_ON_WITHIN = 120
#: In metres: how far into a zone the robot is followed before its entry is reported.
INSIDE = 1.0
#: In metres. The longest way from one zone to the next is under half of this.
ENTER_WITHIN = 100
#: How many entries a run may go on for, to find the place for its kill. It is a whole round, and one more.
MOST_ADDED = 4


class Watch:
    def __init__(self, referee: Referee, failure: Failure | None, processes: Processes) -> None:
        self.referee, self.failure, self.processes = referee, failure, processes
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        node, self.executor = rclpy.create_node("referee"), SingleThreadedExecutor()
        self.executor.add_node(node)
        self.recorder = Recorder(node)
        self.poses_judged = 0

    def run(self, entries: int) -> None:
        self.spin_until(self.is_ready, "the run does not start")
        self.processes.send("robot", signal.SIGUSR1)

        referee = self.referee
        for index in range(entries + MOST_ADDED):
            self.drive_to_entry(index)
            if self.failure and self.failure.has_stopped_the_robot:
                return
            entry = referee.entries[index]
            speeds = f"{entry.top_speed:.3f} m/s where {entry.limit} is allowed"
            share = f"{referee.fast_share:.0%} at full speed so far"
            say(f"{index + 1}/{entries}: {speeds}{' WRONG' if entry.top_speed > entry.limit else ''}; {share}")
            if index + 1 >= entries and not (self.failure and self.failure.is_pending(index + 1)):
                return
        raise RunFailedError("nothing was killed: for a whole round, the robot was never fast before a zone")

    def is_ready(self) -> bool:
        heard = self.recorder.heard
        return all(heard.values()) and heard["/current_mode"][-1][1].tracking

    def drive_to_entry(self, index: int) -> None:
        referee, start = self.referee, self.referee.metres

        def is_done() -> bool:
            is_inside = len(referee.entries) > index and referee.entries[index].metres >= INSIDE
            has_left = len(referee.entries) > index and referee.metres_since_zone > 0
            return is_inside or has_left or bool(self.failure and self.failure.has_stopped_the_robot)

        def has_got_to(goal: float) -> bool:
            return is_done() or referee.metres > goal

        for metres in range(1, ENTER_WITHIN):
            self.spin_until(partial(has_got_to, start + metres), "the robot is not getting on")
            if is_done():
                return
        raise RunFailedError(f"the robot has entered no zone in {ENTER_WITHIN} m")

    def spin_until(self, is_done: Callable[[], bool], complaint: str) -> None:
        deadline = time.monotonic() + GET_ON_WITHIN
        while not is_done():
            self.processes.check()
            if time.monotonic() > deadline:
                words = (f"{name} said:\n{self.processes.last_words(name)}" for name in ("gazebo", "bridge", "node"))
                raise RunFailedError("\n".join([complaint, *words]))
            self.executor.spin_once(timeout_sec=0.1)
            self.judge_new_poses()

    def judge_new_poses(self) -> None:
        for _, odometry in self.recorder.heard["/odometry"][self.poses_judged :]:
            self.poses_judged += 1
            self.referee.watch(pose_of(odometry))
            if self.failure and self.referee.moves:
                self.failure.follow(self.referee, self.processes)
