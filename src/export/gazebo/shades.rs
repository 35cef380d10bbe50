//! Which grey stands for which reading of the camera.

use super::rig::Levels;
use crate::base::names::Names;
use crate::description::{RegionId, SensorKind, SensorModel, World};

/// Bands of brightness, evenly spaced: the dark stripe of a marker, each reading, the light stripe.
/// A sampled sensor needs no markers, and has no bands for them.
pub(super) struct Shades {
    pub names: Names,
    kind: SensorKind,
    levels: Levels,
}

impl Shades {
    pub fn of(world: &World, sensor: &SensorModel) -> Self {
        let levels = Levels::of(world, sensor);
        let mut names = levels.names.clone();
        if sensor.kind != SensorKind::Sampled {
            let dark = names.add_distinct("dark_stripe");
            let light = names.add_distinct("light_stripe");
            names = [dark].into_iter().chain(0..dark).chain([light]).map(|id| names.name(id)).collect();
        }
        Self { names, kind: sensor.kind, levels }
    }

    /// From 0 to 1. Both ends are left out, where camera noise would be cut off.
    pub fn grey(&self, band: f64) -> f64 {
        0.05 + 0.9 * band / (self.names.len() - 1) as f64
    }

    pub fn floor(&self, region: RegionId) -> f64 {
        let stripes_below = u32::from(self.kind != SensorKind::Sampled);
        self.grey((stripes_below + self.levels.of_region(region)).into())
    }

    pub fn stripes(&self) -> [f64; 2] {
        [0, self.names.len() - 1].map(|band| self.grey(band as f64))
    }

    /// In the camera's units, from 0 to 255.
    pub fn thresholds(&self) -> impl Iterator<Item = f64> {
        (1..self.names.len()).map(|band| 255.0 * self.grey(band as f64 - 0.5))
    }

    /// Whether a move between the two has to be reported, and yet looks like no move.
    pub fn need_marker(&self, world: &World, [first, second]: [RegionId; 2]) -> bool {
        let level = self.levels.of_region(first);
        let symbol = match self.kind {
            SensorKind::Change => "=",
            SensorKind::Level => self.levels.names.name(level),
            _ => return false,
        };
        level == self.levels.of_region(second) && world.observations.id(symbol).is_some()
    }
}
