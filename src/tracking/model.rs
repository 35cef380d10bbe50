//! All that a tracker needs to know about one input, worked out ahead of time.

use std::sync::Arc;
use std::time::Duration;

use super::fingerprint::{fingerprint, fingerprint_of_modes};
use super::stage::Stage;
use crate::base::names::Names;
use crate::base::rows::{Rows, common, holds};
use crate::base::{Cancel, Error, Limits};
use crate::description::counter::{Counter, Meaning};
use crate::description::{Choose, RegionId, World};
use crate::filter::{Filter, Machine, ObservationId, OutputId, StateId, Transition};
use crate::minimize::Minimized;
use crate::synthesis::{Belief, Input, ListedCounts, ListedSituations, NaiveFilter, synthesize};

impl Stage {
    /// Checks the filter of `minimized` against `model`'s [`Model::naive`].
    ///
    /// If it cannot stand in for that, the stage holds the naive filter instead, which no tracker swaps in.
    pub fn new(model: &Model, minimized: Minimized) -> Self {
        Self::checked(&model.naive, minimized.filter).unwrap_or_else(|| Self::unreduced(&model.naive))
    }
}

/// A naive filter, and for a description the beliefs behind its states.
#[derive(Debug)]
pub struct Model {
    naive: Filter,
    world: Option<World>,
    /// `None` for a filter file, and for a model that is not listed.
    beliefs: Option<Beliefs>,
    sensors: Names,
    start: Belief,
    pub(super) first_stage: Arc<Stage>,
    pub(super) fingerprint: String,
}

#[derive(Debug)]
struct Beliefs {
    of_state: Rows<RegionId>,
    situations: Option<ListedSituations>,
    counts: ListedCounts,
    /// For each region, the states whose beliefs hold it, the smallest belief first.
    holders: Rows<StateId>,
    /// The states whose output is the fallback for want of a safe mode.
    lacks_safe_mode: Vec<bool>,
}

impl Model {
    /// Synthesises or determinises `input`.
    pub fn new(input: Input, limits: &Limits, cancel: &Cancel) -> Result<Self, Error> {
        match input {
            Input::Filter(filter) => Ok(Self::of_filter(filter.build_within(limits, cancel)?)),
            Input::Description(world) => synthesize(&world, limits, cancel).map(|naive| Self::listed(*world, naive)),
        }
    }

    /// A model that lists no filter, and so is ready at once however large that would be. A tracker then answers
    /// from its belief, monitor or not, and keeps that belief when it loads the listed model of the same world.
    ///
    /// `None` unless there is a fallback, or a mode that is allowed everywhere. Without either, only listing
    /// the beliefs can show that each has a mode.
    pub fn unlisted(world: World) -> Option<Self> {
        let mode = world.mode_for(&world.everywhere())?;
        Some(Self::constant(world, mode))
    }

    /// The listed model. If listing exceeds `patience` or a limit, the [unlisted](Self::unlisted) one, if any.
    pub(crate) fn listed_if_quick(
        world: World,
        limits: &Limits,
        cancel: &Cancel,
        patience: Duration,
    ) -> Result<Self, Error> {
        let Some(mode) = world.mode_for(&world.everywhere()) else {
            return Self::new(Input::Description(Box::new(world)), limits, cancel);
        };
        if !is_worth_listing(&world) {
            return Ok(Self::constant(world, mode));
        }
        match synthesize(&world, limits, &cancel.within(patience)) {
            Ok(naive) => Ok(Self::listed(world, naive)),
            Err(Error::Cancelled | Error::Limit(_)) => Ok(Self::constant(world, mode)),
            Err(error) => Err(error),
        }
    }

    pub(crate) fn of_filter(filter: Filter) -> Self {
        Self::of(filter, None, None)
    }

    pub(crate) fn listed(world: World, naive: NaiveFilter) -> Self {
        let (filter, beliefs) = (naive.filter().clone(), Beliefs::new(&world, naive));
        Self::of(filter, Some(world), Some(beliefs))
    }

    fn constant(world: World, mode: OutputId) -> Self {
        Self::of(constant_filter(&world, mode), Some(world), None)
    }

    fn of(naive: Filter, world: Option<World>, beliefs: Option<Beliefs>) -> Self {
        let sensors = match &world {
            Some(world) => world.description().sensor_models().map(|(name, _)| name.unwrap_or_default()).collect(),
            None => Names::from_iter([""]),
        };
        Self {
            first_stage: Arc::new(Stage::unreduced(&naive)),
            fingerprint: fingerprint(&naive, world.as_ref()),
            start: world.as_ref().map_or_else(|| Belief::of_regions(vec![Filter::INITIAL]), Belief::at_start),
            naive,
            world,
            beliefs,
            sensors,
        }
    }

