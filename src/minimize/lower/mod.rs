//! Proofs that no smaller filter exists, each of which raises the lower bound.

mod backtrack;
mod by_size;
mod clique;
mod encoding;
mod lazy;
#[cfg(test)]
mod proof_check;
mod prover;
pub(super) mod sat;
mod turn;

pub(super) use backtrack::{Backtrack, Progress, Tree};
pub(super) use prover::prove;
