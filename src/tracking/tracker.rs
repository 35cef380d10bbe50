//! Follows the robot across all that can happen to a node: new models, resets, restarts and gaps.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::answer::Answer;
use super::count::Observation;
use super::lost::Lost;
use super::model::Model;
use super::restart::{Restart, SavedState};
use super::run::Run;
use super::sensor::{Awaited, Event, Heartbeat, Verdict};
use super::sensors::Sensors;
use super::stage::Stage;
use crate::base::names::unknown;
use crate::filter::Filter;

/// How many observations are kept before the first model. With more, the tracker starts lost.
pub const BACKLOG: usize = 16_000;

const NO_MODEL: &str = "there is no description yet";

/// Turns observations into modes. See the [module](crate::runtime) for an example.
///
/// Only an observation changes the mode freely. A swap, a new model or a reset keeps it if it is still accepted.
#[derive(Default)]
#[cfg_attr(test, derive(Clone))]
pub struct Tracker {
    run: Option<Run>,
    bare: bool,
    sensors: Sensors,
    taken: u64,
    /// Whether something other than the description's `start` has said where the robot is, or is not.
    was_placed: bool,
    backlog: VecDeque<Observation>,
    /// What to start from, until the first model.
    restart: Option<Restart>,
    /// A saved state that holds if the next observation's number shows that none was missed.
    unconfirmed: Option<Unconfirmed>,
}

#[derive(Clone)]
struct Unconfirmed {
    state: SavedState,
    /// The sensors whose heartbeats show that they have reported nothing since.
    quiet_sensors: Vec<String>,
}

