//! Searches for smaller filters, each of which lowers the upper bound.

mod draft;
pub(super) mod merge;
pub(super) mod repair;
