//! Searches for smaller filters, each of which lowers the upper bound.

mod draft;
mod local_search;
mod merge;
mod needs;
mod regroup;
mod repair;

pub(super) use local_search::LocalSearch;
pub(super) use merge::{merge_greedily, merge_hastily};
