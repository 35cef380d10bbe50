//! What slip, slack and range error a drive needed, going by the robot's true path.

use std::collections::{BTreeMap, VecDeque};
use std::ops::{Add, Mul, Sub};
use std::time::Duration;

use crate::base::geometry::Vector;
use crate::base::names::{composed, quoted};
use crate::description::counter::Allowance;
use crate::description::{SensorKind, World};
use crate::node::observer::sensor::Sensor;
use crate::observe::rules::Sample;

/// Seconds for which one topic's messages are kept, waiting for another's.
const KEPT: f64 = 15.0;

/// The true place is not guessed between poses that are more metres apart than this.
const LONGEST_GUESS: f64 = 0.5;

/// Metres between the starts of two stretches that are tried.
const SPACING: f64 = 0.05;

/// Bounds each queue, whatever the stamps are.
const MOST_KEPT: usize = 20_000;

/// Metres by which a figure may exceed the declared one with no warning, since the poses are not exact either.
const TOLERANCE: f64 = 0.005;

/// What the drive needed, and what the user declared.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Need {
    pub needed: f64,
    pub declared: f64,
}

/// Recent values of something that changes steadily between them, by their stamps.
#[derive(Default)]
struct Series<T>(VecDeque<(f64, T)>);

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Series<T> {
    fn push(&mut self, stamp: f64, value: T) {
        if self.0.back().is_some_and(|&(last, _)| stamp < last) {
            self.0.clear();
        }
        self.0.push_back((stamp, value));
        while self.0.len() > MOST_KEPT || self.0.get(1).is_some_and(|&(second, _)| second < stamp - KEPT) {
            self.0.pop_front();
        }
    }

    fn reaches(&self, stamp: f64) -> bool {
        self.0.back().is_some_and(|&(last, _)| last >= stamp)
    }

    /// The value at `stamp`, and how much it changed between the two samples around that.
    fn at(&self, stamp: f64) -> Option<(T, T)> {
        let later = self.0.partition_point(|&(other, _)| other < stamp);
        let (end, to) = *self.0.get(later)?;
        let (start, from) = if end == stamp { (end - 1.0, to) } else { self.0[later.checked_sub(1)?] };
        Some((from + (to - from) * ((stamp - start) / (end - start)), to - from))
    }
}

pub(crate) struct Calibration {
    /// Each of the two is what was needed if the other is as declared.
    pub slip: Need,
    pub slack: Need,
    pub range_error: Need,
    /// How many poses were laid beside the odometry.
    pub poses_compared: usize,
    /// How many sightings fell short of the true range by each number of centimetres.
    shortfalls: BTreeMap<u32, usize>,
    worst_tag: String,
    horizon: f64,
    tags: BTreeMap<String, Vec<Vector>>,
    places: Series<Vector>,
    /// What the observer had charged, in metres.
    charges: Series<f64>,
    /// Poses that wait for the odometry, and sightings that wait for the poses.
    waiting_poses: VecDeque<(f64, Vector)>,
    waiting_sightings: VecDeque<(f64, String, f64)>,
    /// The starts of the stretches that end here: the true place, and the charge.
    starts: VecDeque<(Vector, f64)>,
}

impl Calibration {
    /// `None` for a site with no landmarks.
    pub(super) fn of(world: &World) -> Option<Self> {
        let Allowance { slack, horizon, .. } = world.counter()?.allowance;
        let mut tags: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for place in world.description().landmarks() {
            tags.entry(composed(&place.id).into_owned()).or_default().push(place.at.into());
        }
        Some(Self {
            slip: Need::default(),
            slack: Need { needed: 0.0, declared: slack },
            range_error: Need::default(),
            poses_compared: 0,
            shortfalls: BTreeMap::new(),
            worst_tag: String::new(),
            horizon,
            tags,
            places: Series::default(),
            charges: Series::default(),
            waiting_poses: VecDeque::new(),
            waiting_sightings: VecDeque::new(),
            starts: VecDeque::new(),
        })
    }

    /// `sensor` has just heard a message, when the observer's clock read `now`.
    pub(super) fn follow(&mut self, sensor: &Sensor, now: Duration) {
        let (rules, now) = (sensor.rules(), now.as_secs_f64());
        match (rules.kind, sensor.value().filter(|_| sensor.fault().is_none()), sensor.meter()) {
            (SensorKind::Odometer, Some(Sample::Place { stamp, .. }), Some(meter)) => {
                self.slip.declared = rules.odometer.slip;
                self.charges.push(stamp.unwrap_or(now), meter.charged());
            }
            (SensorKind::Landmark, Some(Sample::Sightings(seen)), Some(meter)) if meter.untimely.is_none() => {
                self.range_error.declared = rules.sighting.range_error;
                for sighting in seen {
                    let (id, range) = (composed(&sighting.id), sighting.range.unwrap_or(rules.sighting.within));
                    if range <= rules.sighting.within && self.tags.contains_key(&*id) {
                        self.waiting_sightings.push_back((sighting.stamp.unwrap_or(now), id.into_owned(), range));
                    }
                }
            }
            _ => {}
        }
        self.compare();
    }

