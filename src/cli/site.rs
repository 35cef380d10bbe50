//! The flags that say what a site is like, which `import` and `place` share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::console::{Failure, say};
use super::source::Source;
use crate::base::Limits;
use crate::base::number::finite_number;
use crate::description::Point;
use crate::import::{GridOptions, LandmarkOptions, MaskReading, OccupancyGrid, SpeedUnit, ZoneFile};

#[derive(Args)]
#[command(next_help_heading = "Occupancy maps")]
pub(super) struct SiteFlags {
    /// The YAML file of Nav2's speed mask
    #[arg(long, value_name = "MASK")]
    speed_mask: Option<PathBuf>,
    /// Zones by their corners: `zones: [{name, corners, limit}]`
    #[arg(long, value_name = "FILE")]
    zones: Option<PathBuf>,
    /// Nav2's parameter file, which says how the speed mask is read
    #[arg(long, value_name = "FILE", requires = "speed_mask")]
    nav2_params: Option<PathBuf>,
    /// A cell's limit is base + multiplier × its value [default: 100, or from --nav2-params]
    #[arg(long, value_name = "NUMBER", value_parser = finite_number, allow_negative_numbers = true, requires = "speed_mask")]
    mask_base: Option<f64>,
    /// See --mask-base [default: -1, or from --nav2-params]
    #[arg(long, value_name = "NUMBER", value_parser = finite_number, allow_negative_numbers = true, requires = "speed_mask")]
    mask_multiplier: Option<f64>,
    /// The unit of the limits [default: percent, or from --nav2-params]
    #[arg(long, value_name = "UNIT", value_enum, ignore_case = true, requires = "speed_mask")]
    mask_unit: Option<Unit>,
    /// Make no zones of cells that have the same shade in the speed mask as in the map
    #[arg(long, requires = "speed_mask")]
    ignore_copied: bool,
    /// The YAML file of Nav2's keepout mask
    #[arg(long, value_name = "MASK")]
    keepout: Option<PathBuf>,
    /// The robot never drives on unknown cells, as with Nav2's `allow_unknown: false`
    #[arg(long)]
    unknown_as_wall: bool,
    /// How far the robot's centre stays from obstacles [default: 0.2]
    #[arg(long, value_name = "METRES", value_parser = finite_number, allow_negative_numbers = true)]
    robot_radius: Option<f64>,
    /// The room to brake around each zone; 0 for none [default: 1]
    #[arg(long, value_name = "METRES", value_parser = finite_number, allow_negative_numbers = true)]
    margin: Option<f64>,
    /// Where the robot starts, in metres [default: in any area that holds a zone, or else the largest]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    start: Option<Point>,
}

#[derive(Args)]
#[command(next_help_heading = "Landmarks")]
pub(super) struct CountFlags {
    /// How far the odometer may fall short on any stretch, beyond its `slip` [default: 0.5]
    #[arg(long, value_name = "METRES", value_parser = finite_number, allow_negative_numbers = true)]
    slack: Option<f64>,
    /// The distance in one report of the odometer [default: 0.25]
    #[arg(long, value_name = "METRES", value_parser = finite_number, allow_negative_numbers = true)]
    step: Option<f64>,
    /// The farthest that the robot counts from; a larger one makes a larger filter [default: 15]
    #[arg(long, value_name = "METRES", value_parser = finite_number, allow_negative_numbers = true)]
    horizon: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Unit {
    /// Per cent of the robot's highest speed, as with Nav2's `type: 1`
    Percent,
    /// As with Nav2's `type: 2`
    #[value(name = "m/s")]
    MetresPerSecond,
}

#[derive(Debug, thiserror::Error)]
#[error("expected two numbers, such as 1.5,-2")]
struct NotAPoint;

fn point(text: &str) -> Result<Point, NotAPoint> {
    let (x, y) = text.split_once(',').ok_or(NotAPoint)?;
    finite_number(x).ok().zip(finite_number(y).ok()).map(Point::from).ok_or(NotAPoint)
}

impl SiteFlags {
    /// Reads the files that the flags name.
    pub fn options(&self, map: Option<&OccupancyGrid>, limits: &Limits) -> Result<GridOptions, Failure> {
        let mask = |path: &Option<PathBuf>| path.as_deref().map(|path| read_grid(path, limits)).transpose();
        let zones =
            |source: Source| ZoneFile::parse(&source.text(limits)?, map, limits).map_err(|error| source.failure(error));
        let defaults = GridOptions::default();
        Ok(GridOptions {
            speed_mask: mask(&self.speed_mask)?,
            zones: self.zones.clone().map(Source::File).map(zones).transpose()?,
            mask_reading: mask_reading(self, limits)?,
            ignore_copied: self.ignore_copied,
            keepout: mask(&self.keepout)?,
            unknown_as_wall: self.unknown_as_wall,
            robot_radius: self.robot_radius.unwrap_or(defaults.robot_radius),
            margin: self.margin.unwrap_or(defaults.margin),
            start: self.start,
            ..defaults
        })
    }