impl Tracker {
    /// A tracker that takes over from an earlier run, and so does not assume the robot to be at the start.
    pub fn restarted(restart: Restart) -> Self {
        let sensors = match &restart {
            Restart::Moving(saved) => Sensors::resumed(saved, false),
            Restart::Stationary(saved) => Sensors::resumed(saved, true),
            Restart::Unknown(_) => Sensors::default(),
        };
        Self { restart: Some(restart), sensors, ..Self::default() }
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
            // The robot may have moved, and there is no model yet to say where to.
            let may_have_moved = !self.backlog.is_empty() || self.sensors.has_missed_unwanted();
            return may_have_moved.then(SavedState::claiming_no_place);
        };
        let mut state = self.unconfirmed.as_ref().map_or_else(|| run.saved_state(), |saved| saved.state.clone());
        self.sensors.save_to(&mut state);
        Some(state)
    }

    /// Takes one observation. `None` for a repeat, and for one that is kept until the first model.
    pub fn observe(&mut self, observation: Observation) -> Option<Answer> {
        if self.run.is_none() {
            self.keep(observation);
            return None;
        }
        self.take(&observation)?;
        self.tell_all(Event::Time);
        self.answer()
    }

    /// `None` if the observation gets no answer: it is stale, or nothing runs.
    fn take(&mut self, observation: &Observation) -> Option<()> {
        let model = self.model()?.clone();
        // A symbol that names no sensor belongs to no count, and the step will find it unknown.
        let sensor = model.sensor_of(&observation.symbol);
        let verdict = sensor.map_or(Verdict::Fine, |sensor| self.tell(sensor, Event::Observation(observation)));
        let is_sighting = sensor.is_some_and(|sensor| self.sensors.is_optional(sensor));
        let is_usable = match verdict {
            Verdict::Stale => return None,
            // Each sighting stands alone, unless its number says that it may be an old one.
            Verdict::Fine | Verdict::Missed(Lost::Gap { .. }) if is_sighting => self.sensors.may_earn(),
            verdict => verdict == Verdict::Fine,
        };
        if is_usable && self.sensors.outage().is_none() {
            self.step(sensor.unwrap_or_default(), observation);
        }

        self.unconfirmed = None;
        self.taken += 1;
        Some(())
    }

    /// The one place where a sensor's verdict has its effect.
    fn tell(&mut self, sensor: &str, event: Event) -> Verdict {
        let verdict = self.sensors.judge(sensor, event);
        match (&verdict, &mut self.unconfirmed) {
            (Verdict::Missed(reason), _) if !self.sensors.is_optional(sensor) => self.lose(reason.clone()),
            (Verdict::UnchangedSinceSaved, Some(unconfirmed)) => unconfirmed.quiet_sensors.push(sensor.into()),
            _ => {}
        }
        verdict
    }

    fn tell_all(&mut self, event: Event) {
        let is_needless = matches!(event, Event::Time) && self.sensors.are_calm();
        if let Some(model) = self.model().filter(|_| !is_needless).cloned() {
            model.sensors().for_each(|sensor| drop(self.tell(sensor, event)));
        }
    }

    /// Forgets where the robot is. A sensor that is still down says more than any other reason.
    pub(crate) fn lose(&mut self, reason: Lost) {
        let reason = self.sensors.outage().unwrap_or(reason);
        match &mut self.run {
            Some(run) => run.lose(reason),
            None => self.restart = Some(Restart::Unknown(reason.to_string())),
        }
        (self.was_placed, self.unconfirmed) = (true, None);
    }

    /// Follows an observation that is in order.
    fn step(&mut self, reporter: &str, observation: &Observation) {
        let Some(run) = &mut self.run else { return };
        if let Some(unconfirmed) = &self.unconfirmed
            && observation.sequence > 0
            && unconfirmed.is_confirmed_by(reporter, &run.model)
        {
            run.restore(&unconfirmed.state);
        }

        // A sensor that is not running yet would miss a move.
        let absent = self.sensors.awaited().find_map(|awaited| match awaited {
            Awaited::Unheard(name) | Awaited::Starting(name) if name != reporter => Some((name, run.regions())),
            _ => None,
        });
        run.step(&observation.symbol);
        if let Some((name, _)) = absent.filter(|(_, before)| run.has_left(before)) {
            self.lose(Lost::MovedTooEarly(name));
        }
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
        let missed_earlier = self.sensors.want(&model);
        let mut run = Run::at_start(model, !self.bare);
        match &self.run {
            Some(old) if self.taken > 0 || self.was_placed => run.take_over(old),
            // Nothing has happened yet, so the new description's own start is the best that is known.
            Some(_) => {}
            None => self.resume(&mut run),
        }
        self.run = Some(run);
        self.keep_mode(before);

        // Time stands still for the kept observations: they are not late until all are taken.
        let backlog = std::mem::take(&mut self.backlog);
        let mut answers: Vec<_> =
            backlog.iter().filter_map(|kept| self.take(kept).and_then(|()| self.answer())).collect();
        let believed = self.answer();
        if let Some(reason) = missed_earlier.or_else(|| self.sensors.outage()) {
            self.lose(reason);
        }
        self.tell_all(Event::Time);

        // If the heartbeats show that the start was wrong, so were the answers that followed from it.
        if self.answer() != believed {
            answers.iter_mut().for_each(|answer| *answer = self.answer_when_lost(answer.observations));
        }
        if answers.is_empty() { Vec::from_iter(self.answer()) } else { answers }
    }

    fn resume(&mut self, run: &mut Run) {
        let Some(restart) = self.restart.take() else { return };
        self.was_placed = true;
        match restart {
            Restart::Unknown(reason) => run.lose(Lost::UnknownStart(reason)),
            Restart::Stationary(saved) => {
                run.restore(&saved);
                run.allow_for_restarted_sensors();
            }
            Restart::Moving(saved) if saved.fingerprint != run.model.fingerprint => run.restore(&saved),
            Restart::Moving(saved) => {
                run.lose(Lost::Restarted);
                self.unconfirmed = Some(Unconfirmed { state: saved, quiet_sensors: Vec::new() });
            }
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
        if let Some(outage) = self.sensors.outage() {
            return Err(format!("the robot could move unseen: {outage}"));
        }
        let before = self.answer();
        let run = self.run.as_mut().ok_or(NO_MODEL)?;
        let (places, kind) = (run.model.places(), if run.model.world().is_some() { "region" } else { "state" });
        let ids = regions.iter().map(|name| places.id(name).ok_or_else(|| unknown(kind, name, places.iter())));
        let ids: Vec<_> = ids.collect::<Result<_, _>>()?;

        // Reports that are still on their way will be passed over, so the last ones that we heard may be outdated.
        run.reset(ids, !self.sensors.may_be_behind());
        (self.was_placed, self.unconfirmed) = (true, None);
        self.keep_mode(before);
        self.tell_all(Event::Reset);
        self.tell_all(Event::Time);
        Ok(self.answer().ok_or(NO_MODEL)?)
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
    pub(crate) fn sensors(&self) -> &Sensors {
        &self.sensors
    }

    /// `timeout` is `None` to ignore heartbeats. `is_required`: wait for those of every sensor.
    pub(crate) fn watch(&mut self, timeout: Option<Duration>, is_required: bool) {
        self.sensors.watch(timeout, is_required);
    }

    /// Finds out what is late by `now`. Returns whether anything changed.
    pub(crate) fn advance_to(&mut self, now: Duration) -> bool {
        self.sensors.clock.now = now;
        self.tell_all(Event::Time);
        self.sensors.take_has_changed()
    }

    /// Returns whether anything changed.
    pub(crate) fn hear(&mut self, heartbeat: &Heartbeat) -> bool {
        if self.sensors.clock.timeout.is_some() {
            self.tell(&heartbeat.sensor, Event::Heartbeat(heartbeat));
        }
        self.advance_to(self.sensors.clock.now)
    }

    /// Takes an observation from before the node could hear it, if it is the next that is missing.
    pub(crate) fn observe_old(&mut self, observation: Observation) -> Option<Answer> {
        let run = self.run.as_ref()?;
        let (sensor, before) = (run.model.sensor_of(&observation.symbol)?.to_owned(), run.regions());
        if !self.sensors.is_next_old(&sensor, observation.sequence) {
            return None;
        }
        self.observe(observation)?;

        // Nothing says in which order the old reports of two sensors were made, so they can only serve at rest.
        if self.run.as_ref()?.has_left(&before) {
            self.lose(Lost::MovedTooEarly(sensor));
            self.tell_all(Event::Reset);
            self.tell_all(Event::Time);
        }
        self.answer()
    }

    /// The answer to the first `observations`, if the robot could be anywhere.
    pub(crate) fn answer_when_lost(&self, observations: u64) -> Answer {
        let mode = self.model().map_or("", |model| model.mode_when_lost());
        Answer { mode: mode.into(), tracking: false, observations }
    }
}

impl Unconfirmed {
    /// Whether nothing was missed, given that the next observation of `reporter` has come.
    fn is_confirmed_by(&self, reporter: &str, model: &Model) -> bool {
        let is_quiet = |sensor: &str| self.quiet_sensors.iter().any(|quiet| quiet == sensor);
        // A saved 0 could also stand for observations with no number.
        let has_gone_on = |sensor: &str| sensor == reporter && self.state.sensor(sensor).count > 0;
        model.sensors().all(|sensor| is_quiet(sensor) || has_gone_on(sensor) || model.can_do_without(sensor))
    }
}

#[cfg(test)]
impl Tracker {
    /// `None` unless a saved state waits to be confirmed.
    pub(super) fn quiet_sensors(&self) -> Option<&[String]> {
        self.unconfirmed.as_ref().map(|unconfirmed| &*unconfirmed.quiet_sensors)
    }
}