    /// False for a model from [`Self::unlisted`].
    pub fn is_listed(&self) -> bool {
        self.world.is_none() || self.beliefs.is_some()
    }

    /// The filter to minimise. If the model is not listed, one state that gives the mode of a lost robot.
    pub fn naive(&self) -> &Filter {
        &self.naive
    }

    /// The description, unless the input was a filter.
    pub fn world(&self) -> Option<&World> {
        self.world.as_ref()
    }

    /// Differs between two models unless they have the same places, moves and allowed modes.
    #[cfg_attr(not(feature = "ros"), allow(dead_code))]
    pub(crate) fn identity(&self) -> String {
        format!("{}-{:016x}", self.fingerprint, fingerprint_of_modes(&self.naive, self.world()))
    }

    /// Whether the two were made from the same input.
    #[cfg_attr(not(feature = "ros"), allow(dead_code))]
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match (&self.world, &other.world) {
            (None, None) => self.naive == other.naive,
            (ours, theirs) => ours.as_ref().map(World::description) == theirs.as_ref().map(World::description),
        }
    }

    /// The names of the sensors. A lone `sensor_model`, or a filter file, has one with an empty name.
    pub(crate) fn sensors(&self) -> impl Iterator<Item = &str> {
        self.sensors.iter()
    }

    /// Which of [`Self::sensors`] numbers the observation `symbol`. `None` if it names no sensor.
    pub(crate) fn sensor_of(&self, symbol: &str) -> Option<&str> {
        if self.sensors.name(0).is_empty() {
            return Some("");
        }
        let (sensor, _) = symbol.split_once(':')?;
        Some(self.sensors.name(self.sensors.id(sensor)?))
    }

    pub(crate) fn counter(&self) -> Option<&Counter> {
        self.world()?.counter()
    }

    /// Whether a failure of `sensor` costs only speed.
    pub(super) fn can_do_without(&self, sensor: &str) -> bool {
        self.counter().is_some_and(|counter| counter.camera == sensor)
    }

    pub(crate) fn meaning(&self, symbol: &str) -> Meaning {
        let otherwise = || self.counter().map_or(Meaning::Unknown, |counter| counter.meaning(symbol));
        self.naive.observations().id(symbol).map_or_else(otherwise, Meaning::Observation)
    }

    /// The mode of a robot that could be anywhere.
    pub(super) fn mode_when_lost(&self) -> &str {
        self.safest_mode(&self.everywhere())
    }

    /// What a belief is made of: regions, or the states of a filter file.
    pub(super) fn places(&self) -> &Names {
        self.world().map_or(self.naive.states(), World::regions)
    }

    fn everywhere(&self) -> Vec<u32> {
        (0..self.places().len() as u32).collect()
    }

    /// The belief of a lost robot. `just_heard` is the observation that lost it, if one did.
    pub(crate) fn anywhere(&self, just_heard: Option<ObservationId>) -> Belief {
        self.world().map_or_else(|| Belief::of_regions(self.everywhere()), |world| Belief::anywhere(world, just_heard))
    }

    pub(crate) fn start(&self) -> &Belief {
        &self.start
    }

    pub(super) fn belief(&self, state: StateId) -> Belief {
        if let Some((beliefs, counter)) = self.beliefs.as_ref().zip(self.counter()) {
            return Belief::of_counts(beliefs.counts[state as usize].clone(), counter);
        }
        match &self.beliefs {
            Some(Beliefs { situations: Some(situations), .. }) => situations.belief(state),
            Some(beliefs) => Belief::of_regions(beliefs.of_state[state].to_vec()),
            None => Belief::of_regions(vec![state]),
        }
    }

    /// Whether a state's belief is a set of places and no more, so that a wider state can stand for a belief.
    pub(super) fn lists_places(&self) -> bool {
        self.is_listed() && self.world().and_then(World::reports).is_none() && self.counter().is_none()
    }

    /// Whether `regions`, which lie within those of `state`, could have a better mode than it has.
    pub(super) fn may_do_better_than(&self, state: StateId, regions: &[RegionId]) -> bool {
        let (Some(world), Some(beliefs)) = (&self.world, &self.beliefs) else { return false };
        regions.len() < beliefs.of_state[state].len()
            && (self.lacks_safe_mode(state) || world.description().environment.choose == Choose::Earliest)
    }

    fn lacks_safe_mode(&self, state: StateId) -> bool {
        self.beliefs.as_ref().is_some_and(|beliefs| beliefs.lacks_safe_mode[state as usize])
    }

    /// Whether `mode` is one that the input accepts in all of `belief`.
    pub(super) fn accepts(&self, belief: &[u32], mode: OutputId) -> bool {
        match self.world() {
            Some(world) => holds(&world.accepted_modes(belief), mode),
            None => belief.iter().all(|&state| holds(self.naive.accepted(state), mode)),
        }
    }

    /// A mode that is safe in all of `belief`, else the fallback, else nothing.
    pub(super) fn safest_mode(&self, belief: &[u32]) -> &str {
        let mode = match self.world() {
            Some(world) => world.mode_for(belief),
            None => {
                common(belief.iter().map(|&state| self.naive.accepted(state))).and_then(|modes| modes.first().copied())
            }
        };
        mode.map_or("", |mode| self.naive.outputs().name(mode))
    }

    /// A state from which the table can go on for `belief`.
    pub(super) fn state_for(&self, belief: &Belief) -> Option<StateId> {
        let beliefs = self.beliefs.as_ref()?;
        match &beliefs.situations {
            Some(situations) => situations.state_of(belief),
            None if self.counter().is_some() => Some(beliefs.counts.get_index_of(belief.counts())? as StateId),
            None => self.entry(belief.regions(), true),
        }
    }

    /// Whether a lost robot with `belief` is found again: it has a safe mode, and is placed as well as the
    /// filter itself sometimes places it. With no filter to compare with, some region must be ruled out.
    pub(crate) fn is_found(&self, belief: &Belief) -> bool {
        let regions = belief.regions();
        match self.world().filter(|_| !self.is_listed()) {
            Some(world) => {
                let is_narrow = regions.len() < self.places().len() || regions == self.start.regions();
                is_narrow && !world.safe_modes(regions).is_empty()
            }
            None => self.entry(regions, false).is_some(),
        }
    }

    /// The state with the smallest belief that holds all the places of `belief` and has a safe mode.
    /// With `allow_fallback`, a state whose belief is exactly `belief` needs no safe mode.
    pub(super) fn entry(&self, belief: &[u32], allow_fallback: bool) -> Option<StateId> {
        let Some(world) = &self.world else { return (belief.len() == 1).then(|| belief[0]) };
        let beliefs = self.beliefs.as_ref()?;
        if !allow_fallback && world.safe_modes(belief).is_empty() {
            return None;
        }
        let candidates = belief.iter().map(|&region| &beliefs.holders[region]).min_by_key(|holders| holders.len())?;
        candidates.iter().copied().find(|&state| {
            let regions = &beliefs.of_state[state];
            regions.len() >= belief.len()
                && (!self.lacks_safe_mode(state) || allow_fallback && regions.len() == belief.len())
                && belief.iter().all(|&region| holds(regions, region))
        })
    }
}

