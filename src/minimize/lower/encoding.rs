//! The polynomial encoding of "is there a cover by `k` classes?".
//!
//! A variable says that a state is in a class; one that a class goes to another on an observation;
//! one that a class gives an output. Nothing forbids a state two classes, and outputs are tested
//! against each member's whole set, so overlapping classes and sets of outputs are exact. Transitions
//! with one observation and one target share their clauses, through a variable for "any of their sources".

use std::cmp::Reverse;

use varisat::Lit;

use super::sat::{Model, Sat};
use crate::base::bits::count;
use crate::base::rows::{holds, into_set};
use crate::filter::{StateId, Transition};
use crate::minimize::bounds::Bounds;
use crate::minimize::cover::{ClassId, Table};
use crate::minimize::instance::Instance;
use crate::minimize::tuning::formula::{CONFLICTS_PER_CLAUSE, PAIRS_PER_CONFLICT};

pub(super) struct Encoding<'a> {
    instance: &'a Instance,
    pins: &'a [StateId],
    classes: usize,
    /// `member[state * classes + class]`
    member: Vec<Lit>,
    /// `goes[class * observations + observation][target]`; empty if no member could use the entry.
    goes: Vec<Vec<Lit>>,
}

/// That an entry's target has to hold `successor`, because a member of its class leads there.
struct Demand {
    successor: StateId,
    is_made: Lit,
}

/// About how many clauses the formula has at most.
pub(super) fn clauses_for(instance: &Instance, pins: &[StateId], classes: usize) -> usize {
    let outputs = into_set(instance.machine.outputs.items().to_vec()).len();
    let own = |(state, edges): (StateId, &[Transition])| {
        classes + instance.choices(state, pins, classes) * (edges.len() * classes + outputs + 4)
    };
    classes * instance.observations / 4 + instance.machine.transitions.iter().map(own).sum::<usize>()
}

impl<'a> Encoding<'a> {
    /// `None` if the search ended first.
    pub fn new(
        sat: &mut Sat,
        instance: &'a Instance,
        pins: &'a [StateId],
        classes: usize,
        symmetry: bool,
        bounds: &Bounds,
    ) -> Option<Self> {
        let mut encoding = Self {
            instance,
            pins,
            classes,
            member: Vec::new(),
            goes: vec![Vec::new(); classes * instance.observations],
        };
        encoding.add_members(sat);
        encoding.add_outputs(sat);
        encoding.add_transitions(sat, bounds)?;
        if symmetry {
            encoding.order_free_classes(sat);
        }
        Some(encoding)
    }

    fn member(&self, state: StateId, class: usize) -> Lit {
        self.member[state as usize * self.classes + class]
    }

    /// Every state is in some class. Class `i` holds pin `i`, and so nothing that conflicts with it.
    fn add_members(&mut self, sat: &mut Sat) {
        for state in 0..self.instance.machine.len() as u32 {
            for class in 0..self.classes {
                self.member.push(match self.pins.get(class) {
                    Some(&pin) if pin == state => sat.truth,
                    Some(&pin) if self.instance.conflicts.get(state, pin) => !sat.truth,
                    _ => sat.variable(),
                });
            }
            sat.add((0..self.classes).map(|class| self.member(state, class)));
        }
    }

