//! Turns a Nav2 occupancy map and its masks into a description.
//!
//! Each step has its file: `floor` finds the cells that the robot can reach, `speeds` reads their limits, `margin` and
//! `rooms` divide them further, `slivers` tidies up, and `outline` and `write` make regions of the pieces.
//!
//! For landmarks, `site` needs only the zones: `painted` finds their cells, and `enclose` draws polygons round them.

mod areas;
mod cells;
mod clearance;
mod drawn;
mod enclose;
mod floor;
mod image;
mod landmarks;
mod margin;
mod nav2_parameters;
mod occupancy;
mod options;
mod outline;
mod painted;
mod pieces;
mod positions;
mod reading;
mod rooms;
mod site;
mod slivers;
mod speeds;
mod straighten;
#[cfg(feature = "cli")]
mod terrain;
mod touched;
mod write;
mod zone_file;

use cells::Cells;
use drawn::Drawn;
use floor::Floor;
pub use landmarks::LandmarkOptions;
pub use occupancy::OccupancyGrid;
#[cfg(feature = "cli")]
pub(crate) use occupancy::is_map_file;
pub use options::{GridOptions, GridSensor};
use pieces::{Kind, Pieces};
use reading::{FULL_SPEED, Speed, SpeedTable};
pub use reading::{MaskReading, SpeedUnit};
pub use site::Site;
use speeds::Paint;
pub use zone_file::ZoneFile;
#[cfg(feature = "cli")]
pub(crate) use {landmarks::tag_entry, terrain::Terrain};

use super::options::Imported;
use crate::base::{Error, LimitExceeded, Limits};

/// Divides the part of `map` that the robot can reach into regions of one speed.
///
/// No cell is in a region that is faster than the speed mask allows there. A speed mask that slows the robot nowhere
/// is an error.
///
/// ```
/// use cover_filter::Limits;
/// use cover_filter::formats::{GridOptions, OccupancyGrid, import_grid};
///
/// let limits = Limits::default();
/// let map = OccupancyGrid::read("config/clinic/map.yaml".as_ref(), &limits)?;
/// let mut options = GridOptions::default();
/// options.speed_mask = Some(OccupancyGrid::read("config/clinic/speed_mask.yaml".as_ref(), &limits)?);
/// assert!(import_grid(&map, &options, &limits)?.yaml.contains(r#"modes: ["100", "60", "25"]"#));
/// # Ok::<(), cover_filter::Error>(())
/// ```
pub fn import_grid(map: &OccupancyGrid, options: &GridOptions, limits: &Limits) -> Result<Imported, Error> {
    options.check()?;
    let mut warnings = options.warnings_of_files(map);

    let (cells, table) = (Cells::of(map), options.speed_table());
    let floor = Floor::of(map, &cells, options, &mut warnings)?;
    let drawn = Drawn::of(&cells, options, &table);
    let speeds = speeds_on(&floor, &drawn, map, &cells, options, &table, &mut warnings)?;
    let speeds = without_slivers(&cells, speeds, limits, &mut warnings)?;
    let mut notes = Vec::from_iter(options.speed_mask.as_ref().map(|_| table.reading.note()));
    notes.extend(options.has_speeds().then(|| speeds::summary(&cells, &speeds, &table)));

    let approaches = margin::approaches(&cells, &speeds, options.margin);
    let rooms = options.splits_rooms().then(|| rooms::of_cells(&cells, floor.is_open));
    let kind_of = |cell: usize| {
        let (speed, approach) = (speeds[cell], approaches[cell]);
        // An approach is not split at a doorway, which would cut the room to brake short.
        let room = rooms.as_ref().filter(|_| approach == speed).map_or(0, |rooms| rooms[cell]);
        (speed > 0).then_some(Kind { speed, approach, room })
    };
    let pieces = Pieces::of(&cells, kind_of, limits)?;
    drop(rooms);

    let regions = slivers::join_within_a_speed(&cells, &pieces);
    if regions.kinds.len() > limits.max_regions {
        return Err(LimitExceeded::Regions(limits.max_regions).into());
    }
    let body = write::body(&cells, &regions, &drawn.names_of(&regions), floor.start, &table, options);
    Ok(write::with_header(body, &regions, options, notes, warnings, limits))
}

/// The zones as plain data: each cell's speed in `table`, and 0 where the robot cannot go.
fn speeds_on(
    floor: &Floor,
    drawn: &Drawn,
    map: &OccupancyGrid,
    cells: &Cells,
    options: &GridOptions,
    table: &SpeedTable,
    warnings: &mut Vec<String>,
) -> Result<Vec<Speed>, Error> {
    let paint = Paint::of(map, cells, options, table);
    let is_reachable = floor.reachable(cells, |cell| paint.is_slow(cell) || drawn.is_slow(cell), warnings);
    let mut speeds = paint.settled(cells, &is_reachable, warnings);

    if options.speed_mask.is_some() && !speeds.iter().any(|speed| (1..FULL_SPEED).contains(speed)) {
        return Err(speeds::refusal_of_mask(table, warnings));
    }

    drawn.slow_down(&mut speeds, warnings);
    if options.zones.is_some() && !speeds.iter().any(|speed| (1..FULL_SPEED).contains(speed)) {
        return Err(Error::invalid(None, "no zone of --zones lies where the robot can go"));
    }
    Ok(speeds)
}

fn without_slivers(
    cells: &Cells,
    speeds: Vec<Speed>,
    limits: &Limits,
    warnings: &mut Vec<String>,
) -> Result<Vec<Speed>, LimitExceeded> {
    let zones = Pieces::of(cells, |cell| (speeds[cell] > 0).then(|| Kind::of_speed(speeds[cell])), limits)?;
    let kinds = slivers::join_slower(cells, &zones);
    warnings.extend(slivers::warning_of_lost_speed(cells, &zones, &kinds));
    Ok(zones.areas.painted(cells, 0, |zone| kinds[zone].speed))
}
