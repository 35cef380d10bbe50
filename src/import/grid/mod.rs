//! Turns a Nav2 occupancy map and its masks into a description.
//!
//! Each step has its file: `floor` finds the cells that the robot can reach, `speeds` reads their limits, `margin` and
//! `rooms` divide them further, `slivers` tidies up, and `outline` and `write` make regions of the pieces.

mod areas;
mod cells;
mod clearance;
mod floor;
mod image;
mod margin;
mod nav2_parameters;
mod occupancy;
mod options;
mod outline;
mod pieces;
mod positions;
mod reading;
mod rooms;
mod slivers;
mod speeds;
mod straighten;
mod write;

use cells::Cells;
use floor::Floor;
pub use occupancy::OccupancyGrid;
#[cfg(feature = "cli")]
pub(crate) use occupancy::is_map_file;
pub use options::{GridOptions, GridSensor};
use pieces::{Kind, Pieces};
use reading::{FULL_SPEED, Speed, SpeedTable};
pub use reading::{MaskReading, SpeedUnit};
use speeds::Paint;

use super::options::Imported;
use crate::base::problem::Problems;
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
    let mut warnings = warnings_of_files(map, options);

    let (cells, table) = (Cells::of(map), SpeedTable::of(options.mask_reading));
    let floor = Floor::of(map, &cells, options, &mut warnings)?;
    let speeds = speeds_on(&floor, map, &cells, options, &table, &mut warnings)?;
    let speeds = without_slivers(&cells, speeds, limits, &mut warnings)?;
    let notes = match options.speed_mask {
        Some(_) => vec![note_of_reading(table.reading), speeds::summary(&cells, &speeds, &table)],
        None => Vec::new(),
    };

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
    let body = write::body(&cells, &regions, floor.start, &table, options);
    Ok(write::with_header(body, &regions, options, notes, warnings, limits))
}

/// The zones as plain data: each cell's speed in `table`, and 0 where the robot cannot go.
fn speeds_on(
    floor: &Floor,
    map: &OccupancyGrid,
    cells: &Cells,
    options: &GridOptions,
    table: &SpeedTable,
    warnings: &mut Vec<String>,
) -> Result<Vec<Speed>, Error> {
    let paint = Paint::of(map, cells, options, table);
    let is_reachable = floor.reachable(cells, |cell| paint.is_slow(cell), warnings);
    let speeds = paint.settled(cells, &is_reachable, warnings);

    if options.speed_mask.is_some() && !speeds.iter().any(|speed| (1..FULL_SPEED).contains(speed)) {
        // Any of the warnings may be the cause.
        let refusal =
            ["the speed mask slows the robot nowhere that it can reach".into(), note_of_reading(table.reading)];
        let mut problems = Problems::default();
        refusal.iter().chain(warnings.iter()).for_each(|line| problems.at(&[], || line.clone()));
        return Err(Error::Invalid(problems));
    }
    Ok(speeds)
}

fn note_of_reading(reading: MaskReading) -> String {
    format!("the speed mask is read as {reading}")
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

fn warnings_of_files(map: &OccupancyGrid, options: &GridOptions) -> Vec<String> {
    let grids =
        [("map", Some(map)), ("speed mask", options.speed_mask.as_ref()), ("keepout mask", options.keepout.as_ref())];
    let of_grid = |name: &str, grid: &OccupancyGrid| -> Vec<_> {
        grid.warnings.iter().map(|warning| format!("the {name}: {warning}")).collect()
    };
    grids.into_iter().filter_map(|(name, grid)| Some(of_grid(name, grid?))).flatten().collect()
}
