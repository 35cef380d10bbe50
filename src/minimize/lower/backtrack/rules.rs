//! What follows from a choice. Every valid filter obeys these rules:
//!
//! 1. A class that holds a state holds those that it dominates, none that conflicts with it, and none
//!    that accepts no output which its members share.
//! 2. If a class holds a state, the target of each of its entries holds that state's successor.
//! 3. So an entry cannot go to a class that one of its successors is barred from,
//! 4. and a class cannot hold a state whose successor is barred from every option of the entry.
//! 5. A need that has one option left takes it.
//!
//! Nearly every choice touches most observations. So rules 3 to 5 pass over all that they apply to, which is
//! quicker than keeping track of what has changed.

use super::classes::{BLOCK, cornered, each, has_at_most_one, lowest, only, strike_stranded};
use super::graph::Graph;
use super::partial::{Demand, Entry, Need, Partial};
use crate::filter::StateId;
use crate::minimize::cover::ClassId;
use crate::minimize::tuning::backtrack::{SWEEPS, WORK_PER_JOIN};

/// This need has run out of options.
pub(super) struct DeadEnd(pub Need);

pub(super) struct Rules<'a> {
    pub graph: Graph<'a>,
    pub now: Partial,
    /// The needs that rule 5 has met since the last choice.
    pub forced: Vec<Need>,
    pub work: usize,
    /// What is known, and has not yet been followed up: new members, and entries with at most one option.
    joins: Vec<(StateId, ClassId)>,
    cornered_entries: Vec<Entry>,
    /// How often rule 4 may still be applied, unless a need is met. Applying it to the end gains too little.
    sweeps_left: usize,
}

impl<'a> Rules<'a> {
    pub fn new(graph: Graph<'a>) -> Self {
        let (forced, joins, cornered_entries) = Default::default();
        Self { graph, now: Partial::default(), forced, work: 0, joins, cornered_entries, sweeps_left: 0 }
    }

    /// Goes to another place in the search, and returns what was known at this one.
    pub fn go_to(&mut self, partial: Partial) -> Partial {
        self.joins.clear();
        self.cornered_entries.clear();
        self.forced.clear();
        self.sweeps_left = SWEEPS;
        std::mem::replace(&mut self.now, partial)
    }

    /// Lets `class` meet `need`.
    pub fn take(&mut self, need: Need, class: ClassId) {
        self.now.put_to_use(class);
        self.sweeps_left = SWEEPS;
        match need {
            Need::Home(state) => self.joins.push((state, class)),
            Need::Target(entry) => {
                self.now.targets[entry.0 as usize] = only(class);
                self.now.successors(&self.graph, entry).for_each(|state| self.joins.push((state, class)));
            }
        }
    }

    /// Says that `class`, which is not empty, does not meet `need`.
    pub fn rule_out(&mut self, need: Need, class: ClassId) {
        match need {
            Need::Home(state) => self.now.options[state as usize] &= !only(class),
            Need::Target(entry) => {
                self.now.targets[entry.0 as usize] &= !only(class);
                self.cornered_entries.push(entry);
            }
        }
    }

    /// Draws some conclusions, the cheapest first. False if none is left to draw.
    pub fn step(&mut self) -> Result<bool, DeadEnd> {
        if let Some((state, class)) = self.joins.pop() {
            return self.join(state, class).map(|()| true);
        }
        if let Some(entry) = self.cornered_entries.pop() {
            return self.take_last_option(Need::Target(entry)).map(|()| true);
        }

        self.place_cornered_states()?;
        if self.joins.is_empty() {
            self.narrow_entries();
        }
        if !self.joins.is_empty() || !self.cornered_entries.is_empty() {
            return Ok(true);
        }

        if self.sweeps_left == 0 {
            return Ok(false);
        }
        self.sweeps_left -= 1;
        self.bar_stranded_sources();
        Ok(true)
    }

    /// A state that is held already adds nothing: what the rules say of the member that dominates it says more.
    fn join(&mut self, state: StateId, class: ClassId) -> Result<(), DeadEnd> {
        if self.now.held[state as usize] & only(class) != 0 {
            return Ok(());
        }
        if self.now.options[state as usize] & only(class) == 0 {
            return Err(DeadEnd(Need::Home(state)));
        }

        let Partial { held, options, members, dominated, rivals, .. } = &mut self.now;
        let conflicts = self.graph.instance.conflicts.row(state);
        self.work += WORK_PER_JOIN + 2 * conflicts.len();
        members.set(class.0, state, true);
        held[state as usize] |= only(class);
        add_to_row(dominated.row_mut(class.0), self.graph.dominated.row(state), |other| held[other] |= only(class));
        add_to_row(rivals.row_mut(class.0), conflicts, |other| options[other] &= !only(class));

        self.share_outputs(state, class)?;
        self.follow_forwards(state, class);
        Ok(())
    }

