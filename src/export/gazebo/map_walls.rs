//! The occupied cells of a map as few rectangles, and its most open place.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::base::Error;
use crate::base::geometry::{Vector, vector};
use crate::import::OccupancyGrid;

/// Each is some 400 bytes of SDF, and a box that Gazebo has to draw.
const MOST_RECTANGLES: usize = 100_000;

/// The lower left and the upper right corner of rectangles that cover the occupied cells, and nothing else.
pub(super) fn rectangles(map: &OccupancyGrid) -> Result<Vec<[Vector; 2]>, Error> {
    let corner = |column: usize, row: usize| map.origin + vector(column as f64, row as f64) * map.resolution;
    let mut finished = Vec::new();

    // A rectangle grows upwards for as long as the next row has a run of just its columns.
    let mut first_rows = BTreeMap::new();
    for row in 0..=map.height() {
        let runs = runs(map.width(), |column| row < map.height() && map.is_occupied(column, row));
        let columns = runs.into_iter().map(|run| (run.start, run.end));
        let growing = columns.map(|columns| (columns, first_rows.remove(&columns).unwrap_or(row))).collect();

        let ended = std::mem::replace(&mut first_rows, growing);
        finished.extend(ended.into_iter().map(|((left, right), first)| [corner(left, first), corner(right, row)]));
        if finished.len() > MOST_RECTANGLES {
            let reason = format!("its walls would take over {MOST_RECTANGLES} boxes; crop it, or clear it of specks");
            return Err(Error::invalid(None, reason));
        }
    }
    Ok(finished)
}

/// Each longest range below `count` in which `holds` is true.
pub(super) fn runs(count: usize, holds: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for index in (0..count).filter(|&index| holds(index)) {
        match runs.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => runs.push(index..index + 1),
        }
    }
    runs
}

/// The centre of the largest square of free cells.
pub(super) fn most_open_place(map: &OccupancyGrid) -> Result<Vector, Error> {
    // For each column, the side of the largest free square whose upper right cell is there.
    let (mut below, mut sides) = (vec![0; map.width() + 1], vec![0; map.width() + 1]);
    let (mut largest, mut upper_right) = (0_usize, Vector::default());
    for row in 0..map.height() {
        for column in 0..map.width() {
            let smallest_neighbour = sides[column].min(below[column]).min(below[column + 1]);
            sides[column + 1] = if map.is_free(column, row) { smallest_neighbour + 1 } else { 0 };
            if sides[column + 1] > largest {
                (largest, upper_right) = (sides[column + 1], vector(column as f64 + 1.0, row as f64 + 1.0));
            }
        }
        std::mem::swap(&mut below, &mut sides);
    }

    if largest == 0 {
        return Err(Error::invalid(None, "the map has no free cell to put the robot on"));
    }
    Ok(map.origin + (upper_right - vector(0.5, 0.5) * largest as f64) * map.resolution)
}
