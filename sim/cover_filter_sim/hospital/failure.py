"""Kills a part of the robot at the worst time, and judges by the true pose what follows."""

import signal
from dataclasses import dataclass

from .. import gazebo
from ..processes import Processes, RunFailedError, say
from .referee import FULL_SPEED, NEARLY, Referee
from .route import Route

#: Without these the robot has to stop. Without any other it has to go on, slowly.
VITAL = ["node", "gate"]
#: In metres. The tags leave the robot fast until about 6 m before a zone.
JUST_BEFORE = 7.0
#: In simulated seconds after the kill: a time-out of 0.5, a second to brake, and a second to spare.
STOP_WITHIN = 2.5
#: In simulated seconds after the kill. The nodes' time-outs are long over by then.
WATCH_FOR = 5.0
#: In metres a second.
STANDING = 0.01


def metres_to_offence(referee: Referee, route: Route) -> float | None:
    """How soon the robot would be too fast for a zone if it kept its speed, if that is just ahead on its leg."""
    move = referee.moves[-1]
    for metres in (tenths / 10 for tenths in range(round(10 * JUST_BEFORE) + 1)):
        # Clearly too fast, and not just about at the limit.
        if referee.limit_at(move.to.at + metres * route.direction) < move.speed - 0.1:
            return metres
    return None


@dataclass
class Failure:
    victim: str
    after_entries: int
    route: Route
    #: What is known of the kill, once it is done.
    report: dict[str, float] | None = None
    seconds: float = 0.0
    metres: float = 0.0
    is_played_out: bool = False

    def follow(self, referee: Referee, processes: Processes) -> None:
        move = referee.moves[-1]
        self.route.advance(move.to.at)
        if self.report is None:
            if len(referee.entries) >= self.after_entries and (ahead := metres_to_offence(referee, self.route)):
                self.strike(processes)
                self.seconds, self.metres = move.to.seconds, referee.metres
                self.report = {"entries": len(referee.entries), "before_zone": ahead, "speed": round(move.speed, 3)}
                deed = "covered" if self.victim == "lens" else "killed"
                say(f"the {self.victim} is {deed} at {move.speed:.2f} m/s, {ahead} m before a zone")
            return

        since = move.to.seconds - self.seconds
        if move.speed > STANDING and self.victim in VITAL:
            self.report["stopped_within"] = round(referee.metres - self.metres, 2)
            if since > STOP_WITHIN:
                raise RunFailedError(f"the robot is moving {since:.1f} s after the {self.victim} died")
        if len(referee.entries) > self.report["entries"] and move.speed >= NEARLY * FULL_SPEED:
            raise RunFailedError(f"the robot is at full speed in or after a zone, with no {self.victim}")
        if since > WATCH_FOR and not self.is_played_out:
            self.is_played_out = True
            gazebo.keep_to_real_time(processes, False)

    def strike(self, processes: Processes) -> None:
        gazebo.keep_to_real_time(processes, True)
        if self.victim == "lens":
            processes.send("detector", signal.SIGUSR1)
        else:
            processes.kill(self.victim)

    def is_pending(self, entries: int) -> bool:
        """Whether the kill, or the zone after it, is yet to come after so many entries."""
        return self.report is None or entries <= self.report["entries"]

    @property
    def has_stopped_the_robot(self) -> bool:
        return self.is_played_out and self.victim in VITAL
