//! `cover-filter import`: a description made from a map.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::console::{Failure, deliver, say};
use super::flags::Files;
use super::source::Source;
use crate::base::Limits;
use crate::base::number::finite_number;
use crate::description::Point;
use crate::import::{
    GridOptions, GridSensor, ImportOptions, Imported, MapSensor, MaskReading, OccupancyGrid, SpeedUnit, import_grid,
    import_map, is_map_file,
};

#[derive(Args)]
#[command(mut_arg("file", |file| file.value_name("MAP").help("The map's YAML or GeoJSON file, or - for standard input")))]
pub(super) struct Import {
    #[command(flatten)]
    files: Files,
    /// What the sensor reports [default: borders for an occupancy map, compass for a route graph]
    #[arg(long, value_enum, ignore_case = true)]
    sensor: Option<Sensor>,
    /// The modes, most preferred first [default: the speeds of an occupancy map, drive,fly for a route graph]
    #[arg(long, value_delimiter = ',', value_parser = name)]
    modes: Vec<String>,
    #[command(flatten)]
    grid: GridFlags,
    #[command(flatten)]
    graph: GraphFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Occupancy maps")]
struct GridFlags {
    /// The YAML file of Nav2's speed mask
    #[arg(long, value_name = "MASK")]
    speed_mask: Option<PathBuf>,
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
    /// The width of the approach around each zone; 0 for none [default: 1]
    #[arg(long, value_name = "METRES", value_parser = finite_number, allow_negative_numbers = true)]
    margin: Option<f64>,
    /// Where the robot starts, in metres [default: in any area that holds a zone, or else the largest]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    start: Option<Point>,
    /// Also split regions at doorways, as is always done with no speed mask
    #[arg(long)]
    rooms: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Route graphs")]
struct GraphFlags {
    /// Which graph of a building file [default: its first]
    #[arg(long, value_name = "N")]
    graph: Option<u32>,
    /// Every level, from the bottom up [default: by elevation, or else by name]
    #[arg(long, value_name = "LEVELS", value_delimiter = ',', value_parser = name, allow_hyphen_values = true)]
    floors: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Sensor {
    /// Occupancy map: the name of each border that is crossed, as from a tag or a beam
    Borders,
    /// Occupancy map: a sampled reading that differs in each region
    Zones,
    /// Route graph: the heading of each move; up or down in a lift
    Compass,
    /// Route graph: the name of a door that is passed
    Doors,
}

#[derive(Clone, Copy, ValueEnum)]
enum Unit {
    /// Per cent of the robot's highest speed, as with Nav2's `type: 1`
    Percent,
    /// As with Nav2's `type: 2`
    #[value(name = "m/s")]
    MetresPerSecond,
}

fn name(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() { Err("a name cannot be empty") } else { Ok(text.trim().into()) }
}

#[derive(Debug, thiserror::Error)]
#[error("expected two numbers, such as 1.5,-2")]
struct NotAPoint;

fn point(text: &str) -> Result<Point, NotAPoint> {
    let (x, y) = text.split_once(',').ok_or(NotAPoint)?;
    finite_number(x).ok().zip(finite_number(y).ok()).map(Point::from).ok_or(NotAPoint)
}

pub(super) fn import(arguments: &Import, limits: &Limits) -> Result<(), Failure> {
    let source = &arguments.files.file;
    let text = source.text(limits)?;
    let imported = if is_map_file(&text, limits) {
        of_occupancy_map(&text, arguments, limits)?
    } else {
        of_route_graph(&text, arguments, limits)?
    };
    say(&source.each_line("note", &imported.notes.join("\n")));
    say(&source.each_line("warning", &imported.warnings.join("\n")));
    deliver(&imported.yaml, arguments.files.output.as_deref())
}

/// Refuses the first of `flags` that was given, since to ignore a mask in silence would be unsafe.
fn refuse(flags: &[(&str, bool)], source: &Source, kind: &str) -> Result<(), Failure> {
    match flags.iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => Err(Failure::wrong(format!("{source}: this is {kind}, and {flag} does not apply to one"))),
        None => Ok(()),
    }
}

/// Reads a map or a mask that a flag names.
pub(super) fn read_grid(path: &Path, limits: &Limits) -> Result<OccupancyGrid, Failure> {
    OccupancyGrid::read(path, limits).map_err(|error| Source::File(path.into()).failure(error))
}

fn of_occupancy_map(text: &str, arguments: &Import, limits: &Limits) -> Result<Imported, Failure> {
    let Import { files: Files { file: source, .. }, sensor, modes, grid, graph } = arguments;
    let others = [
        ("--graph", graph.graph.is_some()),
        ("--floors", !graph.floors.is_empty()),
        ("--sensor compass", matches!(sensor, Some(Sensor::Compass))),
        ("--sensor doors", matches!(sensor, Some(Sensor::Doors))),
    ];
    refuse(&others, source, "an occupancy map")?;

    let folder = match source {
        Source::File(path) => path.parent(),
        _ => None,
    };
    let map = OccupancyGrid::parse_in(text, folder.unwrap_or(Path::new("")), limits);
    let map = map.map_err(|error| source.failure(error))?;

    let mask = |path: &Option<PathBuf>| path.as_deref().map(|path| read_grid(path, limits)).transpose();
    let defaults = GridOptions::default();
    let options = GridOptions {
        speed_mask: mask(&grid.speed_mask)?,
        mask_reading: mask_reading(grid, limits)?,
        ignore_copied: grid.ignore_copied,
        keepout: mask(&grid.keepout)?,
        unknown_as_wall: grid.unknown_as_wall,
        robot_radius: grid.robot_radius.unwrap_or(defaults.robot_radius),
        margin: grid.margin.unwrap_or(defaults.margin),
        start: grid.start,
        rooms: grid.rooms,
        sensor: if let Some(Sensor::Zones) = sensor { GridSensor::Zones } else { GridSensor::Borders },
        modes: modes.clone(),
    };
    import_grid(&map, &options, limits).map_err(|error| source.failure(error))
}

/// Each part comes from its flag, or else from Nav2's parameters, or else from the usual set-up.
fn mask_reading(flags: &GridFlags, limits: &Limits) -> Result<MaskReading, Failure> {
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

fn of_route_graph(text: &str, arguments: &Import, limits: &Limits) -> Result<Imported, Failure> {
    let Import { files: Files { file: source, .. }, sensor, modes, grid, graph } = arguments;
    let options = ImportOptions {
        graph: graph.graph,
        sensor: if let Some(Sensor::Doors) = sensor { MapSensor::Doors } else { MapSensor::Compass },
        modes: if modes.is_empty() { ImportOptions::default().modes } else { modes.clone() },
        floors: graph.floors.clone(),
    };
    // Until it has been read, it may as well be an occupancy map with a mistake in it.
    let imported = import_map(text, &options, limits).map_err(|error| source.failure(error))?;

    let others = [
        ("--speed-mask", grid.speed_mask.is_some()),
        ("--keepout", grid.keepout.is_some()),
        ("--unknown-as-wall", grid.unknown_as_wall),
        ("--robot-radius", grid.robot_radius.is_some()),
        ("--margin", grid.margin.is_some()),
        ("--start", grid.start.is_some()),
        ("--rooms", grid.rooms),
        ("--sensor borders", matches!(sensor, Some(Sensor::Borders))),
        ("--sensor zones", matches!(sensor, Some(Sensor::Zones))),
    ];
    refuse(&others, source, "a route graph")?;
    Ok(imported)
}
