//! What every other folder stands on: names, rows, bits, limits, problems and errors.

pub(crate) mod bits;
mod error;
pub(crate) mod geometry;
pub(crate) mod limits;
pub(crate) mod names;
pub(crate) mod number;
pub(crate) mod parameter;
pub(crate) mod polygon;
pub(crate) mod problem;
pub(crate) mod rows;
#[cfg_attr(not(feature = "ros"), allow(dead_code))]
pub(crate) mod speed_limit;
mod unsafe_belief;

pub use error::Error;
pub use limits::{Cancel, LimitExceeded, Limits};
pub use unsafe_belief::UnsafeBelief;
