//! The rule of a site with landmarks: a sighting earns steps of the odometer, and driving spends them.
//!
//! There is one count for each limit. While it is above 0, the robot is more than the margin away from every zone that has
//! that limit or a stricter one.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::RegionId;
use crate::base::names::Names;
use crate::base::rows::into_set;
use crate::filter::ObservationId;

/// For each limit, how many more reports of the odometer it takes until a zone may be near.
pub(crate) type Counts = SmallVec<[u32; 4]>;

/// The ranges of sightings are rounded up to this many metres.
pub(crate) const RANGE_UNIT: f64 = 0.5;

/// The observation that the odometer makes. The sightings follow it, by id and then by range.
pub(crate) const STEP: ObservationId = 0;

/// What turns a distance from a zone into a count.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub step: f64,
    pub slack: f64,
    pub margin: f64,
    pub horizon: f64,
}

impl Allowance {
    // The metres that a description, and so an import, may give.
    pub const STEP_RANGE: RangeInclusive<f64> = 0.01..=100.0;
    pub const SLACK_RANGE: RangeInclusive<f64> = 0.0..=1000.0;
    pub const MARGIN_RANGE: RangeInclusive<f64> = 0.0..=1000.0;
    pub const HORIZON_RANGE: RangeInclusive<f64> = 0.01..=10_000.0;

    /// The count of a robot that is at least `distance` from a zone. Up to one step may not have been reported yet,
    /// which is why a count of 1 is the last that is safe.
    pub fn count(self, distance: f64) -> u32 {
        ((distance.min(self.horizon) - self.slack - self.margin) / self.step) as u32
    }

    /// How near to a zone a robot with this count can be.
    fn least_distance(self, count: u32) -> f64 {
        count.checked_sub(1).map_or(0.0, |spare| self.margin + f64::from(spare) * self.step)
    }
}

/// How far the places of one id are from the zones of one limit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Distances {
    pub least: f64,
    pub most: f64,
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    Observation(ObservationId),
    /// A sighting of some other tag, or from too far.
    Nothing,
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Counter {
    /// The names of the two sensors.
    pub odometer: String,
    pub camera: String,
    pub allowance: Allowance,
    pub start: Counts,
    /// The zones that have each limit.
    pub zones: Vec<Vec<RegionId>>,
    /// The regions in which the robot may always be.
    pub(super) elsewhere: Vec<RegionId>,
    pub(super) ids: Names,
    /// How many ranges each id has.
    pub(super) ranges: u32,
    /// By id, and then by limit.
    pub(super) distances: Vec<Vec<Distances>>,
}

/// The symbol of an odometer's report, with no sensor's name.
pub(crate) fn step_symbol(metres: f64) -> String {
    format!("{metres}m")
}

/// The symbol for a robot that is within `metres` of `id`, with no sensor's name.
pub(crate) fn sighting_symbol(id: &str, metres: f64) -> String {
    format!("{id}@{}m", range_units(metres) * RANGE_UNIT)
}

fn range_units(metres: f64) -> f64 {
    (metres / RANGE_UNIT).ceil().max(1.0)
}

impl Counter {
    pub(super) fn observations(&self) -> Names {
        let ranges = || (1..=self.ranges).map(|units| f64::from(units) * RANGE_UNIT);
        let sightings = self.ids.iter().flat_map(|id| ranges().map(move |metres| sighting_symbol(id, metres)));
        let step = format!("{}:{}", self.odometer, step_symbol(self.allowance.step));
        let all: Vec<_> = [step].into_iter().chain(sightings.map(|seen| format!("{}:{seen}", self.camera))).collect();
        all.iter().collect()
    }

    /// Goes by the number, so that `2m` and `2.0m` are one.
    pub fn meaning(&self, symbol: &str) -> Meaning {
        let metres = |text: &str| text.strip_suffix('m')?.parse().ok().filter(|metres: &f64| *metres >= 0.0);
        let Some((sensor, report)) = symbol.split_once(':') else { return Meaning::Unknown };
        if sensor == self.odometer && metres(report) == Some(self.allowance.step) {
            return Meaning::Observation(STEP);
        }

        let sighting = report.rsplit_once('@').filter(|_| sensor == self.camera);
        let Some((id, range)) = sighting.and_then(|(id, range)| Some((id, metres(range)?))) else {
            return Meaning::Unknown;
        };
        match self.ids.id(id) {
            Some(id) if range_units(range) <= f64::from(self.ranges) => {
                Meaning::Observation(id * self.ranges + range_units(range) as u32)
            }
            _ => Meaning::Nothing,
        }
    }

    /// The counts of a robot that could be anywhere.
    pub fn zero(&self) -> Counts {
        Counts::from_elem(0, self.zones.len())
    }

    /// `None` if `observation` cannot be true while `counts` are.
    pub fn advance(&self, counts: &[u32], observation: ObservationId) -> Option<Counts> {
        let Some(sighting) = observation.checked_sub(1) else {
            return Some(counts.iter().map(|count| count.saturating_sub(1)).collect());
        };
        let range = f64::from(sighting % self.ranges + 1) * RANGE_UNIT;
        let after = |(&count, tag): (&u32, &Distances)| {
            let is_possible = tag.most + range >= self.allowance.least_distance(count);
            is_possible.then(|| count.max(self.allowance.count(tag.least - range)))
        };
        counts.iter().zip(&self.distances[(sighting / self.ranges) as usize]).map(after).collect()
    }

    /// The regions that the robot may be in, or within the margin of. Sorted.
    pub fn regions(&self, counts: &[u32]) -> Vec<RegionId> {
        let near = self.zones.iter().zip(counts).filter(|(_, count)| **count == 0).flat_map(|(zones, _)| zones);
        into_set(near.chain(&self.elsewhere).copied().collect())
    }

    /// The highest count that there can be.
    pub fn highest(&self) -> u32 {
        self.allowance.count(f64::INFINITY)
    }
}
