//! Bounds on what an input may cost, and the means to end work early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub(crate) const MEGABYTE: usize = 1 << 20;

/// How large an input may be. Each limit has its own [`LimitExceeded`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of a file, in megabytes.
    pub max_file_size: usize,
    /// How deeply YAML lists and maps may nest. Values above 250 count as 250.
    pub max_depth: usize,
    /// How many YAML values aliases may stand for, in all.
    pub max_alias_nodes: usize,
    /// Regions in a description.
    pub max_regions: usize,
    /// States of the naive filter. This also bounds the memory and the work of building it.
    pub max_states: usize,
    /// Cells in the image of an occupancy map or a mask.
    pub max_cells: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_file_size: 32,
            max_depth: 64,
            max_alias_nodes: 2_000_000,
            max_regions: 250_000,
            max_states: 1_000_000,
            max_cells: 50_000_000,
        }
    }
}

impl Limits {
    pub(crate) fn max_file_bytes(&self) -> usize {
        self.max_file_size.saturating_mul(MEGABYTE)
    }

    /// How many regions, outputs and transitions all states together may hold. A low `max_states`
    /// leaves this at its default, so that it limits states alone.
    pub(crate) fn max_entries(&self) -> usize {
        self.max_states.max(Self::default().max_states).saturating_mul(40)
    }
}

/// Which limit an input went past. Each variant holds the limit that was in force.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitExceeded {
    /// See [`Limits::max_file_size`].
    #[error("the file is too large for the limit of {0} MB; raise it with --max-file-size (node: max_file_size)")]
    FileSize(usize),
    /// See [`Limits::max_depth`].
    #[error(
        "line {line}: lists and maps are nested more than {limit} deep; raise the limit with --max-depth (node: max_depth), up to 250"
    )]
    Depth {
        /// The limit.
        limit: usize,
        /// Where it was passed.
        line: u32,
    },
    /// See [`Limits::max_alias_nodes`].
    #[error(
        "line {line}: aliases expand to more than {limit} values; raise the limit with --max-alias-nodes (node: max_alias_nodes)"
    )]
    Aliases {
        /// The limit.
        limit: usize,
        /// Where it was passed.
        line: u32,
    },
    /// See [`Limits::max_regions`].
    #[error("there are more than {0} regions; raise the limit with --max-regions (node: max_regions)")]
    Regions(usize),
    /// See [`Limits::max_states`].
    #[error(
        "the naive filter has more than {0} states; narrow `start`, sharpen the sensor, or raise the limit with --max-states (node: max_states)"
    )]
    States(usize),
    /// The states are so large that they cost more than [`Limits::max_states`] ordinary ones.
    #[error(
        "the naive filter's states take more memory or work than the limit of {0} states allows; narrow `start`, sharpen the sensor, or raise the limit with --max-states (node: max_states)"
    )]
    StateSize(usize),
    /// Two filters run through more pairs of states together than [`Limits::max_states`] allows.
    #[error("comparing the filters takes more than {0} pairs of states; raise the limit with --max-states")]
    Pairs(usize),
    /// See [`Picture::MAX_NODES`](crate::formats::Picture::MAX_NODES).
    #[error(
        "the graph is too large to read as a picture: over {0} nodes, or four times as many edges; raise the limit with --max-nodes"
    )]
    Picture(usize),
    /// See [`Options::max_memory`](crate::Options::max_memory).
    #[error(
        "the search needs at least {needed} MB of memory and may take {limit} MB; raise the limit with --max-memory (node: max_memory)"
    )]
    SearchMemory {
        /// The limit, in megabytes.
        limit: usize,
        /// What the least search would take, in megabytes.
        needed: usize,
    },
    /// See [`Limits::max_cells`].
    #[error(
        "the image is too large: {width} by {height} cells is more than {limit}; crop it, or raise the limit with --max-cells"
    )]
    Cells {
        /// The limit.
        limit: usize,
        /// The width that the image's header states.
        width: u32,
        /// The height that it states.
        height: u32,
    },
}

/// Ends synthesis or a search from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Cancel {
    /// Asks the work to end soon.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// A clone that also counts as cancelled once `time` has passed, unless that is too far off to name.
    pub(crate) fn within(&self, time: Duration) -> Self {
        Self { flag: self.flag.clone(), deadline: Instant::now().checked_add(time) }
    }
}

impl From<Arc<AtomicBool>> for Cancel {
    /// Work is cancelled once `flag` is true: a signal handler can set it.
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self { flag, deadline: None }
    }
}

/// Reads a time limit as users give it: seconds, with 0 for none.
pub(crate) fn time_limit(seconds: f64) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0)
}
