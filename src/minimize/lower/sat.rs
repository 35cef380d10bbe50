//! A varisat solver that can be stopped, and that lets other work run while it thinks.
//!
//! varisat has no time-out. It does write a proof as it goes, so the proof's writer serves as a
//! heartbeat: it throws the bytes away, and fails when the solver should stop.

use std::io;

use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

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

/// One formula, to be solved once.
pub(crate) struct Sat<'a> {
    solver: Solver<'a>,
    variables: usize,
    /// A literal that always holds, so that encodings can treat constants as any other literal.
    pub truth: Lit,
    clause: Vec<Lit>,
    /// Whether the solver tries a variable as true first. A second solver differs in this.
    pub is_eager: bool,
    #[cfg(test)]
    formula: varisat::CnfFormula,
}

impl<'a> Sat<'a> {
    /// `go_on` is called every few hundred conflicts, at the same points in every run.
    pub fn new(go_on: impl FnMut() -> bool + 'a) -> Self {
        let mut solver = Solver::new();
        solver.write_proof(Heartbeat(go_on), ProofFormat::BinaryDrat);
        // On floor plans these halve the time of the defaults. Refused settings would leave those.
        drop(solver.config(&SolverConfigUpdate {
            vsids_decay: Some(0.99),
            luby_restart_interval_scale: Some(64),
            reduce_locals_interval: Some(3000),
            reduce_mids_interval: Some(3000),
            ..SolverConfigUpdate::default()
        }));
        let truth = solver.new_lit();
        solver.add_clause(&[truth]);
        Self {
            solver,
            variables: 1,
            truth,
            clause: Vec::new(),
            is_eager: false,
            #[cfg(test)]
            formula: varisat::CnfFormula::new(),
        }
    }

    pub fn variable(&mut self) -> Lit {
        self.variables += 1;
        self.solver.new_lit() ^ self.is_eager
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
        self.solver.add_clause(&self.clause);
    }

    pub fn solve(&mut self) -> Answer {
        match (self.solver.solve(), self.solver.model()) {
            (Ok(false), _) => {
                #[cfg(test)]
                super::proof_check::confirm_refutation(&self.formula);
                Answer::Refuted
            }
            (Ok(true), Some(literals)) => {
                let mut values = vec![false; self.variables];
                literals.iter().for_each(|literal| values[literal.index()] = literal.is_positive());
                Answer::Satisfiable(Model(values))
            }
            _ => Answer::Stopped,
        }
    }
}

struct Heartbeat<F>(F);

impl<F: FnMut() -> bool> io::Write for Heartbeat<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.0)() { Ok(bytes.len()) } else { Err(io::Error::other("the search was stopped")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
