//! Replaces the steps of a path along the sides of cells by straight lines, so that no cell's centre changes sides.

use super::cells::Cells;

type Offset = [i64; 2];

/// The corners of `path` to keep, without its last. The same path backwards gives the same lines.
pub(super) fn straightened(cells: &Cells, path: &[u32]) -> Vec<u32> {
    let is_backwards = path.iter().rev().lt(path);
    let mut path = path.to_vec();
    if is_backwards {
        path.reverse();
    }

    let mut kept = vec![path[0]];
    let mut index = 0;
    while index + 1 < path.len() {
        index += longest_line(cells, &path[index..]);
        kept.push(path[index]);
    }

    if is_backwards {
        kept.reverse();
    }
    kept.pop();
    kept
}

/// Whether `second` points to the left of `first`.
fn is_left_of(second: Offset, first: Offset) -> bool {
    first[0] * second[1] > first[1] * second[0]
}

/// How many steps of `path` one line from its start can stand for.
///
/// Each step passes between the centres of two cells, and the line has to pass between them too.
fn longest_line(cells: &Cells, path: &[u32]) -> usize {
    let [start_x, start_y] = cells.column_and_row(path[0] as usize);
    let from_start = |corner: u32| {
        let [x, y] = cells.column_and_row(corner as usize);
        [x - start_x, y - start_y]
    };

    let mut longest = 1;
    let mut gap: Option<[Offset; 2]> = None;
    for (steps, ends) in (1..).zip(path.windows(2)) {
        let ([x, y], end) = (from_start(ends[0]), from_start(ends[1]));
        let [east, north] = [end[0] - x, end[1] - y];
        let turns_back = east * x + north * y < 0;
        if turns_back {
            break;
        }

        // In half cells, so that they are whole numbers.
        let left = [2 * x + east - north, 2 * y + north + east];
        let right = [2 * x + east + north, 2 * y + north - east];
        let [gap_left, gap_right] = gap.get_or_insert([left, right]);
        if is_left_of(*gap_left, left) {
            *gap_left = left;
        }
        if is_left_of(right, *gap_right) {
            *gap_right = right;
        }

        if !is_left_of(*gap_left, *gap_right) {
            break;
        }
        if is_left_of(*gap_left, end) && is_left_of(end, *gap_right) {
            longest = steps;
        }
    }
    longest
}
