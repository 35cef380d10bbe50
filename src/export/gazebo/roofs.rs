//! Which height of roof stands for which reading of the range finder.

use super::rig::Levels;
use crate::description::{RegionId, SensorModel, World};

/// In metres. The robot stays below the walls' 1.5 m, so its own height never takes a range across a threshold.
const SPACING: f64 = 3.0;
const THRESHOLD_ABOVE_ROOF: f64 = 0.5;

/// The last reading is the open sky.
pub(super) struct Roofs {
    pub levels: Levels,
}

impl Roofs {
    pub fn of(world: &World, sensor: &SensorModel) -> Self {
        Self { levels: Levels::of(world, sensor) }
    }

    fn sky(&self) -> u32 {
        self.levels.names.len() as u32 - 1
    }

    pub fn height(&self, region: RegionId) -> Option<f64> {
        let level = self.levels.of_region(region);
        (level != self.sky()).then(|| height_of(level))
    }

    pub fn thresholds(&self) -> impl Iterator<Item = f64> {
        (0..self.sky()).map(|level| height_of(level) + THRESHOLD_ABOVE_ROOF)
    }

    /// How far the range finder has to see.
    pub fn reach(&self) -> f64 {
        height_of(self.sky())
    }
}

fn height_of(level: u32) -> f64 {
    SPACING * f64::from(level + 1)
}
