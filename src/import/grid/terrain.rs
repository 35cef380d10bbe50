//! What a map says of where a robot can drive, and of what it can see from there.

use super::cells::Cells;
use super::clearance;
use super::floor::{Floor, Ground};
use super::occupancy::OccupancyGrid;
use super::options::GridOptions;
use crate::base::Error;
use crate::base::geometry::Vector;

pub(crate) struct Terrain {
    pub cells: Cells,
    floor: Floor,
    /// Whether the robot's centre can be in each cell, and whether that is in the area where it drives.
    has_room: Vec<bool>,
    is_in_main_area: Vec<bool>,
    /// To the nearest wall, in cells, and squared.
    clearances: Vec<u32>,
}

impl Terrain {
    pub fn of(map: &OccupancyGrid, options: &GridOptions) -> Result<Self, Error> {
        let cells = Cells::of(map);
        let floor = Floor::of(map, &cells, options, &mut Vec::new())?;
        let main_area = floor.main_area(&cells);
        Ok(Self {
            has_room: floor.areas.painted(&cells, false, |_| true),
            is_in_main_area: floor.areas.painted(&cells, false, |area| area == main_area),
            clearances: clearance::squared(&cells, |cell| floor.ground[cell] == Ground::Wall, u32::MAX),
            cells,
            floor,
        })
    }

    pub fn is_wall_cell(&self, cell: usize) -> bool {
        self.floor.ground[cell] == Ground::Wall
    }

    /// Whether it was seen, and is no wall.
    pub fn is_free_cell(&self, cell: usize) -> bool {
        self.floor.ground[cell] == Ground::Free
    }

    pub fn is_wall(&self, point: Vector) -> bool {
        self.cells.at(point).is_some_and(|cell| self.is_wall_cell(cell))
    }

    pub fn is_free(&self, point: Vector) -> bool {
        self.cells.at(point).is_some_and(|cell| self.is_free_cell(cell))
    }

    /// Whether the cell is free, and the robot fits on it.
    pub fn is_floor(&self, cell: usize) -> bool {
        self.has_room[cell] && self.is_free_cell(cell)
    }

    /// Whether it is floor that can be reached from the start, or else in the largest area.
    pub fn is_main_floor(&self, cell: usize) -> bool {
        self.is_in_main_area[cell] && self.is_free_cell(cell)
    }

    /// In metres, to the centre of the nearest cell of a wall.
    pub fn clearance(&self, cell: usize) -> f64 {
        f64::from(self.clearances[cell]).sqrt() * self.cells.resolution
    }

    /// Whether the straight line between two points stays on the map, and touches no wall.
    pub fn is_in_sight(&self, from: Vector, to: Vector) -> bool {
        let (Some(mut cell), Some(last)) = (self.cells.at(from), self.cells.at(to)) else { return false };
        let ([x, y], [last_x, last_y]) = (self.cells.column_and_row(cell), self.cells.column_and_row(last));
        let (way, within) = (to - from, from - self.cells.corner(cell));

        // Cell by cell, always over whichever edge comes first, so that no line slips through a slanting wall.
        let side = self.cells.resolution;
        let first_edge = |way: f64, within: f64| if way > 0.0 { side - within } else { within } / way.abs();
        let (mut next_column, mut next_row) = (first_edge(way.x, within.x), first_edge(way.y, within.y));
        let (per_column, per_row) = (side / way.x.abs(), side / way.y.abs());
        let (mut columns, mut rows) = ((last_x - x).abs(), (last_y - y).abs());
        while !self.is_wall_cell(cell) {
            if cell == last {
                return true;
            } else if rows == 0 || columns > 0 && next_column < next_row {
                cell = if last_x > x { cell + 1 } else { cell - 1 };
                (columns, next_column) = (columns - 1, next_column + per_column);
            } else {
                cell = if last_y > y { cell + self.cells.width } else { cell - self.cells.width };
                (rows, next_row) = (rows - 1, next_row + per_row);
            }
        }
        false
    }
}
