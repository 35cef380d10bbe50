//! Where the robot is in one model: tracking, lost, and the way back.
//!
//! While it tracks by the table, the belief lies within that of a naive state, and the running filter is in a
//! class that holds that state. Every step keeps both true, so the class's output is safe in the belief.
//! Where no state stands for the belief, the mode is worked out from the belief itself, until one does.

use std::borrow::Cow;
use std::sync::Arc;

use super::answer::Answer;
use super::lost::Lost;
use super::model::Model;
use super::named::{self, NamedSituation};
use super::restart::SavedState;
use super::stage::Stage;
use crate::base::rows::{holds, into_set};
use crate::description::counter::{Meaning, STEP};
use crate::filter::{Filter, ObservationId, OutputId, StateId};
use crate::synthesis::Belief;
use crate::synthesis::situation::Last;

/// The most situations that a saved state lists, since it may be written at every observation. Beliefs are
/// larger only for a moment after the robot is lost or reset, and are then restored from their regions.
const MOST_SAVED: usize = 512;

#[derive(Clone)]
enum Position {
    /// `naive` is `None` once a bare table has followed a sequence that cannot happen.
    ByTable {
        naive: Option<StateId>,
        class: StateId,
    },
    ByBelief,
    Lost {
        reason: Lost,
        text: String,
    },
}

#[derive(Clone)]
pub(crate) struct Run {
    pub model: Arc<Model>,
    running: Arc<Stage>,
    newest: Arc<Stage>,
    position: Position,
    /// Up to date only while [`Self::follows_belief`].
    belief: Belief,
    monitored: bool,
    /// The mode from before a swap, a new model or a reset. It stands until the next observation.
    kept_mode: Option<OutputId>,
    /// The odometer's latest report was not understood, so a sighting would earn steps that are never spent.
    has_wrong_step: bool,
}

impl Run {
    pub fn at_start(model: Arc<Model>, monitor: bool) -> Self {
        let first_state = Position::ByTable { naive: Some(Filter::INITIAL), class: Filter::INITIAL };
        Self {
            running: model.first_stage.clone(),
            newest: model.first_stage.clone(),
            position: if model.is_listed() { first_state } else { Position::ByBelief },
            belief: model.start().clone(),
            monitored: is_monitored(&model, monitor),
            kept_mode: None,
            has_wrong_step: false,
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
            _ => None,
        }
    }

    pub fn why_lost(&self) -> Option<&str> {
        match &self.position {
            Position::Lost { text, .. } => Some(text),
            _ => None,
        }
    }

    /// Gives `mode` until the next observation, if it is accepted where the robot may be.
    pub fn keep_mode(&mut self, mode: &str) {
        let mode = self.model.naive().outputs().id(mode);
        self.kept_mode = mode.filter(|&mode| self.model.accepts(self.known_belief().regions(), mode));
    }

    pub fn answer(&self, observations: u64) -> Answer {
        let mode = self.kept_mode.map_or_else(|| self.own_mode(), |mode| self.model.naive().outputs().name(mode));
        Answer { mode: mode.into(), tracking: self.is_tracking(), observations }
    }

    fn own_mode(&self) -> &str {
        match self.position {
            // After a rejoin the belief may be narrower than the state's. It may then have a mode where that has
            // none, or an earlier one.
            Position::ByTable { naive: Some(naive), .. }
                if self.monitored && self.model.may_do_better_than(naive, self.belief.regions()) =>
            {
                self.model.safest_mode(self.belief.regions())
            }
            Position::ByTable { class, .. } => self.filter().output(class),
            Position::ByBelief | Position::Lost { .. } => self.model.safest_mode(self.known_belief().regions()),
        }
    }

    fn follows_belief(&self) -> bool {
        self.monitored || matches!(self.position, Position::ByBelief)
    }

