//! `cover-filter import`: a description made from a map.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};

use super::console::{Failure, deliver, say};
use super::site::{CountFlags, SiteFlags, parse_map};
use super::source::Source;
use crate::base::Limits;
use crate::import::{
    GridOptions, GridSensor, ImportOptions, Imported, MapSensor, OccupancyGrid, Site, import_grid, import_map,
    is_map_file,
};

#[derive(Args)]
#[command(group(ArgGroup::new("counting").args(["slack", "step", "horizon"]).multiple(true).requires("landmarks")))]
pub(super) struct Import {
    /// The map's YAML or GeoJSON file, or - for standard input; not needed with both --landmarks and --zones
    #[arg(value_name = "MAP", required_unless_present_all = ["landmarks", "zones"])]
    file: Option<Source>,
    /// Replace this file, in one step, instead of printing
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Describe a robot with an odometer and these tags: `landmarks: [{id, at}]`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sensor", "modes", "rooms", "graph", "floors"])]
    landmarks: Option<PathBuf>,
    /// What the sensor reports [default: borders for an occupancy map, compass for a route graph]
    #[arg(long, value_enum, ignore_case = true)]
    sensor: Option<Sensor>,
    /// The modes, most preferred first [default: the speeds of an occupancy map, drive,fly for a route graph]
    #[arg(long, value_delimiter = ',', value_parser = name)]
    modes: Vec<String>,
    #[command(flatten)]
    site: SiteFlags,
    /// Also split regions at doorways, as is always done with no zones
    #[arg(long)]
    rooms: bool,
    #[command(flatten)]
    counting: CountFlags,
    #[command(flatten)]
    graph: GraphFlags,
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

fn name(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() { Err("a name cannot be empty") } else { Ok(text.trim().into()) }
}

pub(super) fn import(arguments: &Import, limits: &Limits) -> Result<(), Failure> {
    let (imported, source) = match (&arguments.file, arguments.landmarks.clone().map(Source::File)) {
        (Some(source), tags) => (of_map(source, tags.as_ref(), arguments, limits)?, source.clone()),
        (None, Some(tags)) => (with_landmarks(None, &tags, arguments, limits)?, tags),
        (None, None) => return Err(Failure::wrong("give a map")),
    };
    say(&source.each_line("note", &imported.notes.join("\n")));
    say(&source.each_line("warning", &imported.warnings.join("\n")));
    deliver(&imported.yaml, arguments.output.as_deref())
}

fn of_map(source: &Source, tags: Option<&Source>, arguments: &Import, limits: &Limits) -> Result<Imported, Failure> {
    let text = source.text(limits)?;
    match tags {
        _ if !is_map_file(&text, limits) => of_route_graph(&text, source, arguments, limits),
        Some(tags) => with_landmarks(Some(&parse_map(&text, source, limits)?), tags, arguments, limits),
        None => of_occupancy_map(&text, source, arguments, limits),
    }
}

fn with_landmarks(
    map: Option<&OccupancyGrid>,
    tags: &Source,
    arguments: &Import,
    limits: &Limits,
) -> Result<Imported, Failure> {
    let (options, counting) = (arguments.site.options(map, limits)?, arguments.counting.options());
    let not_of_the_tags = |error| match &arguments.file {
        Some(source) => source.failure(error),
        None => Failure::wrong(error),
    };
    let site = Site::new(map, &options, limits).map_err(not_of_the_tags)?;
    site.allowance(&counting).map_err(not_of_the_tags)?;
    site.with_landmarks(&tags.text(limits)?, &counting, limits).map_err(|error| tags.failure(error))
}

/// Refuses the first of `flags` that was given, since to ignore a mask in silence would be unsafe.
fn refuse(flags: &[(&str, bool)], source: &Source, kind: &str) -> Result<(), Failure> {
    match flags.iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => Err(Failure::wrong(format!("{source}: this is {kind}, and {flag} does not apply to one"))),
        None => Ok(()),
    }
}

fn of_occupancy_map(text: &str, source: &Source, arguments: &Import, limits: &Limits) -> Result<Imported, Failure> {
    let Import { sensor, modes, site, rooms, graph, .. } = arguments;
    let others = [
        ("--graph", graph.graph.is_some()),
        ("--floors", !graph.floors.is_empty()),
        ("--sensor compass", matches!(sensor, Some(Sensor::Compass))),
        ("--sensor doors", matches!(sensor, Some(Sensor::Doors))),
    ];
    refuse(&others, source, "an occupancy map")?;

    let map = parse_map(text, source, limits)?;
    let options = GridOptions {
        rooms: *rooms,
        sensor: if let Some(Sensor::Zones) = sensor { GridSensor::Zones } else { GridSensor::Borders },
        modes: modes.clone(),
        ..site.options(Some(&map), limits)?
    };
    import_grid(&map, &options, limits).map_err(|error| source.failure(error))
}

fn of_route_graph(text: &str, source: &Source, arguments: &Import, limits: &Limits) -> Result<Imported, Failure> {
    let Import { sensor, modes, site, rooms, graph, .. } = arguments;
    let options = ImportOptions {
        graph: graph.graph,
        sensor: if let Some(Sensor::Doors) = sensor { MapSensor::Doors } else { MapSensor::Compass },
        modes: if modes.is_empty() { ImportOptions::default().modes } else { modes.clone() },
        floors: graph.floors.clone(),
    };
    // Until it has been read, it may as well be an occupancy map with a mistake in it.
    let imported = import_map(text, &options, limits).map_err(|error| source.failure(error))?;

    let others = [
        ("--landmarks", arguments.landmarks.is_some()),
        ("--rooms", *rooms),
        ("--sensor borders", matches!(sensor, Some(Sensor::Borders))),
        ("--sensor zones", matches!(sensor, Some(Sensor::Zones))),
    ];
    refuse(&[&site.given()[..], &others].concat(), source, "a route graph")?;
    Ok(imported)
}
