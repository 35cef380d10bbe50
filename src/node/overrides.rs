//! The parameters that override parts of whichever description is in force.

use std::collections::BTreeMap;

use crate::base::parameter::{Constraints, Value, ValueError};
use crate::description::{Affected, Description};

/// Besides `region_modes.REGION`. Each with what it says to `ros2 param describe`.
pub(super) const OVERRIDES: [(&str, &str, Constraints); 5] = [
    ("choose", "smallest or earliest, in place of the description's", Constraints::NONE),
    ("faults.missed", "true, false or sensors' names, in place of the description's", Constraints::SEVERAL_TYPES),
    ("faults.misread", "true, false or sensors' names, in place of the description's", Constraints::SEVERAL_TYPES),
    ("faults.spurious", "true, false or sensors' names, in place of the description's", Constraints::SEVERAL_TYPES),
    ("faults.apart", "Sound reports between two faults, in place of the description's", Constraints::COUNT),
];

/// The values of [`OVERRIDES`] that are set. Each is of the right type.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overrides(BTreeMap<String, Value>);

impl Overrides {
    pub(super) fn set(&mut self, name: &str, value: &Value) -> Result<(), ValueError> {
        if *value == Value::Unset {
            self.0.remove(name);
            return Ok(());
        }
        write(name, value, &mut Description::default())?;
        self.0.insert(name.into(), value.clone());
        Ok(())
    }

    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn apply_to(&self, description: &mut Description) {
        for (name, value) in &self.0 {
            // `set` has tried this.
            drop(write(name, value, description));
        }
    }
}

fn write(name: &str, value: &Value, description: &mut Description) -> Result<(), ValueError> {
    let faults = &mut description.faults;
    match name {
        "faults.missed" => faults.missed = affected(value)?,
        "faults.misread" => faults.misread = affected(value)?,
        "faults.spurious" => faults.spurious = affected(value)?,
        "faults.apart" => faults.apart = value.count()?.try_into().unwrap_or(u32::MAX),
        _ => description.environment.choose = value.word()?,
    }
    Ok(())
}

fn affected(value: &Value) -> Result<Affected, ValueError> {
    match value {
        Value::Bool(all) => Ok((*all).into()),
        _ => value.names().map(Affected::Named).or_else(|_| value.expected("true, false or a list of sensors' names")),
    }
}
