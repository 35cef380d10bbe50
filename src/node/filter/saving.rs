//! What the node adds to the tracker's saved state: what was changed while it ran.

use std::collections::BTreeMap;

use crate::base::parameter::Value;
use crate::node::settings::Settings;
use crate::tracking::{SavedState, SavedValue};

pub(super) struct Kept {
    pub overrides: SavedOverrides,
    /// The identity of a description that came while the node ran, and that a relaunch would not bring back. Else empty.
    pub replacement: String,
    /// The state file as it was read.
    pub restored: SavedState,
}

impl Kept {
    /// What to write, if anything. While the tracker has nothing to save, only a new override is worth a write.
    pub fn added_to(&self, of_tracker: Option<SavedState>) -> Option<SavedState> {
        let has_new_overrides = self.restored.overrides != self.overrides.0;
        let state = of_tracker.or_else(|| has_new_overrides.then(|| self.restored.clone()))?;
        Some(SavedState { overrides: self.overrides.0.clone(), replacement: self.replacement.clone(), ..state })
    }
}

/// Those of the launch are left out, so that taking one out of a launch file takes it away.
#[derive(Default)]
pub(super) struct SavedOverrides(pub BTreeMap<String, SavedValue>);

impl SavedOverrides {
    /// Those of an earlier run, unless the launch gives the same parameter.
    pub fn restored(mut saved: BTreeMap<String, SavedValue>, launch: &[(String, Value)]) -> Self {
        saved.retain(|name, _| Settings::overrides_description(name) && !launch.iter().any(|(given, _)| given == name));
        Self(saved)
    }

    pub fn values(&self) -> Vec<(String, Value)> {
        let value = |saved: &SavedValue| match saved {
            SavedValue::Flag(flag) => Value::Bool(*flag),
            SavedValue::Number(number) => Value::Integer(*number),
            SavedValue::Text(text) => Value::Text(text.clone()),
            SavedValue::Names(names) => Value::from_names(names),
        };
        self.0.iter().map(|(name, saved)| (name.clone(), value(saved))).collect()
    }

    /// Notes a parameter that was accepted.
    pub fn note(&mut self, name: &str, value: &Value) {
        if !Settings::overrides_description(name) {
            return;
        }
        let saved = match value {
            Value::Bool(flag) => SavedValue::Flag(*flag),
            Value::Integer(number) => SavedValue::Number(*number),
            Value::Text(text) => SavedValue::Text(text.clone()),
            Value::List(_) => SavedValue::Names(value.names().unwrap_or_default()),
            Value::Unset | Value::Double(_) => return drop(self.0.remove(name)),
        };
        self.0.insert(name.into(), saved);
    }
}
