//! The formula that grows: groups of states, the classes that they may open, and the rules met so far.
//!
//! A *group* is a set of states that one class may have to hold together. Each maximal state is a group
//! that is always needed. A needed group joins the class of an earlier group, or opens a class of its
//! own, which it then *leads*. So a class is named by its leader, no two classes are interchangeable, and
//! a later group changes no earlier clause.
//!
//! Any valid filter gives a model with no more open classes than it has states. Call a group needed if
//! some state of the filter holds it, assign it to one such state, and let the first group assigned to
//! each state lead it. A state of the input is a member wherever it is held, in any number of classes.
//! Every clause below is then true, whichever of them have been written so far.

use rustc_hash::FxHashMap;
use varisat::Lit;

use crate::base::bits::has;
use crate::filter::StateId;
use crate::minimize::instance::Instance;
use crate::minimize::lower::sat::Sat;
use crate::minimize::tuning::formula::{EAGER_CLAUSES, EAGER_RIVALS};

pub(super) struct Class {
    pub leader: Vec<StateId>,
    pub is_open: Lit,
    /// The states that may be members besides those that the leader dominates.
    pub candidates: Vec<(StateId, Lit)>,
}

/// Why a model is no filter: some `members` of one `class` break a rule.
pub(super) struct Violation {
    pub class: usize,
    pub members: Vec<StateId>,
    /// The group that one observation leads them to, and no class holds. `None` if they can share no class.
    pub successors: Option<Vec<StateId>>,
}

pub(super) struct Formula<'a> {
    instance: &'a Instance,
    /// Up to this size it also takes clauses that no answer has broken yet.
    eager_clauses: usize,
    pub classes: Vec<Class>,
    is_needed: FxHashMap<Vec<StateId>, Lit>,
    is_member: FxHashMap<(StateId, usize), Lit>,
}

impl<'a> Formula<'a> {
    /// The `pins` conflict with each other, so each leads a class.
    pub fn new(instance: &'a Instance, pins: &[StateId], most_clauses: usize, sat: &Sat) -> Self {
        let pinned = |&pin: &StateId| Class { leader: vec![pin], is_open: sat.truth, candidates: Vec::new() };
        let classes = pins.iter().map(pinned).collect();
        let eager_clauses = EAGER_CLAUSES.min(most_clauses / 2);
        Self { instance, eager_clauses, classes, is_needed: FxHashMap::default(), is_member: FxHashMap::default() }
    }

    /// If `is_needed`, some class holds all of `group`.
    pub fn add_group(&mut self, group: Vec<StateId>, is_needed: Lit, sat: &mut Sat) {
        let barred = self.instance.conflicts_of(&group);
        let mut places = vec![!is_needed];
        for class in 0..self.classes.len() {
            if !self.classes[class].leader.iter().any(|&state| has(&barred, state)) {
                places.push(self.holds_all(class, &group, sat));
            }
        }
        let is_open = sat.variable();
        sat.add(places.into_iter().chain([is_open]));
        self.classes.push(Class { leader: group, is_open, candidates: Vec::new() });
    }

    /// Adds the clause that `violation` breaks.
    pub fn forbid(&mut self, violation: Violation, sat: &mut Sat) {
        let mut clause: Vec<_> =
            violation.members.iter().map(|&state| !self.member(state, violation.class, sat)).collect();
        if let Some(group) = violation.successors {
            clause.push(self.needed(group, sat));
        }
        sat.add(clause);
    }

    fn needed(&mut self, group: Vec<StateId>, sat: &mut Sat) -> Lit {
        if let Some(&is_needed) = self.is_needed.get(&group) {
            return is_needed;
        }
        let is_needed = sat.variable();
        self.is_needed.insert(group.clone(), is_needed);
        self.add_group(group, is_needed, sat);
        is_needed
    }

    /// A literal that makes `class` hold all of `group`.
    fn holds_all(&mut self, class: usize, group: &[StateId], sat: &mut Sat) -> Lit {
        let mut members: Vec<_> = group.iter().map(|&state| self.member(state, class, sat)).collect();
        let is_open = self.classes[class].is_open;
        members.retain(|&member| member != is_open);
        match members[..] {
            [] => is_open,
            [member] => member,
            _ => {
                let holds_all = sat.variable();
                members.iter().for_each(|&member| sat.add([!holds_all, member]));
                holds_all
            }
        }
    }

    /// The literal that says that `class` is open and holds `state`.
    fn member(&mut self, state: StateId, class: usize, sat: &mut Sat) -> Lit {
        let Class { leader, is_open, candidates } = &mut self.classes[class];
        if leader.iter().any(|&other| self.instance.dominates(other, state)) {
            return *is_open;
        }
        *self.is_member.entry((state, class)).or_insert_with(|| {
            let is_member = sat.variable();
            sat.add([!is_member, *is_open]);
            let rivals = if sat.clauses() < self.eager_clauses { EAGER_RIVALS } else { 0 };
            for &(other, other_is_member) in candidates.iter().take(rivals) {
                if self.instance.conflicts.get(state, other) {
                    sat.add([!is_member, !other_is_member]);
                }
            }
            candidates.push((state, is_member));
            is_member
        })
    }
}
