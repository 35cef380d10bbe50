//! The cells of a map, with a frame of one blocked cell around them, so that every free cell has all its neighbours.

use std::ops::Range;

use super::occupancy::OccupancyGrid;
use crate::base::geometry::{Vector, vector};

/// Just short of a whole cell, so that rounding does not reach into the next cell of a mask that lines up.
pub(super) const WHOLE_CELL: f64 = 1.0 - 1e-4;

/// A cell is an index, row by row from the bottom. The same index stands for the cell's lower left corner.
pub(crate) struct Cells {
    pub width: usize,
    pub height: usize,
    /// The side of a cell, in metres.
    pub resolution: f64,
    /// The lower left corner of the frame.
    origin: Vector,
}

/// The columns of a mask that one column of the map overlaps, or the same for rows.
pub(super) struct Overlap {
    pub range: Range<usize>,
    /// Whether none of it lies off the mask.
    pub is_whole: bool,
}

impl Cells {
    pub fn of(map: &OccupancyGrid) -> Self {
        let origin = map.origin - vector(map.resolution, map.resolution);
        Self { width: map.width() + 2, height: map.height() + 2, resolution: map.resolution, origin }
    }

    pub fn count(&self) -> usize {
        self.width * self.height
    }

    /// The cell that shows the map's own `column` and `row`.
    pub fn of_map_cell(&self, column: usize, row: usize) -> usize {
        (row + 1) * self.width + column + 1
    }

    /// The cells in the four corners of the map.
    pub fn corners(&self) -> [usize; 4] {
        let [right, top] = [self.width - 3, self.height - 3];
        [(0, 0), (right, 0), (0, top), (right, top)].map(|(column, row)| self.of_map_cell(column, row))
    }

    /// The cell at `point`, if the map has one there.
    pub fn at(&self, point: Vector) -> Option<usize> {
        let offset = (point - self.origin) * (1.0 / self.resolution);
        let is_within = |cells: f64, count: usize| (1.0..(count - 1) as f64).contains(&cells);
        let is_on_map = is_within(offset.x, self.width) && is_within(offset.y, self.height);
        is_on_map.then(|| offset.y as usize * self.width + offset.x as usize)
    }

    pub fn column_and_row(&self, cell: usize) -> [i64; 2] {
        let (cell, width) = (cell as u32, self.width as u32);
        [cell % width, cell / width].map(i64::from)
    }

    /// In metres.
    pub fn corner(&self, cell: usize) -> Vector {
        self.origin + Vector::from(self.column_and_row(cell).map(|cells| cells as f64)) * self.resolution
    }

    /// In metres.
    pub fn centre(&self, cell: usize) -> Vector {
        self.corner(cell) + vector(0.5, 0.5) * self.resolution
    }

    pub fn square_metres(&self, cells: usize) -> f64 {
        cells as f64 * self.resolution * self.resolution
    }

    /// To the east, north, west and south of a cell that is not in the frame.
    pub fn neighbours(&self, cell: usize) -> [usize; 4] {
        [cell + 1, cell + self.width, cell - 1, cell - self.width]
    }

    /// For each of the map's columns, and for each of its rows, those of `mask` that it overlaps.
    /// Only the middle of a cell counts, whose side is `share` of the whole.
    pub(super) fn overlaps(&self, mask: &OccupancyGrid, share: f64) -> [Vec<Overlap>; 2] {
        let along = |count: usize, offset: f64, mask_count: usize| {
            let in_mask = |cells: f64| ((offset + cells * self.resolution) / mask.resolution).floor();
            let clamped = |index: f64| (index as usize).min(mask_count);
            let overlap = |centre: f64| {
                let (first, end) = (in_mask(centre - share / 2.0), in_mask(centre + share / 2.0) + 1.0);
                Overlap { range: clamped(first)..clamped(end), is_whole: first >= 0.0 && end <= mask_count as f64 }
            };
            (1..count - 1).map(|index| overlap(index as f64 + 0.5)).collect()
        };
        let offset = self.origin - mask.origin;
        [along(self.width, offset.x, mask.width()), along(self.height, offset.y, mask.height())]
    }
}
