"""Judges, by the true pose alone, whether killing a process brings the fallback."""

import time
from dataclasses import dataclass

from . import gazebo
from .processes import Processes, RunFailedError
from .referee import Referee

#: In simulated seconds: one for the death to be noticed, and the rest to change height.
FALLBACK_WITHIN = 2.5


@dataclass
class Kill:
    process: str
    after_crossings: int
    #: The crossings that were made before it, and its time in the simulation and on the wall clock.
    crossings: int | None = None
    seconds: float = 0.0
    wall_seconds: float = 0.0
    #: How long the robot then took to be in the fallback, on the wall clock, by which time-outs run.
    fallback_after: float | None = None

    def follow(self, referee: Referee, processes: Processes) -> None:
        pose, mode = referee.track[-1]
        is_in_fallback = mode in referee.house.fallback
        if self.crossings is None:
            # To kill while the robot is in the fallback anyway would show nothing.
            is_telling = not is_in_fallback and mode in referee.visits[-1].modes
            if is_telling and referee.crossings >= self.after_crossings:
                gazebo.keep_to_real_time(processes, True)
                processes.kill(self.process)
                self.crossings, self.seconds, self.wall_seconds = referee.crossings, pose.seconds, time.monotonic()
        elif self.fallback_after is not None:
            if not is_in_fallback:
                raise RunFailedError(f"the robot left the fallback, though {self.process} is dead")
        elif is_in_fallback:
            self.fallback_after = round(time.monotonic() - self.wall_seconds, 2)
        elif pose.seconds > self.seconds + FALLBACK_WITHIN:
            raise RunFailedError(f"the robot is not in the fallback {FALLBACK_WITHIN} s after {self.process} died")

    @property
    def is_pending(self) -> bool:
        return self.crossings is not None and self.fallback_after is None
