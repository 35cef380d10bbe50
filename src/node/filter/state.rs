//! All that the filter node knows, and the one place that decides what a controller is told.

use std::time::Duration;

use super::effect::{Effect, Ticket};
use super::job::Job;
use super::lifecycle::State;
use super::mistakes::Mistakes;
use super::queue::{Origin, Queue};
use super::saving::Kept;
use super::speed::{mode_without_limit, speed_limit};
use crate::base::names::quoted;
use crate::node::settings::Settings;
use crate::tracking::{Answer, Awaited, Tracker};

/// Why the node does not track, whatever the tracker believes. The tracker goes on following the robot.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(super) enum Hold {
    #[error("the node is {}", .0.label())]
    NotActive(State),
    #[error("{0}")]
    Mistake(String),
    #[error("no description yet; set description_file, or publish description, or environment and sensor_model")]
    NoDescription,
    #[error("the mode {} has no speed limit; set speed_limits.MODE for it", quoted(.0))]
    NoSpeedLimit(String),
    #[error(transparent)]
    Sensor(Awaited),
}

/// How far the search has come.
#[derive(Default)]
pub(super) struct SearchState {
    pub lower_bound: usize,
    pub is_running: bool,
    /// Why there will be no table, if the filter is too large to list.
    pub too_large: Option<String>,
}

/// Whether the camera and the description call the tags by the same ids.
#[derive(Default, PartialEq)]
pub(super) enum TagsSeen {
    #[default]
    None,
    /// The first sighting, if all so far were ignored.
    OnlyOthers(String),
    Ours,
}

/// What was last published.
#[derive(Default)]
pub(super) struct Published {
    current: Option<(String, bool)>,
    pub current_at: Option<Duration>,
    text: Option<String>,
    pub bond_at: Option<Duration>,
    /// The kind of trouble, if there was any.
    trouble: Option<&'static str>,
}

/// `cover_filter_node`, with no middleware, clock or file. Events and the time go in, and [`Effect`]s come out.
pub(crate) struct FilterNode {
    pub(super) settings: Settings,
    pub(super) tracker: Tracker,
    pub(super) lifecycle: State,
    pub(super) mistakes: Mistakes,
    /// A mode that lacks the speed limit that is to be published. Kept, since finding it parses every mode.
    pub(super) mode_without_limit: Option<String>,
    pub(super) kept: Kept,
    pub(super) tags_seen: TagsSeen,
    pub(super) search: SearchState,
    /// Why the last description was refused.
    pub(super) refusal: String,
    pub(super) jobs: Queue,
    /// Calls that wait for older messages, or for the launch's description.
    pub(super) resets: Vec<(Ticket, Vec<String>)>,
    pub(super) transitions: Vec<(Ticket, u8, String)>,
    /// What a controller is to do now.
    pub(super) answer: Answer,
    pub(super) published: Published,
    pub(super) effects: Vec<Effect>,
}

impl FilterNode {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn tracker(&self) -> &Tracker {
        &self.tracker
    }

    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// Since the node started.
    pub(super) fn now(&self) -> Duration {
        self.tracker.sensors().now()
    }

    pub fn has_jobs(&self) -> bool {
        self.jobs.first().is_some()
    }

    pub fn lifecycle(&self) -> State {
        self.lifecycle
    }

    /// What has to be done since this was last called.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// Follows every change of the model or the settings, before any answer is given.
    pub(super) fn check_speed_limits(&mut self) {
        let model = self.tracker.model().filter(|_| self.settings.publish_speed_limit);
        self.mode_without_limit = model.and_then(|model| mode_without_limit(&self.settings, model)).map(Into::into);
    }

    pub(super) fn hold(&self) -> Option<Hold> {
        if self.lifecycle != State::Active {
            return Some(Hold::NotActive(self.lifecycle));
        }
        if let Some(reason) = self.mistakes.reason() {
            return Some(Hold::Mistake(reason));
        }
        if self.tracker.model().is_none() {
            return Some(Hold::NoDescription);
        }
        if let Some(mode) = &self.mode_without_limit {
            return Some(Hold::NoSpeedLimit(mode.clone()));
        }
        // A sensor that is down says more than one that is not there yet.
        let sensors = self.tracker.sensors();
        sensors.awaited().next().filter(|_| sensors.outage().is_none()).map(Hold::Sensor)
    }

