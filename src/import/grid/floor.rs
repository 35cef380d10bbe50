//! Where the centre of the robot can go. Only walls are sure to stop it, and only they keep it at a distance.

use super::areas::Areas;
use super::cells::Cells;
use super::clearance;
use super::occupancy::OccupancyGrid;
use super::options::GridOptions;
use crate::base::Error;
use crate::base::geometry::Vector;
use crate::formats::yaml::number;

/// More of the floor than this in unknown cells is worth a warning.
const MOST_UNKNOWN: f64 = 0.05;
/// In square metres for the robot's centre. A smaller area is more likely the inside of a crate than a room.
const LEAST_ROOM: f64 = 2.0;

/// What the map says of a cell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ground {
    Wall,
    Unknown,
    /// It has the grey that means "unknown" to a person, and the map's thresholds make it free.
    Grey,
    Free,
}

pub(super) struct Floor {
    /// Neither a wall nor kept out of.
    pub is_open: Vec<bool>,
    /// The cell in which the robot starts, if that was given.
    pub start: Option<usize>,
    pub ground: Vec<Ground>,
    /// The robot can move within each, and not between them.
    pub areas: Areas,
    /// For each area, how many of its cells are [`Ground::Free`]. The unknown around a building is no measure of size.
    free_sizes: Vec<usize>,
    largest: usize,
}

#[derive(Debug, thiserror::Error)]
enum FloorError {
    #[error("--start is off the map, which reaches from {0} to {1}")]
    StartOffMap(String, String),
    #[error("--start is on a cell that is occupied or kept out of")]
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
        let ground = ground_of(map, cells);
        let is_open = open_cells(map, cells, &ground, options, warnings);
        let is_known = |cell: usize| ground[cell] != Ground::Unknown;
        if !(0..cells.count()).any(|cell| is_open[cell] && is_known(cell)) {
            return Err(FloorError::NothingFree.into());
        }

        // 0.15 / 0.05 falls just short of 3, which must not count as room to spare.
        let too_close = ((options.robot_radius / cells.resolution).powi(2) + 1e-6) as u32;
        let clearance = clearance::squared(cells, |cell| ground[cell] == Ground::Wall, too_close);
        let areas = Areas::of(cells, |cell| is_open[cell] && clearance[cell] > too_close);

        let start = options.start.map(|point| start_cell(point.into(), cells, &is_open)).transpose()?;
        if start.is_some_and(|cell| areas.at(cell).is_none()) {
            return Err(FloorError::StartTooClose(options.robot_radius).into());
        }

        let free_sizes = areas.counts(|cell| ground[cell] == Ground::Free);
        let known_sizes = areas.counts(is_known);
        let known_areas = (0..areas.sizes.len()).filter(|&area| known_sizes[area] > 0);
        let largest = known_areas.max_by_key(|&area| (free_sizes[area], known_sizes[area]));
        let largest = largest.ok_or(FloorError::NoRoom(options.robot_radius))?;
        Ok(Self { is_open, start, ground, areas, free_sizes, largest })
    }

    /// The area of the start. With no start it is each area that holds a zone, or else the largest.
    pub fn reachable(&self, cells: &Cells, is_slow: impl Fn(usize) -> bool, warnings: &mut Vec<String>) -> Vec<bool> {
        // Paint on the unknown around a building does not show that the robot goes there.
        let is_in_zone = |cell: usize| is_slow(cell) && self.ground[cell] == Ground::Free;
        let zone_sizes = self.areas.counts(is_in_zone);
        let mut holds_zone: Vec<_> =
            (0..zone_sizes.len()).map(|area| zone_sizes[area] > 0 && self.is_room(cells, area)).collect();
        holds_zone[self.largest] = self.areas.counts(&is_slow)[self.largest] > 0;

        let mut is_kept = holds_zone.clone();
        if self.start.is_some() || !holds_zone.contains(&true) {
            is_kept.fill(false);
            is_kept[self.start.and_then(|cell| self.areas.at(cell)).unwrap_or(self.largest)] = true;
        }
        if self.start.is_none() {
            warnings.extend(self.warnings_of_choice(cells, &is_kept));
        }

        let left_out = self.areas.runs.iter().filter(|run| holds_zone[run.area()] && !is_kept[run.area()]);
        warnings.extend(warning_of_zones_left_out(
            cells,
            left_out.flat_map(|run| run.cells()).filter(|&cell| is_slow(cell)),
        ));

        let is_reachable = self.areas.painted(cells, false, |area| is_kept[area]);
        warnings.extend(self.warnings_of_unknown(cells, &is_reachable));
        is_reachable
    }

    /// The area of the start. With no start it is the largest that is not just the margin round the building.
    #[cfg(feature = "cli")]
    pub fn main_area(&self, cells: &Cells) -> usize {
        let rooms =
            (0..self.free_sizes.len()).filter(|&area| self.is_room(cells, area) && !self.is_margin(cells, area));
        let largest_room = rooms.max_by_key(|&area| self.free_sizes[area]);
        self.start.and_then(|cell| self.areas.at(cell)).or(largest_room).unwrap_or(self.largest)
    }

    fn is_margin(&self, cells: &Cells, area: usize) -> bool {
        cells.corners().iter().all(|&cell| self.ground[cell] == Ground::Free && self.areas.at(cell) == Some(area))
    }

    fn is_room(&self, cells: &Cells, area: usize) -> bool {
        cells.square_metres(self.free_sizes[area]) >= LEAST_ROOM
    }

    fn warnings_of_choice(&self, cells: &Cells, is_kept: &[bool]) -> Vec<String> {
        let place = |area: usize| as_flag(cells.centre(self.areas.first_cells[area] as usize));
        let kept: Vec<_> = (0..is_kept.len()).filter(|&area| is_kept[area]).collect();
        let mut warnings = Vec::new();

        if let [first, .., last] = kept[..] {
            warnings.push(format!(
                "{} areas hold a zone, such as those at {} and {}, and the map has no way between them; all are \
                 imported, but a door that was shut during mapping gets no border, so clear it in the map, \
                 or give --start",
                kept.len(),
                place(first),
                place(last)
            ));
        }

        if !is_kept[self.largest] {
            warnings.push(format!(
                "the largest area, at {}, holds no zone and is left out; if the robot drives there, give --start",
                place(self.largest)
            ));
        } else if self.is_margin(cells, self.largest)
            && (0..is_kept.len()).any(|area| !is_kept[area] && self.is_room(cells, area))
        {
            warnings.push(
                "the largest area is imported, and may be only the blank margin round the building; \
                 give --start to choose another"
                    .into(),
            );
        }
        warnings
    }

    fn warnings_of_unknown(&self, cells: &Cells, is_reachable: &[bool]) -> Vec<String> {
        let floor = || self.ground.iter().zip(is_reachable).filter(|(_, is_reachable)| **is_reachable);
        let most = MOST_UNKNOWN * floor().count() as f64;
        let [unknown, grey] =
            [Ground::Unknown, Ground::Grey].map(|kind| floor().filter(|(ground, _)| **ground == kind).count());

        let mut warnings = Vec::new();
        if unknown as f64 > most {
            warnings.push(format!(
                "{} m² of the floor are unknown in the map; Nav2 plans through them unless `allow_unknown` is false, \
                 in which case give --unknown-as-wall",
                number(cells.square_metres(unknown))
            ));
        }
        if grey as f64 > most {
            warnings.push(
                "much of the floor has the grey of unknown cells, which the map's thresholds make free; \
                 with `mode: trinary` and `free_thresh: 0.196` it is unknown"
                    .into(),
            );
        }
        warnings
    }
}

