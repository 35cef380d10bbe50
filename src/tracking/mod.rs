//! Observations in, modes out: the belief, the table, being lost, and the way back.

mod answer;
mod fingerprint;
mod model;
mod restart;
mod run;
mod sequence;
mod table;
mod tracker;

pub use answer::Answer;
pub use model::{Model, Stage};
pub use restart::{Restart, SavedState};
pub use sequence::Observation;
pub use table::StepTable;
pub use tracker::{BACKLOG, Tracker};
