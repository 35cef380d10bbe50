//! The times that an observer goes by. Only that of the stamps ever goes back.

use std::time::Duration;

/// The longest wait for a message. It is half the period of the heartbeats.
pub(crate) const SPIN: Duration = Duration::from_millis(50);

/// How often the publishers are looked up.
pub(crate) const CONNECT_PERIOD: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Now {
    /// Paces the heartbeats, so that a paused simulation does not look like a dead observer.
    pub wall: Duration,
    /// Measures silences, and stands still while a simulation does.
    pub world: Duration,
    /// What a message that was made now would be stamped with.
    pub stamp: Duration,
}

#[derive(Debug, Default)]
pub(crate) struct Clock {
    now: Now,
    simulated: Option<Duration>,
}

impl Clock {
    /// Takes the time since the node started, and the simulated time if the node follows that.
    pub fn advance(&mut self, wall: Duration, simulated: Option<Duration>) -> Now {
        // Simulated time reads 0 until the first `/clock`. If none ever comes, a dead sensor must still be noticed.
        let simulated = simulated.filter(|time| !time.is_zero());
        self.now.world += match (self.simulated, simulated) {
            (Some(before), Some(after)) => after.saturating_sub(before),
            _ => wall.saturating_sub(self.now.wall),
        };
        self.now.wall = wall;
        self.simulated = simulated;
        self.now
    }
}
