"""Follows a run: feeds the referee, prints progress, makes the mid-run change or kill, and says when it is over."""

import time

import rclpy
from cover_filter.msg import Mode
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from rclpy.signals import SignalHandlerOptions

from .kill import Kill
from .processes import Processes, RunFailedError, say
from .referee import Referee
from .ros import LATCHED, pose_of

#: In seconds.
START_WITHIN = 120
CROSS_WITHIN = 120
#: In simulated seconds: how long the last room is watched.
LAST_LOOK = 2.0


class Watch:
    def __init__(self, referee: Referee, change: tuple[int, str, list[str]] | None, kill: Kill | None) -> None:
        self.referee, self.change, self.kill = referee, change, kill
        self.failure: str | None = None
        #: The crossings that were made before the change took effect.
        self.changed_at: int | None = None
        self.times_lost = 0
        # The node waits for the observer at first, which is no loss.
        self.is_tracking = False
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        self.node = rclpy.create_node("referee")
        self.node.create_subscription(Odometry, "odometry", lambda message: referee.watch(pose_of(message)), 1000)
        self.node.create_subscription(Mode, "mode", self.count_losses, LATCHED)
        self.set_parameters = self.node.create_client(SetParameters, "cover_filter/set_parameters")

    def count_losses(self, mode: Mode) -> None:
        self.times_lost += self.is_tracking and not mode.tracking
        self.is_tracking = mode.tracking

    def run(self, crossings: int, processes: Processes) -> None:
        referee = self.referee

        def spin(deadline: float) -> None:
            processes.check()
            if time.monotonic() > deadline:
                culprit = "node" if referee.track else "gazebo"
                raise RunFailedError(f"the robot is not getting on; {culprit} said:\n{processes.last_words(culprit)}")
            rclpy.spin_once(self.node, timeout_sec=0.1)
            if self.kill is not None and referee.track:
                self.kill.follow(referee, processes)

        for visit in range(crossings + 1):
            deadline = time.monotonic() + (CROSS_WITHIN if visit else START_WITHIN)
            while len(referee.visits) <= visit:
                spin(deadline)
            if visit:
                self.report(visit - 1, crossings)
            if self.change is not None and self.change[0] == visit:
                self.change_modes(*self.change[1:])
        until = referee.track[-1][0].seconds + LAST_LOOK
        while referee.track[-1][0].seconds < until and not referee.visits[-1].modes:
            spin(deadline + CROSS_WITHIN)
        while self.kill is not None and self.kill.is_pending:
            spin(deadline + CROSS_WITHIN)
        self.report(crossings, crossings)
        if self.kill is not None and self.kill.crossings is None:
            raise RunFailedError("nothing was killed: from --kill-after on, the robot was never out of the fallback")

    def report(self, index: int, crossings: int) -> None:
        visit = self.referee.visits[index]
        modes = ", ".join(visit.modes) or "not judged"
        say(f"{index}/{crossings} {visit.room}: {modes}{' WRONG' if visit.wrong else ''}")

    def change_modes(self, region: str, modes: list[str]) -> None:
        parameter = Parameter(f"region_modes.{region}", Parameter.Type.STRING_ARRAY, modes).to_parameter_msg()
        self.set_parameters.wait_for_service(10)
        future = self.set_parameters.call_async(SetParameters.Request(parameters=[parameter]))
        rclpy.spin_until_future_complete(self.node, future, timeout_sec=10)
        if not future.done():
            raise RunFailedError("the node did not answer the change")
        if not (result := future.result().results[0]).successful:
            raise RunFailedError(f"the node refused the change: {result.reason}")
        self.referee.change_modes(region, modes)
        self.changed_at = self.referee.crossings
        say(f"{region} now allows only {', '.join(modes)}")
