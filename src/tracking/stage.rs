//! A smaller filter, checked against the naive one and ready to take over from it.

use std::sync::Arc;

use super::table::StepTable;
use crate::check::stand_ins;
use crate::filter::{Filter, ObservationId, StateId};

/// A checked filter for one [`Model`](super::Model), ready to be swapped in.
#[derive(Debug)]
pub struct Stage {
    naive: Filter,
    filter: Filter,
    table: StepTable,
    /// For each observation of `naive`, its number in `filter`.
    observations: Vec<Option<ObservationId>>,
    /// For each state of `naive`, a state of `filter` that can take over from it.
    classes: Vec<StateId>,
}

impl Stage {
    /// The naive filter as its own first stage.
    pub(super) fn unreduced(naive: &Filter) -> Self {
        Self {
            naive: naive.clone(),
            filter: naive.with_preferred_outputs(),
            table: StepTable::new(naive),
            observations: (0..naive.observations().len() as ObservationId).map(Some).collect(),
            classes: (0..naive.state_count() as StateId).collect(),
        }
    }

    /// `None` unless `filter` can stand in for `naive`.
    pub(super) fn checked(naive: &Filter, filter: Filter) -> Option<Self> {
        let classes = stand_ins(naive, &filter)?;
        let observations = naive.observations().iter().map(|name| filter.observations().id(name)).collect();
        Some(Self { naive: naive.clone(), table: StepTable::new(&filter), filter, observations, classes })
    }

    /// The filter.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    pub(super) fn stands_in_for(&self, naive: &Filter) -> bool {
        Arc::ptr_eq(&self.naive.machine, &naive.machine)
    }

    /// A state that can take over from the naive filter's `state`.
    pub(super) fn class_of(&self, state: StateId) -> StateId {
        self.classes[state as usize]
    }

    /// Where an observation of the naive filter leads from `class`.
    pub(super) fn step(&self, class: StateId, observation: ObservationId) -> Option<StateId> {
        self.table.step(class, self.observations[observation as usize]?)
    }
}
