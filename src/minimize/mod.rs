//! From a filter to the smallest filter that can stand in for it.
//!
//! Several searches share a `Board`. Some offer it smaller filters, which it checks; others prove
//! lower bounds. All end when the two bounds meet. `docs/algorithm.md` gives the whole picture.

mod auto;
mod backtrack;
mod bits;
mod board;
mod clique;
mod conflicts;
mod cover;
mod draft;
mod encoding;
mod exact;
mod instance;
mod merge;
mod options;
mod palette;
mod repair;
mod sat;
mod shrink;
#[cfg(test)]
mod tests;
mod zipper;

use std::time::Duration;

pub use options::{Method, Options, Techniques};

use crate::filter::{Filter, StateId};
use crate::{Error, LimitExceeded};
use board::Board;

/// The best that a search has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Minimized {
    /// Deterministic, with one output a state. It has passed [`verify`](crate::verify).
    pub filter: Filter,
    /// Proved: no filter with fewer states can stand in for the input.
    pub lower_bound: usize,
    /// How long each phase took. Phases on different threads overlap.
    pub phases: Vec<(&'static str, Duration)>,
    /// Where the search held back, and why.
    pub notes: Vec<String>,
    /// Pairs of an input state and a state of `filter` that occur together.
    cover: std::sync::Arc<crate::rows::Rows<StateId>>,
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

    /// `filter` itself, with each state's choice of output made.
    pub(crate) fn unreduced(filter: &Filter) -> Result<Self, Error> {
        cover::Table::identity(&filter.machine).induce(filter)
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

/// Finds the smallest deterministic filter that output simulates `filter`.
///
/// When time runs out, or on [`Options::cancel`], the result is the best valid filter so far.
pub fn minimize(filter: &Filter, options: &Options) -> Result<Minimized, Error> {
    minimize_with(filter, options, |_| {})
}

/// As [`minimize`], and calls `on_progress` with the first filter, each better bound, and each note.
///
/// ```
/// use cover_filter::{Input, Options, minimize_with};
///
/// let naive = Input::parse(include_str!("../../config/drone_house.yaml"))?.naive_filter()?;
/// let mut sizes = Vec::new();
/// minimize_with(&naive, &Options::default(), |best| sizes.push(best.filter.state_count()))?;
/// assert_eq!((sizes.first(), sizes.last()), (Some(&6), Some(&3)));
/// # Ok::<(), cover_filter::Error>(())
/// ```
pub fn minimize_with(
    filter: &Filter,
    options: &Options,
    mut on_progress: impl FnMut(&Minimized) + Send,
) -> Result<Minimized, Error> {
    let machine = &filter.machine;
    let needed = (200 * machine.len() + 64 * machine.transitions.items().len()).div_ceil(crate::limits::MEGABYTE);
    if needed > options.max_memory {
        return Err(LimitExceeded::SearchMemory { limit: options.max_memory, needed }.into());
    }
    let spare_memory = (options.max_memory - needed).saturating_mul(crate::limits::MEGABYTE);
    let board = Board::new(filter, options, &mut on_progress)?;
    match options.method {
        Method::Auto => auto::search(&board, options, spare_memory),
        Method::Zipper => zipper::search(&board, spare_memory),
    }
    board.finish()
}
