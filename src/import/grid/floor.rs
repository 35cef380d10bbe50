//! Where the centre of the robot can go.

use super::areas::{Areas, Run};
use super::cells::Cells;
use super::clearance;
use super::occupancy::{OCCUPIED, OccupancyGrid};
use super::options::GridOptions;
use crate::base::Error;
use crate::base::geometry::Vector;
use crate::formats::yaml::number;

/// With more of the floor than this in the grey of unknown cells, the thresholds are likely to be wrong.
const MOST_GREY: f64 = 0.05;
/// In square metres for the robot's centre. A smaller area is more likely the inside of a crate than a room.
const LEAST_ROOM: f64 = 2.0;

pub(super) struct Floor {
    /// Known, and neither occupied nor kept out of.
    pub is_free: Vec<bool>,
    pub is_reachable: Vec<bool>,
    /// The rooms that the robot would fit in, and cannot get to.
    pub cut_off: Vec<Run>,
    /// The cell in which the robot starts, if that was given.
    pub start: Option<usize>,
}

#[derive(Debug, thiserror::Error)]
enum FloorError {
    #[error("--start is off the map, which reaches from {0} to {1}")]
    StartOffMap(String, String),
    #[error("--start is on a cell that is occupied, unknown or kept out of")]
    StartBlocked,
    #[error("--start is too close to an obstacle for a robot of radius {0} m; move it, or lower --robot-radius")]
    StartTooClose(f64),
    #[error("the map has no free cell; check its `negate` and `free_thresh`, and any keepout mask")]
    NothingFree,
    #[error("a robot of radius {0} m fits nowhere on the map; check --robot-radius and the map's `resolution`")]
    NoRoom(f64),
}

impl From<FloorError> for Error {
    fn from(error: FloorError) -> Self {
        Self::invalid(None, error.to_string())
    }
}

impl Floor {
    pub fn of(
        map: &OccupancyGrid,
        cells: &Cells,
        options: &GridOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let is_free = free_cells(map, cells, options.keepout.as_ref(), warnings);
        if !is_free.contains(&true) {
            return Err(FloorError::NothingFree.into());
        }

        // 0.15 / 0.05 falls just short of 3, which must not count as room to spare.
        let too_close = ((options.robot_radius / cells.resolution).powi(2) + 1e-6) as u32;
        let clearance = clearance::squared(cells, &is_free, too_close);
        let areas = Areas::of(cells, |cell| clearance[cell] > too_close);

        let start = options.start.map(|point| start_cell(point.into(), cells, &is_free)).transpose()?;
        let largest = (0..areas.sizes.len()).max_by_key(|&area| areas.sizes[area]);
        let area = match start {
            Some(cell) => areas.at(cell).ok_or(FloorError::StartTooClose(options.robot_radius))?,
            None => largest.ok_or(FloorError::NoRoom(options.robot_radius))?,
        };
        let is_reachable = areas.painted(cells, false, |other| other == area);
        let is_cut_off = |other: usize| other != area && cells.square_metres(areas.sizes[other] as usize) >= LEAST_ROOM;
        let cut_off = areas.runs.iter().copied().filter(|run| is_cut_off(run.area())).collect();

        if count_grey(map, cells, &is_reachable) as f64 > MOST_GREY * f64::from(areas.sizes[area]) {
            warnings.push(
                "much of the floor has the grey of unknown cells, which the map's thresholds make free; \
                 with `mode: trinary` and `free_thresh: 0.196` it is unknown"
                    .into(),
            );
        }
        Ok(Self { is_free, is_reachable, cut_off, start })
    }
}

/// As in Nav2's costmaps, any known value below [`OCCUPIED`] can be driven on, and a keepout mask is read at the
/// centre of each cell.
fn free_cells(
    map: &OccupancyGrid,
    cells: &Cells,
    keepout: Option<&OccupancyGrid>,
    warnings: &mut Vec<String>,
) -> Vec<bool> {
    let keepout = keepout.map(|mask| (mask, cells.overlaps(mask, 0.0)));
    let is_kept_out = |column: usize, row: usize| {
        let Some((mask, [columns, rows])) = &keepout else { return false };
        let (columns, rows) = (&columns[column], &rows[row]);
        !columns.is_empty() && !rows.is_empty() && mask.value(columns.start, rows.start) == Some(OCCUPIED)
    };

    let mut is_free = vec![false; cells.count()];
    let mut keeps_out = false;
    for row in 0..map.height() {
        for column in 0..map.width() {
            let is_open = map.value(column, row).is_some_and(|value| value < OCCUPIED);
            let is_closed_by_mask = is_open && is_kept_out(column, row);
            is_free[cells.of_map_cell(column, row)] = is_open && !is_closed_by_mask;
            keeps_out |= is_closed_by_mask;
        }
    }

    if keepout.is_some() && !keeps_out {
        warnings.push("the keepout mask covers none of the floor; check its `origin`, `negate` and thresholds".into());
    }
    is_free
}

fn start_cell(point: Vector, cells: &Cells, is_free: &[bool]) -> Result<usize, FloorError> {
    let Some(cell) = cells.at(point) else {
        let corners = [cells.of_map_cell(0, 0), cells.count() - 1].map(|cell| cells.corner(cell));
        let [low, high] = corners.map(|corner| format!("{},{}", number(corner.x), number(corner.y)));
        return Err(FloorError::StartOffMap(low, high));
    };
    if is_free[cell] { Ok(cell) } else { Err(FloorError::StartBlocked) }
}

fn count_grey(map: &OccupancyGrid, cells: &Cells, is_reachable: &[bool]) -> usize {
    let is_grey = |column, row| is_reachable[cells.of_map_cell(column, row)] && map.looks_unknown(column, row);
    (0..map.height()).map(|row| (0..map.width()).filter(|&column| is_grey(column, row)).count()).sum()
}
