//! Whether one filter may stand in for another.

mod simulation;

pub use simulation::{Counterexample, Mismatch, verify, verify_within};