    /// The narrowest belief that is sure to hold the robot, monitor or not.
    fn known_belief(&self) -> Cow<'_, Belief> {
        match self.position {
            _ if self.follows_belief() => Cow::Borrowed(&self.belief),
            Position::ByTable { naive: Some(naive), .. } => Cow::Owned(self.model.belief(naive)),
            _ => Cow::Owned(self.model.anywhere(None)),
        }
    }

    pub fn regions(&self) -> Vec<u32> {
        self.known_belief().regions().to_vec()
    }

    /// Whether the robot cannot be in any of `regions`.
    pub fn has_left(&self, regions: &[u32]) -> bool {
        !self.known_belief().regions().iter().any(|&region| holds(regions, region))
    }

    pub fn belief_by_name(&self) -> Vec<String> {
        self.model.places().names_of(self.known_belief().regions())
    }

    fn situations_by_name(&self, most: usize) -> Vec<NamedSituation> {
        let belief = self.known_belief();
        let world = self.model.world().filter(|_| belief.situations().len() <= most);
        world.map_or_else(Vec::new, |world| named::name_situations(&belief, world))
    }

    /// All but the numbers of the observations, which the tracker keeps.
    pub fn saved_state(&self) -> SavedState {
        SavedState {
            fingerprint: self.model.fingerprint.clone(),
            belief: self.belief_by_name(),
            situations: self.situations_by_name(MOST_SAVED),
            counts: self.known_belief().counts().to_vec(),
            tracking: self.is_tracking(),
            ..SavedState::default()
        }
    }

    pub fn step(&mut self, symbol: &str) {
        let is_of_odometer =
            self.model.counter().is_some_and(|site| self.model.sensor_of(symbol) == Some(&site.odometer));
        let meaning = self.model.meaning(symbol);
        if is_of_odometer {
            self.has_wrong_step = meaning == Meaning::Unknown;
        }
        match meaning {
            Meaning::Unknown if is_of_odometer => self.lose(Lost::WrongStep(symbol.into())),
            Meaning::Unknown => self.lose(Lost::UnknownObservation(symbol.into())),
            Meaning::Observation(observation) if !self.has_wrong_step => self.follow(observation, symbol),
            Meaning::Observation(_) | Meaning::Nothing => {}
        }
    }

    fn follow(&mut self, observation: ObservationId, symbol: &str) {
        self.kept_mode = None;
        if let Some(world) = self.model.world().filter(|_| self.follows_belief()) {
            self.belief = self.belief.advance(world, observation);
            if self.belief.is_empty() {
                return self.lose_to(observation, symbol);
            }
        }
        match self.position {
            Position::ByTable { naive, class } => match self.running.step(class, observation) {
                Some(class) => {
                    let naive = naive.and_then(|state| self.model.naive().next(state, observation));
                    self.position = Position::ByTable { naive, class };
                }
                None => self.lose_to(observation, symbol),
            },
            Position::ByBelief => self.track_belief(),
            Position::Lost { .. } if self.model.counter().is_some() && observation != STEP => self.track_belief(),
            Position::Lost { .. } if self.monitored => self.rejoin(),
            Position::Lost { .. } => {}
        }
    }

    pub fn lose(&mut self, reason: Lost) {
        self.belief = self.model.anywhere(None);
        self.stop_tracking(reason);
    }

    /// An impossible observation is still its sensor's last report.
    fn lose_to(&mut self, observation: ObservationId, symbol: &str) {
        self.belief = self.model.anywhere(Some(observation));
        let reason =
            if self.model.counter().is_some() { Lost::ImpossibleSighting } else { Lost::ImpossibleObservation };
        self.stop_tracking(reason(symbol.into()));
    }

    fn stop_tracking(&mut self, reason: Lost) {
        self.position = Position::Lost { text: reason.to_string(), reason };
        self.kept_mode = None;
        self.running = self.newest.clone();
    }

    /// A lost robot tracks again, if its belief has become narrow enough. With landmarks, only a sighting ends it.
    fn rejoin(&mut self) {
        if self.model.lists_places() {
            self.enter_wider_state(false);
        } else if self.model.counter().is_none() && self.model.is_found(&self.belief) {
            self.track_belief();
        }
    }

    fn enter_wider_state(&mut self, allow_fallback: bool) {
        if let Some(naive) = self.model.entry(self.belief.regions(), allow_fallback) {
            self.enter(naive);
        }
    }

    /// Tracks by the table if a state stands for the belief, and else by the belief, if that has a mode.
    fn track_belief(&mut self) {
        match self.model.state_for(&self.belief) {
            Some(naive) => self.enter(naive),
            None if self.model.safest_mode(self.belief.regions()).is_empty() => self.stop_tracking(Lost::NoSafeMode),
            None => self.position = Position::ByBelief,
        }
    }

    fn enter(&mut self, naive: StateId) {
        self.running = self.newest.clone();
        self.position = Position::ByTable { naive: Some(naive), class: self.running.class_of(naive) };
    }

    /// `belief` holds the robot. Tracks if it can, and is otherwise lost for `reason`.
    fn place(&mut self, belief: Belief, is_found: bool, reason: Lost) {
        self.belief = belief;
        self.stop_tracking(reason);
        if !is_found {
            self.rejoin();
        } else if self.model.lists_places() {
            self.enter_wider_state(true);
        } else {
            self.track_belief();
        }
    }

    /// The belief of a robot that is in one of `places`. See [`Belief::located`].
    fn located(&self, places: Vec<u32>, heard: &[Vec<Last>]) -> Belief {
        match self.model.world() {
            Some(world) => Belief::located(world, places, heard),
            None => Belief::of_regions(into_set(places)),
        }
    }

    /// What `run` knows of the last reports of this model's sampled sensors.
    fn last_reports_in(&self, run: Option<&Self>) -> Vec<Vec<Last>> {
        let Some(world) = self.model.world() else { return Vec::new() };
        match run.and_then(|run| Some((run.known_belief(), run.model.world()?))) {
            Some((belief, old_world)) => named::last_reports(&belief, old_world, world),
            None => named::unknown_last_reports(world),
        }
    }

    /// The robot is in one of `places`; with none, at the start. A reset does not restart the sensors, so their
    /// last reports still hold if it `has_heard_all` of them.
    pub fn reset(&mut self, places: Vec<u32>, has_heard_all: bool) {
        if places.is_empty() && self.model.counter().is_some() {
            return self.place(self.model.start().clone(), true, Lost::ResetIsNotCovered);
        }
        let start = self.model.world().map_or(&[Filter::INITIAL][..], |world| world.start());
        let places = if places.is_empty() { start.to_vec() } else { places };
        let belief = self.located(places, &self.last_reports_in(has_heard_all.then_some(self)));
        self.place(belief, true, Lost::ResetIsNotCovered);
    }

    /// The belief of `situations` if they make up exactly `places`, and else what `places` alone say.
    fn belief_of_names(
        &self,
        places: &[String],
        situations: &[NamedSituation],
        earlier: Option<&Self>,
    ) -> Result<Belief, Lost> {
        let id = |name: &String| self.model.places().id(name).ok_or_else(|| Lost::RegionIsGone(name.clone()));
        let places = into_set(places.iter().map(id).collect::<Result<_, _>>()?);
        let exact = self.model.world().and_then(|world| named::belief_of(situations, world));
        let exact = exact.filter(|belief| belief.regions() == places);
        Ok(exact.unwrap_or_else(|| self.located(places, &self.last_reports_in(earlier))))
    }

    /// The belief of `counts`, which are from a model with the same fingerprint, if this has landmarks.
    fn belief_of_counts(&self, counts: &[u32]) -> Option<Belief> {
        let counter = self.model.counter().filter(|counter| counter.zones.len() == counts.len())?;
        counts.iter().all(|&count| count <= counter.highest()).then(|| Belief::of_counts(counts.into(), counter))
    }

    /// Carries over what `old` knew. If moves, sensors or faults differ, that is its regions and last reports.
    pub fn take_over(&mut self, old: &Self) {
        let names = old.belief_by_name();
        let have_regions = old.model.world().is_some() && self.model.world().is_some();
        let has_same_moves = old.model.fingerprint == self.model.fingerprint;
        // "Anywhere" takes in the new regions too, and a bare table waits for a reset.
        if let Some(reason) = old.lost().filter(|_| !self.monitored || names.len() == old.model.places().len()) {
            return self.lose(reason.clone());
        }
        // A state's name says nothing about where the robot is in a different filter.
        if !have_regions && !has_same_moves {
            return self.lose(Lost::FilterReplaced);
        }

        let situations = if has_same_moves { old.situations_by_name(usize::MAX) } else { Vec::new() };
        let counted = self.belief_of_counts(old.belief.counts()).filter(|_| has_same_moves);
        self.has_wrong_step = old.has_wrong_step && has_same_moves;
        let belief = match counted.map_or_else(|| self.belief_of_names(&names, &situations, Some(old)), Ok) {
            Ok(belief) => belief,
            Err(reason) => return self.lose(reason),
        };
        self.place(belief, old.is_tracking(), old.lost().cloned().unwrap_or(Lost::NewFilterDoesNotCover));
        // A robot that needed no table is not lost by being given one.
        if matches!(old.position, Position::ByBelief) && has_same_moves {
            self.track_belief();
        }
    }

    pub fn restore(&mut self, saved: &SavedState) {
        let belief = if saved.claims_no_place() {
            Err(Lost::LostBeforeRestart)
        } else if saved.fingerprint == self.model.fingerprint {
            let counted = self.belief_of_counts(&saved.counts);
            counted.map_or_else(|| self.belief_of_names(&saved.belief, &saved.situations, None), Ok)
        } else {
            Err(Lost::ForeignState)
        };
        match belief {
            Ok(belief) => self.place(belief, saved.tracking, Lost::LostBeforeRestart),
            Err(reason) => self.lose(reason),
        }
    }

    /// The sensors may have started afresh along with the tracker, while the robot stood still.
    pub fn allow_for_restarted_sensors(&mut self) {
        if self.model.counter().is_some() {
            // A new odometer knows nothing of the part of a step that the old one had yet to report.
            return self.follow(STEP, "");
        }
        let Some(reports) = self.model.world().and_then(|world| world.reports()) else { return };
        self.belief = self.known_belief().with_restarted_sensors(reports);
        if self.is_tracking() {
            self.track_belief();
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
            Position::ByTable { naive: Some(naive), .. } => self.enter(naive),
            Position::ByTable { naive: None, .. } => return false,
            Position::ByBelief | Position::Lost { .. } => self.running = self.newest.clone(),
        }
        true
    }

    pub fn set_monitor(&mut self, on: bool) {
        self.belief = self.known_belief().into_owned();
        self.monitored = is_monitored(&self.model, on);
        if self.monitored && matches!(self.position, Position::ByTable { naive: None, .. }) {
            self.lose(Lost::ImpossibleUnmonitored);
        }
    }
}