    /// Rule 1, for outputs. What the member alone rules out is among its conflicts.
    fn share_outputs(&mut self, member: StateId, class: ClassId) -> Result<(), DeadEnd> {
        let (before, own) = (self.now.output_sets[class], self.graph.output_sets[member as usize]);
        let shared = before.shared_with(own).ok_or(DeadEnd(Need::Home(member)))?;
        self.now.output_sets[class] = shared;
        if shared == before || (shared == own && self.graph.instance.has_conflicts) {
            return Ok(());
        }

        self.work += self.graph.states();
        for (options, &outputs) in self.now.options.iter_mut().zip(&self.graph.output_sets) {
            if shared.shared_with(outputs).is_none() {
                *options &= !only(class);
            }
        }
        Ok(())
    }

    /// Rules 2 and 3, for a new member.
    fn follow_forwards(&mut self, member: StateId, class: ClassId) {
        let edges = &self.graph.instance.machine.transitions[member];
        self.work += edges.len();
        for edge in edges {
            let (entry, successor) = (self.now.entry(class, edge.observation), edge.target);
            let targets = &mut self.now.targets[entry.0 as usize];
            if targets.is_power_of_two() {
                self.joins.push((successor, lowest(*targets)));
                continue;
            }

            *targets &= self.now.options[successor as usize];
            if has_at_most_one(*targets & self.now.live) {
                self.cornered_entries.push(entry);
            }
            let load = self.graph.loads[member as usize] + self.graph.loads[successor as usize];
            self.now.demands.push(Demand { entry, successor, load });
        }
    }

    /// Rule 3, for every member.
    fn narrow_entries(&mut self) {
        let Partial { demands, targets, options, live, .. } = &mut self.now;
        let (targets, options, live) = (&mut targets[..], &options[..], *live);
        self.work += demands.len();
        for demand in demands.iter() {
            let (targets, allowed) = (&mut targets[demand.entry.0 as usize], options[demand.successor as usize]);
            if *targets & !allowed != 0 {
                *targets &= allowed;
                if has_at_most_one(*targets & live) {
                    self.cornered_entries.push(demand.entry);
                }
            }
        }
    }

    /// Rule 4.
    fn bar_stranded_sources(&mut self) {
        let Partial { targets, options, width, .. } = &mut self.now;
        self.work += self.graph.by_observation.items().len() * *width / BLOCK + targets.len() / 4;
        for (targets, (_, transitions)) in targets.chunks(*width).zip(self.graph.by_observation.iter()) {
            strike_stranded(targets, transitions, options);
        }
    }

    /// Rule 5 for states. It also finds those that a class holds, and cannot.
    fn place_cornered_states(&mut self) -> Result<(), DeadEnd> {
        self.work += self.now.options.len() / 4;
        for block in 0..self.now.options.len() / BLOCK {
            let (options, held) = (self.now.options.as_chunks().0, self.now.held.as_chunks().0);
            for lane in each(cornered(&options[block], &held[block], self.now.live)) {
                let state = (BLOCK * block) as StateId + lane;
                if self.now.held[state as usize] != 0 {
                    return Err(DeadEnd(Need::Home(state)));
                }
                self.take_last_option(Need::Home(state))?;
            }
        }
        Ok(())
    }

    /// Rule 5. If the last option was the first empty class and that has been used since, there may be two again.
    fn take_last_option(&mut self, need: Need) -> Result<(), DeadEnd> {
        let options = self.now.live_options(need);
        if options == 0 {
            return Err(DeadEnd(need));
        }
        if options.is_power_of_two() {
            self.forced.push(need);
            self.take(need, lowest(options));
        }
        Ok(())
    }
}

/// Adds the bits of `more` to `row`, and gives `on_new` the index of each that is new.
fn add_to_row(row: &mut [u64], more: &[u64], mut on_new: impl FnMut(usize)) {
    for (index, (word, more)) in row.iter_mut().zip(more).enumerate() {
        each(more & !*word).for_each(|bit| on_new(64 * index + bit as usize));
        *word |= more;
    }
}
