//! Greedy merging: a first small filter, in time about states × classes.
//!
//! Each state in turn joins the settled class with which it shares the most transitions, and their
//! successors are folded together. A merge that leaves a class with no output is undone. The
//! partition is a valid filter after every merge, so this can stop at any time.

use std::sync::OnceLock;

use crate::base::bits::has;
use crate::filter::{Machine, Transition};
use crate::minimize::bounds::{Bounds, StopCheck};
use crate::minimize::cover::{ClassId, Table};
use crate::minimize::instance::Instance;
use crate::minimize::outputs::OutputSet;
use crate::minimize::tuning::merge::{
    ADDED_PENALTY, FEWEST_CANDIDATES, HASTY_ABOVE, HASTY_CANDIDATES, SHARED_SCORE, TRIALS,
};

enum Change {
    Joined { class: u32, into: u32, outputs_before: OutputSet },
    Inserted { class: u32, index: usize },
}

struct Partition {
    parent: Vec<u32>,
    size: Vec<u32>,
    settled: Vec<bool>,
    output_sets: Vec<OutputSet>,
    rows: Vec<Vec<Transition>>,
    trail: Vec<Change>,
    to_fold: Vec<(u32, u32)>,
    work: usize,
}

/// With very many states, shrinking and thorough merging could take all the time that there is.
/// This gets most of the gain first.
pub(crate) fn merge_hastily(machine: &Machine, bounds: &Bounds) {
    if machine.len() > HASTY_ABOVE && !bounds.is_over() {
        bounds.timed("merge", || bounds.offer(&pass(machine, &OnceLock::new(), HASTY_CANDIDATES, bounds)));
    }
}

/// Once another thread has made the `instance`, its conflicts rule out most merges with no trial.
pub(crate) fn merge_greedily(machine: &Machine, instance: &OnceLock<Instance>, bounds: &Bounds) -> Table {
    pass(machine, instance, (TRIALS / machine.len()).max(FEWEST_CANDIDATES), bounds)
}

fn pass(machine: &Machine, instance: &OnceLock<Instance>, most_candidates: usize, bounds: &Bounds) -> Table {
    let mut partition = Partition {
        parent: (0..machine.len() as u32).collect(),
        size: vec![1; machine.len()],
        settled: vec![false; machine.len()],
        output_sets: OutputSet::of_states(machine),
        rows: machine.transitions.iter().map(|(_, row)| row.to_vec()).collect(),
        trail: Vec::new(),
        to_fold: Vec::new(),
        work: 0,
    };
    let (mut settled, mut candidates, mut stop_check) = (Vec::new(), Vec::new(), StopCheck::new(bounds));
    for state in 0..machine.len() as u32 {
        let class = partition.find(state);
        if partition.settled[class as usize] {
            continue;
        }
        if stop_check.is_over_after(settled.len()) {
            break;
        }

        let conflicts = instance.get().filter(|instance| instance.is_whole).map(|whole| whole.conflicts.row(class));
        let may_fit = |&host: &u32| conflicts.is_none_or(|conflicts| !has(conflicts, host));
        candidates.clear();
        candidates.extend(settled.iter().rev().copied().filter(may_fit).take(most_candidates));
        candidates.reverse();
        let Some(best) = partition.best_host(class, &candidates, &mut stop_check) else { break };

        if let Some(host) = best {
            partition.fold(host, class);
            partition.trail.clear();
        } else {
            partition.settled[class as usize] = true;
            settled.push(class);
        }
    }
    let row = |class: usize| {
        let entries = if partition.parent[class] as usize == class { &partition.rows[class][..] } else { &[] };
        entries.iter().map(|entry| Transition { target: partition.find(entry.target), ..*entry })
    };
    Table { initial: ClassId(partition.find(0)), rows: (0..machine.len()).map(row).collect() }
}

impl Partition {
    fn find(&self, mut state: u32) -> u32 {
        while self.parent[state as usize] != state {
            state = self.parent[state as usize];
        }
        state
    }

    /// The candidate that `class` fits best, if any. `None` if the search ended first.
    fn best_host(&mut self, class: u32, candidates: &[u32], stop_check: &mut StopCheck) -> Option<Option<u32>> {
        let (mut best_score, mut best) = (None, None);
        for &host in candidates {
            if stop_check.is_over_after(std::mem::take(&mut self.work)) {
                return None;
            }
            let score = self.fold(host, class);
            self.undo();
            if score > best_score {
                (best_score, best) = (score, Some(host));
            }
        }
        Some(best)
    }

    /// Merges two classes and all that this entails. Returns its score, or `None` if a class has no output.
    fn fold(&mut self, host: u32, guest: u32) -> Option<i64> {
        let mut score = 0;
        self.to_fold.clear();
        self.to_fold.push((host, guest));
        let mut done = 0;
        while let Some(&(first, second)) = self.to_fold.get(done) {
            done += 1;
            self.work += 1;
            let (mut into, mut class) = (self.find(first) as usize, self.find(second) as usize);
            if into == class {
                continue;
            }
            if (self.settled[class], self.size[class]) > (self.settled[into], self.size[into]) {
                std::mem::swap(&mut into, &mut class);
            }
            // Two settled classes failed to merge before, and have only grown since.
            let output_set =
                self.output_sets[into].shared_with(self.output_sets[class]).filter(|_| !self.settled[class])?;
            let outputs_before = std::mem::replace(&mut self.output_sets[into], output_set);
            self.trail.push(Change::Joined { class: class as u32, into: into as u32, outputs_before });
            self.parent[class] = into as u32;
            self.size[into] += self.size[class];
            self.work += self.rows[class].len();
            for index in 0..self.rows[class].len() {
                let entry = self.rows[class][index];
                match self.rows[into].binary_search_by_key(&entry.observation, |other| other.observation) {
                    Ok(index) => {
                        score += SHARED_SCORE;
                        let pair = (self.rows[into][index].target, entry.target);
                        self.to_fold.extend((pair.0 != pair.1).then_some(pair));
                    }
                    Err(index) => {
                        score -= ADDED_PENALTY;
                        self.rows[into].insert(index, entry);
                        self.trail.push(Change::Inserted { class: into as u32, index });
                    }
                }
            }
        }
        Some(score)
    }

    fn undo(&mut self) {
        while let Some(change) = self.trail.pop() {
            match change {
                Change::Inserted { class, index } => drop(self.rows[class as usize].remove(index)),
                Change::Joined { class, into, outputs_before } => {
                    self.parent[class as usize] = class;
                    self.size[into as usize] -= self.size[class as usize];
                    self.output_sets[into as usize] = outputs_before;
                }
            }
        }
    }
}
