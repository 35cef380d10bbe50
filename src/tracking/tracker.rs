//! Follows the robot across all that can happen to a node: new models, resets, restarts and gaps.

use std::collections::VecDeque;
use std::sync::Arc;

use super::answer::Answer;
use super::model::{Model, Stage};
use super::restart::{Restart, SavedState};
use super::run::Run;
use super::sequence::{Observation, Sequence, Verdict};
use crate::base::names::unknown;
use crate::filter::Filter;

/// How many observations are kept before the first model. With more, the tracker starts lost.
pub const BACKLOG: usize = 16_000;

/// Turns observations into modes. See the [module](crate::runtime) for an example.
#[derive(Default)]
pub struct Tracker {
    run: Option<Run>,
    bare: bool,
    sequence: Sequence,
    taken: u64,
    was_placed: bool,
    backlog: VecDeque<Observation>,
    /// Until the first model; after it, only a saved state that awaits the next observation's number.
    restart: Option<Restart>,
}

impl Tracker {
    /// A tracker that takes over from an earlier run, and so does not assume the robot to be at the start.
    pub fn restarted(restart: Restart) -> Self {
        Self { restart: Some(restart), ..Self::default() }
    }

    /// The running model.
    pub fn model(&self) -> Option<&Arc<Model>> {
        self.run.as_ref().map(|run| &run.model)
    }

    /// The filter that the modes come from.
    pub fn filter(&self) -> Option<&Filter> {
        self.run.as_ref().map(Run::filter)
    }

    /// The present mode. `None` before the first model.
    pub fn answer(&self) -> Option<Answer> {
        self.run.as_ref().map(|run| run.answer(self.taken))
    }

    /// The regions that the robot may be in. Empty if the monitor is not running.
    pub fn belief(&self) -> Vec<String> {
        self.run.iter().filter(|run| run.is_monitored()).flat_map(Run::belief_by_name).collect()
    }

    /// Why the tracker is lost, if it is.
    pub fn why_lost(&self) -> Option<&str> {
        self.run.as_ref()?.why_lost()
    }

    /// What a later run needs in order to take over.
    pub fn saved_state(&self) -> Option<SavedState> {
        let Some(run) = &self.run else {
            // The robot has moved, and there is no model yet to say where to.
            return (!self.backlog.is_empty()).then(SavedState::default);
        };
        if let Some(Restart::Moving(unconfirmed)) = &self.restart {
            return Some(unconfirmed.clone());
        }
        Some(SavedState {
            fingerprint: run.model.fingerprint.clone(),
            belief: run.belief_by_name(),
            tracking: run.is_tracking(),
            sequence: self.sequence.checkpoint(),
        })
    }

    /// Takes one observation. `None` for a repeat, and for one that is kept until the first model.
    pub fn observe(&mut self, observation: Observation) -> Option<Answer> {
        let Some(run) = &mut self.run else {
            if self.backlog.len() == BACKLOG {
                self.backlog.pop_front();
                self.restart =
                    Some(Restart::Unknown(format!("more than {BACKLOG} observations came before any description")));
            }
            self.backlog.push_back(observation);
            return None;
        };
        match (self.sequence.judge(&observation), self.restart.take()) {
            (Verdict::Repeat, unconfirmed) => {
                self.restart = unconfirmed;
                return None;
            }
            (Verdict::Broken(reason), _) => run.lose(reason),
            (Verdict::InOrder, unconfirmed) => {
                if let Some(Restart::Moving(saved)) = unconfirmed
                    && saved.sequence > 0
                    && observation.sequence > 0
                {
                    run.restore(&saved);
                }
                run.step(&observation.symbol);
            }
        }
        self.taken += 1;
        self.answer()
    }

    /// Runs `model` from now on, and carries the belief over by name.
    /// Returns the answers to the observations that were kept, or else the present mode.
    pub fn load(&mut self, model: Arc<Model>) -> Vec<Answer> {
        let mut run = Run::at_start(model, !self.bare);
        match &self.run {
            // If nothing has happened yet, the new description's own start is the best that is known.
            Some(old) if self.taken > 0 || self.was_placed => run.take_over(old),
            Some(_) => {}
            None => self.resume(&mut run),
        }
        self.run = Some(run);
        let answers: Vec<_> =
            std::mem::take(&mut self.backlog).into_iter().filter_map(|kept| self.observe(kept)).collect();
        if answers.is_empty() { Vec::from_iter(self.answer()) } else { answers }
    }

    fn resume(&mut self, run: &mut Run) {
        let Some(restart) = self.restart.take() else { return };
        self.was_placed = true;
        match restart {
            Restart::Unknown(reason) => run.lose(reason),
            Restart::Stationary(saved) => {
                self.sequence = Sequence::resumed_at(saved.sequence);
                run.restore(&saved);
            }
            Restart::Moving(saved) if saved.fingerprint != run.model.fingerprint => run.restore(&saved),
            Restart::Moving(saved) => {
                self.sequence = Sequence::resumed_at(saved.sequence);
                run.lose("the node restarted, and the robot may have moved meanwhile".into());
                self.restart = Some(Restart::Moving(saved));
            }
        }
    }

    /// Swaps in a smaller filter. `None` if it is not smaller, is for another model, or has to wait for a reset.
    pub fn swap(&mut self, stage: Arc<Stage>) -> Option<Answer> {
        self.run.as_mut()?.swap(stage).then(|| self.answer())?
    }

    /// The robot is in one of `regions`; with none, at the start. An error changes nothing.
    /// For a filter file, its states take the place of regions.
    pub fn reset(&mut self, regions: &[String]) -> Result<Answer, String> {
        let run = self.run.as_mut().ok_or("there is no description yet")?;
        let (places, kind) = (run.model.places(), if run.model.world().is_some() { "region" } else { "state" });
        let ids = regions.iter().map(|name| places.id(name).ok_or_else(|| unknown(kind, name, places.iter())));
        let belief =
            if regions.is_empty() { run.model.belief(Filter::INITIAL) } else { ids.collect::<Result<_, _>>()? };
        run.place(belief, true, "no state of the filter covers the regions of the reset");
        (self.was_placed, self.restart) = (true, None);
        Ok(run.answer(self.taken))
    }

    /// Turns the monitor on or off. It is on at first.
    pub fn set_monitor(&mut self, on: bool) {
        self.bare = !on;
        if let Some(run) = &mut self.run {
            run.set_monitor(on);
        }
    }
}
