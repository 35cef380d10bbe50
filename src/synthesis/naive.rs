//! From a description to its naive filter, whose states are beliefs.

use std::sync::Arc;

use super::belief::Belief;
use super::counts::{ListedCounts, explore_counts, names_of_counts};
use super::graph::{SituationGraph, Situations};
use super::situation::Situation;
use super::story::Stories;
use crate::base::rows::{Rows, holds, into_set};
use crate::base::{Cancel, Error, Limits, UnsafeBelief};
use crate::description::reports::Reports;
use crate::description::{RegionId, Sensed, World};
use crate::filter::subsets::{Subsets, names_of_sets};
use crate::filter::{Filter, ObservationId, OutputId, StateId};

/// The naive filter of a [`World`], with the belief that each state stands for.
#[derive(Clone, Debug)]
pub struct NaiveFilter {
    filter: Filter,
    pub(crate) beliefs: Rows<RegionId>,
    /// `None` where regions alone make a belief.
    pub(crate) situations: Option<ListedSituations>,
    /// Empty without landmarks.
    pub(crate) counts: ListedCounts,
}

/// The situations that each state of a naive filter stands for.
#[derive(Clone, Debug)]
pub(crate) struct ListedSituations {
    sets: Subsets,
    situations: Situations,
}

impl ListedSituations {
    pub fn belief(&self, state: StateId) -> Belief {
        Belief::of_situations(
            self.sets.members[state].iter().map(|&node| self.situations[node as usize].clone()).collect(),
        )
    }

    /// The state that stands for exactly `belief`.
    pub fn state_of(&self, belief: &Belief) -> Option<StateId> {
        let nodes = belief.situations().iter().map(|situation| Some(self.situations.get_index_of(situation)? as u32));
        self.sets.find(&into_set(nodes.collect::<Option<_>>()?))
    }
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
    let mut counts = ListedCounts::default();
    let (machine, beliefs, situations) = match &world.sensed {
        Sensed::Counts(counter) => {
            let (machine, beliefs);
            (machine, beliefs, counts) = explore_counts(world, counter, limits, cancel)?;
            (machine, beliefs, None)
        }
        Sensed::Regions(moves) => {
            let sets = Subsets::explore(&mut moves.graph(), world.start(), limits, cancel, |sets, _, state| {
                outputs(world, &sets.members[state], || sets.way_to(state))
            })?;
            (sets.machine, sets.members, None)
        }
        Sensed::Situations(reports) => {
            let (mut listed, beliefs) = explore_situations(world, reports, limits, cancel)?;
            (std::mem::take(&mut listed.sets.machine), beliefs, Some(listed))
        }
    };
    let filter = Filter {
        states: Arc::new(if counts.is_empty() {
            names_of_sets(&beliefs, world.regions())
        } else {
            names_of_counts(&counts)
        }),
        machine: Arc::new(machine),
        observations: world.observations.clone(),
        outputs: world.outputs().clone(),
    };
    Ok(NaiveFilter { filter: filter.within(limits)?, beliefs, situations, counts })
}

/// Every belief that can be reached, and the regions of each.
fn explore_situations(
    world: &World,
    reports: &Reports,
    limits: &Limits,
    cancel: &Cancel,
) -> Result<(ListedSituations, Rows<RegionId>), Error> {
    let mut graph = SituationGraph::new(reports, limits);
    let start: Vec<_> = world.start().iter().map(|&region| graph.node(Situation::at_start(region, reports))).collect();
    let mut beliefs = Rows::default();
    let sets = Subsets::explore(&mut graph, &start, limits, cancel, |sets, graph, state| {
        let regions = sets.members[state].iter().map(|&node| graph.situations[node as usize].region);
        beliefs.push(into_set(regions.collect()));
        outputs(world, &beliefs[state], || sets.way_to(state))
    })?;
    Ok((ListedSituations { sets, situations: graph.situations }, beliefs))
}

/// What the state for `belief` accepts. `way` gives the observations that lead to it.
fn outputs(world: &World, belief: &[RegionId], way: impl Fn() -> Vec<ObservationId>) -> Result<Vec<OutputId>, Error> {
    let modes = world.accepted_modes(belief);
    match world.fallback() {
        _ if !modes.is_empty() => Ok(modes),
        Some(fallback) => Ok(vec![fallback]),
        None => Err(Error::Unsafe(unsafe_belief(world, belief, &way()))),
    }
}

fn unsafe_belief(world: &World, belief: &[RegionId], way: &[ObservationId]) -> UnsafeBelief {
    let regions = disagreement(world, belief);
    let stories = Stories::after(world, way);
    let with_modes = |&region: &RegionId| {
        (world.regions().name(region).to_owned(), world.outputs().names_of(&world.safe_modes(&[region])))
    };
    UnsafeBelief {
        observations: world.observations.names_of(way),
        regions: regions.iter().map(with_modes).collect(),
        faults: regions.iter().filter_map(|&region| stories.of(region)).collect(),
    }
}

/// The regions of `belief` that restrict the modes. Of many, only enough to rule out every mode.
fn disagreement(world: &World, belief: &[RegionId]) -> Vec<RegionId> {
    let mut left = world.safe_modes(&[]);
    let mode_count = left.len();
    let mut regions = Vec::new();
    for &region in
        belief.iter().filter(|&&region| world.description().environment.regions[region as usize].modes.is_some())
    {
        let (allowed, before) = (world.safe_modes(&[region]), left.len());
        left.retain(|&mode| holds(&allowed, mode));
        if left.len() < before || (allowed.len() < mode_count && regions.len() < 8) {
            regions.push(region);
        }
    }
    regions
}