impl Beliefs {
    fn new(world: &World, naive: NaiveFilter) -> Self {
        let NaiveFilter { beliefs: of_state, situations, counts, .. } = naive;
        let mut states: Vec<StateId> = (0..of_state.len() as StateId).collect();
        states.sort_by_key(|&state| of_state[state].len());
        let pairs: Vec<_> =
            states.iter().flat_map(|&state| of_state[state].iter().map(move |&region| (region, state))).collect();
        let lacks_safe_mode = of_state.iter().map(|(_, belief)| world.safe_modes(belief).is_empty()).collect();
        Self { holders: Rows::grouped(world.regions().len(), &pairs), of_state, situations, counts, lacks_safe_mode }
    }
}

/// Whether the table of a site with landmarks is sure to be small. Its counts give the same modes as quickly, and with
/// three limits the table would take hundreds of megabytes.
pub(crate) fn is_worth_listing(world: &World) -> bool {
    const MOST_TRANSITIONS: f64 = 500_000.0;
    let states = |counter: &Counter| f64::from(counter.highest() + 1).powi(counter.zones.len() as i32);
    world.counter().is_none_or(|counter| states(counter) * world.observations.len() as f64 <= MOST_TRANSITIONS)
}

/// One state, which gives `mode` whatever is observed.
fn constant_filter(world: &World, mode: OutputId) -> Filter {
    let observations = 0..world.observations.len() as ObservationId;
    let loops = observations.map(|observation| Transition { observation, target: Filter::INITIAL });
    Filter {
        machine: Arc::new(Machine { transitions: Rows::from_iter([loops]), outputs: Rows::from_iter([[mode]]) }),
        states: Arc::new(Names::from_iter(["anywhere"])),
        observations: world.observations.clone(),
        outputs: world.outputs().clone(),
    }
}
