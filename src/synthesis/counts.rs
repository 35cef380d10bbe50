//! The naive filter of a site with landmarks, whose states are the counts that can come about.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::names::Names;
use crate::base::rows::Rows;
use crate::base::{Cancel, Error, LimitExceeded, Limits};
use crate::description::counter::{Counter, Counts};
use crate::description::{RegionId, World};
use crate::filter::{Machine, ObservationId, StateId, Transition};

/// The counts that each state stands for.
pub(crate) type ListedCounts = IndexSet<Counts, FxBuildHasher>;

/// The filter, and the regions and the counts of each of its states.
pub(super) fn explore_counts(
    world: &World,
    counter: &Counter,
    limits: &Limits,
    cancel: &Cancel,
) -> Result<(Machine, Rows<RegionId>, ListedCounts), Error> {
    let mut states = ListedCounts::from_iter([counter.start.clone()]);
    let (mut machine, mut beliefs) = (Machine::default(), Rows::default());
    while let Some(counts) = states.get_index(machine.len()).cloned() {
        if cancel.is_cancelled() {
            return Err(Error::Cancelled);
        }
        if states.len() > limits.max_states {
            return Err(LimitExceeded::States(limits.max_states).into());
        }
        // Each state that was found will have a transition for nearly every observation.
        let entries = states.len().saturating_mul(world.observations.len() + counts.len()) + beliefs.items().len();
        if entries > limits.max_entries() {
            return Err(LimitExceeded::StateSize(limits.max_states).into());
        }

        machine.transitions.push((0..world.observations.len() as ObservationId).filter_map(|observation| {
            let (target, _) = states.insert_full(counter.advance(&counts, observation)?);
            Some(Transition { observation, target: target as StateId })
        }));
        let regions = counter.regions(&counts);
        let modes = world.accepted_modes(&regions);
        machine.outputs.push(if modes.is_empty() { Vec::from_iter(world.fallback()) } else { modes });
        beliefs.push(regions);
    }
    Ok((machine, beliefs, states))
}

/// Such as `12 steps`, or `0/12 steps` with two limits.
pub(super) fn names_of_counts(states: &ListedCounts) -> Names {
    let name = |counts: &Counts| match &counts[..] {
        [] => "anywhere".into(),
        counts => counts.iter().map(u32::to_string).collect::<Vec<_>>().join("/") + " steps",
    };
    states.iter().map(name).collect::<Vec<_>>().iter().collect()
}