    /// Each flag that needs no other, and whether it was given.
    pub fn given(&self) -> [(&'static str, bool); 7] {
        [
            ("--speed-mask", self.speed_mask.is_some()),
            ("--zones", self.zones.is_some()),
            ("--keepout", self.keepout.is_some()),
            ("--unknown-as-wall", self.unknown_as_wall),
            ("--robot-radius", self.robot_radius.is_some()),
            ("--margin", self.margin.is_some()),
            ("--start", self.start.is_some()),
        ]
    }
}

impl CountFlags {
    pub fn options(&self) -> LandmarkOptions {
        let defaults = LandmarkOptions::default();
        LandmarkOptions {
            step: self.step.unwrap_or(defaults.step),
            slack: self.slack.unwrap_or(defaults.slack),
            horizon: self.horizon.unwrap_or(defaults.horizon),
        }
    }
}

/// Reads a map or a mask that a flag names.
pub(super) fn read_grid(path: &Path, limits: &Limits) -> Result<OccupancyGrid, Failure> {
    OccupancyGrid::read(path, limits).map_err(|error| Source::File(path.into()).failure(error))
}

/// Reads the map whose `text` came from `source`.
pub(super) fn parse_map(text: &str, source: &Source, limits: &Limits) -> Result<OccupancyGrid, Failure> {
    let folder = match source {
        Source::File(path) => path.parent(),
        _ => None,
    };
    OccupancyGrid::parse_in(text, folder.unwrap_or(Path::new("")), limits).map_err(|error| source.failure(error))
}

/// Each part comes from its flag, or else from Nav2's parameters, or else from the usual set-up.
fn mask_reading(flags: &SiteFlags, limits: &Limits) -> Result<MaskReading, Failure> {
    let mut known = MaskReading::default();
    if let Some(path) = &flags.nav2_params {
        let source = Source::File(path.clone());
        known =
            MaskReading::from_nav2_parameters(&source.text(limits)?, limits).map_err(|error| source.failure(error))?;
        say(&source.each_line("note", &format!("its speed filter reads a mask as {known}")));
    } else if let (Some(mask), None, None) = (&flags.speed_mask, flags.mask_base, flags.mask_multiplier) {
        let note = "Nav2's usual set-up is assumed; give --nav2-params to read the mask as your robot does";
        say(&Source::File(mask.clone()).each_line("note", note));
    }

    let (unit, name) = match flags.mask_unit {
        None => (known.unit, ""),
        Some(Unit::Percent) => (SpeedUnit::Percent, "percent"),
        Some(Unit::MetresPerSecond) => (SpeedUnit::MetresPerSecond, "m/s"),
    };
    // The numbers of one unit make no sense in the other: 75 m/s would be no limit at all.
    if unit != known.unit && (flags.mask_base.is_none() || flags.mask_multiplier.is_none()) {
        return Err(Failure::wrong(format!("--mask-unit {name} needs --mask-base and --mask-multiplier in that unit")));
    }
    let (base, multiplier) = (flags.mask_base.unwrap_or(known.base), flags.mask_multiplier.unwrap_or(known.multiplier));
    Ok(MaskReading { base, multiplier, unit })
}
