//! The loop of solving, checking and adding clauses.

use std::cmp::Reverse;

use super::check::Check;
use super::cost::Cost;
use super::formula::Formula;
use crate::base::bits::count;
use crate::base::rows::holds;
use crate::filter::StateId;
use crate::minimize::instance::Instance;
use crate::minimize::lower::sat::{Answer, Sat};
use crate::minimize::lower::turn::Turn;
use crate::minimize::tuning::formula::{BYTES_PER_LAZY_CLAUSE, MOST_CLAUSES};

/// Runs until the turn is over, the formula outgrows `memory`, or a part has given all the bound that it can.
/// The `pins` are sorted.
pub(in crate::minimize::lower) fn search(instance: &Instance, pins: &[StateId], memory: usize, turn: &Turn) {
    turn.timed("lazy", || {
        let sat = Sat::incremental(|| turn.pause());
        let most_clauses = MOST_CLAUSES.min(memory / BYTES_PER_LAZY_CLAUSE);
        let mut search =
            Search { instance, turn, most_clauses, formula: Formula::new(instance, pins, most_clauses, &sat), sat };
        search.add_maximal_states(pins);
        search.refine(pins.len());
    });
}

struct Search<'a, 'b, 'c> {
    instance: &'a Instance,
    turn: &'a Turn<'b, 'c>,
    most_clauses: usize,
    formula: Formula<'a>,
    sat: Sat<'a>,
}

impl Search<'_, '_, '_> {
    fn must_end(&self) -> bool {
        self.turn.is_over() || self.sat.clauses() > self.most_clauses
    }

    /// Those with the most conflicts go first: they are the likeliest to lead a class.
    fn add_maximal_states(&mut self, pins: &[StateId]) {
        let mut states: Vec<_> = self.instance.maximal.iter().copied().filter(|&state| !holds(pins, state)).collect();
        states.sort_by_cached_key(|&state| Reverse(count(self.instance.conflicts.row(state))));
        for state in states {
            if self.must_end() {
                return;
            }
            self.formula.add_group(vec![state], self.sat.truth, &mut self.sat);
        }
    }

    /// The first `pinned` classes are always open, and the cost counts the others.
    fn refine(&mut self, pinned: usize) {
        let (bounds, mut cost, mut counted) = (self.turn.bounds, Cost::new(&mut self.sat), pinned);
        while !self.must_end() {
            self.formula.classes[counted..].iter().for_each(|class| cost.count(class.is_open, &mut self.sat));
            counted = self.formula.classes.len();

            let model = match cost.solve(&mut self.sat) {
                Answer::Stopped => return,
                Answer::Satisfiable(model) => model,
                Answer::Refuted => {
                    bounds.prove(pinned + cost.bound);
                    continue;
                }
            };

            let mut check = Check::new(self.instance, &self.formula.classes, &model);
            let Some(violations) = check.violations(bounds) else { return };
            if violations.is_empty() {
                if self.instance.is_whole {
                    bounds.offer(&check.table());
                }
                return;
            }
            for violation in violations {
                if self.must_end() {
                    return;
                }
                self.formula.forbid(violation, &mut self.sat);
            }
        }
    }
}
