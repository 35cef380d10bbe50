//! From a description to its naive filter.

mod belief;
mod counts;
mod discarded;
mod graph;
mod input;
mod naive;
pub(crate) mod situation;
pub(crate) mod story;

pub(crate) use belief::Belief;
pub(crate) use counts::ListedCounts;
pub use discarded::discarded_modes_warning;
pub use input::Input;
pub(crate) use naive::ListedSituations;
pub use naive::{NaiveFilter, synthesize};