/// As in Nav2's costmaps, any value below that of a wall can be driven on. The frame is unknown.
fn ground_of(map: &OccupancyGrid, cells: &Cells) -> Vec<Ground> {
    let mut ground = vec![Ground::Unknown; cells.count()];
    for row in 0..map.height() {
        for column in 0..map.width() {
            ground[cells.of_map_cell(column, row)] = match map.values(column, row) {
                _ if map.is_occupied(column, row) => Ground::Wall,
                [None, None] => Ground::Unknown,
                _ if map.looks_unknown(column, row) => Ground::Grey,
                _ => Ground::Free,
            };
        }
    }
    ground
}

/// As in Nav2's costmaps, a keepout mask is read at the centre of each cell.
fn open_cells(
    map: &OccupancyGrid,
    cells: &Cells,
    ground: &[Ground],
    options: &GridOptions,
    warnings: &mut Vec<String>,
) -> Vec<bool> {
    let keepout = options.keepout.as_ref().map(|mask| (mask, cells.overlaps(mask, 0.0)));
    let is_kept_out = |column: usize, row: usize| {
        let Some((mask, [columns, rows])) = &keepout else { return false };
        let (columns, rows) = (&columns[column], &rows[row]);
        columns.is_whole && rows.is_whole && mask.is_occupied(columns.range.start, rows.range.start)
    };

    let mut is_open = vec![false; cells.count()];
    let mut keeps_out = false;
    for row in 0..map.height() {
        for column in 0..map.width() {
            let cell = cells.of_map_cell(column, row);
            if ground[cell] == Ground::Wall || ground[cell] == Ground::Unknown && options.unknown_as_wall {
                continue;
            }
            is_open[cell] = !is_kept_out(column, row);
            keeps_out |= !is_open[cell];
        }
    }

    if keepout.is_some() && !keeps_out {
        warnings.push("the keepout mask covers none of the floor; check its `origin`, `negate` and thresholds".into());
    }
    is_open
}

fn start_cell(point: Vector, cells: &Cells, is_open: &[bool]) -> Result<usize, FloorError> {
    let Some(cell) = cells.at(point) else {
        let [low, high] = [cells.of_map_cell(0, 0), cells.count() - 1].map(|cell| as_flag(cells.corner(cell)));
        return Err(FloorError::StartOffMap(low, high));
    };
    if is_open[cell] { Ok(cell) } else { Err(FloorError::StartBlocked) }
}

/// A door that was shut during mapping hides a zone, and a robot that gets in all the same is not slowed there.
fn warning_of_zones_left_out(cells: &Cells, mut slow_cells: impl Iterator<Item = usize>) -> Option<String> {
    let place = as_flag(cells.centre(slow_cells.next()?));
    let area = number(cells.square_metres(1 + slow_cells.count()));
    Some(format!(
        "{area} m² that the speed mask slows are left out, such as at {place}, since the robot cannot get there from \
         --start; if it really can, nothing slows it there, so clear the way in the map or lower --robot-radius"
    ))
}

/// As `--start` takes it.
fn as_flag(point: Vector) -> String {
    format!("{},{}", number(point.x), number(point.y))
}
