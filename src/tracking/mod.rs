//! Observations in, modes out: the belief, the table, being lost, and the way back.

mod answer;
mod count;
mod fingerprint;
mod lost;
mod model;
mod named;
mod restart;
mod run;

mod sensor;
#[cfg_attr(not(feature = "ros"), allow(dead_code))]
mod sensors;
mod stage;
mod table;
#[cfg(test)]
mod tests;
mod tracker;

pub use answer::Answer;
pub use count::Observation;
pub use lost::Lost;
pub use model::Model;
pub use restart::{Restart, SavedState};
#[cfg(feature = "cli")]
pub(crate) use run::{Run, RunKey};
pub use stage::Stage;
pub use table::StepTable;
pub use tracker::{BACKLOG, Tracker};
#[cfg(any(test, feature = "cli", feature = "ros"))]
pub(crate) use {model::is_worth_listing, restart::SavedValue, sensor::Awaited, sensor::Heartbeat};
