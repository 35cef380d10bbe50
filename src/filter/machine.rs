//! The deterministic filter: its table and its names.

use std::sync::Arc;

use crate::base::names::Names;
use crate::base::rows::Rows;
use crate::base::{LimitExceeded, Limits};

/// The number of a state in [`Filter::states`].
pub type StateId = u32;
/// The number of an observation in [`Filter::observations`].
pub type ObservationId = u32;
/// The number of an output in [`Filter::outputs`].
pub type OutputId = u32;

/// Stands for "no such state or class" in flat tables.
pub(crate) const NONE: u32 = u32::MAX;

/// Where an observation leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transition {
    /// What is observed.
    pub observation: ObservationId,
    /// The state that follows.
    pub target: StateId,
}

/// A filter without its names. Rows are sorted, and every state can be reached from state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Machine {
    pub transitions: Rows<Transition>,
    pub outputs: Rows<OutputId>,
}

impl Machine {
    pub fn len(&self) -> usize {
        self.transitions.len()
    }

    pub fn has_single_outputs(&self) -> bool {
        self.outputs.items().len() == self.len()
    }

    /// Every transition with the state that it leaves, in the order of [`Rows::items`].
    pub fn edges(&self) -> impl Iterator<Item = (StateId, Transition)> {
        self.transitions.iter().flat_map(|(state, row)| row.iter().map(move |&edge| (state, edge)))
    }
}

/// The target of `observation` in a sorted row.
pub(crate) fn follow(row: &[Transition], observation: ObservationId) -> Option<StateId> {
    let index = row.binary_search_by_key(&observation, |edge| edge.observation).ok()?;
    Some(row[index].target)
}

/// A deterministic filter. Each state accepts one or more outputs, and may lack transitions.
///
/// Clones are cheap. Methods that take a [`StateId`] panic if the filter has no such state.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    pub(crate) machine: Arc<Machine>,
    pub(crate) states: Arc<Names>,
    pub(crate) observations: Arc<Names>,
    pub(crate) outputs: Arc<Names>,
}

impl Filter {
    /// The state that every filter starts in.
    pub const INITIAL: StateId = 0;

    /// Itself, unless writing it out would take too much memory: a long name is repeated at each use.
    pub(crate) fn within(self, limits: &Limits) -> Result<Self, LimitExceeded> {
        let outputs = self.machine.outputs.items().iter().map(|&output| self.outputs.name(output).len());
        let edge =
            |edge: &Transition| self.observations.name(edge.observation).len() + self.states.name(edge.target).len();
        let bytes: usize = outputs.chain(self.machine.transitions.items().iter().map(edge)).sum();
        if bytes / 4 > limits.max_entries() { Err(LimitExceeded::StateSize(limits.max_states)) } else { Ok(self) }
    }

    /// The same table, with one output a state.
    pub(crate) fn with_preferred_outputs(&self) -> Self {
        if self.machine.has_single_outputs() {
            return self.clone();
        }
        let outputs = self.machine.outputs.iter().map(|(_, accepted)| [accepted[0]]).collect();
        Self { machine: Arc::new(Machine { transitions: self.machine.transitions.clone(), outputs }), ..self.clone() }
    }

    /// How many states there are. All can be reached.
    pub fn state_count(&self) -> usize {
        self.machine.len()
    }

    /// The names of the states.
    pub fn states(&self) -> &Names {
        &self.states
    }

    /// The names of the observations.
    pub fn observations(&self) -> &Names {
        &self.observations
    }

    /// The names of the outputs, the most preferred first.
    pub fn outputs(&self) -> &Names {
        &self.outputs
    }

    /// The outputs that `state` accepts, the most preferred first. Never empty.
    pub fn accepted(&self, state: StateId) -> &[OutputId] {
        &self.machine.outputs[state]
    }

    /// The name of the output that `state` prefers.
    pub fn output(&self, state: StateId) -> &str {
        self.outputs.name(self.accepted(state)[0])
    }

    /// The transitions that leave `state`.
    pub fn transitions(&self, state: StateId) -> &[Transition] {
        &self.machine.transitions[state]
    }

    /// Where `observation` leads from `state`, if anywhere.
    pub fn next(&self, state: StateId, observation: ObservationId) -> Option<StateId> {
        follow(self.transitions(state), observation)
    }

    /// As [`Self::next`], for an observation given by name.
    pub fn step(&self, state: StateId, observation: &str) -> Option<StateId> {
        self.next(state, self.observations.id(observation)?)
    }
}
