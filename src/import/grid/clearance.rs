//! The exact distance from each cell to the nearest blocked one, in linear time, by Felzenszwalb and Huttenlocher's
//! method: first within each column, and then along each row.

use super::cells::Cells;

/// Stands for the distance in a column that has no blocked cell. Its square is above any that is asked for.
const FAR: u32 = 1 << 30;

/// From centre to centre, in cells, and squared. A value above `exact_up_to` may be too high, which saves time.
pub(super) fn squared(cells: &Cells, is_blocked: impl Fn(usize) -> bool, exact_up_to: u32) -> Vec<u32> {
    let mut distances = vec![0; cells.count()];
    for cell in (0..cells.count()).filter(|&cell| !is_blocked(cell)) {
        distances[cell] = cell.checked_sub(cells.width).map_or(FAR, |below| distances[below] + 1);
    }
    for cell in (0..cells.count() - cells.width).rev() {
        distances[cell] = distances[cell].min(distances[cell + cells.width] + 1);
    }

    let mut lowest = Vec::new();
    for row in distances.chunks_exact_mut(cells.width) {
        find_lowest(row, exact_up_to, &mut lowest);
        let mut index = 0;
        for (x, distance) in (0..).zip(row) {
            while lowest.get(index + 1).is_some_and(|next: &Parabola| next.lowest_from <= x) {
                index += 1;
            }
            *distance = lowest.get(index).and_then(|parabola| parabola.at(x).try_into().ok()).unwrap_or(u32::MAX);
        }
    }
    distances
}

/// The squared distance along a row to the nearest blocked cell of one column.
struct Parabola {
    column: i64,
    height: i64,
    lowest_from: i64,
}

impl Parabola {
    fn at(&self, x: i64) -> i64 {
        (x - self.column).pow(2) + self.height
    }
}

/// The parabolas of a row that are the lowest somewhere, from left to right.
fn find_lowest(row: &[u32], exact_up_to: u32, lowest: &mut Vec<Parabola>) {
    lowest.clear();
    for (column, &distance) in (0..).zip(row) {
        let mut new = Parabola { column, height: i64::from(distance).pow(2), lowest_from: 0 };
        if new.height > exact_up_to.into() {
            continue;
        }
        while lowest.last().is_some_and(|last| new.at(last.lowest_from) < last.at(last.lowest_from)) {
            lowest.pop();
        }
        if let Some(last) = lowest.last() {
            new.lowest_from = (new.at(0) - last.at(0)) / (2 * (column - last.column)) + 1;
        }
        if new.lowest_from < row.len() as i64 {
            lowest.push(new);
        }
    }
}
