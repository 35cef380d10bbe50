//! Tells from their numbers whether one sensor's observations were missed or repeated.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::lost::Lost;

/// How many past observations are remembered, to recognise a late copy of one.
const REMEMBERED: usize = 1024;

/// One report from the sensor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Observation {
    /// What was observed.
    pub symbol: String,
    /// Counts from 1, for each sensor apart. 0: not numbered.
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
    /// Moves may have been missed.
    Broken(Lost),
}

/// Which numbers may come next, besides the one after the last.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Leeway {
    #[default]
    None,
    /// The sender may have restarted while the robot stood still.
    Lower,
    /// The robot was just placed, so what went before does not matter.
    Any,
}

#[derive(Default)]
pub(super) struct Sequence {
    last: u64,
    last_stamp: i64,
    pub leeway: Leeway,
    /// Numbers up to this one were written off, and tell nothing if they still arrive.
    written_off: u64,
    /// The numbers of this sender's observations and the hashes of their symbols, the newest first.
    recent: VecDeque<(u64, u64)>,
    unnumbered_since: bool,
}

impl Sequence {
    pub fn resumed_at(last: u64, leeway: Leeway) -> Self {
        Self { last, leeway, ..Self::default() }
    }

    /// Goes on after `last`, whichever observations up to it have arrived.
    pub fn writing_off(last: u64, leeway: Leeway) -> Self {
        Self { written_off: last, ..Self::resumed_at(last, leeway) }
    }

    /// Keeps what is known of copies.
    pub fn go_on_from(&mut self, last: u64, leeway: Leeway) {
        (self.last, self.leeway, self.written_off) = (last, leeway, 0);
    }

    pub fn last(&self) -> u64 {
        self.last
    }

    /// The number of the last observation, or 0 if it had none.
    pub fn checkpoint(&self) -> u64 {
        if self.unnumbered_since { 0 } else { self.last }
    }

    pub fn judge(&mut self, observation: &Observation) -> Verdict {
        let (number, last) = (observation.sequence, self.last);
        if number == 0 {
            self.unnumbered_since = true;
            return Verdict::InOrder;
        }
        let symbol = FxBuildHasher.hash_one(&observation.symbol);
        if number <= self.written_off || self.is_copy(number, symbol, observation.stamp) {
            return Verdict::Repeat;
        }

        let verdict = match self.leeway {
            _ if number - 1 == last => Verdict::InOrder,
            Leeway::Any => Verdict::InOrder,
            // The last number again could be a copy as well as a restarted sender's report.
            Leeway::Lower if number == 1 || number < last => Verdict::InOrder,
            _ if number <= last => Verdict::Broken(Lost::CountWentBack { number, last }),
            _ => Verdict::Broken(Lost::Gap { number, last }),
        };

        self.recent.truncate(if number <= last { 0 } else { REMEMBERED - 1 });
        self.recent.push_front((number, symbol));
        (self.last, self.last_stamp) = (number, observation.stamp);
        (self.leeway, self.written_off, self.unnumbered_since) = (Leeway::None, 0, false);
        verdict
    }

    /// A restarted sender's first reports may never arrive, so an old number alone proves no copy.
    fn is_copy(&self, number: u64, symbol: u64, stamp: i64) -> bool {
        let was_seen = || self.recent.contains(&(number, symbol));
        let is_newer = stamp > self.last_stamp;
        match number.cmp(&self.last) {
            Ordering::Greater => false,
            // A restarted sender is expected here, so only the very same message is a copy.
            Ordering::Equal if self.leeway != Leeway::None => {
                was_seen() && stamp == self.last_stamp && (number > 1 || stamp != 0)
            }
            Ordering::Less if self.leeway != Leeway::None => was_seen() && stamp != 0 && !is_newer && number > 1,
            Ordering::Equal if number > 1 => was_seen() || !is_newer || self.recent.is_empty(),
            Ordering::Less if number == 1 => false,
            _ => was_seen() && !is_newer,
        }
    }
}
