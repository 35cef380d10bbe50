//! What follows from a choice. Every valid filter obeys these rules:
//!
//! 1. A class that holds a state holds those that it dominates, none that conflicts with it, and none
//!    that accepts no output which its members share.
//! 2. If a class holds a state, the target of each of its entries holds that state's successor.
//! 3. So an entry cannot go to a class that one of its successors is barred from,
//! 4. and a class cannot hold a state whose successor is barred from every option of the entry.
//! 5. A need that has one option left takes it.

use super::graph::Graph;
use super::partial::{Classes, Entry, Need, Partial, StateFacts, each, lowest, only};
use crate::base::bits::{count, ones};
use crate::filter::StateId;
use crate::minimize::cover::ClassId;
use crate::minimize::tuning::backtrack::ENTRY_LOAD;

/// This need has run out of options.
pub(super) struct DeadEnd(pub Need);

type Outcome = Result<(), DeadEnd>;

/// What is known, and has not yet been followed up. The first lists are the cheapest to end a branch with.
#[derive(Default)]
struct Agenda {
    joins: Vec<(StateId, ClassId)>,
    last_options: Vec<Need>,
    bars: Vec<(StateId, ClassId)>,
    narrowed: Vec<Entry>,
}

pub(super) struct Rules<'a> {
    pub graph: Graph<'a>,
    pub now: Partial,
    /// The needs that rule 5 has met since the last choice.
    pub forced: Vec<Need>,
    pub work: usize,
    /// For each state, how much it can contradict.
    pub loads: Vec<f32>,
    agenda: Agenda,
    is_narrowed: Vec<bool>,
}

impl<'a> Rules<'a> {
    pub fn new(graph: Graph<'a>) -> Self {
        let load = |state| 1.0 + count(graph.instance.conflicts.row(state)) as f32;
        let loads = (0..graph.states() as StateId).map(load).collect();
        Self {
            graph,
            now: Partial::default(),
            forced: Vec::new(),
            work: 0,
            loads,
            agenda: Agenda::default(),
            is_narrowed: Vec::new(),
        }
    }

    /// Goes to another place in the search, and returns what was known at this one.
    pub fn go_to(&mut self, partial: Partial) -> Partial {
        let Agenda { joins, last_options, bars, narrowed } = &mut self.agenda;
        joins.clear();
        last_options.clear();
        bars.clear();
        narrowed.drain(..).for_each(|entry| self.is_narrowed[self.now.index(entry)] = false);
        self.is_narrowed.resize(partial.entries.len(), false);
        self.forced.clear();
        std::mem::replace(&mut self.now, partial)
    }

    /// Lets `class` meet `need`.
    pub fn take(&mut self, need: Need, class: ClassId) {
        self.now.put_to_use(class);
        match need {
            Need::Home(state) => self.agenda.joins.push((state, class)),
            Need::Target(entry) => self.set_target(entry, class),
        }
    }

    /// Says that `class`, which is not empty, does not meet `need`.
    pub fn rule_out(&mut self, need: Need, class: ClassId) -> Outcome {
        match need {
            Need::Home(state) => self.bar(state, class),
            Need::Target(entry) => self.narrow(entry, !only(class)),
        }
    }

