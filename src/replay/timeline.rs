//! What the node said, and when. All times are since 1970.

use std::time::Duration;

use crate::base::names::Names;
use crate::node::filter::FilterNode;

/// From `time` on, the node says this.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub time: Duration,
    /// One of [`Timeline::modes`].
    pub mode: u32,
    pub tracking: bool,
    /// While it does not track, one of [`Timeline::spells`].
    pub spell: Option<usize>,
}

/// A time in which the node does not track.
#[derive(Clone, Debug)]
pub(crate) struct Spell {
    pub start: Duration,
    /// `None` if it lasts to the end.
    pub end: Option<Duration>,
    /// `waiting` or `lost`.
    pub kind: &'static str,
    /// Why the robot was lost, or what the node waited for last.
    pub reason: String,
}

#[derive(Debug)]
pub(crate) struct Timeline {
    pub start: Duration,
    /// Those of the description, in its order. The empty one is added if the node ever has no mode to give.
    pub modes: Names,
    /// The first is at the start.
    pub changes: Vec<Change>,
    pub spells: Vec<Spell>,
}

impl Timeline {
    pub(super) fn new(start: Duration, node: &FilterNode) -> Self {
        let modes = node.tracker().model().map(|model| model.naive().outputs().iter().collect()).unwrap_or_default();
        let mut timeline = Self { start, modes, changes: Vec::new(), spells: Vec::new() };
        timeline.follow(start, node);
        timeline
    }

    pub(super) fn follow(&mut self, time: Duration, node: &FilterNode) {
        let (mode, tracking) = (self.modes.intern(&node.answer().mode), node.answer().tracking);

        let trouble = if tracking { None } else { node.trouble() };
        match (self.spells.last_mut().filter(|spell| spell.end.is_none()), trouble) {
            (Some(open), Some((kind @ "waiting", reason))) if open.kind == kind => open.reason = reason,
            (Some(open), Some((kind, _))) if open.kind == kind => {}
            (open, trouble) => {
                open.into_iter().for_each(|spell| spell.end = Some(time));
                self.spells.extend(trouble.map(|(kind, reason)| Spell { start: time, end: None, kind, reason }));
            }
        }

        if self.changes.last().is_none_or(|last| (last.mode, last.tracking) != (mode, tracking)) {
            let spell = self.spells.len().checked_sub(1).filter(|_| !tracking);
            self.changes.push(Change { time, mode, tracking, spell });
        }
    }

    /// The mode from `from` on, and each later one before `to`, with the times between which it holds.
    pub fn modes_between(&self, from: Duration, to: Duration) -> impl Iterator<Item = (u32, [Duration; 2])> {
        let first = self.changes.partition_point(|change| change.time <= from).saturating_sub(1);
        let count = 1 + self.changes[first + 1..].partition_point(|change| change.time < to);
        (first..first + count).map(move |number| {
            let start = if number == first { from } else { self.changes[number].time };
            (self.changes[number].mode, [start, self.changes.get(number + 1).map_or(to, |next| next.time.min(to))])
        })
    }

    /// For each mode, how long it held up to `end`.
    pub fn time_in_modes(&self, end: Duration) -> Vec<Duration> {
        let mut times = vec![Duration::ZERO; self.modes.len()];
        self.modes_between(self.start, end).for_each(|(mode, [from, to])| times[mode as usize] += to - from);
        times
    }
}