/// Two monitored runs of one model and stage that have the same key give the same modes from then on.
#[cfg(feature = "cli")]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct RunKey {
    belief: Belief,
    states: Option<(Option<StateId>, StateId)>,
    is_tracking: bool,
    kept_mode: Option<OutputId>,
}

/// What the command line needs.
#[cfg(feature = "cli")]
impl Run {
    /// A run of `stage`'s filter alone, whether or not that is smaller than the naive one.
    pub fn on_stage(model: Arc<Model>, stage: Arc<Stage>) -> Self {
        Self { running: stage.clone(), newest: stage, ..Self::at_start(model, false) }
    }

    /// Whether `symbol` can come next. The minimal filter also follows sequences that cannot happen.
    pub fn is_possible(&self, symbol: &str) -> bool {
        let observation = match self.model.meaning(symbol) {
            Meaning::Observation(observation) => observation,
            other => return other == Meaning::Nothing,
        };
        match (&self.position, self.model.world()) {
            (Position::ByTable { naive: Some(state), .. }, _) => self.model.naive().next(*state, observation).is_some(),
            (_, world) => world.is_some_and(|world| !self.known_belief().advance(world, observation).is_empty()),
        }
    }

    pub fn belief(&self) -> &Belief {
        &self.belief
    }

    pub fn key(&self) -> RunKey {
        let states = match self.position {
            Position::ByTable { naive, class } => Some((naive, class)),
            _ => None,
        };
        RunKey { belief: self.belief.clone(), states, is_tracking: self.is_tracking(), kept_mode: self.kept_mode }
    }
}

