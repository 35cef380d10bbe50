//! All that a tracker needs to know about one input, worked out ahead of time.

use std::sync::Arc;

use super::fingerprint::fingerprint;
use super::stage::Stage;
use crate::base::names::Names;
use crate::base::rows::{Rows, common, holds};
use crate::base::{Cancel, Error, Limits};
use crate::description::{RegionId, World};
use crate::filter::{Filter, OutputId, StateId};
use crate::minimize::Minimized;
use crate::synthesis::{Input, synthesize};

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
    beliefs: Option<Beliefs>,
    pub(super) first_stage: Arc<Stage>,
    pub(super) fingerprint: String,
}

#[derive(Debug)]
struct Beliefs {
    world: World,
    of_state: Rows<RegionId>,
    /// For each region, the states whose beliefs hold it, the smallest belief first.
    holders: Rows<StateId>,
    /// The states whose output is the fallback for want of a safe mode.
    lacks_safe_mode: Vec<bool>,
}

impl Model {
    /// Synthesises or determinises `input`.
    pub fn new(input: Input, limits: &Limits, cancel: &Cancel) -> Result<Self, Error> {
        let (naive, beliefs) = match input {
            Input::Filter(filter) => (filter.build_within(limits, cancel)?, None),
            Input::Description(world) if world.reports().is_some() => {
                return Err(Error::invalid(None, "several sensors, sampled sensors and faults cannot be tracked yet"));
            }
            Input::Description(world) => {
                let naive = synthesize(&world, limits, cancel)?;
                (naive.filter().clone(), Some(Beliefs::new(*world, naive.beliefs)))
            }
        };
        let first_stage = Arc::new(Stage::unreduced(&naive));
        let fingerprint = fingerprint(&naive, beliefs.as_ref().map(|beliefs| &beliefs.world));
        Ok(Self { naive, beliefs, first_stage, fingerprint })
    }

    /// The filter to minimise.
    pub fn naive(&self) -> &Filter {
        &self.naive
    }

    /// The description, unless the input was a filter.
    pub fn world(&self) -> Option<&World> {
        self.beliefs.as_ref().map(|beliefs| &beliefs.world)
    }

    /// The names of the sensors. A lone `sensor_model`, or a filter file, has one with an empty name.
    pub(crate) fn sensors(&self) -> Vec<&str> {
        vec![""]
    }

    /// Which of [`Self::sensors`] numbers the observation `symbol`. `None` if it names no sensor.
    pub(crate) fn sensor_of(&self, _symbol: &str) -> Option<&str> {
        Some("")
    }

    /// The mode of a robot that could be anywhere.
    pub(super) fn mode_when_lost(&self) -> &str {
        self.safest_mode(&self.everywhere())
    }

    /// What a belief is made of: regions, or the states of a filter file.
    pub(super) fn places(&self) -> &Names {
        self.world().map_or(self.naive.states(), World::regions)
    }

    pub(super) fn everywhere(&self) -> Vec<u32> {
        (0..self.places().len() as u32).collect()
    }

    pub(super) fn belief(&self, state: StateId) -> Vec<u32> {
        self.beliefs.as_ref().map_or_else(|| vec![state], |beliefs| beliefs.of_state[state].to_vec())
    }

    pub(super) fn lacks_safe_mode(&self, state: StateId) -> bool {
        self.beliefs.as_ref().is_some_and(|beliefs| beliefs.lacks_safe_mode[state as usize])
    }

    /// Whether `mode` is one that the input accepts in all of `belief`.
    pub(super) fn accepts(&self, belief: &[u32], mode: OutputId) -> bool {
        match self.world() {
            Some(world) => holds(&world.safe_modes(belief), mode),
            None => belief.iter().all(|&state| holds(self.naive.accepted(state), mode)),
        }
    }

    /// A mode that is safe in all of `belief`, else the fallback, else nothing.
    pub(super) fn safest_mode(&self, belief: &[u32]) -> &str {
        let mode = match self.world() {
            Some(world) => world.safe_modes(belief).first().copied().or(world.fallback()),
            None => {
                common(belief.iter().map(|&state| self.naive.accepted(state))).and_then(|modes| modes.first().copied())
            }
        };
        mode.map_or("", |mode| self.naive.outputs().name(mode))
    }

    /// The state with the smallest belief that holds all of `belief` and has a safe mode.
    /// With `allow_fallback`, a state whose belief is exactly `belief` needs no safe mode.
    pub(super) fn entry(&self, belief: &[u32], allow_fallback: bool) -> Option<StateId> {
        let Some(beliefs) = &self.beliefs else { return (belief.len() == 1).then(|| belief[0]) };
        if !allow_fallback && beliefs.world.safe_modes(belief).is_empty() {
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
    fn new(world: World, of_state: Rows<RegionId>) -> Self {
        let mut states: Vec<StateId> = (0..of_state.len() as StateId).collect();
        states.sort_by_key(|&state| of_state[state].len());
        let pairs: Vec<_> =
            states.iter().flat_map(|&state| of_state[state].iter().map(move |&region| (region, state))).collect();
        let lacks_safe_mode = of_state.iter().map(|(_, belief)| world.safe_modes(belief).is_empty()).collect();
        Self { holders: Rows::grouped(world.regions().len(), &pairs), world, of_state, lacks_safe_mode }
    }
}
