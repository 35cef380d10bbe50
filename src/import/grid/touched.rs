//! The cells of a map that a polygon touches.

use std::ops::Range;

use super::cells::Cells;
use crate::base::polygon::sides;
use crate::description::Point;

/// In cells. A side that only runs along the edge of a cell does not touch it, however the numbers are rounded.
const EDGE: f64 = 1e-4;

/// Runs of cells, which may overlap. They leave out the frame.
pub(super) fn cells_touched(cells: &Cells, corners: &[Point]) -> Vec<Range<usize>> {
    let between = |one: f64, other: f64, count: usize| {
        let (first, end) = ((one.min(other) + EDGE).floor(), (one.max(other) - EDGE).ceil());
        (first as usize).clamp(1, count - 1)..(end as usize).clamp(1, count - 1)
    };
    let run = |row: usize, one: f64, other: f64| {
        let columns = between(one, other, cells.width);
        row * cells.width + columns.start..row * cells.width + columns.end
    };

    // The cells that each side passes through, and where it crosses the middle of each row.
    let (mut runs, mut crossings) = (Vec::new(), Vec::new());
    for side in sides(corners) {
        let [from, to] = side.map(|end| (end - cells.corner(0)) * (1.0 / cells.resolution));
        let x_at = |y: f64| from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0);
        for row in between(from.y, to.y, cells.height) {
            let [bottom, middle, top] = [0.0, 0.5, 1.0].map(|share| row as f64 + share);
            runs.push(if from.y == to.y { run(row, from.x, to.x) } else { run(row, x_at(bottom), x_at(top)) });
            if (from.y > middle) != (to.y > middle) {
                crossings.push((row, x_at(middle), if to.y > from.y { 1 } else { -1 }));
            }
        }
    }

    // The inside, by the winding number, which is back at 0 at the end of each row.
    crossings.sort_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
    let mut winding = 0;
    for (&(row, left, turn), &(_, right, _)) in crossings.iter().zip(crossings.iter().skip(1)) {
        winding += turn;
        if winding != 0 {
            runs.push(run(row, left, right));
        }
    }
    runs.retain(|run| !run.is_empty());
    runs
}
