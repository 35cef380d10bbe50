//! The filter, arranged for the questions that the rules ask.

use std::cell::OnceCell;

use crate::base::bits::{BitMatrix, put};
use crate::base::rows::Rows;
use crate::filter::{NONE, ObservationId, StateId};
use crate::minimize::instance::Instance;
use crate::minimize::outputs::OutputSet;

pub(super) struct Graph<'a> {
    pub instance: &'a Instance,
    pub output_sets: Vec<OutputSet>,
    /// For each state, the observation and the source of each transition into it.
    pub incoming: Rows<(ObservationId, StateId)>,
    /// For each observation, the states that can follow it.
    pub sources: BitMatrix,
    /// By observation, and then by source.
    successors: Vec<StateId>,
    /// A large filter needs few of these rows, so each is made when it is first asked for.
    dominated: Vec<OnceCell<Vec<u64>>>,
}

impl<'a> Graph<'a> {
    /// The most bytes that the graph of `instance` takes.
    pub fn size(instance: &Instance) -> usize {
        let (states, transitions) = (instance.machine.len(), instance.machine.transitions.items().len());
        states.saturating_mul(5 * instance.observations + states / 8 + 64) + 20 * transitions
    }

    pub fn new(instance: &'a Instance) -> Self {
        let states = instance.machine.len();
        let mut sources = BitMatrix::new(instance.observations, states);
        let mut successors = vec![NONE; instance.observations * states];
        let mut reversed = Vec::new();
        for (source, edge) in instance.machine.edges() {
            sources.set(edge.observation, source, true);
            successors[edge.observation as usize * states + source as usize] = edge.target;
            reversed.push((edge.target, (edge.observation, source)));
        }
        Self {
            instance,
            output_sets: OutputSet::of_states(&instance.machine),
            incoming: Rows::grouped(states, &reversed),
            sources,
            successors,
            dominated: vec![OnceCell::new(); states],
        }
    }

    pub fn states(&self) -> usize {
        self.output_sets.len()
    }

    /// Where `observation` leads each of its `sources`.
    pub fn successors(&self, observation: ObservationId) -> &[StateId] {
        &self.successors[observation as usize * self.states()..][..self.states()]
    }

    /// The row of the states that `state` dominates, itself included.
    pub fn dominated_by(&self, state: StateId) -> &[u64] {
        self.dominated[state as usize].get_or_init(|| {
            let mut row = vec![0; self.states().div_ceil(64)];
            for other in 0..self.states() as StateId {
                put(&mut row, other, self.instance.dominates(state, other));
            }
            row
        })
    }
}
