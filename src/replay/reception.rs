//! How the messages of one sensor came: how often, with what gaps, and how late.

use std::time::Duration;

/// A gap is a silence of over this many seconds, and of over this many of the sensor's mean periods.
const GAP_SECONDS: f64 = 1.0;
const GAP_PERIODS: f64 = 3.0;

#[derive(Debug, Default)]
pub(crate) struct Reception {
    pub sensor: String,
    pub topic: String,
    /// If so, nothing in the bag would show that it had died.
    pub may_be_silent: bool,
    pub messages: u64,
    /// Its length, and when it began. The time before the first message and that after the last are silences too.
    pub longest_silence: (Duration, Duration),
    pub lateness: Option<Lateness>,
    /// How many messages the observer could not use, and why not the first.
    pub skipped: Option<(u64, String)>,
    /// The seconds of those that may be gaps.
    long_silences: Vec<f64>,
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

    /// Nothing else shows what a sensor that may be silent has lost.
    pub(super) fn warning(&self) -> Option<String> {
        let (count, reason) = self.skipped.as_ref().filter(|_| self.may_be_silent)?;
        Some(format!("{}: {count} of its messages could not be used, the first because {reason}", self.sensor))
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
        self.long_silences.extend(Some(silence.as_secs_f64()).filter(|&seconds| seconds > GAP_SECONDS));
        if silence > self.longest_silence.0 {
            self.longest_silence = (silence, self.latest);
        }
    }

    /// How many gaps there are, and the seconds that a silence has to last to be one.
    pub fn gaps(&self) -> (usize, f64) {
        let least = self.rate().map_or(GAP_SECONDS, |rate| GAP_SECONDS.max(GAP_PERIODS / rate));
        (self.long_silences.iter().filter(|&&seconds| seconds > least).count(), least)
    }

    /// Messages a second, from the first to the last.
    pub fn rate(&self) -> Option<f64> {
        let span = (self.messages > 1).then(|| self.latest - self.first).filter(|span| !span.is_zero())?;
        Some((self.messages - 1) as f64 / span.as_secs_f64())
    }
}
