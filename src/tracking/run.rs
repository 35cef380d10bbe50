//! Where the robot is in one model: tracking, lost, and the way back.
//!
//! While it tracks, the belief lies within that of a naive state, and the running filter is in a class
//! that holds that state. Every step keeps both true, so the class's output is safe in the belief.

use std::sync::Arc;

use super::answer::Answer;
use super::lost::Lost;
use super::model::Model;
use super::restart::SavedState;
use super::stage::Stage;
use crate::base::rows::into_set;
use crate::filter::{Filter, OutputId, StateId};

enum Position {
    /// `naive` is `None` once a bare table has followed a sequence that cannot happen.
    Tracking {
        naive: Option<StateId>,
        class: StateId,
    },
    Lost {
        reason: Lost,
        text: String,
    },
}

pub(super) struct Run {
    pub model: Arc<Model>,
    running: Arc<Stage>,
    newest: Arc<Stage>,
    position: Position,
    /// Followed only while `monitored`.
    belief: Vec<u32>,
    monitored: bool,
    /// The mode from before a swap, a new model or a reset. It stands until the next observation.
    kept_mode: Option<OutputId>,
}

impl Run {
    pub fn at_start(model: Arc<Model>, monitor: bool) -> Self {
        Self {
            running: model.first_stage.clone(),
            newest: model.first_stage.clone(),
            position: Position::Tracking { naive: Some(Filter::INITIAL), class: Filter::INITIAL },
            belief: model.belief(Filter::INITIAL),
            monitored: monitor && model.world().is_some(),
            kept_mode: None,
            model,
        }
    }

    pub fn filter(&self) -> &Filter {
        self.running.filter()
    }

    pub fn is_monitored(&self) -> bool {
        self.monitored
    }

    pub fn is_tracking(&self) -> bool {
        self.why_lost().is_none()
    }

    pub fn lost(&self) -> Option<&Lost> {
        match &self.position {
            Position::Lost { reason, .. } => Some(reason),
            Position::Tracking { .. } => None,
        }
    }

    pub fn why_lost(&self) -> Option<&str> {
        match &self.position {
            Position::Lost { text, .. } => Some(text),
            Position::Tracking { .. } => None,
        }
    }

    /// Gives `mode` until the next observation, if it is accepted where the robot may be.
    pub fn keep_mode(&mut self, mode: &str) {
        let mode = self.model.naive().outputs().id(mode);
        self.kept_mode = mode.filter(|&mode| self.model.accepts(&self.known_belief(), mode));
    }

    pub fn answer(&self, observations: u64) -> Answer {
        let mode = self.kept_mode.map_or_else(|| self.own_mode(), |mode| self.model.naive().outputs().name(mode));
        Answer { mode: mode.into(), tracking: self.is_tracking(), observations }
    }

    fn own_mode(&self) -> &str {
        match self.position {
            // After a rejoin the belief may be narrower than the state's, and have a mode where that has none.
            Position::Tracking { naive: Some(naive), .. } if self.monitored && self.model.lacks_safe_mode(naive) => {
                self.model.safest_mode(&self.belief)
            }
            Position::Tracking { class, .. } => self.filter().output(class),
            Position::Lost { .. } => self.model.safest_mode(&self.known_belief()),
        }
    }

    /// The narrowest set of places that is sure to hold the robot, monitor or not.
    fn known_belief(&self) -> Vec<u32> {
        match self.position {
            _ if self.monitored => self.belief.clone(),
            Position::Tracking { naive: Some(naive), .. } => self.model.belief(naive),
            _ => self.model.everywhere(),
        }
    }

    pub fn belief_by_name(&self) -> Vec<String> {
        self.model.places().names_of(&self.known_belief())
    }

    /// All but the numbers of the observations, which the tracker keeps.
    pub fn saved_state(&self) -> SavedState {
        SavedState {
            fingerprint: self.model.fingerprint.clone(),
            belief: self.belief_by_name(),
            tracking: self.is_tracking(),
            ..SavedState::default()
        }
    }

