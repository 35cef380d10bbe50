//! Classes, and the way from a table that a search proposes to the checked filter that it induces.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Minimized;
use crate::base::Error;
use crate::base::names::Names;
use crate::base::rows::{Rows, holds};
use crate::check::verify;
use crate::filter::{Filter, Machine, NONE, StateId, Transition, follow};

/// The number of a class. It has a type of its own, since states, observations and needs are numbers too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ClassId(pub u32);

impl ClassId {
    /// The first `count` classes.
    pub fn up_to(count: usize) -> impl Iterator<Item = Self> {
        (0..count as u32).map(Self)
    }
}

impl<T> Index<ClassId> for Vec<T> {
    type Output = T;

    fn index(&self, class: ClassId) -> &T {
        &self[class.0 as usize]
    }
}

impl<T> IndexMut<ClassId> for Vec<T> {
    fn index_mut(&mut self, class: ClassId) -> &mut T {
        &mut self[class.0 as usize]
    }
}

/// A proposed filter, with no outputs yet. It may have classes and entries that are never used.
pub(crate) struct Table {
    pub initial: ClassId,
    pub rows: Rows<Transition>,
}

impl Table {
    pub fn identity(machine: &Machine) -> Self {
        Self { initial: ClassId(0), rows: machine.transitions.clone() }
    }

    /// From `target(class * width + observation)`.
    pub fn dense(initial: ClassId, classes: usize, width: usize, target: impl Fn(usize) -> Option<ClassId>) -> Self {
        let row = |class: usize| {
            let entry = |y| Some(Transition { observation: y as u32, target: target(class * width + y)?.0 });
            (0..width).filter_map(entry).collect::<Vec<_>>()
        };
        Self { initial, rows: (0..classes).map(row).collect() }
    }

    /// The pairs of a state and a class that some sequence reaches, in breadth-first order.
    /// `None` if the table lacks an entry that `machine` needs.
    pub fn walk(&self, machine: &Machine) -> Option<Vec<(StateId, ClassId)>> {
        // Most states are in one class, which needs no hashing.
        let (mut first_class, mut later) = (vec![None; machine.len()], FxHashSet::default());
        first_class[0] = Some(self.initial);
        let mut pairs = vec![(0, self.initial)];
        let mut done = 0;
        while let Some(&(state, class)) = pairs.get(done) {
            for edge in &machine.transitions[state] {
                let next = ClassId(follow(&self.rows[class.0], edge.observation)?);
                let is_new = match &mut first_class[edge.target as usize] {
                    Some(first) => *first != next && later.insert((edge.target, next)),
                    none => none.replace(next).is_none(),
                };
                if is_new {
                    pairs.push((edge.target, next));
                }
            }
            done += 1;
        }
        Some(pairs)
    }

    /// The filter of the classes and entries that `input` uses, each class with the outputs that all
    /// its members accept cut down to the first.
    pub fn induce(&self, input: &Filter) -> Result<Minimized, Error> {
        let walked = self.walk(&input.machine).ok_or_else(|| Error::Internal("a table lacks an entry".into()))?;
        let (mut number, mut classes) = (vec![NONE; self.rows.len()], Vec::new());
        let renumbered = |(state, class): (StateId, ClassId)| {
            if number[class] == NONE {
                number[class] = classes.len() as StateId;
                classes.push(class);
            }
            (state, number[class])
        };
        let pairs: Vec<_> = walked.into_iter().map(renumbered).collect();
        let members =
            Rows::grouped(classes.len(), &pairs.iter().map(|&(state, class)| (class, state)).collect::<Vec<_>>());

        let mut machine = Machine::default();
        let mut last_user = vec![NONE; input.observations.len()];
        for (class, members) in members.iter() {
            let shared = |output: &&u32| members.iter().all(|&state| holds(input.accepted(state), **output));
            let output = input.accepted(members[0]).iter().find(shared);
            machine.outputs.push([*output.ok_or_else(|| Error::Internal("a class has no output".into()))?]);
            for edge in members.iter().flat_map(|&state| input.transitions(state)) {
                last_user[edge.observation as usize] = class;
            }
            let used = self.rows[classes[class as usize].0]
                .iter()
                .filter(|entry| last_user[entry.observation as usize] == class);
            machine.transitions.push(used.map(|entry| Transition { target: number[entry.target as usize], ..*entry }));
        }

        let induced = Minimized::new(input, Arc::new(machine), Rows::grouped(input.state_count(), &pairs));
        verify(input, &induced.filter).map_err(|difference| Error::Internal(difference.to_string()))?;
        Ok(induced)
    }
}

impl Minimized {
    /// `filter` itself, with each state's choice of output made. It is not checked, since it has the same table.
    pub(crate) fn unreduced(input: &Filter) -> Self {
        let machine = input.with_preferred_outputs().machine;
        let best = Self::new(input, machine, (0..input.state_count() as StateId).map(|state| [state]).collect());
        debug_assert_eq!(verify(input, &best.filter), Ok(()));
        best
    }

    fn new(input: &Filter, machine: Arc<Machine>, cover: Rows<StateId>) -> Self {
        let states = Arc::new(Names::numbered("q", machine.len()));
        let filter = Filter { machine, states, ..input.clone() };
        Self { filter, lower_bound: 1, phases: Vec::new(), notes: Vec::new(), cover: Arc::new(cover) }
    }
}