    /// Follows up one fact. False if none is left.
    pub fn step(&mut self) -> Result<bool, DeadEnd> {
        if let Some((state, class)) = self.agenda.joins.pop() {
            self.join(state, class)?;
        } else if let Some(need) = self.agenda.last_options.pop() {
            self.take_last_option(need);
        } else if let Some((state, class)) = self.agenda.bars.pop() {
            self.follow_bar_backwards(state, class)?;
        } else if let Some(entry) = self.agenda.narrowed.pop() {
            self.is_narrowed[self.now.index(entry)] = false;
            self.bar_stranded_sources(entry)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn set_target(&mut self, entry: Entry, target: ClassId) {
        let (index, there) = (self.now.index(entry), self.now.index(Entry { class: target, ..entry }));
        self.now.entries[index].has_target = true;
        self.now.pointing_here[there] |= only(entry.class);
        self.agenda.joins.extend(self.now.successors(&self.graph, entry).map(|state| (state, target)));
        if std::mem::replace(&mut self.now.entries[index].options, only(target)) != only(target) {
            self.note_narrowed(entry);
        }
    }

    /// A state that is held already adds nothing: what the rules say of the member that dominates it says more.
    fn join(&mut self, state: StateId, class: ClassId) -> Outcome {
        self.work += 1;
        if self.now.states[state as usize].held & only(class) != 0 {
            return Ok(());
        }

        for held in ones(self.graph.dominated_by(state)) {
            self.work += 1;
            let facts = &mut self.now.states[held as usize];
            if facts.options & only(class) == 0 {
                return Err(DeadEnd(Need::Home(held)));
            }
            facts.held |= only(class);
        }
        self.now.states[state as usize].joined |= only(class);
        self.now.members.set(class.0, state, true);

        self.share_outputs(state, class)?;
        self.bar_conflicts(state, class)?;
        self.follow_join_forwards(state, class)
    }

    /// Rule 1, for outputs.
    fn share_outputs(&mut self, member: StateId, class: ClassId) -> Outcome {
        let before = self.now.output_sets[class];
        let shared = before.shared_with(self.graph.output_sets[member as usize]).ok_or(DeadEnd(Need::Home(member)))?;
        if shared == before {
            return Ok(());
        }

        self.now.output_sets[class] = shared;
        self.work += self.graph.states();
        for state in 0..self.graph.states() as StateId {
            if shared.shared_with(self.graph.output_sets[state as usize]).is_none() {
                self.bar(state, class)?;
            }
        }
        Ok(())
    }

    /// Rule 1, for conflicts.
    fn bar_conflicts(&mut self, member: StateId, class: ClassId) -> Outcome {
        let conflicts = self.graph.instance.conflicts.row(member);
        self.work += conflicts.len();
        for (word, conflicts) in conflicts.iter().enumerate() {
            for bit in each(conflicts & self.now.candidates.row(class.0)[word]) {
                self.bar(64 * word as u32 + bit, class)?;
            }
        }
        Ok(())
    }

    /// Rules 2 and 3, for a new member.
    fn follow_join_forwards(&mut self, member: StateId, class: ClassId) -> Outcome {
        for edge in &self.graph.instance.machine.transitions[member] {
            self.work += 1;
            let entry = Entry { class, observation: edge.observation };
            let index = self.now.index(entry);
            let facts = &mut self.now.entries[index];
            facts.load += ENTRY_LOAD * self.loads[member as usize];
            if facts.has_target {
                self.agenda.joins.push((edge.target, lowest(facts.options)));
            } else {
                self.narrow(entry, self.now.states[edge.target as usize].options)?;
            }
        }
        Ok(())
    }

    /// Says that `class` does not hold `state`.
    fn bar(&mut self, state: StateId, class: ClassId) -> Outcome {
        self.work += 1;
        let facts = &mut self.now.states[state as usize];
        if facts.options & only(class) == 0 {
            return Ok(());
        }
        facts.options &= !only(class);
        let StateFacts { options, held, .. } = *facts;
        if held & !options != 0 {
            return Err(DeadEnd(Need::Home(state)));
        }

        self.now.candidates.set(class.0, state, false);
        self.agenda.bars.push((state, class));
        if held == 0 { self.count_options(Need::Home(state), options) } else { Ok(()) }
    }

    /// Rules 3 and 4, for a `state` that was barred from `class`. The latter only for entries that have their target.
    fn follow_bar_backwards(&mut self, state: StateId, class: ClassId) -> Outcome {
        for index in self.graph.incoming.span(state) {
            self.work += 1;
            let (observation, source) = self.graph.incoming.items()[index];
            let StateFacts { options, joined, .. } = self.now.states[source as usize];
            for other in
                each(options & self.now.pointing_here[self.now.index(Entry { class, observation })]).map(ClassId)
            {
                self.bar(source, other)?;
            }
            for other in each(joined).map(ClassId) {
                self.narrow(Entry { class: other, observation }, !only(class))?;
            }
        }
        Ok(())
    }

    /// Keeps only those options of `entry` that are `allowed`.
    fn narrow(&mut self, entry: Entry, allowed: Classes) -> Outcome {
        self.work += 1;
        let index = self.now.index(entry);
        let options = &mut self.now.entries[index].options;
        if *options & !allowed == 0 {
            return Ok(());
        }
        *options &= allowed;
        let options = *options;
        self.note_narrowed(entry);
        self.count_options(Need::Target(entry), options)
    }

    fn note_narrowed(&mut self, entry: Entry) {
        if !std::mem::replace(&mut self.is_narrowed[self.now.index(entry)], true) {
            self.agenda.narrowed.push(entry);
        }
    }

    /// Rule 4, for an entry that has lost options. Checking it for each bar too would cost more than it saves.
    fn bar_stranded_sources(&mut self, entry: Entry) -> Outcome {
        let targets = self.now.entries[self.now.index(entry)].options;
        for word in 0..self.graph.sources.row(entry.observation).len() {
            let sources =
                self.graph.sources.row(entry.observation)[word] & self.now.candidates.row(entry.class.0)[word];
            let successors = &self.graph.successors(entry.observation)[64 * word..];
            let mut stranded = 0;
            for bit in each(sources) {
                self.work += 1;
                stranded |= u64::from(self.now.states[successors[bit as usize] as usize].options & targets == 0) << bit;
            }
            for bit in each(stranded) {
                self.bar(64 * word as u32 + bit, entry.class)?;
            }
        }
        Ok(())
    }

    fn count_options(&mut self, need: Need, options: Classes) -> Outcome {
        let live = options & self.now.live;
        if live == 0 {
            return Err(DeadEnd(need));
        }
        if live & (live - 1) == 0 {
            self.agenda.last_options.push(need);
        }
        Ok(())
    }

    /// Rule 5. If the last option was the first empty class and that has been used since, there may be two again.
    fn take_last_option(&mut self, need: Need) {
        let options = self.now.live_options(need);
        if !self.now.is_met(need) && options.is_power_of_two() {
            self.forced.push(need);
            self.take(need, lowest(options));
        }
    }
}
