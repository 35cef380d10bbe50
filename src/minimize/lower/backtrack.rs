//! An exact search that fills in the table entry by entry, for few classes and few observations.
//!
//! It keeps the pairs of a state and a class that the table so far reaches. A pair whose entry is
//! still open leaves its successor waiting there; choosing the entry's target lets those states in.
//! A state may reach any number of classes, and each class keeps the outputs that all members accept,
//! so the search is exact for covers and sets of outputs. It tries every target that conflicts
//! allow, but of the classes that nothing has reached yet only the first: they are interchangeable.

use crate::base::bits::{BitMatrix, count, has};
use crate::filter::{NONE, StateId};
use crate::minimize::board::Board;
use crate::minimize::cover::Table;
use crate::minimize::instance::Instance;
use crate::minimize::outputs::{OutputSet, is_exact};
use crate::minimize::tuning::backtrack::WORK_PER_CHOICE;

/// The most classes that a mask of targets can hold.
const MOST_CLASSES: usize = 64;

/// All that a choice changes, but for its own target.
#[derive(Clone)]
struct Snapshot {
    members: BitMatrix,
    /// For each class, the states that conflict with a member.
    barred: BitMatrix,
    output_sets: Vec<OutputSet>,
    waiting_counts: Vec<u32>,
    /// For each entry, how much is known about the states that wait at it.
    evidence: Vec<u32>,
    reached_classes: usize,
}

impl Snapshot {
    fn copy_from(&mut self, other: &Self) {
        self.members.copy_from(&other.members);
        self.barred.copy_from(&other.barred);
        self.output_sets.copy_from_slice(&other.output_sets);
        self.waiting_counts.copy_from_slice(&other.waiting_counts);
        self.evidence.copy_from_slice(&other.evidence);
        self.reached_classes = other.reached_classes;
    }
}

struct Choice {
    entry: usize,
    untried: u64,
    width: u32,
}

pub(super) struct Backtrack<'a> {
    instance: &'a Instance,
    classes: usize,
    output_sets: Vec<OutputSet>,
    /// For each state, how much it can contradict.
    weights: Vec<u32>,
    /// By class and observation. One more entry, the last, chooses the initial class.
    targets: Vec<u32>,
    waiting: Vec<Vec<StateId>>,
    now: Snapshot,
    /// The state before each of `choices`. Kept when they are undone, to be written over.
    before: Vec<Snapshot>,
    choices: Vec<Choice>,
    arrivals: Vec<(StateId, u32)>,
    work: usize,
}

impl<'a> Backtrack<'a> {
    pub fn can_search(instance: &Instance, classes: usize, memory: usize) -> bool {
        let entries = classes * instance.observations + 1;
        let snapshot = classes * (instance.machine.len() / 4 + 32) + 8 * entries;
        instance.is_whole
            && classes <= MOST_CLASSES
            && entries.saturating_mul(snapshot) <= memory
            && is_exact(&instance.machine)
    }

    /// How much of the tree lies behind, if all branches were the same size.
    pub fn fraction_done(&self) -> f64 {
        let done = |choice: &Choice| f64::from(choice.width.saturating_sub(choice.untried.count_ones() + 1));
        self.choices.iter().rfold(0.0, |below, choice| (done(choice) + below) / f64::from(choice.width.max(1)))
    }

    pub fn new(instance: &'a Instance, pins: &[StateId], classes: usize) -> Self {
        let (states, entries) = (instance.machine.len(), classes * instance.observations + 1);
        let weight = |state| 1 + count(instance.conflicts.row(state)) as u32;
        let mut search = Self {
            instance,
            classes,
            output_sets: OutputSet::of_states(&instance.machine),
            weights: (0..states as u32).map(weight).collect(),
            targets: vec![NONE; entries],
            waiting: vec![Vec::new(); entries],
            now: Snapshot {
                members: BitMatrix::new(classes, states),
                barred: BitMatrix::new(classes, states),
                output_sets: vec![OutputSet::ANY; classes],
                waiting_counts: vec![0; entries],
                evidence: vec![0; entries],
                reached_classes: pins.len(),
            },
            before: Vec::new(),
            choices: Vec::new(),
            arrivals: pins.iter().copied().zip(0..).collect(),
            work: 0,
        };
        // With no entry chosen, each pin only enters its own empty class.
        search.admit();
        search.wait(entries - 1, 0);
        search.branch();
        search
    }

