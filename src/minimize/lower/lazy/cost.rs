//! A lower bound on how many of some literals are true, from the solver's cores.
//!
//! This is the OLL rule of MaxSAT. The count is always `bound` plus the number of true *charges*. The
//! solver is asked to make every charge false. If it names some that cannot all be, one of those is paid
//! for by raising `bound`, and in their place come charges for a second being true, a third, and so on.
//! Each of those is written only once the one before has been paid: leaving a charge out only lowers the count.
//!
//! varisat 0.2.2 can name too few, which would give a false bound. When an assumption is false before any
//! decision, it leaves a mark on that variable, and the mark cuts a later analysis short. So no assumption here
//! can be: each is a fresh variable, which binds only under one more. And each core is refuted again by itself.

use varisat::Lit;

use super::counter::Counter;
use crate::minimize::lower::sat::{Answer, Sat};

#[derive(Clone, Copy)]
struct Charge {
    literal: Lit,
    /// Assuming this and `Cost::is_enforced` makes `literal` false.
    assumption: Lit,
    /// If `literal` says that at least so many inputs of a counter are true: that counter, and how many.
    threshold: Option<(usize, usize)>,
}

pub(super) struct Cost {
    pub bound: usize,
    is_enforced: Lit,
    charges: Vec<Charge>,
    counters: Vec<Counter>,
}

impl Cost {
    pub fn new(sat: &mut Sat) -> Self {
        Self { bound: 0, is_enforced: sat.variable(), charges: Vec::new(), counters: Vec::new() }
    }

    /// Counts `literal` too.
    pub fn count(&mut self, literal: Lit, sat: &mut Sat) {
        self.charge(literal, None, sat);
    }

    /// Looks for a model whose count is `bound`. If there is none, that grows by one.
    /// The clauses must have some model.
    pub fn solve(&mut self, sat: &mut Sat) -> Answer {
        let answer = self.forbid(&self.charges, sat);
        if !matches!(answer, Answer::Refuted) {
            return answer;
        }

        let mut blamed = sat.blamed();
        blamed.sort_unstable();
        let is_blamed = |charge: &Charge| blamed.binary_search(&charge.assumption).is_ok();
        let (core, others): (Vec<_>, Vec<_>) = self.charges.iter().copied().partition(is_blamed);
        #[cfg(test)]
        sat.confirm_refutation(&core.iter().map(|charge| !charge.literal).collect::<Vec<_>>());
        let core = match self.forbid(&core, sat) {
            Answer::Stopped => return Answer::Stopped,
            Answer::Satisfiable(_) => std::mem::take(&mut self.charges),
            Answer::Refuted => {
                self.charges = others;
                core
            }
        };
        self.pay(&core, sat);
        Answer::Refuted
    }

    fn forbid(&self, charges: &[Charge], sat: &mut Sat) -> Answer {
        let assumptions = [self.is_enforced].into_iter().chain(charges.iter().map(|charge| charge.assumption));
        sat.solve_assuming(&assumptions.collect::<Vec<_>>())
    }

    fn charge(&mut self, literal: Lit, threshold: Option<(usize, usize)>, sat: &mut Sat) {
        let assumption = sat.variable();
        sat.add([!self.is_enforced, !assumption, !literal]);
        self.charges.push(Charge { literal, assumption, threshold });
    }

    /// The charges of `core` cannot all be false, and are no longer listed.
    fn pay(&mut self, core: &[Charge], sat: &mut Sat) {
        let literals: Vec<_> = core.iter().map(|charge| charge.literal).collect();
        self.bound += 1;
        sat.add(literals.iter().copied());

        self.counters.push(Counter::new(&literals));
        let newest = (self.counters.len() - 1, 1);
        for (counter, count) in core.iter().filter_map(|charge| charge.threshold).chain([newest]) {
            if let Some(literal) = self.counters[counter].at_least(count + 1, sat) {
                self.charge(literal, Some((counter, count + 1)), sat);
            }
        }
    }
}
