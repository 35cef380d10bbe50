//! The polynomial encoding of "is there a cover by `k` classes?".
//!
//! A variable says that a state is in a class; one that a class goes to another on an observation;
//! one that a class gives an output. Nothing forbids a state two classes, and outputs are tested
//! against each member's whole set, so overlapping classes and sets of outputs are exact.

use std::cmp::Reverse;

use varisat::Lit;

use super::instance::Instance;
use super::sat::{Model, Sat};
use crate::base::bits::{count, ones};
use crate::base::rows::{holds, into_set};
use crate::filter::{NONE, StateId, follow};
use crate::minimize::board::Board;
use crate::minimize::cover::Table;

pub(super) struct Encoding<'a> {
    part: &'a Instance,
    classes: usize,
    /// `member[state * classes + class]`
    member: Vec<Lit>,
    /// `goes[class * observations + observation][target]`; empty if no member could use the entry.
    goes: Vec<Vec<Lit>>,
}

/// For each length of a prefix of `states`, about how many clauses the formula of that part has at most.
pub(super) fn clauses_for(instance: &Instance, states: &[StateId], classes: usize) -> Vec<usize> {
    let outputs = into_set(instance.machine.outputs.items().to_vec()).len();
    let own = |&state: &StateId| {
        classes + instance.choices(state, classes) * (instance.machine.transitions[state].len() * classes + outputs + 4)
    };
    let total = |total: &mut usize, own| {
        *total += own;
        Some(*total)
    };
    states.iter().map(own).scan(classes * instance.observations / 4, total).collect()
}

impl<'a> Encoding<'a> {
    /// `None` if the search ended first.
    pub fn new(sat: &mut Sat, part: &'a Instance, classes: usize, symmetry: bool, board: &Board) -> Option<Self> {
        let mut encoding =
            Self { part, classes, member: Vec::new(), goes: vec![Vec::new(); classes * part.observations] };
        encoding.add_members(sat);
        encoding.add_outputs(sat);
        encoding.add_transitions(sat, board)?;
        encoding.add_conflicts(sat);
        if symmetry {
            encoding.order_free_classes(sat);
        }
        Some(encoding)
    }

    fn member(&self, state: u32, class: usize) -> Lit {
        self.member[state as usize * self.classes + class]
    }

    /// Every state is in some class. Class `i` holds pin `i`, and so nothing that conflicts with it.
    fn add_members(&mut self, sat: &mut Sat) {
        for state in 0..self.part.machine.len() as u32 {
            for class in 0..self.classes {
                self.member.push(match self.part.pins.get(class) {
                    Some(&pin) if pin == state => sat.truth,
                    Some(&pin) if self.part.conflicts.get(pin, state) => !sat.truth,
                    _ => sat.variable(),
                });
            }
            sat.add((0..self.classes).map(|class| self.member(state, class)));
        }
    }

    /// Each class gives some output, and each member accepts every output that it gives.
    fn add_outputs(&self, sat: &mut Sat) {
        let accepted = &self.part.machine.outputs;
        let all = into_set(accepted.items().to_vec());
        for class in 0..self.classes {
            let choices = self.part.pins.get(class).map_or(&all[..], |&pin| &accepted[pin]);
            let gives: Vec<_> = match choices {
                [_] => vec![sat.truth],
                _ => choices.iter().map(|_| sat.variable()).collect(),
            };
            sat.add(gives.iter().copied());
            for (state, accepted) in accepted.iter() {
                for (_, &gives) in choices.iter().zip(&gives).filter(|(output, _)| !holds(accepted, **output)) {
                    sat.add([!self.member(state, class), !gives]);
                }
            }
        }
    }

    /// A member's successor is in the class that its own class goes to.
    fn add_transitions(&mut self, sat: &mut Sat, board: &Board) -> Option<()> {
        for (source, edge) in self.part.machine.edges() {
            if board.is_over() {
                return None;
            }
            for class in 0..self.classes {
                let (is_member, entry) =
                    (self.member(source, class), class * self.part.observations + edge.observation as usize);
                if is_member == !sat.truth {
                    continue;
                }
                if self.goes[entry].is_empty() {
                    self.add_entry(sat, entry);
                }
                for target in 0..self.classes {
                    sat.add([!is_member, !self.goes[entry][target], self.member(edge.target, target)]);
                }
            }
        }
        Some(())
    }

    /// An entry that no member needs may go anywhere, so every entry can be made to go somewhere.
    fn add_entry(&mut self, sat: &mut Sat, entry: usize) {
        let (class, observation) = (entry / self.part.observations, (entry % self.part.observations) as u32);
        let pin_successor =
            self.part.pins.get(class).and_then(|&pin| follow(&self.part.machine.transitions[pin], observation));
        let choice = |target| match pin_successor {
            Some(successor) if self.member(successor, target) == !sat.truth => !sat.truth,
            _ => sat.variable(),
        };
        self.goes[entry] = (0..self.classes).map(choice).collect();
        sat.add(self.goes[entry].iter().copied());
    }

    /// Implied by the rest, but only after search. Left out where they would swamp the formula.
    fn add_conflicts(&self, sat: &mut Sat) {
        let (machine, conflicts) = (&self.part.machine, &self.part.conflicts);
        let mut pairs = Vec::new();
        let most = 2 * self.classes * machine.transitions.items().len();
        for (state, outputs) in machine.outputs.iter() {
            let share_an_output = |other: &u32| outputs.iter().any(|&output| holds(&machine.outputs[*other], output));
            pairs.extend(
                ones(conflicts.row(state))
                    .take_while(|&other| other < state)
                    .filter(share_an_output)
                    .map(|other| (state, other)),
            );
            if pairs.len() > most {
                break;
            }
        }
        for (state, other) in pairs {
            (0..self.classes).for_each(|class| sat.add([!self.member(state, class), !self.member(other, class)]));
        }
    }

    /// Classes with no pin are interchangeable, so sort them by their first member in any fixed order
    /// of states, empty ones last. Overlapping classes may tie, so a tie is allowed.
    fn order_free_classes(&self, sat: &mut Sat) {
        let pins = self.part.pins.len();
        let mut order: Vec<u32> =
            (0..self.part.machine.len() as u32).filter(|state| !self.part.pins.contains(state)).collect();
        order.sort_by_cached_key(|&state| {
            (self.part.choices(state, self.classes), Reverse(count(self.part.conflicts.row(state))))
        });
        for class in pins + 1..self.classes {
            let mut previous_has_begun = !sat.truth;
            for &state in &order {
                let has_begun = sat.variable();
                sat.add([!has_begun, previous_has_begun, self.member(state, class - 1)]);
                sat.add([!self.member(state, class), has_begun]);
                previous_has_begun = has_begun;
            }
        }
    }

    /// The table of a model. It is a valid filter if the part is the whole.
    pub fn table(&self, model: &Model) -> Table {
        let first =
            |choices: &[Lit]| choices.iter().position(|&choice| model.holds(choice)).map_or(NONE, |class| class as u32);
        Table::dense(first(&self.member[..self.classes]), self.classes, self.part.observations, |entry| {
            first(&self.goes[entry])
        })
    }
}
