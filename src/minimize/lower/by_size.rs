//! Raises the lower bound one class at a time, until a filter of that size turns up.

use super::backtrack::Backtrack;
use super::encoding::{Encoding, clauses_for};
use super::sat::{Answer, Sat};
use super::turn::Turn;
use crate::filter::StateId;
use crate::minimize::board::Board;
use crate::minimize::instance::Instance;
use crate::minimize::options::Techniques;
use crate::minimize::tuning::backtrack::{EXTENSION, SLICE, WORK_PER_CLAUSE};
use crate::minimize::tuning::formula::{BYTES_PER_CLAUSE, FIRST_CLAUSES, GROWTH, MOST_CLAUSES};

/// How an attempt at one number of classes ended.
#[derive(PartialEq)]
enum Attempt {
    /// The board has the answer, or no longer needs it.
    Done,
    Undecided,
}

pub(super) struct BySize<'a> {
    instance: &'a Instance,
    pins: &'a [StateId],
    techniques: Techniques,
    memory: usize,
    /// How many clauses the next formula may have.
    clauses: usize,
}

impl<'a> BySize<'a> {
    pub fn new(instance: &'a Instance, pins: &'a [StateId], techniques: Techniques, memory: usize) -> Self {
        Self { instance, pins, techniques, memory, clauses: FIRST_CLAUSES }
    }

    /// Runs until the turn is over, or the next number of classes is too large to decide.
    pub fn search(&mut self, turn: &Turn) {
        while !turn.is_over() {
            let classes = turn.board.lower();
            let mut attempt = Attempt::Undecided;
            if self.techniques.backtrack && Backtrack::can_search(self.instance, classes, self.memory) {
                attempt = turn.timed("backtrack", || self.backtrack(classes, turn.board));
            }
            if attempt == Attempt::Undecided && self.techniques.sat {
                attempt = self.solve_growing_parts(classes, turn);
            }
            if attempt == Attempt::Undecided {
                return;
            }
        }
    }

    /// Backtracking wins by far where conflicts are dense, and is hopeless where they are not. It gets
    /// about the time that writing the formula would take, and more while it is on course to finish.
    fn backtrack(&self, classes: usize, board: &Board) -> Attempt {
        let allowance = WORK_PER_CLAUSE * self.instance.machine.transitions.items().len() * classes * classes;
        let mut search = Backtrack::new(self.instance, self.pins, classes);
        let mut work = 0;
        while !board.is_over() {
            if search.advance(SLICE, board) {
                break;
            }

            work += SLICE;
            let is_overdue = work as f64 > allowance as f64 * (1.0 + EXTENSION * search.fraction_done());
            if is_overdue && self.techniques.sat {
                return Attempt::Undecided;
            }
        }
        Attempt::Done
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
    fn solve_part(&self, states: &[StateId], classes: usize, turn: &Turn) -> Attempt {
        if states.len() == self.instance.machine.len() {
            return self.solve(self.instance, self.pins, classes, turn);
        }
        let pins: Vec<_> = (0..self.pins.len() as StateId).collect();
        self.solve(&self.instance.part(states), &pins, classes, turn)
    }

    fn solve(&self, part: &Instance, pins: &[StateId], classes: usize, turn: &Turn) -> Attempt {
        let (board, mut pause) = (turn.board, turn.pauser());
        let mut sat = Sat::new(move || pause() && board.lower() == classes);

        let encode = || Encoding::new(&mut sat, part, pins, classes, self.techniques.symmetry, board);
        let Some(encoding) = turn.timed("formula", encode) else { return Attempt::Done };
        match turn.timed("sat", || sat.solve()) {
            Answer::Refuted => board.prove(classes + 1),
            Answer::Satisfiable(model) if part.is_whole => board.offer(&encoding.table(&model)),
            Answer::Satisfiable(_) => return Attempt::Undecided,
            Answer::Stopped => {}
        }
        Attempt::Done
    }
}
