//! A varisat solver that can be stopped, and that lets other work run while it thinks.
//!
//! varisat has no time-out. It does write a proof as it goes, so the proof's writer is where it
//! pauses: that throws the bytes away, and fails when the solver should stop.

use std::io;

use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

use crate::minimize::tuning::solver::{
    DRAT_BYTES_PER_PAUSE, NATIVE_BYTES_PER_PAUSE, REDUCE_INTERVAL, RESTART_SCALE, VSIDS_DECAY,
};

pub(crate) enum Answer {
    Satisfiable(Model),
    Refuted,
    Stopped,
}

pub(crate) struct Model(Vec<bool>);

impl Model {
    pub fn holds(&self, literal: Lit) -> bool {
        self.0[literal.index()] == literal.is_positive()
    }
}

pub(crate) struct Sat<'a> {
    solver: Solver<'a>,
    variables: usize,
    clauses: usize,
    /// A literal that always holds, so that encodings can treat constants as any other literal.
    pub truth: Lit,
    clause: Vec<Lit>,
    /// varisat panics if it is asked again after it was stopped.
    is_stopped: bool,
    #[cfg(test)]
    formula: varisat::CnfFormula,
}

impl<'a> Sat<'a> {
    /// For one call of [`Self::solve`]. `go_on` is called every few hundred conflicts, at the same points in every run.
    pub fn new(go_on: impl FnMut() -> bool + 'a) -> Self {
        Self::pausing(ProofFormat::BinaryDrat, DRAT_BYTES_PER_PAUSE, go_on)
    }

    /// For many calls of [`Self::solve_assuming`], with clauses added in between. That needs the slower
    /// native format of proof: varisat panics if it is to write such steps as DRAT.
    pub fn incremental(go_on: impl FnMut() -> bool + 'a) -> Self {
        Self::pausing(ProofFormat::Varisat, NATIVE_BYTES_PER_PAUSE, go_on)
    }

    fn pausing(format: ProofFormat, bytes_per_pause: usize, go_on: impl FnMut() -> bool + 'a) -> Self {
        let mut solver = Solver::new();
        solver.write_proof(PausingWriter { bytes_per_pause, bytes: 0, go_on }, format);
        // Refused settings would leave the defaults, which are only slower.
        drop(solver.config(&SolverConfigUpdate {
            vsids_decay: Some(VSIDS_DECAY),
            luby_restart_interval_scale: Some(RESTART_SCALE),
            reduce_locals_interval: Some(REDUCE_INTERVAL),
            reduce_mids_interval: Some(REDUCE_INTERVAL),
            ..SolverConfigUpdate::default()
        }));
        let truth = solver.new_lit();
        solver.add_clause(&[truth]);
        Self {
            solver,
            variables: 1,
            clauses: 0,
            truth,
            clause: Vec::new(),
            is_stopped: false,
            #[cfg(test)]
            formula: varisat::CnfFormula::new(),
        }
    }

    pub fn variable(&mut self) -> Lit {
        self.variables += 1;
        self.solver.new_lit()
    }

    /// How many clauses the solver has been given.
    pub fn clauses(&self) -> usize {
        self.clauses
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        for literal in clause {
            if literal == self.truth {
                return;
            }
            if literal != !self.truth {
                self.clause.push(literal);
            }
        }
        #[cfg(test)]
        self.formula.add_clause(&self.clause);
        self.clauses += 1;
        self.solver.add_clause(&self.clause);
    }

    pub fn solve(&mut self) -> Answer {
        let answer = self.solve_assuming(&[]);
        #[cfg(test)]
        if matches!(answer, Answer::Refuted) {
            self.confirm_refutation(&[]);
        }
        answer
    }

    #[cfg(test)]
    pub fn confirm_refutation(&self, assumptions: &[Lit]) {
        super::proof_check::confirm_refutation(&self.formula, assumptions);
    }

    /// After a refutation, the assumptions that varisat blames. They may be too few: see `lazy/cost.rs`.
    pub fn blamed(&self) -> Vec<Lit> {
        self.solver.failed_core().unwrap_or_default().to_vec()
    }

    /// An empty list keeps the last assumptions. Any other needs a solver made by [`Self::incremental`].
    pub fn solve_assuming(&mut self, assumptions: &[Lit]) -> Answer {
        if self.is_stopped {
            return Answer::Stopped;
        }
        if !assumptions.is_empty() {
            self.solver.assume(assumptions);
        }
        match (self.solver.solve(), self.solver.model()) {
            (Ok(false), _) => Answer::Refuted,
            (Ok(true), Some(literals)) => {
                let mut values = vec![false; self.variables];
                literals.iter().for_each(|literal| values[literal.index()] = literal.is_positive());
                Answer::Satisfiable(Model(values))
            }
            _ => {
                self.is_stopped = true;
                Answer::Stopped
            }
        }
    }
}

struct PausingWriter<F> {
    bytes_per_pause: usize,
    bytes: usize,
    go_on: F,
}

impl<F: FnMut() -> bool> io::Write for PausingWriter<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes += bytes.len();
        if self.bytes < self.bytes_per_pause {
            return Ok(bytes.len());
        }
        self.bytes = 0;
        if (self.go_on)() { Ok(bytes.len()) } else { Err(io::Error::other("the search was stopped")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
