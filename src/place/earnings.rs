//! Which parts of the way a tag makes fast, by the rules of the observer and of the counts.
//!
//! A count is the highest that any one tag would give, so tags can be simulated one at a time. The results are ranges
//! in one long row of places: a place for each drive, within that for each limit, and within that for each sample.

use std::ops::Range;

use super::choice::Cover;
use super::spots::Spot;
use super::way::{STRIDE, Way};
use crate::description::counter::{Allowance, RANGE_UNIT};
use crate::import::{Site, Terrain};
use crate::observe::odometer::OdometerRules;
use crate::observe::sightings::SightingRules;

/// The observer's defaults.
const SLIP: f64 = OdometerRules::DEFAULT.slip;
const RANGE_ERROR: f64 = SightingRules::DEFAULT.range_error;
const CONFIRM: f64 = SightingRules::DEFAULT.confirm;

/// The chance that a tag in view is seen while the robot goes from one sample to the next.
const CHANCE: f64 = 0.5;
/// In metres: how far the robot goes between a frame and the news of it.
const DELAY: f64 = 0.2;
/// In degrees from straight on: the most slant at which a tag on a wall is read.
const MOST_SLANT: f64 = 70.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Camera {
    /// In metres.
    pub range: f64,
    /// In degrees, about the way in which the robot drives.
    pub field_of_view: f64,
}

pub(super) struct Simulation<'a> {
    site: &'a Site<'a>,
    terrain: &'a Terrain,
    way: &'a Way,
    camera: Camera,
    allowance: Allowance,
    /// For each limit and sample: whether the robot is more than the margin from the zones, and so could be faster.
    is_clear: Vec<Vec<bool>>,
}

impl<'a> Simulation<'a> {
    pub fn new(site: &'a Site, terrain: &'a Terrain, way: &'a Way, camera: Camera, allowance: Allowance) -> Self {
        let distances: Vec<_> = way.samples.iter().map(|&point| site.distances(point)).collect();
        let of_limit = |limit: usize| distances.iter().map(|metres| metres[limit] > allowance.margin).collect();
        Self { site, terrain, way, camera, allowance, is_clear: (0..distances[0].len()).map(of_limit).collect() }
    }

    /// For each place of so many `drives`, whether to cover it counts.
    pub fn wanted(&self, drives: u64) -> Vec<bool> {
        self.is_clear.concat().repeat(drives as usize)
    }

    /// The places that a tag at `spot` frees of their limit. Each of `drives` is the seed of what is missed.
    pub fn cover(&self, spot: &Spot, drives: Range<u64>) -> Cover {
        let distances = self.site.distances(spot.at);
        if distances.iter().all(|metres| self.allowance.count(metres - RANGE_ERROR) == 0) {
            return Cover::new();
        }

        let in_view = self.in_view(spot);
        let samples = self.way.samples.len();
        let (mut cover, mut first_place) = (Cover::new(), 0);
        for drive in drives {
            // All spots have the same luck at a sample, so that none is chosen for having had more.
            let is_seen = |sample: usize| fastrand::Rng::with_seed(drive << 32 | sample as u64).f64() < CHANCE;
            let reports = reports(in_view.iter().copied().filter(|&(sample, _)| is_seen(sample)));
            for distance in &distances {
                for &(sample, range) in &reports {
                    let end = (sample + self.samples_earned(distance - range)).min(samples);
                    extend(&mut cover, (first_place + sample) as u32..(first_place + end) as u32);
                }
                first_place += samples;
            }
        }
        cover
    }

    /// After each further one of `spots`: of the way that is clear of all zones, the share at full speed.
    pub fn shares(&self, spots: &[Spot], drives: Range<u64>) -> Vec<f64> {
        // Only the first limit takes in all zones.
        let mut of_one_drive = self.is_clear[0].clone();
        of_one_drive.resize(self.is_clear.len() * self.way.samples.len(), false);
        let mut is_left = of_one_drive.repeat(drives.clone().count());
        let whole = is_left.iter().filter(|&&is_left| is_left).count().max(1);

        let mut fast = 0;
        let add = |spot| {
            let places = self.cover(spot, drives.clone()).into_iter().flatten();
            fast += places.filter(|&place| std::mem::take(&mut is_left[place as usize])).count();
            fast as f64 / whole as f64
        };
        spots.iter().map(add).collect()
    }

    /// The samples from which the camera could see `spot`, in order, each with its range.
    fn in_view(&self, spot: &Spot) -> Vec<(usize, f64)> {
        let (slant, aside) = (MOST_SLANT.to_radians().cos(), (self.camera.field_of_view / 2.0).to_radians().cos());
        let view = |sample: usize| {
            let (robot, heading) = (self.way.samples[sample], self.way.heading(sample));
            let to_tag = spot.at - robot;
            let range = to_tag.dot(to_tag).sqrt();
            let is_facing = spot.facing.is_none_or(|facing| -facing.dot(to_tag) >= slant * range);
            let is_ahead = aside <= -1.0 || heading.dot(to_tag) >= aside * range * heading.length();
            (is_facing && is_ahead && self.terrain.is_in_sight(robot, spot.at)).then_some((sample, range))
        };
        let mut in_view: Vec<_> = self.way.near(spot.at, self.camera.range).filter_map(view).collect();
        in_view.sort_unstable_by_key(|&(sample, _)| sample);
        in_view
    }

    /// For how long the count lasts. On average, half of the first step has been driven already.
    fn samples_earned(&self, distance: f64) -> usize {
        let steps = f64::from(self.allowance.count(distance)) - 0.5;
        (steps * self.allowance.step / (1.0 + SLIP) / STRIDE + 0.5) as usize
    }
}

/// The ranges that the observer reports: the larger of a sighting's own, and the best earlier one's plus the way since.
fn reports(sightings: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let charged = |sample: usize| sample as f64 * STRIDE * (1.0 + SLIP);
    let sightings: Vec<_> = sightings.collect();
    let (mut earlier, mut best) = (sightings.iter().peekable(), f64::INFINITY);

    let report = |&(sample, range): &(usize, f64)| {
        while let Some(&(then, range)) = earlier.next_if(|(then, _)| (sample - then) as f64 * STRIDE >= CONFIRM) {
            best = best.min(range - charged(then));
        }
        let metres = range.max(best + charged(sample)) + RANGE_ERROR + DELAY;
        (sample, (metres / RANGE_UNIT).ceil() * RANGE_UNIT)
    };
    sightings.iter().map(report).collect()
}

/// `places` starts no earlier than the last range of `cover`.
fn extend(cover: &mut Cover, places: Range<u32>) {
    match cover.last_mut() {
        _ if places.is_empty() => {}
        Some(last) if last.end >= places.start => last.end = last.end.max(places.end),
        _ => cover.push(places),
    }
}
