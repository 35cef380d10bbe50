//! All that a tracker needs to know about one input, worked out ahead of time.

use std::sync::Arc;

use super::fingerprint::fingerprint;
use super::table::StepTable;
use crate::base::names::Names;
use crate::base::rows::{Rows, common, holds};
use crate::base::{Cancel, Error, Limits};
use crate::description::{RegionId, World};
use crate::filter::{Filter, StateId};
use crate::minimize::Minimized;
use crate::synthesis::{Input, synthesize};

/// A checked filter for one [`Model`], ready to be swapped in.
#[derive(Debug)]
pub struct Stage {
    pub(super) input: Filter,
    pub(super) table: StepTable,
    pub(super) minimized: Minimized,
}

impl Stage {
    /// `minimized` must come from a search on `model`'s [`Model::naive`].
    pub fn new(model: &Model, minimized: Minimized) -> Self {
        Self::for_input(&model.naive, minimized)
    }

    fn for_input(input: &Filter, minimized: Minimized) -> Self {
        Self { input: input.clone(), table: StepTable::new(&minimized.filter), minimized }
    }

    /// The filter.
    pub fn filter(&self) -> &Filter {
        &self.minimized.filter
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
    is_cornered: Vec<bool>,
}

impl Model {
    /// Synthesises or determinises `input`.
    pub fn new(input: Input, limits: &Limits, cancel: &Cancel) -> Result<Self, Error> {
        let (naive, beliefs) = match input {
            Input::Filter(filter) => (filter.build_within(limits, cancel)?, None),
            Input::Description(world) => {
                let naive = synthesize(&world, limits, cancel)?;
                (naive.filter().clone(), Some(Beliefs::new(*world, naive.beliefs)))
            }
        };
        let first_stage = Arc::new(Stage::for_input(&naive, Minimized::unreduced(&naive)?));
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

    pub(super) fn is_cornered(&self, state: StateId) -> bool {
        self.beliefs.as_ref().is_some_and(|beliefs| beliefs.is_cornered[state as usize])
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
    /// With `even_cornered`, a state whose belief is exactly `belief` needs no safe mode.
    pub(super) fn entry(&self, belief: &[u32], even_cornered: bool) -> Option<StateId> {
        let Some(beliefs) = &self.beliefs else { return (belief.len() == 1).then(|| belief[0]) };
        if !even_cornered && beliefs.world.safe_modes(belief).is_empty() {
            return None;
        }
        let candidates = belief.iter().map(|&region| &beliefs.holders[region]).min_by_key(|holders| holders.len())?;
        candidates.iter().copied().find(|&state| {
            let regions = &beliefs.of_state[state];
            regions.len() >= belief.len()
                && (!self.is_cornered(state) || even_cornered && regions.len() == belief.len())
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
        let is_cornered = of_state.iter().map(|(_, belief)| world.safe_modes(belief).is_empty()).collect();
        Self { holders: Rows::grouped(world.regions().len(), &pairs), world, of_state, is_cornered }
    }
}
