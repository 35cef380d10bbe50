//! The anytime search: one thread raises the lower bound while the others lower the upper.
//!
//! With one thread the two take turns, by counts of work and never by the clock, so that a search
//! that finishes always gives the same filter.

use std::sync::Once;

use super::board::Board;
use super::cover::Table;
use super::lower::exact::Exact;
use super::options::{Options, Techniques};
use super::shrink::shrink;
use super::upper::merge::{merge_greedily, merge_hastily};
use super::upper::repair::Repair;
use crate::filter::Machine;

const MOST_THREADS: usize = 64;
/// A filter of this many states is done before a thread could start.
const TINY: usize = 10;
/// The solver's pauses, after which a proof is taken to be a long way off.
const PATIENCE: usize = 100;
/// Slices of repair in each of the solver's pauses: about as long as it works between them.
const FAIR_SHARE: usize = 6;
/// The most clauses with which a second solver is worth its memory and its start.
const SMALL_FORMULA: usize = 200_000;

struct Search<'a, 'b> {
    board: &'a Board<'b>,
    machine: &'a Machine,
    techniques: Techniques,
    /// In bytes: for the exact search, and for each thread's repair.
    exact_memory: usize,
    repair_memory: usize,
    first_filter: Once,
}

pub(super) fn search(board: &Board, options: &Options, memory: usize) {
    let techniques = options.techniques;
    let threads = if board.input.state_count() <= TINY { 1 } else { options.threads.clamp(1, MOST_THREADS) };
    if techniques.merge {
        merge_hastily(&board.input.machine, board);
    }
    if board.is_over() {
        return;
    }
    let shrunk = techniques.shrink.then(|| board.timed("shrink", || shrink(&board.input.machine, board))).flatten();
    let search = &Search {
        board,
        machine: shrunk.as_ref().unwrap_or(&board.input.machine),
        techniques,
        exact_memory: memory / 2,
        repair_memory: memory / 2 / threads,
        first_filter: Once::new(),
    };
    std::thread::scope(|scope| {
        let spawn =
            |seed| std::thread::Builder::new().spawn_scoped(scope, move || search.lower_the_upper_bound(seed)).ok();
        search.raise_the_lower_bound((1..threads as u64).map_while(spawn).count() == 0);
    });
}

impl Search<'_, '_> {
    fn find_first_filter(&self) {
        let (board, machine) = (self.board, self.machine);
        let table = || if self.techniques.merge { merge_greedily(machine, board) } else { Table::identity(machine) };
        if !board.is_over() {
            self.first_filter.call_once(|| board.timed("merge", || board.offer(&table())));
        }
    }

    /// Returns a function that repairs for some slices, and says whether it could.
    fn repairer(&self, seed: u64) -> impl FnMut(usize) -> bool {
        let mut repair = None;
        move |slices| {
            self.techniques.repair
                && self.first_filter.is_completed()
                && !self.board.is_over()
                && repair
                    .get_or_insert_with(|| Repair::new(self.machine, self.board, seed, self.repair_memory))
                    .advance(slices, self.board)
        }
    }

    fn raise_the_lower_bound(&self, is_alone: bool) {
        let (board, mut repair) = (self.board, self.repairer(0));
        if is_alone {
            self.find_first_filter();
        }
        if !board.is_over() {
            Exact::new(self.machine, board, self.techniques, self.exact_memory, 0).run(&mut |pauses| {
                if pauses > PATIENCE && board.upper() >= 2 * board.lower() {
                    repair(16 * FAIR_SHARE);
                } else if is_alone {
                    repair(FAIR_SHARE);
                }
            });
        }
        self.find_first_filter();
        while repair(1) {}
    }

    /// Near the minimum the solver finds filters that repair cannot, but its luck varies tenfold from
    /// one route to another. So where formulas are small, this thread takes a route of its own.
    fn lower_the_upper_bound(&self, seed: u64) {
        let (board, mut repair) = (self.board, self.repairer(seed));
        self.find_first_filter();
        let is_close = || {
            let clauses = self.machine.transitions.items().len().saturating_mul(board.upper().pow(2));
            board.upper() <= board.lower() + 2 && clauses <= SMALL_FORMULA.min(self.repair_memory / 400)
        };
        while repair(8 * FAIR_SHARE) {
            if self.techniques.sat && is_close() && !board.is_over() {
                let techniques = Techniques { backtrack: false, ..self.techniques };
                Exact::new(self.machine, board, techniques, self.repair_memory, seed).run(&mut |_| {
                    repair(FAIR_SHARE / 2);
                });
                break;
            }
        }
        while repair(1) {}
    }
}
