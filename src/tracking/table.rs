//! A filter's transitions, laid out for the quickest step.

use crate::filter::{Filter, NONE, ObservationId, StateId};

/// Beyond this many entries a flat table would be mostly gaps, and the filter's own rows serve.
const MOST_ENTRIES: usize = 1 << 20;

/// Steps a filter with one array look-up and no allocation.
#[derive(Clone, Debug)]
pub struct StepTable {
    filter: Filter,
    width: usize,
    flat: Vec<StateId>,
}

impl StepTable {
    /// Lays out the transitions of `filter`.
    pub fn new(filter: &Filter) -> Self {
        let width = filter.observations().len();
        let entries = filter.state_count().saturating_mul(width);
        let mut flat = Vec::new();
        if entries <= MOST_ENTRIES {
            flat.resize(entries, NONE);
            for (state, edge) in filter.machine.edges() {
                flat[state as usize * width + edge.observation as usize] = edge.target;
            }
        }
        Self { filter: filter.clone(), width, flat }
    }

    /// The same as [`Filter::next`].
    #[inline]
    pub fn step(&self, state: StateId, observation: ObservationId) -> Option<StateId> {
        match self.flat.get(state as usize * self.width + observation as usize) {
            Some(&target) => (target != NONE && (observation as usize) < self.width).then_some(target),
            None => self.filter.next(state, observation),
        }
    }
}
