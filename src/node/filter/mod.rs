//! All that `cover_filter_node` decides. `state.rs` is the place to start; the files of events build on it.

mod changes;
mod effect;
mod job;
mod launch;
pub(crate) mod lifecycle;
mod managing;
mod mistakes;
mod queue;
mod report;
mod saving;
mod search;
mod sensing;
mod speed;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use effect::{Effect, Reply, Ticket};
pub(crate) use job::{Done, Job, Verdict};
pub(crate) use launch::StoredState;
pub(crate) use report::Status;
pub(crate) use search::{Progress, search};
#[cfg(feature = "bond")]
pub(crate) use sensing::BOND_PERIOD;
pub(crate) use state::FilterNode;
