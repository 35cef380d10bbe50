//! In tests, varisat-checker follows every refutation that the solver reports.

use varisat::{CnfFormula, ExtendFormula, Lit, ProofFormat, Solver};
use varisat_checker::{Checker, ProofTranscriptProcessor, ProofTranscriptStep};

struct SawUnsat(bool);

impl ProofTranscriptProcessor for SawUnsat {
    fn process_step(&mut self, step: &ProofTranscriptStep) -> Result<(), anyhow::Error> {
        self.0 |= matches!(step, ProofTranscriptStep::Unsat);
        Ok(())
    }
}

fn proof_of(formula: &CnfFormula) -> Vec<u8> {
    let mut proof = Vec::new();
    let mut solver = Solver::new();
    solver.write_proof(&mut proof, ProofFormat::Varisat);
    solver.add_formula(formula);
    solver.solve().unwrap();
    solver.close_proof().unwrap();
    drop(solver);
    proof
}

fn refutes(proof: &[u8], formula: &CnfFormula) -> bool {
    let mut transcript = SawUnsat(false);
    let mut checker = Checker::new();
    checker.add_transcript(&mut transcript);
    let is_sound = checker.add_formula(formula).and_then(|()| checker.check_proof(proof)).is_ok();
    drop(checker);
    is_sound && transcript.0
}

/// The search's own proof is in a format that is cheap to throw away, so the solver goes over it again.
pub(super) fn confirm_refutation(clauses: &CnfFormula, assumptions: &[Lit]) {
    let mut formula = CnfFormula::new();
    clauses.iter().chain(assumptions.chunks(1)).for_each(|clause| formula.add_clause(clause));
    assert!(refutes(&proof_of(&formula), &formula), "varisat-checker rejects a refutation");
}

#[test]
fn the_checker_rejects_a_proof_of_another_formula() {
    let clauses = [[1, 2], [1, -2], [-1, 2], [-1, -2]].map(|clause| clause.map(Lit::from_dimacs));
    let formula = |count| {
        let mut formula = CnfFormula::new();
        clauses[..count].iter().for_each(|clause| formula.add_clause(clause));
        formula
    };
    assert!(refutes(&proof_of(&formula(4)), &formula(4)));
    assert!(!refutes(&proof_of(&formula(4)), &formula(3)));
    assert!(!refutes(&proof_of(&formula(3)), &formula(3)));
}
