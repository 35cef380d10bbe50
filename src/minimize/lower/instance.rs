//! What the exact searches work on: a filter or a part of it, with its conflicts and its pins.

use crate::base::bits::BitMatrix;
use crate::base::rows::Rows;
use crate::filter::{Machine, NONE, StateId, Transition};

pub(super) struct Instance {
    /// In a part, not every state can be reached from state 0. All can in the whole filter, so each
    /// still has to be in some class, and any cover of the whole restricts to a cover of the part.
    pub machine: Machine,
    pub is_whole: bool,
    pub observations: usize,
    pub conflicts: BitMatrix,
    /// Mutually conflicting states. Class `i` holds pin `i`.
    pub pins: Vec<StateId>,
}

/// The `states` of `machine`, numbered in that order, and the transitions among them.
pub(super) fn restrict(machine: &Machine, states: &[StateId]) -> Machine {
    let mut number = vec![NONE; machine.len()];
    states.iter().zip(0..).for_each(|(&state, index)| number[state as usize] = index);
    let renumbered = |edge: &Transition| Transition { target: number[edge.target as usize], ..*edge };
    let kept = |&state: &StateId| machine.transitions[state].iter().map(renumbered).filter(|edge| edge.target != NONE);
    Machine {
        transitions: states.iter().map(kept).collect(),
        outputs: states.iter().map(|&state| machine.outputs[state].iter().copied()).collect(),
    }
}

impl Instance {
    /// How many of `classes` classes the pins leave open to `state`.
    pub fn choices(&self, state: StateId, classes: usize) -> usize {
        classes - self.pins.iter().filter(|&&pin| self.conflicts.get(pin, state)).count()
    }

    /// The pins, and then the other states, the nearest to a pin first.
    pub fn around_pins(&self) -> Vec<StateId> {
        let both_ways = self.machine.edges().flat_map(|(source, edge)| [(source, edge.target), (edge.target, source)]);
        let neighbours = Rows::grouped(self.machine.len(), &both_ways.collect::<Vec<_>>());
        let mut order = if self.pins.is_empty() { vec![0] } else { self.pins.clone() };
        let mut is_listed = vec![false; self.machine.len()];
        order.iter().for_each(|&state| is_listed[state as usize] = true);
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            order.extend(
                neighbours[state].iter().filter(|&&next| !std::mem::replace(&mut is_listed[next as usize], true)),
            );
            done += 1;
        }
        order
    }

    /// The part made of `states`, which have to open with the pins.
    pub fn part(&self, states: &[StateId]) -> Self {
        let mut conflicts = BitMatrix::new(states.len(), states.len());
        for (&first, row) in states.iter().zip(0..) {
            states
                .iter()
                .zip(0..)
                .for_each(|(&second, column)| conflicts.set(row, column, self.conflicts.get(first, second)));
        }
        let pins = (0..self.pins.len() as StateId).collect();
        Self {
            machine: restrict(&self.machine, states),
            is_whole: false,
            observations: self.observations,
            conflicts,
            pins,
        }
    }
}
