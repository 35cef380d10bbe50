//! Deterministic filters, how to build them, and when one may stand in for another.

mod builder;
mod machine;
pub(crate) mod subsets;

pub use builder::{FilterBuilder, StateSpec};
pub use machine::{Filter, ObservationId, OutputId, StateId, Transition};
pub(crate) use machine::{Machine, NONE, follow};

// Public paths for users. Our own code names the folder that defines them.
pub use crate::check::{Counterexample, Mismatch, verify, verify_within};
