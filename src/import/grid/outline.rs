//! One polygon for each area, which holds the centres of its cells and of no other area's.
//!
//! An outline has no way to state a hole. So it runs up a slit of no width to each hole, round it, and back down.
//! Neighbours get the same corners along their border, by which a picture finds it.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::areas::{Areas, NONE};
use super::cells::Cells;
use super::straighten::straightened;

/// Only this many obstacles are cut out, the largest, so that a speckled map does not give a huge file.
const MOST_OBSTACLES: usize = 2000;

/// A closed path along the sides of cells, with its area on its left.
pub(super) struct Ring {
    pub area: u32,
    /// It starts and ends at the lowest.
    pub corners: Vec<u32>,
    pub is_hole: bool,
    touches_another_area: bool,
}

/// The corners of each area's outline. `labels` holds the area of each cell.
pub(super) fn of_areas(cells: &Cells, areas: &Areas, labels: &[u32]) -> Vec<Vec<u32>> {
    let rings = without_small_obstacles(rings(cells, areas, labels));
    let mut hole_above = slits(cells, &rings);

    let ends_of_slits = hole_above.keys().map(|&(_, foot)| foot).chain(rings.iter().map(|ring| ring.corners[0]));
    let ends_of_slits: FxHashSet<_> = ends_of_slits.collect();
    let must_stay = |corner: &u32| is_junction(cells, labels, *corner as usize) || ends_of_slits.contains(corner);
    let polygons: Vec<_> = rings.iter().map(|ring| polygon(cells, &ring.corners, must_stay)).collect();

    let mut outlines = vec![Vec::new(); areas.sizes.len()];
    for (index, ring) in rings.iter().enumerate().filter(|(_, ring)| !ring.is_hole) {
        outlines[ring.area as usize] = with_holes(ring.area, &polygons[index], &polygons, &mut hole_above);
    }
    outlines
}

/// The four cells at `corner`: each lies to the left of the way east, north, west and south from it.
fn cells_around(cells: &Cells, corner: usize) -> [usize; 4] {
    [corner, corner - 1, corner - 1 - cells.width, corner - cells.width]
}

/// Whether three or four edges of areas meet at `corner`.
fn is_junction(cells: &Cells, labels: &[u32], corner: usize) -> bool {
    let around = cells_around(cells, corner).map(|cell| labels[cell]);
    (0..4).filter(|&way| around[way] != around[(way + 1) % 4]).count() > 2
}

/// The cells whose lower side is a part of `ring`.
fn cells_above(ring: &Ring) -> impl Iterator<Item = u32> {
    ring.corners.windows(2).filter(|step| step[1] == step[0] + 1).map(|step| step[0])
}

pub(super) fn rings(cells: &Cells, areas: &Areas, labels: &[u32]) -> Vec<Ring> {
    let mut is_traced = vec![false; cells.count()];
    let mut rings = Vec::new();
    for run in &areas.runs {
        for cell in run.cells() {
            if labels[cell - cells.width] == labels[cell] || is_traced[cell] {
                continue;
            }
            let ring = trace(cells, labels, cell, cell != areas.first_cells[run.area()] as usize);
            cells_above(&ring).for_each(|cell| is_traced[cell as usize] = true);
            rings.push(ring);
        }
    }
    rings
}

/// The ring that runs east along the lower side of the cell `start`.
fn trace(cells: &Cells, labels: &[u32], start: usize, is_hole: bool) -> Ring {
    const EAST: usize = 0;
    let area = labels[start];
    let (mut corners, mut touches_another_area) = (Vec::new(), false);
    let (mut corner, mut way) = (start, EAST);
    loop {
        corners.push(corner as u32);
        corner = cells.neighbours(corner)[way];

        let around = cells_around(cells, corner).map(|cell| labels[cell]);
        touches_another_area |= around.iter().any(|&label| label != area && label != NONE);
        let (left, right) = ((way + 1) % 4, (way + 3) % 4);
        if around[way] != area {
            way = left;
        } else if around[right] == area {
            way = right;
        }
        if (corner, way) == (start, EAST) {
            break;
        }
    }

    let lowest = (0..corners.len()).min_by_key(|&index| corners[index]).unwrap_or(0);
    corners.rotate_left(lowest);
    corners.push(corners[0]);
    Ring { area, corners, is_hole, touches_another_area }
}

fn without_small_obstacles(rings: Vec<Ring>) -> Vec<Ring> {
    let (mut obstacles, mut kept): (Vec<_>, Vec<_>) =
        rings.into_iter().partition(|ring| ring.is_hole && !ring.touches_another_area);
    obstacles.sort_by_key(|ring| Reverse(ring.corners.len()));
    kept.extend(obstacles.into_iter().take(MOST_OBSTACLES));
    kept
}

/// The number of each hole's ring, by its area and the corner of another ring that lies straight below its start.
fn slits(cells: &Cells, rings: &[Ring]) -> FxHashMap<(u32, u32), usize> {
    let mut is_above_a_ring = vec![false; cells.count()];
    rings.iter().flat_map(cells_above).for_each(|cell| is_above_a_ring[cell as usize] = true);

    let slit = |(index, hole): (usize, &Ring)| {
        let mut foot = hole.corners[0] as usize - cells.width;
        while !is_above_a_ring[foot] {
            foot -= cells.width;
        }
        ((hole.area, foot as u32), index)
    };
    rings.iter().enumerate().filter(|(_, ring)| ring.is_hole).map(slit).collect()
}

/// Straightens a ring between each two corners that must stay.
fn polygon(cells: &Cells, ring: &[u32], must_stay: impl Fn(&u32) -> bool) -> Vec<u32> {
    let stops: Vec<_> = (0..ring.len()).filter(|&index| must_stay(&ring[index])).collect();
    stops.windows(2).flat_map(|stops| straightened(cells, &ring[stops[0]..=stops[1]])).collect()
}

fn with_holes(
    area: u32,
    outer: &[u32],
    polygons: &[Vec<u32>],
    hole_above: &mut FxHashMap<(u32, u32), usize>,
) -> Vec<u32> {
    let mut outline = Vec::new();
    // The corners still to come, with the next on top.
    let mut ahead: Vec<_> = outer.iter().rev().copied().collect();
    while let Some(corner) = ahead.pop() {
        outline.push(corner);
        if let Some(hole) = hole_above.remove(&(area, corner)) {
            ahead.extend([corner, polygons[hole][0]]);
            ahead.extend(polygons[hole].iter().rev());
        }
    }
    outline
}
