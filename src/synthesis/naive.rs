//! From a description to its naive filter, whose states are beliefs.

use std::sync::Arc;

use crate::base::rows::{Rows, holds};
use crate::base::{Cancel, Error, Limits, UnsafeBelief};
use crate::description::{RegionId, World};
use crate::filter::subsets::Subsets;
use crate::filter::{Filter, StateId};

/// The naive filter of a [`World`], with the belief that each state stands for.
#[derive(Clone, Debug)]
pub struct NaiveFilter {
    filter: Filter,
    pub(crate) beliefs: Rows<RegionId>,
}

impl NaiveFilter {
    /// The filter.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// The regions that the robot may be in at `state`, sorted.
    pub fn belief(&self, state: StateId) -> &[RegionId] {
        &self.beliefs[state]
    }
}

/// Builds the naive filter of `world`.
///
/// Fails with [`Error::Unsafe`] if some belief has no safe mode and there is no fallback.
pub fn synthesize(world: &World, limits: &Limits, cancel: &Cancel) -> Result<NaiveFilter, Error> {
    let sets = Subsets::explore(&world.moves, world.start(), limits, cancel, |sets, state| {
        let belief = &sets.members[state];
        let modes = world.safe_modes(belief);
        match world.fallback() {
            _ if !modes.is_empty() => Ok(modes),
            Some(fallback) => Ok(vec![fallback]),
            None => Err(Error::Unsafe(UnsafeBelief {
                observations: world.observations.names_of(&sets.way_to(state)),
                regions: disagreement(world, belief),
            })),
        }
    })?;
    let filter = Filter {
        states: Arc::new(sets.names(world.regions())),
        machine: Arc::new(sets.machine),
        observations: world.observations.clone(),
        outputs: world.outputs().clone(),
    };
    Ok(NaiveFilter { filter: filter.within(limits)?, beliefs: sets.members })
}

/// The regions of `belief` that restrict the modes. Of many, only enough to rule out every mode.
fn disagreement(world: &World, belief: &[RegionId]) -> Vec<(String, Vec<String>)> {
    let mut left = world.safe_modes(&[]);
    let mode_count = left.len();
    let mut regions = Vec::new();
    for &region in
        belief.iter().filter(|&&region| world.description().environment.regions[region as usize].modes.is_some())
    {
        let (allowed, before) = (world.safe_modes(&[region]), left.len());
        left.retain(|&mode| holds(&allowed, mode));
        if left.len() < before || (allowed.len() < mode_count && regions.len() < 8) {
            regions.push((world.regions().name(region).to_owned(), world.outputs().names_of(&allowed)));
        }
    }
    regions
}
