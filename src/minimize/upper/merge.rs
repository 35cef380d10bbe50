//! Greedy merging: a first small filter, in time about states × classes.
//!
//! Each state in turn joins the settled class with which it shares the most transitions, and their
//! successors are folded together. A merge that leaves a class with no output is undone. The
//! partition is a valid filter after every merge, so this can stop at any time.

use crate::filter::{Machine, Transition};
use crate::minimize::board::Board;
use crate::minimize::cover::Table;
use crate::minimize::palette::Palette;

/// Merges that are tried in all. With many states, each tries only the newest classes.
const TRIALS: usize = 60_000_000;
const HASTY_ABOVE: usize = 15_000;
const HASTY_CANDIDATES: usize = 24;

enum Change {
    Joined { class: u32, into: u32, palette_before: Palette },
    Inserted { class: u32, index: usize },
}

struct Partition {
    parent: Vec<u32>,
    size: Vec<u32>,
    settled: Vec<bool>,
    palettes: Vec<Palette>,
    rows: Vec<Vec<Transition>>,
    trail: Vec<Change>,
    to_fold: Vec<(u32, u32)>,
    work: usize,
}

/// With very many states, shrinking and thorough merging could take all the time that there is.
/// This gets most of the gain first.
pub(crate) fn merge_hastily(machine: &Machine, board: &Board) {
    if machine.len() > HASTY_ABOVE && !board.is_over() {
        board.timed("merge", || board.offer(&pass(machine, HASTY_CANDIDATES, board)));
    }
}

pub(crate) fn merge_greedily(machine: &Machine, board: &Board) -> Table {
    pass(machine, (TRIALS / machine.len()).max(4 * HASTY_CANDIDATES), board)
}

fn pass(machine: &Machine, most_candidates: usize, board: &Board) -> Table {
    let mut partition = Partition {
        parent: (0..machine.len() as u32).collect(),
        size: vec![1; machine.len()],
        settled: vec![false; machine.len()],
        palettes: Palette::of_states(machine),
        rows: machine.transitions.iter().map(|(_, row)| row.to_vec()).collect(),
        trail: Vec::new(),
        to_fold: Vec::new(),
        work: 0,
    };
    let mut settled = Vec::new();
    for state in 0..machine.len() as u32 {
        let class = partition.find(state);
        if partition.settled[class as usize] {
            continue;
        }
        let candidates = &settled[settled.len().saturating_sub(most_candidates)..];
        let Some(best) = partition.best_host(class, candidates, board) else { break };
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
    Table { initial: partition.find(0), rows: (0..machine.len()).map(row).collect() }
}

impl Partition {
    fn find(&self, mut state: u32) -> u32 {
        while self.parent[state as usize] != state {
            state = self.parent[state as usize];
        }
        state
    }

    /// The candidate that `class` fits best, if any. `None` if the search ended first.
    fn best_host(&mut self, class: u32, candidates: &[u32], board: &Board) -> Option<Option<u32>> {
        let mut best = None;
        for &host in candidates {
            if self.work > 20_000 {
                self.work = 0;
                if board.is_over() {
                    return None;
                }
            }
            if let Some(evidence) = self.fold(host, class)
                && best.is_none_or(|(most, _)| evidence > most)
            {
                best = Some((evidence, host));
            }
            self.undo();
        }
        Some(best.map(|(_, host)| host))
    }

    /// Merges two classes and all that this entails. Returns how many transitions coincided.
    fn fold(&mut self, host: u32, guest: u32) -> Option<usize> {
        let mut evidence = 0;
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
            let palette = self.palettes[into].with(self.palettes[class]).filter(|_| !self.settled[class])?;
            let palette_before = std::mem::replace(&mut self.palettes[into], palette);
            self.trail.push(Change::Joined { class: class as u32, into: into as u32, palette_before });
            self.parent[class] = into as u32;
            self.size[into] += self.size[class];
            self.work += self.rows[class].len();
            for index in 0..self.rows[class].len() {
                let entry = self.rows[class][index];
                match self.rows[into].binary_search_by_key(&entry.observation, |other| other.observation) {
                    Ok(index) => {
                        evidence += 1;
                        let pair = (self.rows[into][index].target, entry.target);
                        self.to_fold.extend((pair.0 != pair.1).then_some(pair));
                    }
                    Err(index) => {
                        self.rows[into].insert(index, entry);
                        self.trail.push(Change::Inserted { class: into as u32, index });
                    }
                }
            }
        }
        Some(evidence)
    }

    fn undo(&mut self) {
        while let Some(change) = self.trail.pop() {
            match change {
                Change::Inserted { class, index } => drop(self.rows[class as usize].remove(index)),
                Change::Joined { class, into, palette_before } => {
                    self.parent[class as usize] = class;
                    self.size[into as usize] -= self.size[class as usize];
                    self.palettes[into as usize] = palette_before;
                }
            }
        }
    }
}
