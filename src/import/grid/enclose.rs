//! Short polygons that hold the whole of every slow cell. They may take in more, and never less.

use super::areas::NONE;
use super::cells::Cells;
use super::outline::rings;
use super::pieces::{Kind, Pieces};
use super::reading::{FULL_SPEED, Speed};
use super::slivers;
use crate::base::geometry::vector;
use crate::base::polygon::{distance_to_side, sides};
use crate::base::{LimitExceeded, Limits};
use crate::description::Point;

/// In millimetres: the deepest dent that an outline passes over.
const DEEPEST_DENT: f64 = 200.0;
/// In square metres. A smaller hole is filled, since a robot would have no room to speed up in it.
const LEAST_HOLE: f64 = 4.0;

/// In whole millimetres, as it is written, so that no rounding comes after the checks.
type Corner = [i64; 2];

pub(super) struct Enclosed {
    pub speed: Speed,
    pub outline: Vec<Point>,
    pub holes: Vec<Vec<Point>>,
}

/// A polygon for each area of one speed below [`FULL_SPEED`], which the frame of `speeds` has to have.
pub(super) fn polygons(cells: &Cells, speeds: Vec<Speed>, limits: &Limits) -> Result<Vec<Enclosed>, LimitExceeded> {
    let is_frame = |cell: usize| cells.at(cells.centre(cell)).is_none();
    let patches = Pieces::of(cells, |cell| (!is_frame(cell)).then(|| Kind::of_speed(speeds[cell])), limits)?;
    let kinds = slivers::join_slower(cells, &patches);
    let mut speeds = patches.areas.painted(cells, FULL_SPEED, |patch| kinds[patch].speed);
    join_at_corners(cells, &mut speeds);

    let zones = Pieces::of(cells, |cell| (speeds[cell] < FULL_SPEED).then(|| Kind::of_speed(speeds[cell])), limits)?;
    let empty = |kind: &Kind| Enclosed { speed: kind.speed, outline: Vec::new(), holes: Vec::new() };
    let mut polygons: Vec<_> = zones.kinds.iter().map(empty).collect();
    for ring in rings(cells, &zones.areas, &zones.areas.painted(cells, NONE, |zone| zone as u32)) {
        let corners = without_dents(&turns(cells, &ring.corners[1..]));
        let corners: Vec<_> = corners.iter().map(|corner| corner.map(|mm| mm as f64 / 1000.0)).collect();
        let polygon = &mut polygons[ring.area as usize];
        if !ring.is_hole {
            polygon.outline = corners;
        } else if square_metres(&corners) >= LEAST_HOLE {
            polygon.holes.push(corners);
        }
    }
    Ok(polygons)
}

pub(super) fn square_metres(corners: &[Point]) -> f64 {
    sides(corners).map(|[from, to]| (from - corners[0].into()).cross(to - from)).sum::<f64>().abs() / 2.0
}

/// Slows cells until no two of one speed meet only at a corner, so that no outline touches itself.
fn join_at_corners(cells: &Cells, speeds: &mut [Speed]) {
    let width = cells.width;
    // A square of four cells goes by its lower left one. After a change, those that came before are looked at again.
    let mut waiting = Vec::new();
    for first in 0..cells.count() - width - 1 {
        waiting.push(first);
        while let Some(square) = waiting.pop() {
            let [rising, falling] = [[square, square + width + 1], [square + 1, square + width]];
            for ([one, other], between) in [(rising, falling), (falling, rising)] {
                let speed = speeds[one];
                if speed == FULL_SPEED || speed != speeds[other] || between.iter().any(|&cell| speeds[cell] == speed) {
                    continue;
                }
                let fastest = if speeds[between[0]] > speeds[between[1]] { between[0] } else { between[1] };
                let (changed, lower) = if speeds[fastest] > speed { (fastest, speed) } else { (one, speeds[fastest]) };
                speeds[changed] = lower;
                waiting.extend([changed, changed - 1, changed - width, changed - width - 1]);
            }
        }
    }
}

/// Where `ring`, which has its area on the left, turns. Each side is rounded away from the area.
fn turns(cells: &Cells, ring: &[u32]) -> Vec<Corner> {
    let at = |index: usize| cells.column_and_row(ring[index % ring.len()] as usize);
    let rounded = |metres: f64, is_up: bool| {
        (if is_up { (metres * 1000.0 - 1e-6).ceil() } else { (metres * 1000.0 + 1e-6).floor() }) as i64
    };
    let turn = |index: usize| {
        let (before, after) = (at(index + ring.len() - 1), at(index + 1));
        let (east, north) = (after[0] - before[0], after[1] - before[1]);
        let corner = cells.corner(ring[index] as usize);
        (east != 0 && north != 0).then(|| [rounded(corner.x, north > 0), rounded(corner.y, east < 0)])
    };
    (0..ring.len()).filter_map(turn).collect()
}

/// Above 0 if the way through the three corners turns left.
fn turning([a, b, c]: [Corner; 3]) -> i128 {
    i128::from(b[0] - a[0]) * i128::from(c[1] - a[1]) - i128::from(b[1] - a[1]) * i128::from(c[0] - a[0])
}

/// Drops corners at which the outline turns right or goes straight on. Each adds a triangle to the area on its left.
fn without_dents(corners: &[Corner]) -> Vec<Corner> {
    let count = corners.len();
    let mut by_x = corners.to_vec();
    by_x.sort_unstable();

    // The new side would cross the outline if another part of that reached into the triangle.
    let is_empty = |[a, b, c]: [Corner; 3], kept: &[Corner]| {
        let (west, east) = (a[0].min(b[0]).min(c[0]), a[0].max(b[0]).max(c[0]));
        let near = kept[kept.partition_point(|other| other[0] < west)..].iter().take_while(|other| other[0] <= east);
        let is_within = |&other: &Corner| [[a, b], [b, c], [c, a]].iter().all(|&[p, q]| turning([p, q, other]) <= 0);
        turning([a, b, c]) == 0 || !near.filter(|other| ![a, b, c].contains(other)).any(is_within)
    };
    let is_shallow = |from: usize, to: usize| {
        let at = |index: usize| vector(corners[index % count][0] as f64, corners[index % count][1] as f64);
        let mut passed = from + 1..if to > from { to } else { to + count };
        passed.all(|index| distance_to_side(at(index), [at(from), at(to)]) <= DEEPEST_DENT + 1e-3)
    };

    let mut kept: Vec<_> = (0..count).collect();
    loop {
        let mut next: Vec<usize> = Vec::new();
        for (place, &index) in kept.iter().enumerate() {
            let before = next.last().copied().unwrap_or(kept[kept.len() - 1]);
            let after = kept.get(place + 1).or(next.first()).copied().unwrap_or(index);
            let triangle = [before, index, after].map(|index| corners[index]);
            let can_spare = next.len() + kept.len() - place > 3;
            if !(can_spare && turning(triangle) <= 0 && is_shallow(before, after) && is_empty(triangle, &by_x)) {
                next.push(index);
            }
        }

        by_x = next.iter().map(|&index| corners[index]).collect();
        if next.len() == kept.len() {
            return by_x;
        }
        by_x.sort_unstable();
        kept = next;
    }
}
