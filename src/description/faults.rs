//! The faults that a filter has to tolerate.

use crate::base::names::{Names, quoted};
use crate::base::problem::Problems;
use crate::base::problem::Step::{Item, Key};

/// What may go wrong with the sensors. By default, nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Faults {
    /// The last report that a move still owes may never arrive.
    pub missed: Affected,
    /// An owed report may arrive as any symbol of its sensor.
    pub misread: Affected,
    /// Any symbol may arrive at any time, with no move.
    pub spurious: Affected,
    /// How many sound reports arrive, from any sensors, between two faults. At least 1.
    pub apart: u32,
}

impl Default for Faults {
    fn default() -> Self {
        Self { missed: Affected::None, misread: Affected::None, spurious: Affected::None, apart: 2 }
    }
}

/// The sensors that one kind of fault may strike.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Affected {
    /// No sensor.
    #[default]
    None,
    /// Every sensor.
    All,
    /// These entries of [`Description::sensors`](super::Description::sensors).
    Named(Vec<String>),
}

impl From<bool> for Affected {
    fn from(all: bool) -> Self {
        if all { Self::All } else { Self::None }
    }
}

impl Affected {
    /// Whether it takes in no sensor.
    pub fn is_empty(&self) -> bool {
        *self != Self::All && self.names().is_empty()
    }

    /// For each of `sensors`, whether it is affected. A lone `sensor_model` is called "".
    pub(super) fn among(&self, sensors: &Names) -> Vec<bool> {
        let mut is_affected = vec![*self == Self::All; sensors.len()];
        for sensor in self.names().iter().filter_map(|name| sensors.id(name)) {
            is_affected[sensor as usize] = true;
        }
        is_affected
    }

    fn names(&self) -> &[String] {
        match self {
            Self::Named(names) => names,
            _ => &[],
        }
    }
}

impl Faults {
    /// Whether no fault is declared.
    pub fn is_empty(&self) -> bool {
        self.kinds().iter().all(|(_, affected)| affected.is_empty())
    }

    /// Each kind of fault, with its key.
    pub(crate) fn kinds(&self) -> [(&'static str, &Affected); 3] {
        [("missed", &self.missed), ("misread", &self.misread), ("spurious", &self.spurious)]
    }

    /// `sensors` is empty for a lone `sensor_model`.
    pub(super) fn check(&self, sensors: &Names, errors: &mut Problems) {
        if self.apart == 0 {
            let message = "must be at least 1: with no sound report between faults, nothing could be known";
            errors.at(&[Key("faults"), Key("apart")], || message.into());
        }
        for (key, affected) in self.kinds() {
            for (index, name) in affected.names().iter().enumerate() {
                let path = [Key("faults"), Key(key), Item(index)];
                if sensors.is_empty() {
                    let hint = "a lone `sensor_model` has no name, so write true or false";
                    errors.at(&path, || format!("unknown sensor {}; {hint}", quoted(name)));
                } else {
                    errors.look_up(&path, "sensor", name, sensors);
                }
            }
        }
    }
}
