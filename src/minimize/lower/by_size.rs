//! Raises the lower bound one class at a time, until a filter of that size turns up.
//!
//! Backtracking is several times faster than the solver on most inputs, but learns nothing from a dead end. That
//! costs most where few transitions share an entry. So it gets a head start, and then works in the solver's pauses.

use super::backtrack::{Backtrack, Progress};
use super::clique::Pins;
use super::encoding::{Encoding, clauses_for};
use super::sat::{Answer, Sat};
use super::turn::Turn;
use crate::minimize::instance::Instance;
use crate::minimize::options::Techniques;
use crate::minimize::tuning::backtrack::{
    HEAD_START, SHARE_IF_DENSE, SHARE_IF_SPARSE, SLICE, SLICES_PER_PAUSE, SPARSE_UP_TO,
};
use crate::minimize::tuning::clique::PARTS_OF_A_TREE;
use crate::minimize::tuning::formula::{BYTES_PER_CLAUSE, MOST_CLAUSES};

pub(super) struct BySize<'a, 'b> {
    pub instance: &'a Instance,
    pub pins: &'a mut Pins<'b>,
    pub backtrack: Option<&'a mut Backtrack<'b>>,
    pub techniques: Techniques,
    pub memory: usize,
}

impl BySize<'_, '_> {
    /// Runs until the turn is over, or the next number of classes is too large to decide.
    pub fn search(&mut self, turn: &Turn) {
        while !turn.is_over() {
            let classes = turn.bounds.lower();
            let is_done = || turn.is_over() || turn.bounds.lower() != classes;

            let share = self.share_of_backtracking(classes);
            let mut slices = self.backtrack(HEAD_START * share, classes, turn);
            // With a filter twice the bound, as on a campus, the formula is large and settles nothing.
            let is_left_to_the_tree = slices == HEAD_START * SHARE_IF_DENSE && turn.bounds.upper() >= 2 * classes;
            if self.techniques.sat && !is_done() && !is_left_to_the_tree {
                self.solve(classes, turn);
            }
            slices += self.backtrack(usize::MAX, classes, turn);
            if !is_done() {
                return;
            }

            if !turn.is_over() {
                self.pins.improve(slices * SLICE / PARTS_OF_A_TREE, turn.bounds);
            }
        }
    }

    /// The slices that it gets in each pause of the solver.
    fn share_of_backtracking(&self, classes: usize) -> usize {
        let (transitions, observations) = (self.instance.machine.transitions.items().len(), self.instance.observations);
        let is_sparse = observations > classes + classes / 2 && transitions <= SPARSE_UP_TO * classes * observations;
        if is_sparse { SHARE_IF_SPARSE } else { SHARE_IF_DENSE }
    }

    /// Stops early if the answer for this many `classes` is no longer needed, or it cannot give it. Returns the slices done.
    fn backtrack(&mut self, most_slices: usize, classes: usize, turn: &Turn) -> usize {
        let Some(backtrack) = &mut self.backtrack else { return 0 };
        let mut slices = 0;
        turn.timed("backtrack", || {
            while slices < most_slices && !turn.is_over() && turn.bounds.lower() == classes {
                backtrack.begin(&self.pins.states, classes);
                match backtrack.slice(turn.bounds) {
                    Progress::Searched => slices += 1,
                    Progress::Idle => {
                        std::thread::yield_now();
                        continue;
                    }
                    Progress::Unable => return,
                }
                if slices.is_multiple_of(SLICES_PER_PAUSE) {
                    turn.pause();
                }
            }
        });
        slices
    }

    fn solve(&mut self, classes: usize, turn: &Turn) {
        let (instance, pins, bounds) = (self.instance, self.pins.states.clone(), turn.bounds);
        if clauses_for(instance, &pins, classes) > MOST_CLAUSES.min(self.memory / BYTES_PER_CLAUSE) {
            return;
        }

        let (symmetry, share) = (self.techniques.symmetry, self.share_of_backtracking(classes));
        let mut sat = Sat::new(|| {
            self.backtrack(share, classes, turn);
            turn.pause() && bounds.lower() == classes
        });
        let encode = || Encoding::new(&mut sat, instance, &pins, classes, symmetry, bounds);
        let Some(encoding) = turn.timed("formula", encode) else { return };
        match turn.timed("sat", || sat.solve()) {
            Answer::Refuted => bounds.prove(classes + 1),
            Answer::Satisfiable(model) if instance.is_whole => bounds.offer(&encoding.table(&model)),
            Answer::Satisfiable(_) | Answer::Stopped => {}
        }
    }
}
