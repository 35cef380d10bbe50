//! What a tracker keeps across a restart.

use serde::{Deserialize, Serialize};

/// Where the robot was when a tracker last looked.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SavedState {
    /// A hash of the places and the moves between them. Modes are left out: they do not move the robot.
    pub fingerprint: String,
    /// The regions that the robot may have been in, or the state of a filter file.
    pub belief: Vec<String>,
    /// Whether the tracker was tracking.
    pub tracking: bool,
    /// The number of the last observation, or 0 if it had none.
    pub sequence: u64,
}

/// What is known of the run before this one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Restart {
    /// It left this state. The robot may have moved since, unless the next number shows otherwise.
    Moving(SavedState),
    /// It left this state, and the robot has stood still since.
    Stationary(SavedState),
    /// There may have been one, but nothing is known of it, for this reason.
    Unknown(String),
}
