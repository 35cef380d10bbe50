//! What the filter node tells an operator about itself, on `~/status` and `/diagnostics`.

use r2r::cover_filter::msg::Status;

use super::diagnostics::Level;
use crate::tracking::Tracker;

const WAITING: &str = "no description yet; set description_file, or publish environment and sensor_model";

/// What the tracker does not know.
#[derive(Default)]
pub(super) struct Report {
    pub lower_bound: usize,
    pub searching: bool,
    /// Why the last description was refused.
    pub error: String,
}

impl Report {
    pub fn status(&self, tracker: &Tracker) -> Status {
        let states = tracker.filter().map_or(0, |filter| filter.state_count());
        Status {
            naive_states: tracker.model().map_or(0, |model| model.naive().state_count() as u32),
            states: states as u32,
            lower_bound: self.lower_bound as u32,
            optimal: states > 0 && states == self.lower_bound,
            belief: tracker.belief(),
            error: self.error.clone(),
            searching: self.searching,
            tracking: states > 0 && tracker.why_lost().is_none(),
            reason: if states == 0 { WAITING } else { tracker.why_lost().unwrap_or_default() }.into(),
        }
    }
}

pub(super) fn sizes(status: &Status) -> String {
    let proof =
        if status.optimal { "proved minimal".into() } else { format!("at least {} needed", status.lower_bound) };
    format!("{} to {} states, {proof}", status.naive_states, status.states)
}

pub(super) fn findings(status: &Status) -> Vec<(Level, String)> {
    let mut findings = vec![match status {
        Status { states: 0, .. } => (Level::Warn, format!("waiting: {}", status.reason)),
        Status { tracking: false, .. } => (Level::Error, format!("lost: {}", status.reason)),
        _ => (Level::Ok, format!("tracking: {}", sizes(status))),
    }];
    if status.searching {
        findings.push((Level::Ok, "searching: a smaller filter may yet be found".into()));
    }
    if !status.error.is_empty() {
        findings
            .push((if status.states == 0 { Level::Error } else { Level::Warn }, format!("refused: {}", status.error)));
    }
    findings
}
