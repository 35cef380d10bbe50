//! How the values of a speed mask become limits, as in Nav2's speed filter.

use std::fmt;

use super::occupancy::OCCUPIED;
use crate::base::rows::into_set;
use crate::formats::yaml::number;

/// A limit's place among those of a reading, so that a lower one is slower. 0 is kept for "not on the floor".
pub(super) type Speed = u8;
/// A limit of 0 or less, which the robot cannot be given.
pub(super) const STANDSTILL: Speed = 1;
/// The most limits that a file of zones can have, as a mask can.
pub(super) const MOST_LIMITS: usize = OCCUPIED as usize;
/// No limit. It lies above all those of a mask and a file of zones.
pub(super) const FULL_SPEED: Speed = STANDSTILL + 2 * OCCUPIED + 1;

/// The unit of a speed mask's limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpeedUnit {
    /// Per cent of the robot's highest speed: Nav2's `type: 1`.
    #[default]
    Percent,
    /// Nav2's `type: 2`.
    MetresPerSecond,
}

/// A cell's limit is `base + multiplier × value`, and a cell of value 0 has none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MaskReading {
    /// By default 100.
    pub base: f64,
    /// By default -1.
    pub multiplier: f64,
    /// By default per cent.
    pub unit: SpeedUnit,
}

impl Default for MaskReading {
    fn default() -> Self {
        Self { base: 100.0, multiplier: -1.0, unit: SpeedUnit::Percent }
    }
}

impl fmt::Display for MaskReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.multiplier < 0.0 { '-' } else { '+' };
        let unit = if self.unit == SpeedUnit::Percent { "per cent" } else { "m/s" };
        write!(f, "{} {sign} {} × value, in {unit}", self.base, self.multiplier.abs())
    }
}

/// Rounded down.
pub(super) fn in_thousandths(limit: f64) -> u32 {
    // 1 - 0.01 × 70 falls just short of 0.3, and must not become 0.299.
    (limit * 1000.0 + 1e-6) as u32
}

impl MaskReading {
    pub(super) fn note(self) -> String {
        format!("the speed mask is read as {self}")
    }

    /// In thousandths of the unit, rounded down, or `None` for no limit.
    fn limit(&self, value: u8) -> Option<u32> {
        let thousandths = in_thousandths(self.base + self.multiplier * f64::from(value));
        let is_full = self.unit == SpeedUnit::Percent && thousandths >= 100_000;
        (value > 0 && !is_full).then_some(thousandths)
    }
}

/// The speeds that a reading gives, and their names.
pub(super) struct SpeedTable {
    pub reading: MaskReading,
    /// In thousandths of the unit, from [`STANDSTILL`] up.
    limits: Vec<u32>,
    speed_of_value: Vec<Speed>,
}

impl SpeedTable {
    /// It has the limits of `zones` too, which are in thousandths of the reading's unit.
    pub fn of(reading: MaskReading, zones: impl Iterator<Item = u32>) -> Self {
        let of_values: Vec<_> = (0..=OCCUPIED).map(|value| reading.limit(value)).collect();
        let limits = into_set(of_values.iter().flatten().copied().chain([0]).chain(zones).collect());

        let table = Self { reading, limits, speed_of_value: Vec::new() };
        let speed = |limit: &Option<u32>| limit.map_or(FULL_SPEED, |limit| table.speed_of_limit(limit));
        Self { speed_of_value: of_values.iter().map(speed).collect(), ..table }
    }

    pub fn speed_of_limit(&self, thousandths: u32) -> Speed {
        STANDSTILL + self.limits.partition_point(|&other| other < thousandths) as Speed
    }

    pub fn speed(&self, value: u8) -> Speed {
        self.speed_of_value[usize::from(value)]
    }

    /// The limit in the reading's unit, or `None` for full speed.
    pub fn limit(&self, speed: Speed) -> Option<f64> {
        self.limits.get(usize::from(speed - STANDSTILL)).map(|&thousandths| f64::from(thousandths) / 1000.0)
    }

    /// `25` or `0.5m/s`. Full speed is `100` in both units.
    pub fn mode(&self, speed: Speed) -> String {
        self.limit_with(speed, ["", "m/s"])
    }

    /// `25%` or `0.5 m/s`.
    pub fn in_words(&self, speed: Speed) -> String {
        if speed == FULL_SPEED { "none".into() } else { self.limit_with(speed, ["%", " m/s"]) }
    }

    /// `25` or `0.5`.
    pub fn bare_number(&self, speed: Speed) -> String {
        self.limit_with(speed, ["", ""])
    }

    fn limit_with(&self, speed: Speed, [percent, absolute]: [&str; 2]) -> String {
        let unit = if self.reading.unit == SpeedUnit::Percent { percent } else { absolute };
        self.limit(speed).map_or_else(|| "100".into(), |limit| number(limit) + unit)
    }
}
