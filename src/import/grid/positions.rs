//! A point well inside each area, whatever its shape.

use std::cmp::Reverse;

use super::areas::Areas;
use super::cells::Cells;

/// Of the middles of an area's runs, the one with the most room along its row and its column.
/// Of equal ones, the nearest to the area's centre of mass. `labels` holds the area of each cell.
pub(super) fn of_areas(cells: &Cells, areas: &Areas, labels: &[u32]) -> Vec<usize> {
    let centres = centres_of_mass(cells, areas);
    let mut best = vec![(0, Reverse(i64::MAX), 0); areas.sizes.len()];
    for run in &areas.runs {
        let (area, half) = (run.area(), run.cells().len() / 2);
        if half < best[area].0 {
            continue;
        }

        // The frame is in no area, so this ends before it leaves the map.
        let cell = run.cells().start + half;
        let has_room = |rows: &usize| {
            [cell + rows * cells.width, cell - rows * cells.width].map(|other| labels[other]) == [labels[cell]; 2]
        };
        let room = (1..=half).take_while(has_room).count();

        let ([x, y], [centre_x, centre_y]) = (cells.column_and_row(cell), centres[area]);
        best[area] = best[area].max((room, Reverse((x - centre_x).pow(2) + (y - centre_y).pow(2)), cell));
    }
    best.into_iter().map(|(_, _, cell)| cell).collect()
}

/// As a column and a row.
fn centres_of_mass(cells: &Cells, areas: &Areas) -> Vec<[i64; 2]> {
    let mut sums = vec![[0; 2]; areas.sizes.len()];
    for run in &areas.runs {
        let ([x, y], length) = (cells.column_and_row(run.cells().start), run.cells().len() as i64);
        sums[run.area()][0] += length * (x + length / 2);
        sums[run.area()][1] += length * y;
    }
    sums.iter().zip(&areas.sizes).map(|(sum, &size)| sum.map(|sum| sum / i64::from(size))).collect()
}
