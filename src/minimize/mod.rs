//! From a filter to the smallest filter that can stand in for it.
//!
//! Several searches share the `Bounds`. Some offer smaller filters, which are checked and lower the upper
//! bound; others raise the lower. All end when the two meet. `docs/algorithm.md` gives the whole picture.

mod auto;
mod bounds;
mod cover;
mod instance;
mod lower;
mod minimized;
mod options;
mod outputs;
mod pairs;
mod shrink;
#[cfg(test)]
mod tests;
mod tuning;
mod upper;
mod zipper;

use bounds::Bounds;
pub use minimized::Minimized;
pub use options::{Method, Options, Techniques};
use shrink::separate;
use tuning::{BYTES_PER_STATE, BYTES_PER_TRANSITION};

use crate::base::limits::MEGABYTE;
use crate::base::{Error, LimitExceeded};
use crate::filter::{Filter, Machine};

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
    let bounds = Bounds::new(filter, options, &mut on_progress);
    // This takes next to no memory, and may be all that there is to do.
    if options.method == Method::Auto && options.techniques.clique {
        bounds.timed("separate", || separate(&filter.machine, &bounds));
    }

    if bounds.lower() < bounds.upper() {
        let memory = spare_memory(&filter.machine, options.max_memory)?;
        match options.method {
            Method::Auto => auto::search(&bounds, options, memory),
            Method::Zipper => zipper::search(&bounds, memory),
        }
    }
    bounds.finish()
}

/// The bytes that are left of `limit`, in megabytes, after what any search of `machine` takes.
fn spare_memory(machine: &Machine, limit: usize) -> Result<usize, LimitExceeded> {
    let bytes = BYTES_PER_STATE * machine.len() + BYTES_PER_TRANSITION * machine.transitions.items().len();
    let needed = bytes.div_ceil(MEGABYTE);
    let spare = limit.checked_sub(needed).ok_or(LimitExceeded::SearchMemory { limit, needed })?;
    Ok(spare.saturating_mul(MEGABYTE))
}
