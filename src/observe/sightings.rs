//! Turns a detector's late and sometimes false sightings into ranges that are true now.

use std::collections::VecDeque;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::odometer::{Mark, Odometer};

/// Seconds that a sighting with no stamp is taken to be old.
const AGE_WITH_NO_STAMP: f64 = 1.0;

/// Seconds by which a stamp may seem to be in the future, since the odometry takes time to arrive too.
const MOST_AHEAD: f64 = 0.1;

/// Metres beyond `within` at which a range no longer says anything of use.
const MOST_ADDED: f64 = 30.0;

/// Of the sightings that wait to vouch for later ones, one is kept in so many metres of driving.
const CLOSEST_KEPT: f64 = 0.05;

/// A detector that makes ids up must not fill the memory.
const MOST_IDS: usize = 4096;

/// One tag in one message of a detector.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sighting {
    pub id: String,
    /// In metres.
    pub range: Option<f64>,
    /// In seconds.
    pub stamp: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SightingRules {
    /// Metres that are added to each range.
    pub range_error: f64,
    /// The longest range that is believed, and that of a sighting which has none.
    pub within: f64,
    /// Metres of driving between two sightings that vouch for each other. With 0, one is enough.
    pub confirm: f64,
}

impl SightingRules {
    pub const DEFAULT: Self = Self { range_error: 0.5, within: 5.0, confirm: 0.5 };
}

/// Why a sighting cannot be placed on the robot's way.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Untimely {
    #[error("sightings are dropped: their stamps are {0:.1} s ahead of the odometry's, so the clocks differ")]
    Ahead(f64),
    #[error(
        "sightings are dropped: their stamps are {0:.1} s behind the odometry's, and older than what is kept of it"
    )]
    Behind(f64),
    #[error("sightings are dropped: there is no fresh odometry for their time")]
    NoOdometry,
}

/// The earlier sightings of one id. Each is kept as its range less the distance charged until then, so that adding the
/// distance charged by now gives the range now.
#[derive(Debug, Default)]
struct Earlier {
    /// With the distance that had been driven, oldest first.
    too_recent: VecDeque<(f64, f64)>,
    best: Option<f64>,
}

#[derive(Debug, Default)]
pub(crate) struct Sightings {
    by_id: FxHashMap<String, Earlier>,
}

impl Sightings {
    /// The metres within which the robot now is of the tag, if that can be told.
    pub fn take(
        &mut self,
        sighting: &Sighting,
        odometer: &Odometer,
        now: Duration,
        rules: &SightingRules,
    ) -> Result<Option<f64>, Untimely> {
        let range = sighting.range.unwrap_or(rules.within);
        if range > rules.within {
            return Ok(None);
        }
        let present = odometer.present(now).ok_or(Untimely::NoOdometry)?;
        let stamp = sighting.stamp.unwrap_or(present.stamp - AGE_WITH_NO_STAMP);
        if stamp > present.stamp + MOST_AHEAD {
            return Err(Untimely::Ahead(stamp - present.stamp));
        }
        let too_old = sighting.stamp.map_or(Untimely::NoOdometry, |stamp| Untimely::Behind(present.stamp - stamp));
        let then = odometer.before(stamp).ok_or(too_old)?;

        // The larger of two ranges is true if either sighting was.
        let own = range + rules.range_error - then.charged;
        let other = if rules.confirm > 0.0 { self.vouch(&sighting.id, own, then, rules) } else { Some(own) };
        // Adding and taking away the same distance must not round 2.5 m up to 3.
        let metres = other.map(|other| own.max(other) + present.charged - 1e-6);
        Ok(metres.filter(|&metres| metres <= rules.within + rules.range_error + MOST_ADDED))
    }

    /// Keeps a sighting, and returns the best of those that were made far enough before it.
    fn vouch(&mut self, id: &str, own: f64, then: Mark, rules: &SightingRules) -> Option<f64> {
        if self.by_id.len() >= MOST_IDS {
            self.by_id.clear();
        }
        let Earlier { too_recent, best } = self.by_id.entry(id.into()).or_default();
        while let Some(&(driven, earlier)) = too_recent.front()
            && then.driven - driven + 1e-6 >= rules.confirm
        {
            *best = Some(best.map_or(earlier, |best| best.min(earlier)));
            too_recent.pop_front();
        }

        if too_recent.back().is_none_or(|&(driven, _)| then.driven >= driven + CLOSEST_KEPT) {
            too_recent.push_back((then.driven, own));
        }
        *best
    }
}