    /// Each class gives some output, and each member accepts every output that it gives.
    fn add_outputs(&self, sat: &mut Sat) {
        let accepted = &self.instance.machine.outputs;
        let all = into_set(accepted.items().to_vec());
        for class in 0..self.classes {
            let choices = self.pins.get(class).map_or(&all[..], |&pin| &accepted[pin]);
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
    fn add_transitions(&mut self, sat: &mut Sat, bounds: &Bounds) -> Option<()> {
        let edges = self.instance.machine.edges().map(|(source, edge)| (edge, source));
        let edges = into_set(edges.collect());
        for edges in edges.chunk_by(|first, second| first.0.observation == second.0.observation) {
            for class in 0..self.classes {
                if bounds.is_over() {
                    return None;
                }
                let by_target = edges.chunk_by(|first, second| first.0 == second.0);
                let demands: Vec<_> = by_target.filter_map(|edges| self.demand(sat, class, edges)).collect();
                if !demands.is_empty() {
                    let entry = class * self.instance.observations + edges[0].0.observation as usize;
                    self.goes[entry] = self.add_entry(sat, &demands);
                    self.add_conflicts(sat, &demands);
                }
            }
        }
        Some(())
    }

    /// For `edges` that differ only in their source. `None` if `class` can hold none of those.
    fn demand(&self, sat: &mut Sat, class: usize, edges: &[(Transition, StateId)]) -> Option<Demand> {
        let sources = edges.iter().map(|&(_, source)| self.member(source, class));
        let sources: Vec<_> = sources.filter(|&is_member| is_member != !sat.truth).collect();
        let is_made = match sources[..] {
            [] => return None,
            [is_member] => is_member,
            _ if sources.contains(&sat.truth) => sat.truth,
            _ => {
                let is_made = sat.variable();
                sources.iter().for_each(|&is_member| sat.add([!is_member, is_made]));
                is_made
            }
        };
        Some(Demand { successor: edges[0].0.target, is_made })
    }

    /// Returns the literal for each target of an entry.
    ///
    /// A target is left out if it can hold no demanded state, or lacks one that is surely demanded. If a demand is
    /// made, the true target is none of those. If none is, the entry may go anywhere, and some target is left:
    /// each state can be in some class.
    fn add_entry(&self, sat: &mut Sat, demands: &[Demand]) -> Vec<Lit> {
        let never = !sat.truth;
        let choice = |target| {
            let fails = |demand: &Demand| self.member(demand.successor, target) == never;
            let is_useless =
                demands.iter().all(fails) || demands.iter().any(|each| each.is_made == !never && fails(each));
            if is_useless { never } else { sat.variable() }
        };
        let goes: Vec<_> = (0..self.classes).map(choice).collect();
        sat.add(goes.iter().copied());

        for &Demand { successor, is_made } in demands {
            for (target, &goes) in goes.iter().enumerate() {
                sat.add([!is_made, !goes, self.member(successor, target)]);
            }
            let hosts = (0..self.classes).filter(|&target| self.member(successor, target) != never);
            sat.add(hosts.map(|target| goes[target]).chain([!is_made]));
        }
        goes
    }

    /// No target holds two states that conflict. This is implied by the rest, but only after search.
    fn add_conflicts(&self, sat: &mut Sat, demands: &[Demand]) {
        let pairs =
            (0..demands.len()).flat_map(|index| demands[..index].iter().map(move |other| (&demands[index], other)));
        let most = CONFLICTS_PER_CLAUSE * self.classes * demands.len();
        let pairs = pairs.take(PAIRS_PER_CONFLICT * most);
        let conflicting =
            pairs.filter(|(first, second)| self.instance.conflicts.get(first.successor, second.successor));
        for (first, second) in conflicting.take(most) {
            sat.add([!first.is_made, !second.is_made]);
        }
    }

    /// Classes with no pin are interchangeable, so sort them by their first member in any fixed list
    /// of states, those with none last. Overlapping classes may tie, so a tie is allowed.
    fn order_free_classes(&self, sat: &mut Sat) {
        let mut order: Vec<_> =
            self.instance.maximal.iter().copied().filter(|state| !self.pins.contains(state)).collect();
        order.sort_by_cached_key(|&state| {
            (Reverse(count(self.instance.conflicts.row(state))), self.instance.choices(state, self.pins, self.classes))
        });
        for class in self.pins.len() + 1..self.classes {
            let mut previous_has_begun = !sat.truth;
            for &state in &order {
                let has_begun = sat.variable();
                sat.add([!has_begun, previous_has_begun, self.member(state, class - 1)]);
                sat.add([!self.member(state, class), has_begun]);
                previous_has_begun = has_begun;
            }
        }
    }

    /// The table of a model. It is a valid filter if the instance is the whole.
    pub fn table(&self, model: &Model) -> Table {
        let first = |choices: &[Lit]| Some(ClassId(choices.iter().position(|&choice| model.holds(choice))? as u32));
        let initial = first(&self.member[..self.classes]).unwrap_or_default();
        Table::dense(initial, self.classes, self.instance.observations, |entry| first(&self.goes[entry]))
    }
}
