//! Turns the places that the wheels report into a distance that the robot has not exceeded.

use std::collections::VecDeque;
use std::time::Duration;

/// Seconds without a sample after which the robot is taken to have moved unseen. Odometry at 5 Hz stays within it.
const GAP: f64 = 0.25;

/// The most steps that one sample, or one silence, is reported as.
const MOST_STEPS: f64 = 200.0;

/// Metres for a move that was too long to report. No sighting outlasts it.
const VERY_FAR: f64 = 1e4;

/// For how many seconds, and how closely, past distances are kept for sightings that come late.
const KEPT: f64 = 10.0;
const CLOSEST_MARKS: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OdometerRules {
    /// Metres in one report.
    pub step: f64,
    /// The share by which the robot may go farther than its wheels say.
    pub slip: f64,
    /// Metres a second.
    pub top_speed: f64,
}

impl OdometerRules {
    pub const DEFAULT: Self = Self { step: 0.25, slip: 0.05, top_speed: 2.0 };
}

/// How far the robot had gone at some time, in metres since the observer started.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    /// In seconds, by the clock of the odometry.
    pub stamp: f64,
    /// What the wheels say.
    pub driven: f64,
    /// With slip and gaps: the most that it can be.
    pub charged: f64,
}

/// What has to be reported.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Steps {
    pub count: usize,
    /// There were more, so the count of steps no longer holds.
    pub is_cut_short: bool,
}

#[derive(Debug)]
struct Latest {
    at: [f64; 3],
    heard: Duration,
    /// What the way since then has been charged so far. Infinite once it was cut short.
    charged_since: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Odometer {
    latest: Option<Latest>,
    total: Mark,
    /// Oldest first.
    marks: VecDeque<Mark>,
    unreported: f64,
}

impl Odometer {
    /// The wheels say that the robot was `at` a place at the time `stamp`. A jump counts as driving.
    pub fn take(&mut self, at: [f64; 3], stamp: f64, now: Duration, rules: &OdometerRules) -> Steps {
        let mut steps = Steps::default();
        if let Some(latest) = &self.latest {
            let [x, y, z] = [0, 1, 2].map(|axis| at[axis] - latest.at[axis]);
            let driven = x.hypot(y).hypot(z).min(VERY_FAR);
            let pause = (now - latest.heard).as_secs_f64().max(stamp - self.total.stamp);
            let unseen = if pause > GAP { pause * rules.top_speed } else { 0.0 };
            self.total.driven += driven;
            steps = self.charge_up_to(unseen.max(driven * (1.0 + rules.slip)), rules);
        }
        self.latest = Some(Latest { at, heard: now, charged_since: 0.0 });

        if stamp < self.total.stamp {
            self.marks.clear();
        }
        self.total.stamp = stamp;
        if self.marks.back().is_none_or(|last| stamp >= last.stamp + CLOSEST_MARKS) {
            self.marks.push_back(self.total);
        }
        while self.marks.get(1).is_some_and(|second| second.stamp < stamp - KEPT) {
            self.marks.pop_front();
        }
        steps
    }

    /// Charges a silence while it lasts, since the robot does not wait for it to end.
    pub fn wait(&mut self, now: Duration, rules: &OdometerRules) -> Steps {
        match self.silence(now) {
            Some(seconds) if seconds > GAP => self.charge_up_to(seconds * rules.top_speed, rules),
            _ => Steps::default(),
        }
    }

    fn silence(&self, now: Duration) -> Option<f64> {
        self.latest.as_ref().map(|latest| now.saturating_sub(latest.heard).as_secs_f64())
    }

    /// The robot may have gone `metres` since the latest sample.
    fn charge_up_to(&mut self, metres: f64, rules: &OdometerRules) -> Steps {
        let Some(latest) = self.latest.as_mut().filter(|latest| metres > latest.charged_since) else {
            return Steps::default();
        };
        let most = MOST_STEPS * rules.step;
        let (more, is_cut_short) = (metres.min(most) - latest.charged_since, metres > most);
        latest.charged_since = if is_cut_short { f64::INFINITY } else { metres };

        // Sums of decimals fall just short of whole steps, and a step that comes early is safe.
        let count = ((self.unreported + more) / rules.step + 1e-9).floor();
        self.unreported += more - count * rules.step;
        self.total.charged += if is_cut_short { VERY_FAR } else { more };
        Steps { count: count as usize, is_cut_short }
    }

    /// The distance so far, with the present time by the odometry's clock. `None` before the first sample, and in a gap.
    pub fn present(&self, now: Duration) -> Option<Mark> {
        let silence = self.silence(now).filter(|&seconds| seconds <= GAP)?;
        Some(Mark { stamp: self.total.stamp + silence, ..self.total })
    }

    /// The last mark that is no later than `stamp`, if one is kept.
    pub fn before(&self, stamp: f64) -> Option<Mark> {
        let later = self.marks.partition_point(|mark| mark.stamp <= stamp);
        self.marks.get(later.checked_sub(1)?).copied()
    }

    pub fn charged(&self) -> f64 {
        self.total.charged
    }
}