/// A filter file has no regions to follow, and a model that is not listed has nothing else. Counts cost next to nothing
/// to follow, and are the way back for a lost robot.
fn is_monitored(model: &Model, is_wanted: bool) -> bool {
    model.world().is_some() && (is_wanted || !model.is_listed() || model.counter().is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Cancel, Limits};
    use crate::synthesis::Input;

    fn model(modes: &str) -> Model {
        let text = format!(
            "environment: {{modes: {modes}, choose: earliest, start: gate, connections: [[gate, hall], [gate, ward]],
               regions: {{gate: {{}}, hall: {{}}, ward: {{modes: slow}}}}}}\n\
             sensor_model: {{kind: level, readings: {{gate: g, hall: x, ward: x}}}}"
        );
        Model::new(Input::parse(&text).unwrap(), &Limits::default(), &Cancel::default()).unwrap()
    }

    #[test]
    fn the_table_gives_the_mode_unless_the_belief_is_narrower_than_its_state() {
        // A right table agrees with the belief, so only one with other outputs can show which of them was asked.
        let table = Arc::new(Stage::unreduced(model("[marked, slow]").naive()));
        let mut run = Run::at_start(model("[fast, slow]").into(), true);
        (run.running, run.newest) = (table.clone(), table);
        assert_eq!(run.answer(0).mode, "marked");

        run.reset(vec![run.model.places().id("hall").unwrap()], true);
        assert_eq!(run.answer(0).mode, "fast");
    }
}
