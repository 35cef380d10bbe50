//! Why a tracker, or a node, does not know where the robot is.

use crate::base::names::quoted;

/// Why `tracking` is false. Its text is that of [`Tracker::why_lost`](super::Tracker::why_lost).
///
/// A `sensor` is empty for a lone `sensor_model`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Lost {
    /// The description has no such observation.
    #[error("the observation {} is unknown", quoted(.0))]
    UnknownObservation(String),
    /// The observation cannot happen where the robot was thought to be.
    #[error("the observation {} is impossible where the robot was thought to be", quoted(.0))]
    ImpossibleObservation(String),
    /// A sighting puts the robot nearer to a zone than its wheels allow.
    #[error(
        "the sighting {} is nearer to a zone than the odometer allows: the robot was carried, or its wheels are wrong",
        quoted(.0)
    )]
    ImpossibleSighting(String),
    /// The odometer's reports are not of the description's size.
    #[error("the odometer reports {}, which is not the `step` of the description", quoted(.0))]
    WrongStep(String),
    /// The monitor was turned on after the bare table had followed something impossible.
    #[error("an impossible observation came while the monitor was off")]
    ImpossibleUnmonitored,
    /// The numbers of the observations have a gap.
    #[error("observations were missed: sequence {number} follows {last}")]
    Gap {
        /// The number that came.
        number: u64,
        /// The one before it.
        last: u64,
    },
    /// The numbers of the observations went back.
    #[error("the sender restarted: sequence {number} follows {last}")]
    CountWentBack {
        /// The number that came.
        number: u64,
        /// The one before it.
        last: u64,
    },
    /// The robot may be in a region that the new description lacks.
    #[error("the robot may be in {}, which the description lacks", quoted(.0))]
    RegionIsGone(String),
    /// A filter file took the place of another input, or the reverse.
    #[error("the filter was replaced, and no region says where the robot is in the new one")]
    FilterReplaced,
    /// The belief was carried over to a new description, and lies within no state of its filter.
    #[error("no state of the new filter covers where the robot may be")]
    NewFilterDoesNotCover,
    /// The regions of a reset lie within no state of the filter.
    #[error("no state of the filter covers the regions of the reset")]
    ResetIsNotCovered,
    /// The belief is not one that the filter lists, no mode is allowed in all of it, and there is no fallback.
    #[error("no mode is allowed in all the regions where the robot may be")]
    NoSafeMode,
    /// There is a saved state, and nothing shows yet that it still holds.
    #[error("the node restarted, and the robot may have moved meanwhile")]
    Restarted,
    /// The saved state claims no place.
    #[error("the robot was lost before the restart")]
    LostBeforeRestart,
    /// The saved state has other regions or moves than the description.
    #[error("the state file was written for another description")]
    ForeignState,
    /// Nothing says where the robot is at first, for this reason.
    #[error("{0}")]
    UnknownStart(String),
    /// The sensor of this name says that it is not healthy.
    #[error("{} is unhealthy: it has no fresh, usable, settled samples", sensor_called(.0))]
    SensorUnhealthy(String),
    /// The sensor of this name has sent no heartbeat in time.
    #[error("{} has sent no heartbeat within sensor_timeout", sensor_called(.0))]
    SensorSilent(String),
    /// The sensor of this name was unhealthy or silent, and is healthy again.
    #[error("{} is back, but was unhealthy or silent, so moves may have been missed", sensor_called(.0))]
    SensorWasDown(String),
    /// The heartbeats of the sensor of this name come from a new run of their sender.
    #[error("{} has restarted: its heartbeats have a new run, so moves may have been missed", sensor_called(.0))]
    SensorRestarted(String),
    /// The heartbeats of the sensor of this name tell of observations that have not arrived.
    #[error("observations were missed: the heartbeats of {} are ahead of them", sensor_called(.0))]
    SensorAhead(String),
    /// The robot moved before the sensor of this name could be followed.
    #[error("the robot moved before the node was in step with {}, so moves may have been missed", sensor_called(.0))]
    MovedTooEarly(String),
}

/// A sensor, as a message names it.
pub(crate) fn sensor_called(name: &str) -> String {
    if name.is_empty() { "the sensor".into() } else { format!("the sensor {}", quoted(name)) }
}
