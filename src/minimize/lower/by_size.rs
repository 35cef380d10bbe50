//! Raises the lower bound one class at a time, until a filter of that size turns up.
//!
//! Backtracking is several times faster than the solver where classes are few, but learns nothing from a dead end,
//! so it can take for ever where the solver does not. It gets a head start, and then works in the solver's pauses.

use super::backtrack::{Backtrack, Progress};
use super::encoding::{Encoding, clauses_for};
use super::sat::{Answer, Sat};
use super::turn::Turn;
use crate::filter::StateId;
use crate::minimize::instance::Instance;
use crate::minimize::options::Techniques;
use crate::minimize::tuning::backtrack::{
    FEW_CLASSES, HEAD_START, SHARE_IF_FEW, SHARE_IF_IN_REACH, SHARES_BEFORE_A_FORMULA, SLICES_PER_PAUSE,
};
use crate::minimize::tuning::formula::{BYTES_PER_CLAUSE, FIRST_CLAUSES, GROWTH, MOST_CLAUSES};

/// How an attempt at one number of classes ended.
#[derive(PartialEq)]
enum Attempt {
    /// The answer is known, or no longer needed.
    Done,
    Undecided,
}

pub(super) struct BySize<'a, 'b> {
    instance: &'a Instance,
    pins: &'a [StateId],
    techniques: Techniques,
    memory: usize,
    /// How many clauses the next formula may have.
    clauses: usize,
    backtrack: Option<&'a mut Backtrack<'b>>,
    slices: usize,
}

impl<'a, 'b> BySize<'a, 'b> {
    pub fn new(
        instance: &'a Instance,
        pins: &'a [StateId],
        techniques: Techniques,
        memory: usize,
        backtrack: Option<&'a mut Backtrack<'b>>,
    ) -> Self {
        Self { instance, pins, techniques, memory, clauses: FIRST_CLAUSES, backtrack, slices: 0 }
    }

    /// Runs until the turn is over, or the next number of classes is too large to decide.
    pub fn search(&mut self, turn: &Turn) {
        while !turn.is_over() && self.decide(turn.bounds.lower(), turn) == Attempt::Done {}
    }

    fn decide(&mut self, classes: usize, turn: &Turn) -> Attempt {
        let is_done = || turn.is_over() || turn.bounds.lower() != classes;
        let mut pause = turn.pauser();
        if let Some(backtrack) = &mut self.backtrack {
            backtrack.begin(self.pins, classes);
        }
        self.backtrack(HEAD_START, classes, turn, &mut pause);
        for _ in 0..SHARES_BEFORE_A_FORMULA {
            self.backtrack(self.share_of_backtracking(classes), classes, turn, &mut pause);
        }
        if is_done() || (self.techniques.sat && self.solve_growing_parts(classes, turn) == Attempt::Done) {
            return Attempt::Done;
        }

        self.backtrack(usize::MAX, classes, turn, &mut pause);
        if is_done() { Attempt::Done } else { Attempt::Undecided }
    }

    /// The slices that it gets in each pause of the solver.
    fn share_of_backtracking(&self, classes: usize) -> usize {
        if self.backtrack.as_ref().is_some_and(|backtrack| backtrack.is_in_reach()) {
            SHARE_IF_IN_REACH
        } else if classes <= FEW_CLASSES {
            SHARE_IF_FEW
        } else {
            0
        }
    }

    /// Stops early if the answer for this many `classes` is no longer needed, or backtracking cannot give it.
    fn backtrack(&mut self, slices: usize, classes: usize, turn: &Turn, pause: &mut impl FnMut() -> bool) {
        let Some(backtrack) = &mut self.backtrack else { return };
        let slice = |_| {
            if turn.is_over() || turn.bounds.lower() != classes {
                return false;
            }
            match backtrack.slice(turn.bounds) {
                Progress::Searched => {}
                Progress::Idle => std::thread::yield_now(),
                Progress::Unable => return false,
            }
            self.slices += 1;
            !self.slices.is_multiple_of(SLICES_PER_PAUSE) || pause()
        };
        turn.timed("backtrack", || (0..slices).all(slice));
    }

    /// Asks the solver about ever more of the states around the pins, until a part has no cover or is the whole.
    fn solve_growing_parts(&mut self, classes: usize, turn: &Turn) -> Attempt {
        let most_clauses = MOST_CLAUSES.min(self.memory / BYTES_PER_CLAUSE);
        let order = self.instance.around(self.pins);
        let sizes = clauses_for(self.instance, self.pins, &order, classes);

        let mut states_tried = self.pins.len().min(order.len() - 1);
        while !turn.is_over() {
            let states = sizes.partition_point(|&size| size <= self.clauses.min(most_clauses));
            if states > states_tried {
                states_tried = states;
                if self.solve_part(&order[..states], classes, turn) == Attempt::Done {
                    break;
                }
            }
            if self.clauses >= most_clauses {
                return Attempt::Undecided;
            }
            self.clauses *= GROWTH;
        }
        Attempt::Done
    }

    /// `states` open with the pins.
    fn solve_part(&mut self, states: &[StateId], classes: usize, turn: &Turn) -> Attempt {
        if states.len() == self.instance.machine.len() {
            return self.solve(self.instance, self.pins, classes, turn);
        }
        let pins: Vec<_> = (0..self.pins.len() as StateId).collect();
        self.solve(&self.instance.part(states), &pins, classes, turn)
    }

    fn solve(&mut self, part: &Instance, pins: &[StateId], classes: usize, turn: &Turn) -> Attempt {
        let (bounds, symmetry, mut pause) = (turn.bounds, self.techniques.symmetry, turn.pauser());
        let mut sat = Sat::new(move || {
            self.backtrack(self.share_of_backtracking(classes), classes, turn, &mut pause);
            bounds.lower() == classes && pause()
        });

        let encode = || Encoding::new(&mut sat, part, pins, classes, symmetry, bounds);
        let Some(encoding) = turn.timed("formula", encode) else { return Attempt::Done };
        match turn.timed("sat", || sat.solve()) {
            Answer::Refuted => bounds.prove(classes + 1),
            Answer::Satisfiable(model) if part.is_whole => bounds.offer(&encoding.table(&model)),
            Answer::Satisfiable(_) => return Attempt::Undecided,
            Answer::Stopped => {}
        }
        Attempt::Done
    }
}
