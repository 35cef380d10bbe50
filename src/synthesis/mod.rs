//! From a description to its naive filter.

mod graph;
mod input;
mod naive;
mod situation;
mod story;

pub use input::Input;
pub use naive::{NaiveFilter, synthesize};
