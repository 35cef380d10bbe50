//! What a caller asks of the import of an occupancy map.

use super::occupancy::OccupancyGrid;
use super::reading::MaskReading;
use crate::base::Error;
use crate::description::Point;

/// What the sensor of an imported occupancy map reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GridSensor {
    /// The name of each border that is crossed, as a tag or a beam would.
    #[default]
    Borders,
    /// A sampled reading, which differs in each region.
    Zones,
}

/// Settings for [`import_grid`](crate::formats::import_grid).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GridOptions {
    /// The mask of Nav2's speed filter. One that slows the robot nowhere is refused.
    pub speed_mask: Option<OccupancyGrid>,
    /// How the values of the speed mask become limits.
    pub mask_reading: MaskReading,
    /// Whether cells that have the same shade in the speed mask as in the map make no zones.
    pub ignore_copied: bool,
    /// The robot's centre stays out of its occupied cells.
    pub keepout: Option<OccupancyGrid>,
    /// Whether the robot's centre stays out of the map's unknown cells too.
    pub unknown_as_wall: bool,
    /// In metres. By default 0.2.
    pub robot_radius: f64,
    /// The width of the approach around each zone, in metres; 0 for none. By default 1.
    pub margin: f64,
    /// Where the robot starts. By default, anywhere in the areas that hold a zone, or with no speed mask in the largest.
    pub start: Option<Point>,
    /// Whether regions end at doorways too. With no speed mask they always do.
    pub rooms: bool,
    /// What the sensor reports.
    pub sensor: GridSensor,
    /// For a map with no speed mask: modes to allow everywhere, in place of the one speed.
    pub modes: Vec<String>,
}

impl Default for GridOptions {
    fn default() -> Self {
        Self {
            speed_mask: None,
            mask_reading: MaskReading::default(),
            ignore_copied: false,
            keepout: None,
            unknown_as_wall: false,
            robot_radius: 0.2,
            margin: 1.0,
            start: None,
            rooms: false,
            sensor: GridSensor::default(),
            modes: Vec::new(),
        }
    }
}

impl GridOptions {
    pub(super) fn splits_rooms(&self) -> bool {
        self.rooms || self.speed_mask.is_none()
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let wrong = |message: String| Err(Error::invalid(None, message));
        for (flag, metres) in [("--robot-radius", self.robot_radius), ("--margin", self.margin)] {
            if !(metres.is_finite() && metres >= 0.0) {
                return wrong(format!("{flag} is a length in metres, 0 or more, and not {metres}"));
            }
        }
        if !(self.mask_reading.base.is_finite() && self.mask_reading.multiplier.is_finite()) {
            return wrong("--mask-base and --mask-multiplier are finite numbers".into());
        }
        if self.speed_mask.is_some() && !self.modes.is_empty() {
            return wrong("--modes cannot go with --speed-mask, whose speeds are the modes".into());
        }
        if self.modes.iter().any(|mode| mode.is_empty() || mode.contains('\0')) {
            return wrong("--modes: a name cannot be empty, or hold a NUL character".into());
        }
        Ok(())
    }
}