    pub fn step(&mut self, symbol: &str) {
        self.kept_mode = None;
        let Some(observation) = self.model.naive().observations().id(symbol) else {
            return self.lose(Lost::UnknownObservation(symbol.into()));
        };
        let impossible = || Lost::ImpossibleObservation(symbol.into());
        if let Some(world) = self.model.world().filter(|_| self.monitored) {
            self.belief = world.advance(&self.belief, observation);
            if self.belief.is_empty() {
                return self.lose(impossible());
            }
        }
        match self.position {
            Position::Tracking { naive, class } => match self.running.step(class, observation) {
                Some(class) => {
                    let naive = naive.and_then(|state| self.model.naive().next(state, observation));
                    self.position = Position::Tracking { naive, class };
                }
                None => self.lose(impossible()),
            },
            Position::Lost { .. } if self.monitored => self.rejoin(false),
            Position::Lost { .. } => {}
        }
    }

    pub fn lose(&mut self, reason: Lost) {
        self.position = Position::Lost { text: reason.to_string(), reason };
        self.kept_mode = None;
        self.belief = self.model.everywhere();
        self.running = self.newest.clone();
    }

    fn rejoin(&mut self, allow_fallback: bool) {
        if let Some(naive) = self.model.entry(&self.belief, allow_fallback) {
            self.enter(naive);
        }
    }

    fn enter(&mut self, naive: StateId) {
        self.running = self.newest.clone();
        self.position = Position::Tracking { naive: Some(naive), class: self.running.class_of(naive) };
    }

    /// The robot is in one of `places`. Rejoins if it can, and is otherwise lost for `reason`.
    fn place(&mut self, places: Vec<u32>, allow_fallback: bool, reason: Lost) {
        self.lose(reason);
        self.belief = match self.model.world() {
            Some(world) => world.closed(places),
            None => into_set(places),
        };
        self.rejoin(allow_fallback);
    }

    /// The robot is in one of `places`; with none, at the start.
    pub fn reset(&mut self, places: Vec<u32>) {
        let places = if places.is_empty() { self.model.belief(Filter::INITIAL) } else { places };
        self.place(places, true, Lost::ResetIsNotCovered);
    }

    fn place_by_name(&mut self, names: &[String], was_tracking: bool, reason: Lost) {
        match names.iter().map(|name| self.model.places().id(name).ok_or(name)).collect::<Result<Vec<_>, _>>() {
            Ok(places) => self.place(places, was_tracking, reason),
            Err(name) => self.lose(Lost::RegionIsGone(name.clone())),
        }
    }

    /// Carries over what `old` knew.
    pub fn take_over(&mut self, old: &Self) {
        let names = old.belief_by_name();
        let have_regions = old.model.world().is_some() && self.model.world().is_some();
        match old.lost() {
            // "Anywhere" takes in the new regions too, and a bare table waits for a reset.
            Some(reason) if !self.monitored || names.len() == old.model.places().len() => self.lose(reason.clone()),
            // A state's name says nothing about where the robot is in a different filter.
            _ if !have_regions && old.model.fingerprint != self.model.fingerprint => {
                self.lose(Lost::FilterReplaced);
            }
            reason => {
                let reason = reason.cloned().unwrap_or(Lost::NewFilterDoesNotCover);
                self.place_by_name(&names, old.is_tracking(), reason);
            }
        }
    }

    pub fn restore(&mut self, saved: &SavedState) {
        if saved.claims_no_place() {
            self.lose(Lost::LostBeforeRestart);
        } else if saved.fingerprint == self.model.fingerprint {
            self.place_by_name(&saved.belief, saved.tracking, Lost::LostBeforeRestart);
        } else {
            self.lose(Lost::ForeignState);
        }
    }

    /// Whether `stage` now runs.
    pub fn swap(&mut self, stage: Arc<Stage>) -> bool {
        let is_for_this_model = stage.stands_in_for(self.model.naive());
        if !is_for_this_model || stage.filter().state_count() >= self.newest.filter().state_count() {
            return false;
        }
        self.newest = stage;
        match self.position {
            Position::Tracking { naive: Some(naive), .. } => self.enter(naive),
            Position::Tracking { naive: None, .. } => return false,
            Position::Lost { .. } => self.running = self.newest.clone(),
        }
        true
    }

    pub fn set_monitor(&mut self, on: bool) {
        self.belief = self.known_belief();
        self.monitored = on && self.model.world().is_some();
        if self.monitored && matches!(self.position, Position::Tracking { naive: None, .. }) {
            self.lose(Lost::ImpossibleUnmonitored);
        }
    }
}