    /// `believed`, unless something holds the node back.
    fn qualified(&self, believed: Option<Answer>) -> Answer {
        match believed {
            Some(answer) if self.hold().is_none() => answer,
            _ => self.tracker.answer_when_lost(believed.map_or(0, |answer| answer.observations)),
        }
    }

    /// Publishes one of the tracker's answers on `mode`, whether or not it is news.
    pub(super) fn announce(&mut self, believed: Answer) {
        self.answer = self.qualified(Some(believed));
        if self.lifecycle == State::Active {
            self.effects.push(Effect::Mode(self.answer.clone()));
        }
    }

    /// Brings the answer and the state file up to date. Every event that changes anything ends with this.
    pub(super) fn update(&mut self) {
        let answer = self.qualified(self.tracker.answer());
        let is_news = (&answer.mode, answer.tracking) != (&self.answer.mode, self.answer.tracking);
        if is_news && self.lifecycle == State::Active {
            self.effects.push(Effect::Mode(answer.clone()));
        }
        self.answer = answer;
        self.note_change();
    }

    /// As [`Self::update`], when the answer was just announced.
    pub(super) fn note_change(&mut self) {
        self.log_trouble();
        self.save();
        self.effects.push(Effect::StatusChanged);
    }

    fn log_trouble(&mut self) {
        let trouble = self.trouble();
        let kind = trouble.as_ref().map(|(kind, _)| *kind);
        let is_loading = self.tracker.model().is_none() && self.has_jobs();
        if is_loading || std::mem::replace(&mut self.published.trouble, kind) == kind {
            return;
        }
        match trouble {
            Some((kind, reason)) => log::warn!("{kind}: {reason}"),
            None => log::info!("tracking"),
        }
    }

    /// Why `tracking` is false: `waiting` or `lost`, and the reason.
    pub fn trouble(&self) -> Option<(&'static str, String)> {
        match self.hold() {
            Some(hold @ (Hold::Mistake(_) | Hold::NoSpeedLimit(_))) => Some(("lost", hold.to_string())),
            Some(hold) => Some(("waiting", hold.to_string())),
            None => self.tracker.why_lost().map(|reason| ("lost", reason.into())),
        }
    }

    /// Publishes the topics that hold only the present, if it has changed or `is_due`.
    pub(super) fn publish_current(&mut self, is_due: bool) {
        let Answer { mode, tracking, .. } = &self.answer;
        let is_same = |(last_mode, last_tracking): &(String, bool)| last_mode == mode && last_tracking == tracking;
        if is_due || !self.published.current.as_ref().is_some_and(is_same) {
            self.effects.push(Effect::CurrentMode(self.answer.clone()));
            (self.published.current, self.published.current_at) = (Some((mode.clone(), *tracking)), Some(self.now()));
            if self.settings.publish_speed_limit {
                let model = self.tracker.model().map(|model| &**model);
                self.effects.push(Effect::SpeedLimit(speed_limit(mode, &self.settings, model)));
            }
        }
        if self.tracker.model().is_some() && self.published.text.as_ref() != Some(mode) {
            self.effects.push(Effect::ModeText(self.published.text.insert(mode.clone()).clone()));
        }
    }

    pub(super) fn save(&mut self) {
        if self.settings.state_file.is_empty() {
            return;
        }
        if let Some(state) = self.kept.added_to(self.tracker.saved_state()) {
            self.effects.push(Effect::Save(self.settings.state_file.clone(), state));
        }
    }

    pub(super) fn submit(&mut self, job: Job, origin: Origin) {
        if !self.has_jobs() {
            self.effects.push(Effect::Submit(job.clone()));
        }
        self.jobs.push(job, origin);
    }
}