    pub(super) fn add_pose(&mut self, stamp: Duration, at: Vector) {
        self.places.push(stamp.as_secs_f64(), at);
        self.waiting_poses.push_back((stamp.as_secs_f64(), at));
        self.compare();
    }

    fn compare(&mut self) {
        while let Some(&(stamp, at)) = self.waiting_poses.front()
            && (self.charges.reaches(stamp) || self.waiting_poses.len() > MOST_KEPT)
        {
            self.waiting_poses.pop_front();
            self.charges.at(stamp).into_iter().for_each(|(charged, _)| self.end_stretches(at, charged));
        }

        while let Some(&(stamp, ..)) = self.waiting_sightings.front()
            && (self.places.reaches(stamp) || self.waiting_sightings.len() > MOST_KEPT)
            && let Some((_, id, range)) = self.waiting_sightings.pop_front()
        {
            let Some((at, _)) = self.places.at(stamp).filter(|(_, way)| way.length() <= LONGEST_GUESS) else {
                continue;
            };
            let truth = self.tags[&id].iter().map(|&tag| (tag - at).length()).fold(f64::INFINITY, f64::min);
            if truth - range > self.range_error.needed {
                (self.range_error.needed, self.worst_tag) = (truth - range, id);
            }
            *self.shortfalls.entry(((truth - range).min(100.0) * 100.0).ceil() as u32).or_default() += 1;
        }
    }

    /// No count lasts beyond the horizon, so longer stretches do not matter.
    fn end_stretches(&mut self, at: Vector, charged: f64) {
        self.poses_compared += 1;
        let has_moved = |&(start, before): &(Vector, f64)| (at - start).length().max(charged - before) >= SPACING;
        if !self.starts.back().is_none_or(has_moved) {
            return;
        }
        while self.starts.len() > MOST_KEPT / 10
            || self.starts.front().is_some_and(|start| charged - start.1 > self.horizon)
        {
            self.starts.pop_front();
        }

        for &(start, before) in &self.starts {
            let (gone, charged) = ((at - start).dot(at - start).sqrt(), charged - before);
            self.slack.needed = self.slack.needed.max(gone - charged);
            if gone > self.slack.declared {
                let by_wheels = charged / (1.0 + self.slip.declared);
                self.slip.needed = self.slip.needed.max((gone - self.slack.declared) / by_wheels - 1.0);
            }
        }
        self.starts.push_back((at, charged));
    }

    pub fn sightings(&self) -> usize {
        self.shortfalls.values().sum()
    }

    /// The range error that would do for 99 sightings in 100. The worst are often of the wrong tag.
    pub fn usual_range_error(&self) -> f64 {
        let mut left = self.sightings() / 100;
        let usual =
            self.shortfalls.iter().rev().find(|&(_, &count)| left.checked_sub(count).map(|rest| left = rest).is_none());
        usual.map_or(0.0, |(&centimetres, _)| f64::from(centimetres) / 100.0)
    }

    pub fn warnings(&self) -> Vec<String> {
        let is_short = |need: Need| need.needed > need.declared + TOLERANCE;
        let mut warnings = Vec::new();
        if self.poses_compared == 0 {
            warnings.push("the odometry cannot be calibrated: the stamps of the poses do not match its own".into());
        }
        if is_short(self.slack) {
            let or_slip = format!(", or the odometer's `slip` to {:.3}", self.slip.needed);
            warnings.push(format!(
                "the robot went farther than its wheels allow, so the promise did not hold: raise `slack` from {} to {:.2} m{}",
                self.slack.declared,
                self.slack.needed,
                if self.slip.needed <= 1.0 { &or_slip } else { "" }
            ));
        }
        if is_short(self.range_error) {
            let beyond =
                self.shortfalls.range((100.0 * self.range_error.declared) as u32 + 1..).map(|(_, count)| count);
            warnings.push(format!(
                "{} of {} sightings fell short by more than the `range_error` of {} m, and the worst, of {}, by {:.2} m; \
                 unless that tag hangs elsewhere, the poses are in another frame or the detector named the wrong tag, raise it",
                beyond.sum::<usize>(),
                self.sightings(),
                self.range_error.declared,
                quoted(&self.worst_tag),
                self.range_error.needed
            ));
        }
        warnings
    }
}
