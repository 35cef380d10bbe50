//! Whether one filter may stand in for another.

mod simulation;

pub(crate) use simulation::stand_ins;
pub use simulation::{Counterexample, Mismatch, verify, verify_within};
