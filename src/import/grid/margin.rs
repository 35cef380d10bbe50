//! The approach to each zone: the faster floor that lies within the margin of it.

use std::collections::VecDeque;

use super::cells::Cells;
use super::reading::{FULL_SPEED, Speed};

/// A cell that the approach may take, and the cell of the zone from which it got there.
struct Candidate {
    cell: u32,
    source: u32,
}

/// For each cell, the speed of the slowest zone that it is an approach to, or else its own.
///
/// The robot slows down in a region that touches the zone. So an approach spreads for `metres` over the floor beside
/// the zone, and ends at a wall or where the speed changes.
pub(super) fn approaches(cells: &Cells, speeds: &[Speed], metres: f64) -> Vec<Speed> {
    let mut lowest = speeds.to_vec();
    if metres == 0.0 {
        return lowest;
    }

    // However narrow the margin, it has to keep a zone from touching the open floor.
    let reach = (metres / cells.resolution + 1e-6).max(1.0);
    // Slower zones come later, and take over what faster ones have marked.
    for (speed, candidates) in (0..FULL_SPEED).zip(candidates_by_speed(cells, speeds)).rev() {
        spread(cells, speeds, &mut lowest, speed, candidates, reach);
    }
    lowest
}

/// The faster neighbours of the zones of each speed.
fn candidates_by_speed(cells: &Cells, speeds: &[Speed]) -> Vec<Vec<Candidate>> {
    let mut candidates: Vec<_> = (0..FULL_SPEED).map(|_| Vec::new()).collect();
    for (source, &speed) in speeds.iter().enumerate().filter(|(_, speed)| (1..FULL_SPEED).contains(speed)) {
        let faster = cells.neighbours(source).into_iter().filter(|&cell| speeds[cell] > speed);
        candidates[usize::from(speed)]
            .extend(faster.map(|cell| Candidate { cell: cell as u32, source: source as u32 }));
    }
    candidates
}

/// Grows by one cell's width at a time, so that each cell is taken from about the nearest source, and corners are round.
fn spread(
    cells: &Cells,
    speeds: &[Speed],
    lowest: &mut [Speed],
    speed: Speed,
    mut waiting: Vec<Candidate>,
    reach: f64,
) {
    let mut radius = 0.0;
    while radius < reach && !waiting.is_empty() {
        radius = (radius + 1.0).min(reach);
        let mut candidates = VecDeque::from(std::mem::take(&mut waiting));
        while let Some(candidate) = candidates.pop_front() {
            let cell = candidate.cell as usize;
            if lowest[cell] == speed {
                continue;
            }
            if squared_distance(cells, &candidate) > radius * radius {
                waiting.push(candidate);
                continue;
            }

            lowest[cell] = speed;
            for next in cells.neighbours(cell) {
                if speeds[next] == speeds[cell] && lowest[next] > speed {
                    candidates.push_back(Candidate { cell: next as u32, source: candidate.source });
                }
            }
        }
    }
}

fn squared_distance(cells: &Cells, candidate: &Candidate) -> f64 {
    let [[x, y], [source_x, source_y]] =
        [candidate.cell, candidate.source].map(|cell| cells.column_and_row(cell as usize));
    ((x - source_x).pow(2) + (y - source_y).pow(2)) as f64
}
