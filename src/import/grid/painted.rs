//! The paint of a speed mask on the mask's own cells, wherever the robot is thought to go.

use super::cells::{Cells, WHOLE_CELL};
use super::occupancy::OccupancyGrid;
use super::reading::{FULL_SPEED, STANDSTILL, Speed, SpeedTable};

/// The speed of each of the mask's `cells`. It is [`FULL_SPEED`] where the mask is unknown, or only repeats the map.
pub(super) fn speeds_of_paint(
    map: &OccupancyGrid,
    mask: &OccupancyGrid,
    cells: &Cells,
    table: &SpeedTable,
    ignore_copied: bool,
    notes: &mut Vec<String>,
) -> Vec<Speed> {
    let [columns, rows] = cells.overlaps(map, WHOLE_CELL);
    let under = |column: usize, row: usize| {
        let columns = &columns[column].range;
        rows[row].range.clone().flat_map(move |row| columns.clone().map(move |column| (column, row)))
    };
    let speed = |column, row| {
        let speeds = mask.values(column, row).into_iter().flatten().map(|value| table.speed(value));
        speeds.fold(FULL_SPEED, Speed::min)
    };
    let repeats = |column, row, (x, y)| mask.shade(column, row) == map.shade(x, y) || speed(column, row) == STANDSTILL;
    let all = || (0..mask.height()).flat_map(|row| (0..mask.width()).map(move |column| (column, row)));

    // In any other mask, paint that happens to have the map's shade is meant as a zone.
    let (mut walls, mut repeated) = (0, 0);
    for (column, row) in all() {
        if let Some(wall) = under(column, row).find(|&(x, y)| map.is_occupied(x, y)) {
            walls += 1;
            repeated += usize::from(repeats(column, row, wall));
        }
    }
    let is_copy = 2 * repeated > walls;
    if is_copy {
        notes.push("the speed mask repeats the map's walls; they make no zones, nor does the unknown beyond".into());
    }

    let mut speeds = vec![FULL_SPEED; cells.count()];
    for (column, row) in all().filter(|&(column, row)| speed(column, row) < FULL_SPEED) {
        let is_background =
            is_copy && under(column, row).any(|at| !map.is_free(at.0, at.1) && repeats(column, row, at));
        let is_ignored = ignore_copied
            && columns[column].is_whole
            && rows[row].is_whole
            && under(column, row).all(|(x, y)| map.shade(x, y) == mask.shade(column, row));
        if !is_background && !is_ignored {
            speeds[cells.of_map_cell(column, row)] = speed(column, row);
        }
    }
    speeds
}
