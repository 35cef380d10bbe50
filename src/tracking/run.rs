//! Where the robot is in one model: tracking, lost, and the way back.
//!
//! While it tracks, the belief lies within that of a naive state, and the running filter is in a class
//! that holds that state. Every step keeps both true, so the class's output is safe in the belief.

use std::sync::Arc;

use super::answer::Answer;
use super::model::{Model, Stage};
use super::restart::SavedState;
use crate::base::names::quoted;
use crate::base::rows::into_set;
use crate::filter::{Filter, StateId};

enum Position {
    /// `naive` is `None` once a bare table has followed a sequence that cannot happen.
    Tracking {
        naive: Option<StateId>,
        class: StateId,
    },
    Lost {
        reason: String,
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
}

impl Run {
    pub fn at_start(model: Arc<Model>, monitor: bool) -> Self {
        Self {
            running: model.first_stage.clone(),
            newest: model.first_stage.clone(),
            position: Position::Tracking { naive: Some(Filter::INITIAL), class: Filter::INITIAL },
            belief: model.belief(Filter::INITIAL),
            monitored: monitor && model.world().is_some(),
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

    pub fn why_lost(&self) -> Option<&str> {
        match &self.position {
            Position::Lost { reason } => Some(reason),
            Position::Tracking { .. } => None,
        }
    }

    pub fn answer(&self, observations: u64) -> Answer {
        let mode = match self.position {
            // After a rejoin the belief may be narrower than the state's, and have a mode where that has none.
            Position::Tracking { naive: Some(naive), .. } if self.monitored && self.model.is_cornered(naive) => {
                self.model.safest_mode(&self.belief)
            }
            Position::Tracking { class, .. } => self.filter().output(class),
            Position::Lost { .. } => self.model.safest_mode(&self.known_belief()),
        };
        Answer { mode: mode.into(), tracking: self.is_tracking(), observations }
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

    pub fn step(&mut self, symbol: &str) {
        let Some(observation) = self.model.naive().observations().id(symbol) else {
            return self.lose(format!("the observation {} is unknown", quoted(symbol)));
        };
        let impossible =
            || format!("the observation {} is impossible where the robot was thought to be", quoted(symbol));
        if let Some(world) = self.model.world().filter(|_| self.monitored) {
            self.belief = world.advance(&self.belief, observation);
            if self.belief.is_empty() {
                return self.lose(impossible());
            }
        }
        match self.position {
            Position::Tracking { naive, class } => match self.running.table.step(class, observation) {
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

    pub fn lose(&mut self, reason: String) {
        self.position = Position::Lost { reason };
        self.belief = self.model.everywhere();
        self.running = self.newest.clone();
    }

    fn rejoin(&mut self, even_cornered: bool) {
        if let Some(naive) = self.model.entry(&self.belief, even_cornered) {
            self.enter(naive);
        }
    }

    fn enter(&mut self, naive: StateId) {
        self.running = self.newest.clone();
        self.position = Position::Tracking { naive: Some(naive), class: self.running.minimized.classes_of(naive)[0] };
    }

    /// The robot is in one of `places`. Rejoins if it can, and is otherwise lost for `reason`.
    pub fn place(&mut self, places: Vec<u32>, even_cornered: bool, reason: &str) {
        self.lose(reason.into());
        self.belief = match self.model.world() {
            Some(world) => world.closed(places),
            None => into_set(places),
        };
        self.rejoin(even_cornered);
    }

    fn place_by_name(&mut self, names: &[String], was_tracking: bool, reason: &str) {
        match names.iter().map(|name| self.model.places().id(name).ok_or(name)).collect::<Result<Vec<_>, _>>() {
            Ok(places) if places.is_empty() => self.lose(reason.into()),
            Ok(places) => self.place(places, was_tracking, reason),
            Err(name) => self.lose(format!("the robot may be in {}, which the description lacks", quoted(name))),
        }
    }

    /// Carries over what `old` knew.
    pub fn take_over(&mut self, old: &Self) {
        let names = old.belief_by_name();
        let have_regions = old.model.world().is_some() && self.model.world().is_some();
        match old.why_lost() {
            // "Anywhere" takes in the new regions too, and a bare table waits for a reset.
            Some(reason) if !self.monitored || names.len() == old.model.places().len() => self.lose(reason.into()),
            // A state's name says nothing about where the robot is in a different filter.
            _ if !have_regions && old.model.fingerprint != self.model.fingerprint => {
                self.lose("the filter was replaced, and no region says where the robot is in the new one".into());
            }
            reason => {
                let reason = reason.unwrap_or("no state of the new filter covers where the robot may be");
                self.place_by_name(&names, old.is_tracking(), reason);
            }
        }
    }

    pub fn restore(&mut self, saved: &SavedState) {
        if saved.fingerprint == self.model.fingerprint || saved.belief.is_empty() {
            self.place_by_name(&saved.belief, saved.tracking, "the robot was lost before the restart");
        } else {
            self.lose("the state file was written for another description".into());
        }
    }

    /// Whether `stage` now runs.
    pub fn swap(&mut self, stage: Arc<Stage>) -> bool {
        let is_for_this_model = Arc::ptr_eq(&stage.input.machine, &self.model.naive().machine);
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
            self.lose("an impossible observation came while the monitor was off".into());
        }
    }
}
