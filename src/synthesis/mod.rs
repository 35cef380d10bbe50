//! From a description to its naive filter.

mod input;
mod naive;

pub use input::Input;
pub use naive::{NaiveFilter, synthesize};
