//! Tells from their numbers whether observations were missed or repeated.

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
    /// Hashes of the symbols numbered `last`, `last - 1` and so on.
    recent: VecDeque<u64>,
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
        let verdict = match self.last.checked_sub(number) {
            None if number == self.last + 1 => Verdict::InOrder,
            None => Verdict::Broken(format!("observations were missed: sequence {number} follows {}", self.last)),
            Some(0) if number > 1 => return Verdict::Repeat,
            // A restarted sender's first reports may never arrive, so an old number alone proves no copy.
            Some(age) if (number > 1 || age == 0) && self.is_copy(age, symbol, observation.stamp) => {
                return Verdict::Repeat;
            }
            Some(_) => Verdict::Broken(format!("the sender restarted: sequence {number} follows {}", self.last)),
        };
        self.recent.truncate(if matches!(verdict, Verdict::InOrder) { REMEMBERED - 1 } else { 0 });
        self.recent.push_front(symbol);
        (self.last, self.last_stamp, self.unnumbered_since) = (number, observation.stamp, false);
        verdict
    }

    fn is_copy(&self, age: u64, symbol: u64, stamp: i64) -> bool {
        usize::try_from(age).is_ok_and(|age| self.recent.get(age) == Some(&symbol)) && stamp <= self.last_stamp
    }
}
