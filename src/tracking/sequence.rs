//! Tells from their numbers whether observations were missed or repeated.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

/// How many past observations are remembered, to recognise a late copy of one.
const REMEMBERED: usize = 1024;

/// One report from the sensor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Observation {
    /// What was observed.
    pub symbol: String,
    /// Counts from 1. 0: not numbered.
    pub sequence: u64,
    /// When the sender made it, in any unit. It only tells a copy from a restarted sender's report.
    pub stamp: i64,
}

impl Observation {
    /// An observation with no number: a missed one cannot be noticed.
    pub fn unnumbered(symbol: impl Into<String>) -> Self {
        Self::numbered(symbol, 0)
    }

    /// The sender's `sequence`th observation.
    pub fn numbered(symbol: impl Into<String>, sequence: u64) -> Self {
        Self { symbol: symbol.into(), sequence, stamp: 0 }
    }
}

pub(super) enum Verdict {
    InOrder,
    Repeat,
    /// Moves may have been missed, for this reason.
    Broken(String),
}

#[derive(Default)]
pub(super) struct Sequence {
    last: u64,
    last_stamp: i64,
    /// The numbers of this sender's observations and the hashes of their symbols, the newest first.
    recent: VecDeque<(u64, u64)>,
    unnumbered_since: bool,
}

impl Sequence {
    pub fn resumed_at(last: u64) -> Self {
        Self { last, ..Self::default() }
    }

    /// The number of the last observation, or 0 if it had none.
    pub fn checkpoint(&self) -> u64 {
        if self.unnumbered_since { 0 } else { self.last }
    }

    pub fn judge(&mut self, observation: &Observation) -> Verdict {
        let (number, symbol) = (observation.sequence, FxBuildHasher.hash_one(&observation.symbol));
        if number == 0 {
            self.unnumbered_since = true;
            return Verdict::InOrder;
        }
        let (has_same_symbol, is_newer) =
            (|| self.recent.contains(&(number, symbol)), observation.stamp > self.last_stamp);
        // A restarted sender's first reports may never arrive, so an old number alone proves no copy.
        let is_repeat = match number.cmp(&self.last) {
            Ordering::Greater => false,
            Ordering::Equal if number > 1 => has_same_symbol() || !is_newer || self.recent.is_empty(),
            Ordering::Less if number == 1 => false,
            _ => has_same_symbol() && !is_newer,
        };
        let verdict = if is_repeat {
            return Verdict::Repeat;
        } else if number <= self.last {
            self.recent.clear();
            Verdict::Broken(format!("the sender restarted: sequence {number} follows {}", self.last))
        } else if number - 1 > self.last {
            Verdict::Broken(format!("observations were missed: sequence {number} follows {}", self.last))
        } else {
            Verdict::InOrder
        };
        self.recent.truncate(REMEMBERED - 1);
        self.recent.push_front((number, symbol));
        (self.last, self.last_stamp, self.unnumbered_since) = (number, observation.stamp, false);
        verdict
    }
}
