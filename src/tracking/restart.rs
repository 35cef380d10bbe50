//! What a tracker keeps across a restart.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::named::NamedSituation;

/// Where the robot was when a tracker last looked.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SavedState {
    /// A hash of the places, the moves between them, and the sensors and faults. Modes are left out: they do not move the robot.
    pub fingerprint: String,
    /// The regions that the robot may have been in, or the state of a filter file.
    pub belief: Vec<String>,
    /// What else was known in those regions, where sensors owe reports, remember them or have faults.
    /// Empty if there were too many to keep.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) situations: Vec<NamedSituation>,
    /// With landmarks: for each limit, the steps that were left.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) counts: Vec<u32>,
    /// Whether the tracker was tracking.
    pub tracking: bool,
    /// The number of a lone sensor's last observation, or 0 if it had none.
    pub sequence: u64,
    /// The same for each sensor that has a name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) sequences: BTreeMap<String, u64>,
    /// The `run` in each watched sensor's heartbeats.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) runs: BTreeMap<String, u64>,
    /// How each watched sensor was.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) health: BTreeMap<String, SavedHealth>,
    /// The parameters that override the description, of those that were set while the node ran.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) overrides: BTreeMap<String, SavedValue>,
    /// The identity of the running model, if its description came while the node ran. Else empty.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) replacement: String,
}

/// All that is kept of one sensor. It is written and read as one, so a run never meets another's count.
#[derive(Clone, Copy, Debug)]
pub(super) struct SavedSensor {
    pub run: Option<u64>,
    pub count: u64,
    /// `None`: it was not watched.
    pub health: Option<SavedHealth>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum SavedHealth {
    Starting,
    /// Its heartbeats and the count did not agree yet.
    Behind,
    Up,
    Down,
}

/// The value of a parameter that overrides the description.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum SavedValue {
    Flag(bool),
    Number(i64),
    Text(String),
    Names(Vec<String>),
}

impl SavedState {
    /// A state from which a tracker starts lost.
    pub(crate) fn claiming_no_place() -> Self {
        Self::default()
    }

    pub(super) fn claims_no_place(&self) -> bool {
        self.belief.is_empty()
    }

    pub(super) fn sensor_names(&self) -> impl Iterator<Item = &str> {
        self.sequences.keys().map(String::as_str).chain([""])
    }

    pub(super) fn sensor(&self, name: &str) -> SavedSensor {
        let count = if name.is_empty() { self.sequence } else { self.sequences.get(name).copied().unwrap_or(0) };
        SavedSensor { run: self.runs.get(name).copied(), count, health: self.health.get(name).copied() }
    }

    pub(super) fn set_sensor(&mut self, name: &str, SavedSensor { run, count, health }: SavedSensor) {
        if name.is_empty() {
            self.sequence = count;
        } else {
            self.sequences.insert(name.into(), count);
        }
        self.runs.remove(name);
        self.runs.extend(run.map(|run| (name.into(), run)));
        self.health.remove(name);
        self.health.extend(health.map(|health| (name.into(), health)));
    }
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
