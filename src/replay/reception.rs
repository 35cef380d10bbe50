//! How the messages of one sensor came: how often, with what gaps, and how late.

use std::time::Duration;

/// A longer silence is counted as a gap.
pub(crate) const LONG_GAP: Duration = Duration::from_secs(1);

#[derive(Debug, Default)]
pub(crate) struct Reception {
    pub sensor: String,
    pub topic: String,
    /// If so, nothing in the bag would show that it had died.
    pub may_be_silent: bool,
    pub messages: u64,
    /// The time before the first message and that after the last are silences too.
    pub gaps: u64,
    /// Its length, and when it began.
    pub longest_silence: (Duration, Duration),
    pub lateness: Option<Lateness>,
    /// How many messages the observer could not use, and why not the first.
    pub skipped: Option<(u64, String)>,
    first: Duration,
    /// When the latest message came, or else when the bag started.
    latest: Duration,
}

/// Seconds from a message's stamp to its receipt.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lateness {
    pub least: f64,
    pub mean: f64,
    pub most: f64,
    count: f64,
}

impl Reception {
    pub(super) fn new(sensor: &str, topic: &str, may_be_silent: bool, start: Duration) -> Self {
        Self { sensor: sensor.into(), topic: topic.into(), may_be_silent, latest: start, ..Self::default() }
    }

    pub(super) fn add(&mut self, received: Duration, fault: Option<&str>) {
        self.end_silence(received);
        if self.messages == 0 {
            self.first = received;
        }
        self.messages += 1;
        self.latest = received;

        if let Some(fault) = fault {
            self.skipped.get_or_insert_with(|| (0, fault.into())).0 += 1;
        }
    }

    pub(super) fn add_lateness(&mut self, stamp: Duration, now: Duration) {
        let late = if stamp <= now { (now - stamp).as_secs_f64() } else { -(stamp - now).as_secs_f64() };
        let all = self.lateness.get_or_insert(Lateness { least: late, mean: 0.0, most: late, count: 0.0 });
        all.count += 1.0;
        all.mean += (late - all.mean) / all.count;
        (all.least, all.most) = (all.least.min(late), all.most.max(late));
    }

    pub(super) fn end_silence(&mut self, time: Duration) {
        let silence = time - self.latest;
        self.gaps += u64::from(silence > LONG_GAP);
        if silence > self.longest_silence.0 {
            self.longest_silence = (silence, self.latest);
        }
    }

    /// Messages a second, from the first to the last.
    pub fn rate(&self) -> Option<f64> {
        let span = (self.messages > 1).then(|| self.latest - self.first).filter(|span| !span.is_zero())?;
        Some((self.messages - 1) as f64 / span.as_secs_f64())
    }
}
