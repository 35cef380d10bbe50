//! Follows the robot across all that can happen to a node: new models, resets, restarts and gaps.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::answer::Answer;
use super::count::{Leeway, Observation, Sequence, Verdict};
use super::lost::Lost;
use super::model::Model;
use super::restart::{Restart, SavedState};
use super::run::Run;
use super::stage::Stage;
use crate::base::names::unknown;
use crate::filter::Filter;

/// How many observations are kept before the first model. With more, the tracker starts lost.
pub const BACKLOG: usize = 16_000;

/// Turns observations into modes. See the [module](crate::runtime) for an example.
///
/// Only an observation changes the mode freely. A swap, a new model or a reset keeps it if it is still accepted.
#[derive(Default)]
pub struct Tracker {
    run: Option<Run>,
    bare: bool,
    /// By sensor.
    sequences: BTreeMap<String, Sequence>,
    taken: u64,
    /// Whether something other than the description's `start` has said where the robot is, or is not.
    was_placed: bool,
    backlog: VecDeque<Observation>,
    /// What to start from, until the first model.
    restart: Option<Restart>,
    /// A saved state that holds if the next observation's number shows that none was missed.
    unconfirmed: Option<Unconfirmed>,
    /// Why no observation may narrow the belief just now.
    blindness: Option<Lost>,
}

struct Unconfirmed {
    state: SavedState,
    /// The sensors whose heartbeats show that they have reported nothing since.
    quiet_sensors: Vec<String>,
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

    /// The filter that the modes come from. `None` if the model is not [listed](Model::is_listed).
    pub fn filter(&self) -> Option<&Filter> {
        self.run.as_ref().filter(|run| run.model.is_listed()).map(Run::filter)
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
    pub fn lost(&self) -> Option<&Lost> {
        self.run.as_ref()?.lost()
    }

    /// [`Self::lost`], in words.
    pub fn why_lost(&self) -> Option<&str> {
        self.run.as_ref()?.why_lost()
    }

    /// What a later run needs in order to take over.
    pub fn saved_state(&self) -> Option<SavedState> {
        let Some(run) = &self.run else {
            // The robot has moved, and there is no model yet to say where to.
            return (!self.backlog.is_empty()).then(SavedState::claiming_no_place);
        };
        if let Some(unconfirmed) = &self.unconfirmed {
            return Some(unconfirmed.state.clone());
        }
        let mut state = run.saved_state();
        for (sensor, sequence) in &self.sequences {
            state.set_sequence_of(sensor, sequence.checkpoint());
        }
        Some(state)
    }

    /// Takes one observation. `None` for a repeat, and for one that is kept until the first model.
    pub fn observe(&mut self, observation: Observation) -> Option<Answer> {
        let Some(run) = &mut self.run else {
            self.keep(observation);
            return None;
        };
        let model = run.model.clone();
        let sensor = model.sensor_of(&observation.symbol);
        let verdict = match sensor {
            Some(sensor) => self.sequences.entry(sensor.into()).or_default().judge(&observation),
            // Its number belongs to no count, and the step will find it unknown.
            None => Verdict::InOrder,
        };

        match verdict {
            Verdict::Repeat => return None,
            _ if self.blindness.is_some() => {}
            Verdict::Broken(reason) => run.lose(reason),
            Verdict::InOrder => {
                if let Some((unconfirmed, sensor)) = self.unconfirmed.as_ref().zip(sensor)
                    && observation.sequence > 0
                    && unconfirmed.is_confirmed_by(sensor, &model)
                {
                    run.restore(&unconfirmed.state);
                }
                run.step(&observation.symbol);
            }
        }
        self.unconfirmed = None;
        self.taken += 1;
        self.answer()
    }

    fn keep(&mut self, observation: Observation) {
        if self.backlog.len() == BACKLOG {
            self.backlog.pop_front();
            let reason = format!("more than {BACKLOG} observations came before any description");
            self.restart = Some(Restart::Unknown(reason));
        }
        self.backlog.push_back(observation);
    }

    /// Runs `model` from now on, and carries the belief over by name.
    /// Returns the answers to the observations that were kept, or else the present mode.
    pub fn load(&mut self, model: Arc<Model>) -> Vec<Answer> {
        let before = self.answer();
        let mut run = Run::at_start(model, !self.bare);
        match &self.run {
            Some(old) if self.taken > 0 || self.was_placed => run.take_over(old),
            // Nothing has happened yet, so the new description's own start is the best that is known.
            Some(_) => {}
            None => self.resume(&mut run),
        }
        if let Some(reason) = &self.blindness {
            run.lose(reason.clone());
            (self.was_placed, self.unconfirmed) = (true, None);
        }
        self.run = Some(run);
        self.keep_mode(before);

        let backlog = std::mem::take(&mut self.backlog);
        let answers: Vec<_> = backlog.into_iter().filter_map(|kept| self.observe(kept)).collect();
        if answers.is_empty() { Vec::from_iter(self.answer()) } else { answers }
    }

    fn resume(&mut self, run: &mut Run) {
        let Some(restart) = self.restart.take() else { return };
        self.was_placed = true;
        match restart {
            Restart::Unknown(reason) => run.lose(Lost::UnknownStart(reason)),
            Restart::Stationary(saved) => {
                self.resume_counts(&saved, &run.model, Leeway::Lower);
                run.restore(&saved);
                run.allow_for_restarted_sensors();
            }
            Restart::Moving(saved) if saved.fingerprint != run.model.fingerprint => run.restore(&saved),
            Restart::Moving(saved) => {
                self.resume_counts(&saved, &run.model, Leeway::None);
                run.lose(Lost::Restarted);
                self.unconfirmed = Some(Unconfirmed { state: saved, quiet_sensors: Vec::new() });
            }
        }
    }

    fn resume_counts(&mut self, saved: &SavedState, model: &Model, leeway: Leeway) {
        for sensor in model.sensors() {
            self.sequences.insert(sensor.into(), Sequence::resumed_at(saved.sequence_of(sensor), leeway));
        }
    }

    /// Swaps in a smaller filter. `None` if it is not smaller, is for another model, or has to wait for a reset.
    pub fn swap(&mut self, stage: Arc<Stage>) -> Option<Answer> {
        let before = self.answer();
        if !self.run.as_mut()?.swap(stage) {
            return None;
        }
        self.keep_mode(before);
        self.answer()
    }

    /// The robot is in one of `regions`; with none, at the start. An error changes nothing.
    /// For a filter file, its states take the place of regions.
    ///
    /// Each sensor's next observation may have any number, and the count goes on from there.
    pub fn reset(&mut self, regions: &[String]) -> Result<Answer, String> {
        let before = self.answer();
        let run = self.run.as_mut().ok_or("there is no description yet")?;
        let (places, kind) = (run.model.places(), if run.model.world().is_some() { "region" } else { "state" });
        let ids = regions.iter().map(|name| places.id(name).ok_or_else(|| unknown(kind, name, places.iter())));
        let ids: Vec<_> = ids.collect::<Result<_, _>>()?;

        run.reset(ids);
        for sensor in run.model.sensors() {
            self.sequences.entry(sensor.into()).or_default().leeway = Leeway::Any;
        }
        (self.was_placed, self.unconfirmed) = (true, None);
        if let Some(before) = before {
            run.keep_mode(&before.mode);
        }
        Ok(run.answer(self.taken))
    }

    /// Turns the monitor on or off. It is on at first.
    pub fn set_monitor(&mut self, on: bool) {
        let before = self.answer();
        self.bare = !on;
        if let Some(run) = &mut self.run {
            run.set_monitor(on);
        }
        self.keep_mode(before);
    }

    /// A change of mode can be a take-off, so none is made without need.
    fn keep_mode(&mut self, before: Option<Answer>) {
        if let Some((run, before)) = self.run.as_mut().zip(before) {
            run.keep_mode(&before.mode);
        }
    }
}

/// What the node needs in order to act on its sensors' heartbeats.
#[cfg_attr(not(feature = "ros"), allow(dead_code))]
impl Tracker {
    /// The answer if the robot could be anywhere.
    pub(crate) fn answer_when_lost(&self) -> Answer {
        let mode = self.model().map_or("", |model| model.mode_when_lost());
        Answer { mode: mode.into(), tracking: false, observations: self.taken }
    }

