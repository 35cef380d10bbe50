//! Proofs that no smaller filter exists, each of which raises the lower bound.

mod backtrack;
mod clique;
mod conflicts;
mod encoding;
pub(super) mod exact;
mod instance;
#[cfg(test)]
mod proof_check;
pub(super) mod sat;
