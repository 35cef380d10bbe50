//! Rooms, by a watershed of the distance to the walls.
//!
//! Take that distance as a height. Each cell climbs to a peak, and two hills are one room unless the pass between them
//! is a doorway: narrow, and well below both peaks.

use rustc_hash::FxHashMap;

use super::areas::{Areas, root};
use super::cells::Cells;
use super::clearance;

/// In metres. A double door is about 1.8 m wide.
const WIDEST_DOORWAY: f64 = 2.4;
/// A doorway is narrower than this share of the room on each side. A door of 1.2 m off a corridor of 1.5 m comes to
/// 0.69, and a corridor between two T-junctions to 0.8.
const DOORWAY_SHARE: f64 = 0.75;
/// In metres. A free-standing obstacle that is no longer than this, such as a table or a pillar, makes no doorway.
const LONGEST_FURNITURE: f64 = 2.5;
/// In metres. An obstacle that is no thicker than this, and four times as long, is a piece of wall between two doors.
const THICKEST_WALL: f64 = 0.3;

/// For each free cell, a number that it shares with the rest of its room.
pub(super) fn of_cells(cells: &Cells, mut is_free: Vec<bool>) -> Vec<u32> {
    clear_furniture(cells, &mut is_free);
    let heights = clearance::squared(cells, |cell| !is_free[cell], u32::MAX);

    let mut peaks: Vec<_> = (0..cells.count()).map(|cell| step_up(cells, &heights, cell) as u32).collect();
    point_to_roots(&mut peaks);

    let widest = (WIDEST_DOORWAY / 2.0 / cells.resolution).powi(2);
    for (pass, hills) in passes_from_the_top(cells, &heights, &peaks) {
        let mut ends = hills.map(|peak| root(&mut peaks, peak as usize));
        ends.sort_by_key(|&peak| heights[peak]);
        let [lower, higher] = ends;

        let pass = f64::from(pass);
        let is_doorway = pass <= widest && pass < DOORWAY_SHARE.powi(2) * f64::from(heights[lower]);
        if !is_doorway {
            peaks[lower] = higher as u32;
        }
    }
    point_to_roots(&mut peaks);
    peaks
}

fn clear_furniture(cells: &Cells, is_free: &mut [bool]) {
    let obstacles = Areas::of(cells, |cell| !is_free[cell]);

    // The first and the last column, and the first and the last row, of each obstacle.
    let mut bounds = vec![[[u32::MAX, 0]; 2]; obstacles.sizes.len()];
    for run in &obstacles.runs {
        let ([x, y], length) = (cells.column_and_row(run.cells().start), run.cells().len() as i64);
        for ([first, last], (from, to)) in bounds[run.area()].iter_mut().zip([(x, x + length - 1), (y, y)]) {
            (*first, *last) = ((*first).min(from as u32), (*last).max(to as u32));
        }
    }

    let is_furniture = |bounds: &[[u32; 2]; 2]| {
        let [width, height] = bounds.map(|[first, last]| f64::from(last - first + 1) * cells.resolution);
        let (thickness, length) = (width.min(height), width.max(height));
        let is_wall = thickness <= THICKEST_WALL && length >= 4.0 * thickness;
        length <= LONGEST_FURNITURE && !is_wall
    };
    // The first obstacle holds the frame.
    for run in obstacles.runs.iter().filter(|run| run.area() > 0 && is_furniture(&bounds[run.area()])) {
        is_free[run.cells()].fill(true);
    }
}

/// The highest of `cell` and its four neighbours. Of equal ones the last wins, so that a level ridge has one peak.
fn step_up(cells: &Cells, heights: &[u32], cell: usize) -> usize {
    if heights[cell] == 0 {
        return cell;
    }
    let rank = |cell: usize| u64::from(heights[cell]) << 32 | cell as u64;
    let highest = cells.neighbours(cell).into_iter().map(rank).fold(rank(cell), u64::max);
    highest as u32 as usize
}

fn point_to_roots(pointers: &mut [u32]) {
    for cell in 0..pointers.len() {
        pointers[cell] = root(pointers, cell) as u32;
    }
}

/// The height of the highest way between each two hills that touch, and their peaks.
fn passes_from_the_top(cells: &Cells, heights: &[u32], peaks: &[u32]) -> Vec<(u32, [u32; 2])> {
    let mut highest = FxHashMap::default();
    for cell in (0..cells.count()).filter(|&cell| heights[cell] > 0) {
        for next in [cell + 1, cell + cells.width] {
            if peaks[next] != peaks[cell] && heights[next] > 0 {
                let pass = highest.entry([peaks[cell].min(peaks[next]), peaks[cell].max(peaks[next])]).or_insert(0);
                *pass = heights[cell].min(heights[next]).max(*pass);
            }
        }
    }

    let mut passes: Vec<_> = highest.into_iter().map(|(hills, height)| (height, hills)).collect();
    passes.sort_unstable_by(|first, second| second.cmp(first));
    passes
}