    /// As [`Self::belief`], also with the monitor off.
    pub(crate) fn places(&self) -> Vec<String> {
        self.run.iter().flat_map(Run::belief_by_name).collect()
    }

    /// With a reason, forgets where the robot is, and lets no observation narrow the belief until `None` is given.
    /// Returns whether that is news.
    pub(crate) fn set_blindness(&mut self, reason: Option<Lost>) -> bool {
        if reason == self.blindness {
            return false;
        }
        if let Some(reason) = reason.clone().filter(|_| self.run.is_some()) {
            self.lose(reason);
        }
        self.blindness = reason;
        true
    }

    /// Forgets where the robot is.
    pub(crate) fn lose(&mut self, reason: Lost) {
        match &mut self.run {
            Some(run) => run.lose(reason),
            None => self.restart = Some(Restart::Unknown(reason.to_string())),
        }
        (self.was_placed, self.unconfirmed) = (true, None);
    }

    /// The number of the last observation from `sensor`, and which may follow it.
    pub(crate) fn count_of(&self, sensor: &str) -> (u64, Leeway) {
        self.sequences.get(sensor).map_or((0, Leeway::None), |sequence| (sequence.last(), sequence.leeway))
    }

    /// Goes on after the observation of `sensor` that is numbered `last`.
    pub(crate) fn count_from(&mut self, sensor: &str, last: u64, leeway: Leeway) {
        self.sequences.entry(sensor.into()).or_default().go_on_from(last, leeway);
    }

    /// As [`Self::count_from`], and ignores any observation up to `last` that still arrives.
    pub(crate) fn write_off(&mut self, sensor: &str, last: u64, leeway: Leeway) {
        self.sequences.insert(sensor.into(), Sequence::writing_off(last, leeway));
    }

    /// Notes that `sensor` has reported nothing since the state was saved.
    pub(crate) fn confirm_quiet(&mut self, sensor: &str) {
        if let Some(unconfirmed) = &mut self.unconfirmed {
            unconfirmed.quiet_sensors.push(sensor.into());
        }
    }
}

impl Unconfirmed {
    /// Whether nothing was missed, given that the next observation of `reporter` has come.
    fn is_confirmed_by(&self, reporter: &str, model: &Model) -> bool {
        let is_accounted_for =
            |sensor: &str| sensor == reporter || self.quiet_sensors.iter().any(|quiet| quiet == sensor);
        // A saved 0 could also stand for observations with no number.
        let has_a_count =
            self.state.sequence_of(reporter) > 0 || self.quiet_sensors.iter().any(|quiet| quiet == reporter);
        has_a_count && model.sensors().into_iter().all(is_accounted_for)
    }
}
