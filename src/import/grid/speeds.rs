//! The speed that the mask allows in each cell, as Nav2's speed filter reads it with `base: 100` and `multiplier: -1`.

use std::ops::Range;

use super::areas::Run;
use super::cells::Cells;
use super::occupancy::{OCCUPIED, OccupancyGrid};
use crate::formats::yaml::number;

/// In per cent.
pub(super) const FULL_SPEED: u8 = 100;
/// Just short of a whole cell, so that rounding does not reach into the next cell of a mask that lines up.
const WHOLE_CELL: f64 = 1.0 - 1e-4;

/// Why the mask gives a cell no speed.
#[derive(Clone, Copy)]
enum Gap {
    Outside,
    Unknown,
    Black,
}

impl Gap {
    const ALL: [Self; 3] = [Self::Outside, Self::Unknown, Self::Black];

    fn cause(self) -> &'static str {
        match self {
            Self::Outside => "lie outside the speed mask",
            Self::Unknown => "are unknown in the speed mask (transparent, or grey without `mode: scale`)",
            Self::Black => {
                "have the value 100 in the speed mask (black, or dark without `mode: scale` and `occupied_thresh: 1`), \
                 which gives 0%, and to Nav2 that means no limit"
            }
        }
    }
}

/// In per cent, and 0 where the robot cannot go.
pub(super) fn of_cells(
    cells: &Cells,
    is_reachable: &[bool],
    mask: Option<&OccupancyGrid>,
    warnings: &mut Vec<String>,
) -> Vec<u8> {
    let mut speeds: Vec<_> =
        is_reachable.iter().map(|&is_reachable| if is_reachable { FULL_SPEED } else { 0 }).collect();
    let Some(mask) = mask else { return speeds };

    let [all_columns, all_rows] = cells.overlaps(mask, WHOLE_CELL);
    let mut gaps = [0; Gap::ALL.len()];
    for (row, rows) in all_rows.iter().enumerate() {
        for (cell, columns) in (cells.of_map_cell(0, row)..).zip(&all_columns).filter(|(cell, _)| is_reachable[*cell]) {
            match slowest(mask, columns, rows) {
                Ok(speed) => speeds[cell] = speed,
                Err(gap) => gaps[gap as usize] += 1,
            }
        }
    }

    for (gap, count) in Gap::ALL.into_iter().zip(gaps).filter(|(_, count)| *count > 0) {
        let area = number(cells.square_metres(count));
        warnings.push(format!("{area} m² of the floor {}; they are taken to allow full speed", gap.cause()));
    }
    if !speeds.iter().any(|speed| (1..FULL_SPEED).contains(speed)) {
        warnings.push("the speed mask slows the robot nowhere that it can reach".into());
    }
    speeds
}

/// A door that was shut during mapping hides a zone, and a robot that gets in all the same is not slowed there.
pub(super) fn warning_of_zones_left_out(cells: &Cells, cut_off: &[Run], mask: &OccupancyGrid) -> Option<String> {
    let [columns, rows] = cells.overlaps(mask, WHOLE_CELL);
    let is_slow = |&cell: &usize| {
        // The frame around the map is one cell wide.
        let [column, row] = cells.column_and_row(cell).map(|index| index as usize - 1);
        slowest(mask, &columns[column], &rows[row]).is_ok_and(|speed| speed < FULL_SPEED)
    };
    let mut slow_cells = cut_off.iter().flat_map(|run| run.cells()).filter(is_slow);

    let place = cells.centre(slow_cells.next()?);
    let area = cells.square_metres(1 + slow_cells.count());
    Some(format!(
        "{} m² that the speed mask slows are left out, such as at {},{}, since the robot cannot get there on this map; \
         if it really can, nothing slows it there, so clear the way in the map or lower --robot-radius",
        number(area),
        number(place.x),
        number(place.y)
    ))
}

/// A cell of the map may overlap several of the mask. The robot may be on any of them, so the slowest counts.
fn slowest(mask: &OccupancyGrid, columns: &Range<usize>, rows: &Range<usize>) -> Result<u8, Gap> {
    let (mut highest, mut gap) = (None, Gap::Outside);
    for row in rows.clone() {
        for column in columns.clone() {
            match mask.value(column, row) {
                None => gap = Gap::Unknown,
                Some(OCCUPIED) => gap = Gap::Black,
                value => highest = highest.max(value),
            }
        }
    }
    highest.map(|value| FULL_SPEED - value).ok_or(gap)
}
