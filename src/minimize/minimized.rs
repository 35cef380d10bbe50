//! The result of a search.

use std::time::Duration;

use crate::filter::{Filter, StateId};

/// The best that a search has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Minimized {
    /// Deterministic, with one output a state. It has the table of the input, or has passed [`verify`](crate::verify).
    pub filter: Filter,
    /// Proved: no filter with fewer states can stand in for the input.
    pub lower_bound: usize,
    /// How long each phase took. Phases on different threads overlap.
    pub phases: Vec<(&'static str, Duration)>,
    /// Where the search held back, and why.
    pub notes: Vec<String>,
    /// Pairs of an input state and a state of `filter` that occur together.
    pub(super) cover: std::sync::Arc<crate::base::rows::Rows<StateId>>,
}

impl Minimized {
    /// Whether `filter` is proved to be as small as can be.
    pub fn is_optimal(&self) -> bool {
        self.filter.state_count() == self.lower_bound
    }

    /// The states of `filter` whose classes hold `input_state`: at least one. Each can take over from it.
    pub fn classes_of(&self, input_state: StateId) -> &[StateId] {
        &self.cover[input_state]
    }
}

impl std::fmt::Display for Minimized {
    /// Such as `3 states, proved minimal`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let states = self.filter.state_count();
        write!(f, "{states} state{}, ", if states == 1 { "" } else { "s" })?;
        if self.is_optimal() { write!(f, "proved minimal") } else { write!(f, "at least {} needed", self.lower_bound) }
    }
}
