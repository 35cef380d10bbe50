//! The flags that several commands share.

use std::num::{IntErrorKind, NonZeroUsize, ParseIntError};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::source::Source;
use crate::base::Limits;
use crate::base::limits::time_limit;
use crate::base::number::{NotANumber, finite_number};
use crate::minimize::{Method, Options};

#[derive(Args)]
pub(super) struct Files {
    /// A description or a filter file, or - for standard input
    pub file: Source,
    /// Replace this file, in one step, instead of printing
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchFlags {
    /// Settle for the best filter so far after this long, reading included; 0 for no limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10", allow_negative_numbers = true)]
    time_limit: std::option::Option<Duration>,
    /// auto, or zipper for the published algorithm
    #[arg(long, default_value = "auto")]
    method: Method,
    /// With 1, a search that finishes gives the same filter every time [default: 2, or 1 on a single core]
    #[arg(long, value_name = "N", value_parser = positive)]
    threads: Option<usize>,
    /// The memory that the search may take
    #[arg(long, value_name = "MB", value_parser = positive, default_value_t = Options::MAX_MEMORY)]
    max_memory: usize,
}

impl SearchFlags {
    pub fn options(&self) -> Options {
        let defaults = Options::default();
        let threads = self.threads.unwrap_or(defaults.threads);
        Options { time_limit: self.time_limit, method: self.method, threads, max_memory: self.max_memory, ..defaults }
    }

    /// As [`Self::options`], with one thread unless more are asked for, so that every run finds the same filter.
    pub fn repeatable_options(&self) -> Options {
        Options { threads: self.threads.unwrap_or(1), ..self.options() }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// The most states of the naive filter
    #[arg(long, global = true, value_name = "N", value_parser = positive, default_value_t = Limits::default().max_states)]
    max_states: usize,
    /// The most regions
    #[arg(long, global = true, value_name = "N", value_parser = positive, default_value_t = Limits::default().max_regions)]
    max_regions: usize,
    /// The largest file
    #[arg(long, global = true, value_name = "MB", value_parser = positive, default_value_t = Limits::default().max_file_size)]
    max_file_size: usize,
    /// How deeply YAML may nest
    #[arg(long, global = true, value_name = "N", value_parser = positive, default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// How many values YAML aliases may stand for
    #[arg(long, global = true, value_name = "N", value_parser = positive, default_value_t = Limits::default().max_alias_nodes)]
    max_alias_nodes: usize,
    /// The most cells of an occupancy map or a mask
    #[arg(long, global = true, value_name = "N", value_parser = positive, default_value_t = Limits::default().max_cells)]
    max_cells: usize,
}

impl From<LimitFlags> for Limits {
    fn from(flags: LimitFlags) -> Self {
        let LimitFlags { max_states, max_regions, max_file_size, max_depth, max_alias_nodes, max_cells } = flags;
        Self { max_file_size, max_depth, max_alias_nodes, max_regions, max_states, max_cells }
    }
}

/// Why the value of a flag is refused.
#[derive(Debug, thiserror::Error)]
pub(super) enum FlagError {
    #[error(transparent)]
    NotANumber(#[from] NotANumber),
    #[error(transparent)]
    TooLarge(ParseIntError),
    #[error("expected {0}")]
    Expected(&'static str),
}

pub(super) fn positive(text: &str) -> Result<usize, FlagError> {
    text.parse().map(NonZeroUsize::get).map_err(|error| match error.kind() {
        IntErrorKind::PosOverflow => FlagError::TooLarge(error),
        _ => FlagError::Expected("a whole number from 1"),
    })
}

fn seconds(text: &str) -> Result<Option<Duration>, FlagError> {
    let seconds = finite_number(text)?;
    if seconds < 0.0 {
        Err(FlagError::Expected("a time limit in seconds, or 0 for none"))
    } else {
        Ok(time_limit(seconds))
    }
}
