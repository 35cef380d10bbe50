//! What a caller asks of the import of an occupancy map.

use super::occupancy::OccupancyGrid;
use super::reading::{MaskReading, SpeedTable};
use super::zone_file::{NamedZone, ZoneFile};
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
    /// Zones by their corners. With a speed mask too, the slower of the two counts.
    pub zones: Option<ZoneFile>,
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
            zones: None,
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
        self.rooms || !self.has_speeds()
    }

    pub(super) fn has_speeds(&self) -> bool {
        self.speed_mask.is_some() || self.zones.is_some()
    }

    pub(super) fn named_zones(&self) -> &[NamedZone] {
        self.zones.as_ref().map_or(&[], |file| &file.zones)
    }

    pub(super) fn speed_table(&self) -> SpeedTable {
        let unit = self.zones.as_ref().map_or(self.mask_reading.unit, |file| file.unit);
        SpeedTable::of(MaskReading { unit, ..self.mask_reading }, self.named_zones().iter().map(|zone| zone.limit))
    }

    pub(super) fn warnings_of_files(&self, map: &OccupancyGrid) -> Vec<String> {
        let grids =
            [("map", Some(map)), ("speed mask", self.speed_mask.as_ref()), ("keepout mask", self.keepout.as_ref())];
        let of_grid = |name: &str, grid: &OccupancyGrid| -> Vec<_> {
            grid.warnings.iter().map(|warning| format!("the {name}: {warning}")).collect()
        };
        grids.into_iter().filter_map(|(name, grid)| Some(of_grid(name, grid?))).flatten().collect()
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
        if self.speed_mask.is_some() && self.zones.as_ref().is_some_and(|file| file.unit != self.mask_reading.unit) {
            let rule = "--zones and --speed-mask need one unit, per cent or m/s";
            return wrong(format!("{rule}: which of two limits is slower depends on the robot"));
        }
        if self.has_speeds() && !self.modes.is_empty() {
            return wrong("--modes cannot go with --speed-mask or --zones, whose speeds are the modes".into());
        }
        if self.modes.iter().any(|mode| mode.is_empty() || mode.contains('\0')) {
            return wrong("--modes: a name cannot be empty, or hold a NUL character".into());
        }
        Ok(())
    }
}