    /// Searches for about `work` steps. Tells the board, and returns true, once it has the answer.
    pub fn advance(&mut self, work: usize, board: &Board) -> bool {
        self.work = 0;
        while self.work < work {
            let depth = self.choices.len().saturating_sub(1);
            let Some(choice) = self.choices.last_mut() else {
                board.prove(self.classes + 1);
                return true;
            };
            let entry = choice.entry;
            if choice.untried == 0 {
                self.targets[entry] = NONE;
                self.choices.pop();
                continue;
            }
            let target = choice.untried.trailing_zeros();
            choice.untried &= choice.untried - 1;
            self.now.copy_from(&self.before[depth]);
            self.work += WORK_PER_CHOICE;
            self.targets[entry] = target;
            self.now.reached_classes = self.now.reached_classes.max(target as usize + 1);
            self.arrivals.clear();
            let waiting = &self.waiting[entry][..self.now.waiting_counts[entry] as usize];
            self.arrivals.extend(waiting.iter().map(|&state| (state, target)));
            if !self.admit() {
                continue;
            }

            let is_whole = !self.branch();
            if is_whole {
                let initial = self.targets[self.targets.len() - 1];
                board.offer(&Table::dense(initial, self.classes, self.instance.observations, |entry| {
                    self.targets[entry]
                }));
                return true;
            }
        }
        false
    }

    fn wait(&mut self, entry: usize, state: StateId) {
        self.waiting[entry].truncate(self.now.waiting_counts[entry] as usize);
        self.waiting[entry].push(state);
        self.now.waiting_counts[entry] += 1;
        self.now.evidence[entry] += self.weights[state as usize];
    }

    /// Lets `arrivals` into their classes, and their successors after them. False at a contradiction.
    fn admit(&mut self) -> bool {
        let instance = self.instance;
        let mut done = 0;
        while let Some(&(state, class)) = self.arrivals.get(done) {
            done += 1;
            self.work += 1;
            if self.now.members.get(class, state) {
                continue;
            }
            let output_set = &mut self.now.output_sets[class as usize];
            match output_set.shared_with(self.output_sets[state as usize]) {
                Some(narrowed) if !self.now.barred.get(class, state) => *output_set = narrowed,
                _ => return false,
            }
            self.now.members.set(class, state, true);
            self.now.barred.or_row(class, instance.conflicts.row(state));
            for edge in &instance.machine.transitions[state] {
                let entry = class as usize * instance.observations + edge.observation as usize;
                match self.targets[entry] {
                    NONE => self.wait(entry, edge.target),
                    target if self.now.barred.get(target, edge.target) => return false,
                    target => self.arrivals.push((edge.target, target)),
                }
            }
        }
        true
    }

    /// Opens a choice at the entry that is most likely to fail. False if nothing waits: the table is whole.
    fn branch(&mut self) -> bool {
        let candidates = (self.now.reached_classes + 1).min(self.classes) as u32;
        let mut best: Option<((bool, f64), Choice)> = None;
        for (entry, &count) in self.now.waiting_counts.iter().enumerate() {
            if count == 0 || self.targets[entry] != NONE {
                continue;
            }
            let waiting = &self.waiting[entry][..count as usize];
            let fits = |class: &u32| {
                let barred = self.now.barred.row(*class);
                !waiting.iter().any(|&state| has(barred, state))
            };
            let untried = (0..candidates).filter(fits).fold(0u64, |mask, class| mask | 1 << class);
            self.work += candidates as usize;
            // Forced entries go first, and of those a dead end, whose quotient is infinite.
            let targets = untried.count_ones();
            let urgency = (targets <= 1, f64::from(self.now.evidence[entry]) / f64::from(targets));
            if best.as_ref().is_none_or(|(most, _)| urgency > *most) {
                best = Some((urgency, Choice { entry, untried, width: untried.count_ones() }));
            }
            if untried == 0 {
                return true;
            }
        }
        let Some((_, choice)) = best else { return false };
        match self.before.get_mut(self.choices.len()) {
            Some(snapshot) => snapshot.copy_from(&self.now),
            None => self.before.push(self.now.clone()),
        }
        self.choices.push(choice);
        true
    }
}
