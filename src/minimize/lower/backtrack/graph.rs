//! The filter, arranged for the questions that the rules ask.

use crate::base::bits::{BitMatrix, count};
use crate::base::rows::Rows;
use crate::filter::{NONE, ObservationId, StateId};
use crate::minimize::instance::Instance;
use crate::minimize::outputs::OutputSet;
use crate::minimize::tuning::backtrack::LOAD_OF_A_TRANSITION;

pub(super) struct Graph<'a> {
    pub instance: &'a Instance,
    pub output_sets: Vec<OutputSet>,
    /// For each state, how much it can contradict.
    pub loads: Vec<f32>,
    /// For each observation, the source and the target of each transition on it.
    pub by_observation: Rows<(StateId, StateId)>,
    /// For each observation, the states that can follow it.
    pub sources: BitMatrix,
    /// By observation, and then by source.
    successors: Vec<StateId>,
    /// For each state, the others that it dominates.
    pub dominated: BitMatrix,
}

impl<'a> Graph<'a> {
    /// The most bytes that the graph of `instance` takes.
    pub fn size(instance: &Instance) -> usize {
        let (states, transitions) = (instance.machine.len(), instance.machine.transitions.items().len());
        states.saturating_mul(5 * instance.observations + states / 8 + 64) + 20 * transitions
    }

    pub fn new(instance: &'a Instance) -> Self {
        let (machine, states) = (&instance.machine, instance.machine.len());
        let mut sources = BitMatrix::new(instance.observations, states);
        let mut successors = vec![NONE; instance.observations * states];
        for (source, edge) in machine.edges() {
            sources.set(edge.observation, source, true);
            successors[edge.observation as usize * states + source as usize] = edge.target;
        }

        let mut dominated = instance.dominators.transposed();
        (0..states as StateId).for_each(|state| dominated.set(state, state, false));

        let load = |state| {
            (1 + count(instance.conflicts.row(state)) + LOAD_OF_A_TRANSITION * machine.transitions[state].len()) as f32
        };
        // What is ruled out spreads from a target to its source, and the states are in breadth-first order.
        let mut edges: Vec<_> =
            machine.edges().map(|(source, edge)| (edge.observation, (source, edge.target))).collect();
        edges.reverse();
        Self {
            instance,
            output_sets: OutputSet::of_states(machine),
            loads: (0..states as StateId).map(load).collect(),
            by_observation: Rows::grouped(instance.observations, &edges),
            sources,
            successors,
            dominated,
        }
    }

    pub fn states(&self) -> usize {
        self.output_sets.len()
    }

    /// Where `observation` leads each of its `sources`.
    pub fn successors(&self, observation: ObservationId) -> &[StateId] {
        &self.successors[observation as usize * self.states()..][..self.states()]
    }
}
