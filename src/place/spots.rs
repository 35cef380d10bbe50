//! Where a tag could go.

use std::f64::consts::TAU;

use rustc_hash::FxHashSet;

use super::way::Way;
use crate::base::geometry::{Vector, vector};
use crate::import::Terrain;

/// In metres, between two spots. They are farther apart where there would be too many to try.
const LEAST_SPACING: f64 = 0.25;
/// The most cells that the lines of sight from all spots to the way may pass, roughly. It bounds the time.
const MOST_CELLS_IN_SIGHT: f64 = 3e8;
const MOST_SPOTS: f64 = 20_000.0;
/// In metres: a tag needs a wall that runs straight for this far to each side, and this much free floor before it.
const ROOM_ON_A_WALL: f64 = 0.3;
/// In metres: how uneven a straight wall may look in a map.
const ROUGHNESS: f64 = 0.07;
const DIRECTIONS: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Surface {
    Walls,
    Floor,
}

#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub at: Vector,
    /// Straight out of the wall, and of length 1.
    pub facing: Option<Vector>,
}

/// The spots within `range` of the way.
pub(super) fn near(way: &Way, terrain: &Terrain, surface: Surface, range: f64) -> Vec<Spot> {
    let spots = spaced(way, terrain, surface, range, LEAST_SPACING);
    let every_tenth = spots.iter().step_by(10).map(|spot| way.near(spot.at, range).count());
    let cells = 10.0 * every_tenth.sum::<usize>() as f64 * range / terrain.cells.resolution;

    let excess = (cells / MOST_CELLS_IN_SIGHT).max(spots.len() as f64 / MOST_SPOTS);
    match surface {
        _ if excess <= 1.0 => spots,
        Surface::Walls => spaced(way, terrain, surface, range, LEAST_SPACING * excess),
        Surface::Floor => spaced(way, terrain, surface, range, LEAST_SPACING * excess.sqrt()),
    }
}

/// One spot in each square of side `spacing`, or one for each side of a wall that runs through it.
fn spaced(way: &Way, terrain: &Terrain, surface: Surface, range: f64, spacing: f64) -> Vec<Spot> {
    let cells = &terrain.cells;
    let (mut spots, mut taken) = (Vec::new(), FxHashSet::default());
    for cell in 0..cells.count() {
        let centre = || cells.centre(cell);
        let side = match surface {
            Surface::Floor if terrain.is_floor(cell) => Some(0),
            Surface::Walls if terrain.is_free_cell(cell) => {
                cells.neighbours(cell).iter().position(|&next| terrain.is_wall_cell(next))
            }
            _ => None,
        };
        let Some(side) = side else { continue };
        let square = ([centre().x, centre().y].map(|metres| (metres / spacing).floor() as i64), side);
        if taken.contains(&square) {
            continue;
        }

        let spot = match surface {
            Surface::Floor => Some(Spot { at: to_centimetres(centre()), facing: None }),
            Surface::Walls => on_wall(terrain, centre(), cells.centre(cells.neighbours(cell)[side])),
        };
        if let Some(spot) = spot {
            taken.insert(square);
            spots.extend(way.near(spot.at, range).next().map(|_| spot));
        }
    }
    spots
}

/// The spot between the centres of a `free` cell and of a `wall` beside it, unless that is a speck or a corner.
fn on_wall(terrain: &Terrain, free: Vector, wall: Vector) -> Option<Spot> {
    let (face, outwards) = ((free + wall) * 0.5, (free - wall).unit());
    let directions = (0..DIRECTIONS).map(|index| Vector::at_angle(TAU * f64::from(index) / f64::from(DIRECTIONS)));
    let fitting = directions.filter(|&facing| facing.dot(outwards) > 0.1 && is_straight_wall(terrain, face, facing));
    let facing = fitting.reduce(|sum, facing| sum + facing)?.unit();

    // Just before the wall, which would otherwise hide it.
    Some(Spot { at: to_centimetres(face + outwards * 0.01), facing: Some(facing) })
}

fn is_straight_wall(terrain: &Terrain, face: Vector, facing: Vector) -> bool {
    let depth = ROUGHNESS.max(terrain.cells.resolution);
    let steps = (ROOM_ON_A_WALL / terrain.cells.resolution).ceil() as i32;
    (-steps..=steps).all(|step| {
        let point = face + facing.left() * (ROOM_ON_A_WALL * f64::from(step) / f64::from(steps));
        let [behind, before, far] = [-depth, depth, depth + ROOM_ON_A_WALL].map(|metres| point + facing * metres);
        terrain.is_free(before) && terrain.is_in_sight(before, far) && !terrain.is_in_sight(before, behind)
    })
}

fn to_centimetres(point: Vector) -> Vector {
    // Adding 0 turns -0 into 0.
    let rounded = |metres: f64| (metres * 100.0).round() / 100.0 + 0.0;
    vector(rounded(point.x), rounded(point.y))
}
