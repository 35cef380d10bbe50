//! Raises the lower bound one class at a time, until a filter of that size turns up.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::backtrack::Backtrack;
use super::clique::clique;
use super::conflicts::conflicts;
use super::encoding::{Encoding, clauses_for};
use super::instance::{Instance, restrict};
use super::sat::{Answer, Sat};
use crate::base::bits::BitMatrix;
use crate::filter::{Machine, StateId};
use crate::minimize::board::Board;
use crate::minimize::options::Techniques;

/// Conflicts cost the square of the states, so beyond this only the first are looked at.
const MOST_STATES: usize = 16_384;
/// A first formula has about this many clauses. If it has a model, more of the filter is taken in.
const FIRST_FORMULA: usize = 600_000;
/// The solver cannot be stopped while it propagates or is freed, and a larger formula would keep it too long.
const LARGEST_FORMULA: usize = 5_000_000;
const BYTES_PER_CLAUSE: usize = 100;

pub(crate) struct Exact<'a, 'b> {
    board: &'a Board<'b>,
    techniques: Techniques,
    memory: usize,
    instance: Instance,
    formula_size: usize,
    seed: u64,
}

impl<'a, 'b> Exact<'a, 'b> {
    /// Finds the conflicts, and proves the bound that they give. Another `seed` takes another route.
    pub fn new(machine: &Machine, board: &'a Board<'b>, techniques: Techniques, memory: usize, seed: u64) -> Self {
        let states = machine.len().min(MOST_STATES).min((2 * memory).isqrt().max(1));
        let is_whole = states == machine.len();
        let machine = restrict(machine, &(0..states as StateId).collect::<Vec<_>>());
        let observations = board.input.observations.len();
        let conflicts = if techniques.conflicts {
            board.timed("conflicts", || conflicts(&machine, observations, board))
        } else {
            BitMatrix::new(states, states)
        };
        let pins = if techniques.clique {
            board.timed("clique", || clique(&conflicts, states, seed, board))
        } else {
            Vec::new()
        };
        board.prove(pins.len());
        let instance = Instance { machine, is_whole, observations, conflicts, pins };
        Self { board, techniques, memory: memory - memory / 4, instance, formula_size: FIRST_FORMULA, seed }
    }

    /// Runs until the search is over, or has outgrown what can be proved. It calls `meanwhile` every few
    /// milliseconds, with how often it has already done so for this number of classes.
    pub fn run(&mut self, meanwhile: &mut dyn FnMut(usize)) {
        while !self.board.is_over() {
            let classes = self.board.lower();
            if !(self.backtrack(classes) || self.techniques.sat && self.ask_solver(classes, meanwhile)) {
                if !self.board.is_over() {
                    self.board.note(format!(
                        "the filter is too large for the exact search with {classes} states, so the lower bound stays there; \
                         --max-memory (node: max_memory) may limit it"
                    ));
                }
                return;
            }
        }
    }

    /// Backtracking wins by far where conflicts are dense, and is hopeless where they are not. It gets
    /// about the time that writing the formula would take, and more while it is on course to finish.
    fn backtrack(&self, classes: usize) -> bool {
        if !self.techniques.backtrack || !Backtrack::can_search(&self.instance, classes, self.memory) {
            return false;
        }
        const SLICE: usize = 20_000;
        let allowance = 4 * self.instance.machine.transitions.items().len() * classes * classes;
        self.board.timed("backtrack", || {
            let mut search = Backtrack::new(&self.instance, classes);
            for work in (1..).map(|slices| slices * SLICE).take_while(|_| !self.board.is_over()) {
                if search.advance(SLICE, self.board) {
                    return true;
                }
                if self.techniques.sat && work as f64 > allowance as f64 * (1.0 + 100.0 * search.fraction_done()) {
                    break;
                }
            }
            false
        })
    }

    /// Whether the solver settled this number of classes, or the search moved on.
    fn ask_solver(&mut self, classes: usize, meanwhile: &mut dyn FnMut(usize)) -> bool {
        let largest = LARGEST_FORMULA.min(self.memory / BYTES_PER_CLAUSE);
        let order = self.instance.around_pins();
        let sizes = clauses_for(&self.instance, &order, classes);
        let mut tried = 0;
        while !self.board.is_over() {
            let states = sizes.partition_point(|&size| size <= self.formula_size.min(largest));
            if states > tried.max(self.instance.pins.len()) || states == order.len() && tried < states {
                tried = states;
                let part = (states < self.instance.machine.len()).then(|| self.instance.part(&order[..states]));
                if self.solve(part.as_ref().unwrap_or(&self.instance), classes, meanwhile) {
                    return true;
                }
            }
            if self.formula_size >= largest {
                break;
            }
            self.formula_size *= 3;
        }
        false
    }

    /// False if only a part was found to have a cover, which settles nothing.
    fn solve(&self, part: &Instance, classes: usize, meanwhile: &mut dyn FnMut(usize)) -> bool {
        let (board, elsewhere, mut beats) = (self.board, Cell::new(Duration::ZERO), 0);
        let mut sat = Sat::new(|| {
            let paused = Instant::now();
            meanwhile(beats);
            beats += 1;
            elsewhere.set(elsewhere.get() + paused.elapsed());
            !board.is_over() && board.lower() == classes
        });
        sat.is_eager = self.seed % 2 == 1;
        let encoding =
            board.timed("formula", || Encoding::new(&mut sat, part, classes, self.techniques.symmetry, board));
        let Some(encoding) = encoding else { return true };
        let (started, before) = (Instant::now(), elsewhere.get());
        let mut is_settled = true;
        match sat.solve() {
            Answer::Refuted => board.prove(classes + 1),
            Answer::Satisfiable(model) if part.is_whole => board.offer(&encoding.table(&model)),
            Answer::Satisfiable(_) => is_settled = false,
            Answer::Stopped => {}
        }
        board.add_time("sat", started.elapsed().saturating_sub(elsewhere.get() - before));
        is_settled
    }
}
