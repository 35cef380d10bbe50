//! What the filter node tells an operator about itself, on `~/status` and `/diagnostics`.

use super::state::{FilterNode, Hold, TagsSeen};
use crate::base::names::{listed, quoted};
use crate::node::finding::Level;

/// The fields of the message.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Status {
    pub naive_states: usize,
    pub states: usize,
    pub lower_bound: usize,
    pub belief: Vec<String>,
    pub error: String,
    pub searching: bool,
    pub tracking: bool,
    pub reason: String,
}

impl Status {
    pub fn is_optimal(&self) -> bool {
        self.states > 0 && self.states == self.lower_bound
    }

    pub(super) fn sizes(&self) -> String {
        let proof =
            if self.is_optimal() { "proved minimal".into() } else { format!("at least {} needed", self.lower_bound) };
        format!("{} to {} states, {proof}", self.naive_states, self.states)
    }
}

impl FilterNode {
    pub fn status(&self) -> Status {
        Status {
            naive_states: self
                .tracker
                .model()
                .filter(|model| model.is_listed())
                .map_or(0, |model| model.naive().state_count()),
            states: self.tracker.filter().map_or(0, |filter| filter.state_count()),
            lower_bound: self.search.lower_bound,
            belief: self.tracker.belief(),
            error: self.refusal.clone(),
            searching: self.search.is_running,
            tracking: self.answer.tracking,
            reason: self.trouble().map(|(_, reason)| reason).or_else(|| self.without_table()).unwrap_or_default(),
        }
    }

    /// The wrong parameter that keeps the node lost, whatever it observes.
    #[cfg(feature = "cli")]
    pub fn mistake(&self) -> Option<String> {
        self.hold().filter(|hold| matches!(hold, Hold::Mistake(_) | Hold::NoSpeedLimit(_))).map(|hold| hold.to_string())
    }

    /// Says so if the modes come from the belief alone.
    pub(super) fn without_table(&self) -> Option<String> {
        self.tracker.model().filter(|model| !model.is_listed())?;
        Some(match &self.search.too_large {
            Some(reason) => format!("answering from the belief, since the table is too large to list: {reason}"),
            None => "answering from the belief, while the table is being built".into(),
        })
    }

    pub fn findings(&self, status: &Status) -> Vec<(Level, String)> {
        let mut findings = vec![match self.trouble() {
            Some((kind, reason)) => (self.level_of_trouble(), format!("{kind}: {reason}")),
            None => (Level::Ok, format!("tracking: {}", self.without_table().unwrap_or_else(|| status.sizes()))),
        }];
        if let Some(outage) = self.tracker.sensors().optional_outage() {
            findings.push((Level::Warn, format!("no speed is being earned: {outage}")));
        }
        if status.searching {
            findings.push((Level::Ok, "searching: a smaller filter may yet be found".into()));
        }
        if !status.error.is_empty() {
            let level = if self.tracker.model().is_none() { Level::Error } else { Level::Warn };
            findings.push((level, format!("refused: {}", status.error)));
        }
        findings
    }

    fn level_of_trouble(&self) -> Level {
        match self.hold() {
            Some(Hold::NotActive(_) | Hold::NoDescription) => Level::Warn,
            // Nodes that are launched together take a moment to find each other.
            Some(Hold::Sensor(_)) if Some(self.now()) <= self.settings.sensor_timeout => Level::Warn,
            _ => Level::Error,
        }
    }

    /// What is legal, and probably a mistake in setting the robot up.
    pub fn warnings(&self) -> Vec<String> {
        let site = self.tracker.model().and_then(|model| model.world()).filter(|world| world.counter().is_some());
        let unwatched = site.filter(|_| self.settings.sensor_timeout.is_none());
        let unwatched =
            unwatched.map(|_| "sensor_timeout is 0, so if the observer dies, the robot keeps its speed".into());
        let other_ids = match (&self.tags_seen, site) {
            (TagsSeen::OnlyOthers(symbol), Some(site)) => {
                let id =
                    symbol.split_once(':').and_then(|(_, sighting)| sighting.rsplit_once('@')).unwrap_or_default().0;
                let ours = listed(site.description().landmarks().map(|tag| &tag.id));
                Some(format!("no sighting has been of use: the camera reports {}, and the site has {ours}", quoted(id)))
            }
            _ => None,
        };
        [self.stray_heartbeats(), unwatched, other_ids].into_iter().flatten().collect()
    }

    /// Says so if heartbeats come that watch nothing.
    fn stray_heartbeats(&self) -> Option<String> {
        let strangers: Vec<_> = self.tracker.sensors().strangers().collect();
        let hint = "the name is empty for a lone sensor_model";
        (!strangers.is_empty()).then(|| {
            format!("heartbeats of {} are ignored: the description has no such sensor ({hint})", listed(strangers))
        })
    }
}
