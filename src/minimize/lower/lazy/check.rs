//! Reads a model as a cover, and finds the rules that it breaks.
//!
//! A model may put states where nothing needs them. So the cover starts with only the leaders and one
//! place for each maximal state, and takes more of the model as transitions call for it.

use super::formula::{Class, Violation};
use crate::base::rows::{Rows, common};
use crate::filter::{ObservationId, StateId};
use crate::minimize::bounds::Bounds;
use crate::minimize::cover::{ClassId, Table};
use crate::minimize::instance::Instance;
use crate::minimize::lower::sat::Model;

pub(super) struct Check<'a> {
    instance: &'a Instance,
    /// For each class, its members in the model, the leader first. Empty if it is not open.
    offered: Vec<Vec<StateId>>,
    /// For each state, the classes that it is offered in.
    homes: Rows<ClassId>,
    /// For each class, those of `offered` that are in the cover.
    taken: Vec<Vec<StateId>>,
    /// The classes that have grown since they were last checked.
    unchecked: Vec<ClassId>,
    is_broken: Vec<bool>,
}

impl<'a> Check<'a> {
    pub fn new(instance: &'a Instance, classes: &[Class], model: &Model) -> Self {
        let (mut offered, mut taken) = (vec![Vec::new(); classes.len()], vec![Vec::new(); classes.len()]);
        let mut unchecked = Vec::new();
        for (number, class) in classes.iter().enumerate().filter(|(_, class)| model.holds(class.is_open)) {
            let joined = class.candidates.iter().filter(|(_, is_member)| model.holds(*is_member));
            offered[number] = class.leader.iter().copied().chain(joined.map(|&(state, _)| state)).collect();
            taken[number].clone_from(&class.leader);
            unchecked.push(ClassId(number as u32));
        }

        let (homes, is_broken) = (instance.homes(&offered), vec![false; classes.len()]);
        let mut check = Self { instance, offered, homes, taken, unchecked, is_broken };
        for &state in &instance.maximal {
            let is_placed = check.place(&[state]);
            debug_assert!(is_placed, "the formula puts each maximal state in a class");
        }
        check
    }

    /// If there are none, the classes are a valid cover. `None` if the search ended first.
    pub fn violations(&mut self, bounds: &Bounds) -> Option<Vec<Violation>> {
        let mut violations = Vec::new();
        while let Some(class) = self.unchecked.pop() {
            let (class, found_before) = (class.0 as usize, violations.len());
            let members = self.taken[class].clone();
            // The successors of a single state are single states, and each of those is held.
            if self.is_broken[class] || members.len() == 1 {
                continue;
            }

            if bounds.is_over() {
                return None;
            }

            if let Some(members) = self.incompatible(&members) {
                violations.push(Violation { class, members, successors: None });
            } else {
                for observation in self.instance.observations_of(&members) {
                    let successors = self.instance.successors(&members, observation);
                    if successors.len() > 1 && !self.place(&successors) {
                        violations.push(self.unheld_successors(class, &members, observation));
                    }
                }
            }
            self.is_broken[class] = violations.len() > found_before;
        }
        Some(violations)
    }

    /// The table of a cover that has no violations.
    pub fn table(&self) -> Table {
        self.instance.table_of(&self.taken)
    }

    /// Makes some class of the cover hold `group`. False if none does even in the model.
    fn place(&mut self, group: &[StateId]) -> bool {
        if self.instance.holder(&self.taken, &self.homes, group).is_some() {
            return true;
        }
        let Some(class) = self.instance.holder(&self.offered, &self.homes, group) else { return false };
        for &state in group {
            if self.dominator(&self.taken[class], state).is_none() {
                let member = self.dominator(&self.offered[class], state);
                self.taken[class].extend(member);
            }
        }
        self.unchecked.push(class);
        true
    }

    fn dominator(&self, members: &[StateId], state: StateId) -> Option<StateId> {
        members.iter().copied().find(|&member| self.instance.dominates(member, state))
    }

    /// A few of `members` that can share no class, if there are any.
    fn incompatible(&self, members: &[StateId]) -> Option<Vec<StateId>> {
        for (index, &state) in members.iter().enumerate() {
            if let Some(&other) = members[..index].iter().find(|&&other| self.instance.conflicts.get(state, other)) {
                return Some(vec![other, state]);
            }
        }
        let share_no_output = |states: &[StateId]| {
            common(states.iter().map(|&state| &self.instance.machine.outputs[state])).is_some_and(|all| all.is_empty())
        };
        share_no_output(members).then(|| fewest(members, share_no_output))
    }

    fn unheld_successors(&self, class: usize, members: &[StateId], observation: ObservationId) -> Violation {
        let members = fewest(members, |states| {
            let successors = self.instance.successors(states, observation);
            successors.len() > 1 && self.instance.holder(&self.offered, &self.homes, &successors).is_none()
        });
        Violation { class, successors: Some(self.instance.successors(&members, observation)), members }
    }
}

/// Leaves out of `states`, from the last, each one without which they are still `is_at_fault`.
fn fewest(states: &[StateId], is_at_fault: impl Fn(&[StateId]) -> bool) -> Vec<StateId> {
    let mut kept = states.to_vec();
    for index in (0..states.len()).rev() {
        let state = kept.remove(index);
        if !is_at_fault(&kept) {
            kept.insert(index, state);
        }
    }
    kept
}
