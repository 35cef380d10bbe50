//! Tells from their numbers whether one sensor's observations were missed or repeated.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::lost::Lost;

/// How many past observations are remembered, to recognise a late copy of one.
const REMEMBERED: usize = 1024;

/// How many are remembered when the count starts over. Only those that overtook a heartbeat matter then.
const REMEMBERED_STAMPED: usize = 16;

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

/// Which number may come next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Next {
    Following,
    /// The robot is at rest by the user's word, so the sender may start afresh.
    #[default]
    FollowingOrRestart,
    /// The robot was just reset, and no heartbeat has said how far the sender has counted.
    Any,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Count {
    pub next: Next,
    last: u64,
    last_stamp: i64,
    /// The numbers from this one to `last` were passed over, and tell nothing if they still arrive.
    passed_over_from: Option<u64>,
    /// The numbers of this sender's observations and the hashes of their symbols, the newest first.
    recent: VecDeque<(u64, u64)>,
    is_unnumbered: bool,
    /// The hashes of the latest stamped observations, of whatever run.
    stamped: VecDeque<u64>,
}

impl Count {
    pub fn at(last: u64, next: Next) -> Self {
        Self { last, next, ..Self::default() }
    }

    /// Goes on with another sender's count. What was taken may have been of that sender, so a copy of it still is one.
    pub fn start_over(&mut self, last: u64, next: Next) {
        *self = Self { stamped: std::mem::take(&mut self.stamped), ..Self::at(last, next) };
    }

    pub fn last(&self) -> u64 {
        self.last
    }

    /// The number of the last observation. `None` if it had none.
    pub fn checkpoint(&self) -> Option<u64> {
        (!self.is_unnumbered).then_some(self.last)
    }

    /// Whether the count is still the one that it was given, and not that of an observation.
    pub fn has_taken_none(&self) -> bool {
        self.recent.is_empty()
    }

    /// Stops waiting for the observations up to `announced`.
    pub fn pass_over(&mut self, announced: u64) {
        if announced > self.last {
            self.passed_over_from.get_or_insert(self.last + 1);
            self.last = announced;
        }
    }

    /// Whether `observation` tells nothing: it is a copy, or was passed over.
    pub fn is_stale(&self, observation: &Observation) -> bool {
        let number = observation.sequence;
        let was_passed_over = self.passed_over_from.is_some_and(|first| (first..=self.last).contains(&number));
        let is_the_very_same = stamped_identity(observation).is_some_and(|hash| self.stamped.contains(&hash));
        number > 0 && (was_passed_over || is_the_very_same || self.is_copy(observation))
    }

    /// Notes that `observation` has come, whatever is made of it.
    pub fn remember(&mut self, observation: &Observation) {
        self.stamped.extend(stamped_identity(observation));
        if self.stamped.len() > REMEMBERED_STAMPED {
            self.stamped.pop_front();
        }
    }

    /// Counts an observation that is not stale. An error says why others before it may have been missed.
    pub fn take(&mut self, observation: &Observation) -> Result<(), Lost> {
        let (number, last) = (observation.sequence, self.last);
        self.is_unnumbered = number == 0;
        if self.is_unnumbered {
            return Ok(());
        }

        let order = match self.next {
            _ if number - 1 == last => Ok(()),
            Next::Any => Ok(()),
            // The last number again could be a copy as well as a restarted sender's report.
            Next::FollowingOrRestart if number == 1 || number < last => Ok(()),
            _ if number <= last => Err(Lost::CountWentBack { number, last }),
            _ => Err(Lost::Gap { number, last }),
        };

        self.recent.truncate(if number <= last { 0 } else { REMEMBERED - 1 });
        self.recent.push_front(identity(observation));
        (self.last, self.last_stamp) = (number, observation.stamp);
        (self.next, self.passed_over_from) = (Next::Following, None);
        order
    }

    /// A restarted sender's first reports may never arrive, so an old number alone proves no copy.
    fn is_copy(&self, observation: &Observation) -> bool {
        let Observation { sequence: number, stamp, .. } = *observation;
        let was_seen = || self.recent.contains(&identity(observation));
        let is_newer = stamp > self.last_stamp;
        let may_restart = self.next != Next::Following;
        match number.cmp(&self.last) {
            Ordering::Greater => false,
            // A restarted sender is expected here, so only the very same message is a copy.
            Ordering::Equal if may_restart => was_seen() && stamp == self.last_stamp && (number > 1 || stamp != 0),
            Ordering::Less if may_restart => was_seen() && stamp != 0 && !is_newer && number > 1,
            Ordering::Equal if number > 1 => was_seen() || !is_newer || self.has_taken_none(),
            Ordering::Less if number == 1 => false,
            _ => was_seen() && !is_newer,
        }
    }
}

fn identity(observation: &Observation) -> (u64, u64) {
    (observation.sequence, FxBuildHasher.hash_one(&observation.symbol))
}

fn stamped_identity(observation: &Observation) -> Option<u64> {
    (observation.stamp != 0).then(|| FxBuildHasher.hash_one((identity(observation), observation.stamp)))
}
