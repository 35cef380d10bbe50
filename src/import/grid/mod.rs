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
mod occupancy;
mod options;
mod outline;
mod pieces;
mod positions;
mod rooms;
mod slivers;
mod speeds;
mod straighten;
mod write;

use cells::Cells;
use floor::Floor;
pub(crate) use occupancy::OCCUPIED;
pub use occupancy::OccupancyGrid;
#[cfg(feature = "cli")]
pub(crate) use occupancy::is_map_file;
pub use options::{GridOptions, GridSensor};
use pieces::{Kind, Pieces};

use super::options::Imported;
use crate::base::{Error, LimitExceeded, Limits};

/// Divides the part of `map` that the robot can reach into regions of one speed.
///
/// No cell is in a region that is faster than the speed mask allows there.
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
    let mut warnings = warnings_of_yaw(map, options);

    let cells = Cells::of(map);
    let floor = Floor::of(map, &cells, options, &mut warnings)?;
    let speeds = speeds::of_cells(&cells, &floor.is_reachable, options.speed_mask.as_ref(), &mut warnings);
    if let Some(mask) = &options.speed_mask {
        warnings.extend(speeds::warning_of_zones_left_out(&cells, &floor.cut_off, mask));
    }
    let speeds = without_slivers(&cells, speeds, limits, &mut warnings)?;

    let approaches = margin::approaches(&cells, &speeds, options.margin);
    let rooms = options.splits_rooms().then(|| rooms::of_cells(&cells, floor.is_free));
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
    Ok(write::description(&cells, &regions, floor.start, options, warnings, limits))
}

fn without_slivers(
    cells: &Cells,
    speeds: Vec<u8>,
    limits: &Limits,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>, LimitExceeded> {
    let zones = Pieces::of(cells, |cell| (speeds[cell] > 0).then(|| Kind::of_speed(speeds[cell])), limits)?;
    let kinds = slivers::join_slower(cells, &zones);
    warnings.extend(slivers::warning_of_lost_speed(cells, &zones, &kinds));
    Ok(zones.areas.painted(cells, 0, |zone| kinds[zone].speed))
}

fn warnings_of_yaw(map: &OccupancyGrid, options: &GridOptions) -> Vec<String> {
    let grids =
        [("map", Some(map)), ("speed mask", options.speed_mask.as_ref()), ("keepout mask", options.keepout.as_ref())];
    let turned = grids.into_iter().filter(|(_, grid)| grid.is_some_and(|grid| grid.yaw != 0.0));
    turned.map(|(name, _)| format!("the yaw in the {name}'s origin is ignored, as Nav2's costmaps ignore it")).collect()
}
