//! What the searches work on: a filter or a part of it, and what is known about its pairs of states.

use super::bounds::Bounds;
use super::cover::{ClassId, Table};
use super::options::Techniques;
use super::pairs::Predecessors;
use crate::base::bits::{BitMatrix, ones};
use crate::base::rows::{Rows, into_set};
use crate::filter::{Machine, ObservationId, StateId, Transition, follow};

pub(crate) struct Instance {
    /// In a part, not every state can be reached from state 0. All can in the whole filter, so each
    /// still has to be in some class, and any cover of the whole restricts to a cover of the part.
    pub machine: Machine,
    pub is_whole: bool,
    pub observations: usize,
    pub conflicts: BitMatrix,
    pub has_conflicts: bool,
    /// Row `u` has `u` itself, and states that dominate it.
    pub dominators: BitMatrix,
    /// The states that no other dominates, and the first of those that dominate each other.
    /// Classes that hold all of these hold every state.
    pub maximal: Vec<StateId>,
}

impl Instance {
    /// Compares each pair of the first `states` of `machine`.
    pub fn new(machine: &Machine, states: usize, techniques: Techniques, bounds: &Bounds) -> Self {
        let is_whole = states == machine.len();
        let machine = restrict(machine, states);
        let observations = bounds.input.observations.len();

        let predecessors = Predecessors::new(&machine, observations);
        let conflicts = techniques.conflicts.then(|| bounds.timed("conflicts", || predecessors.conflicts(bounds)));
        let conflicts = conflicts.unwrap_or_else(|| BitMatrix::new(states, states));
        let dominators = techniques.dominance.then(|| bounds.timed("dominance", || predecessors.dominators(bounds)));
        let dominators = dominators.flatten().unwrap_or_else(|| BitMatrix::identity(states));

        Self {
            machine,
            is_whole,
            observations,
            conflicts,
            has_conflicts: techniques.conflicts,
            maximal: maximal_states(&dominators, states),
            dominators,
        }
    }

    /// The bytes that the two matrices take for this many states, and a third while they are made.
    pub fn size(states: usize) -> usize {
        3 * states * states / 8
    }

    /// The most states, but at least one, whose matrices fit in `memory`.
    pub fn most_states(memory: usize) -> usize {
        (memory / 3).saturating_mul(8).isqrt().max(1)
    }

    /// The row of the states that conflict with any of `group`, which is not empty.
    pub fn conflicts_of(&self, group: &[StateId]) -> Vec<u64> {
        let mut row = self.conflicts.row(group[0]).to_vec();
        for &state in &group[1..] {
            row.iter_mut().zip(self.conflicts.row(state)).for_each(|(word, other)| *word |= other);
        }
        row
    }

    pub fn dominates(&self, state: StateId, other: StateId) -> bool {
        self.dominators.get(other, state)
    }

    /// Whether a class with these `members` holds every state of `group`.
    pub fn holds_all(&self, members: &[StateId], group: &[StateId]) -> bool {
        group.iter().all(|&state| members.iter().any(|&member| self.dominates(member, state)))
    }

    /// Adds `state` to a `group` in which no state dominates another, and keeps it so.
    pub fn add_to_group(&self, group: &mut Vec<StateId>, state: StateId) {
        if !self.holds_all(group, &[state]) {
            group.retain(|&other| !self.dominates(state, other));
            group.push(state);
        }
    }

    /// The observations that some state of `group` can follow.
    pub fn observations_of(&self, group: &[StateId]) -> Vec<ObservationId> {
        let edges = group.iter().flat_map(|&state| &self.machine.transitions[state]);
        into_set(edges.map(|edge| edge.observation).collect())
    }

    /// Where `observation` leads `group`, sorted, and less the states that another of them dominates.
    pub fn successors(&self, group: &[StateId], observation: ObservationId) -> Vec<StateId> {
        let mut successors = Vec::new();
        for next in group.iter().filter_map(|&state| follow(&self.machine.transitions[state], observation)) {
            self.add_to_group(&mut successors, next);
        }
        into_set(successors)
    }

    /// For each state, the `classes` that have it as a member.
    pub fn homes(&self, classes: &[Vec<StateId>]) -> Rows<ClassId> {
        let pairs =
            (0..).zip(classes).flat_map(|(class, members)| members.iter().map(move |&state| (state, ClassId(class))));
        Rows::grouped(self.machine.len(), &pairs.collect::<Vec<_>>())
    }

    /// One of `classes` that holds all of `group`. Their `homes` may list more than they have.
    pub fn holder(&self, classes: &[Vec<StateId>], homes: &Rows<ClassId>, group: &[StateId]) -> Option<ClassId> {
        let mut candidates = ones(self.dominators.row(group[0])).flat_map(|state| &homes[state]).copied();
        candidates.find(|&class| self.holds_all(&classes[class.0 as usize], group))
    }

    /// The table in which each of `classes` goes to one that holds its successors. It lacks an entry if none does.
    pub fn table_of(&self, classes: &[Vec<StateId>]) -> Table {
        let homes = self.homes(classes);
        let holder_of: Vec<_> =
            (0..self.machine.len() as StateId).map(|state| self.holder(classes, &homes, &[state])).collect();
        let entry = |members: &[StateId], observation| {
            let target = match self.successors(members, observation)[..] {
                [state] => holder_of[state as usize],
                ref group => self.holder(classes, &homes, group),
            };
            Some(Transition { observation, target: target?.0 })
        };
        let row = |members: &Vec<StateId>| {
            let observations = self.observations_of(members).into_iter();
            observations.filter_map(|observation| entry(members, observation)).collect::<Vec<_>>()
        };
        Table { initial: holder_of[0].unwrap_or_default(), rows: classes.iter().map(row).collect() }
    }

    /// How many of `classes` classes the `pins` leave open to `state`.
    pub fn choices(&self, state: StateId, pins: &[StateId], classes: usize) -> usize {
        classes - pins.iter().filter(|&&pin| self.conflicts.get(state, pin)).count()
    }
}

fn maximal_states(dominators: &BitMatrix, states: usize) -> Vec<StateId> {
    let is_maximal =
        |&state: &StateId| ones(dominators.row(state)).all(|other| other >= state && dominators.get(other, state));
    (0..states as StateId).filter(is_maximal).collect()
}

/// The first `states` of `machine`, and the transitions among them.
fn restrict(machine: &Machine, states: usize) -> Machine {
    let is_kept = |edge: &Transition| (edge.target as usize) < states;
    Machine {
        transitions: machine
            .transitions
            .iter()
            .take(states)
            .map(|(_, row)| row.iter().copied().filter(is_kept))
            .collect(),
        outputs: machine.outputs.iter().take(states).map(|(_, row)| row.iter().copied()).collect(),
    }
}
