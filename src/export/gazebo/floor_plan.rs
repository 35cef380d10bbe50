//! Finds the doorways and the walls of a description from its outlines.

use crate::base::Error;
use crate::base::geometry::Vector;
use crate::base::names::quoted;
use crate::base::problem::Problems;
use crate::base::problem::Step::Key;
use crate::base::rows::holds;
use crate::description::{Region, RegionId, World};

/// In metres. Sides this close count as one wall.
const TOLERANCE: f64 = 0.05;
const WIDEST_DOOR: f64 = 1.2;
const NARROWEST_DOOR: f64 = 0.6;

type Segment = [Vector; 2];

pub(super) struct Doorway {
    /// It leads from the first to the second, and perhaps back.
    pub regions: [RegionId; 2],
    pub both_ways: bool,
    pub centre: Vector,
    /// A unit vector from the first region into the second.
    pub through: Vector,
    pub width: f64,
}

pub(super) struct FloorPlan {
    pub doorways: Vec<Doorway>,
    pub walls: Vec<Segment>,
}

impl FloorPlan {
    pub fn of(world: &World) -> Result<Self, Error> {
        let regions = &world.description().environment.regions;
        let mut errors = Problems::default();
        for region in regions.iter().filter(|region| signed_area(region).abs() < 1e-6) {
            errors.at(&[Key("environment"), Key("regions"), Key(&region.name)], || {
                "a world needs an `outline` with some area for every region".into()
            });
        }
        std::mem::take(&mut errors).or_ok(())?;

        let (mut doorways, mut doorways_of) = (Vec::new(), vec![Vec::new(); regions.len()]);
        for from in world.everywhere() {
            for &to in world.neighbours(from) {
                let both_ways = holds(world.neighbours(to), from);
                if both_ways && to <= from {
                    continue;
                }
                let [first, second] = [from, to].map(|region| &regions[region as usize]);
                let Some((centre, through, width)) = opening(first, second) else {
                    errors.at(&[Key("environment"), Key("regions"), Key(&first.name)], || {
                        format!(
                            "it connects to {}, but their outlines share no wall of {NARROWEST_DOOR} m for a doorway",
                            quoted(&second.name)
                        )
                    });
                    continue;
                };
                [from, to].into_iter().for_each(|region| doorways_of[region as usize].push(doorways.len()));
                doorways.push(Doorway { regions: [from, to], both_ways, centre, through, width });
            }
        }
        let mut walls = Vec::new();
        for (region, own) in regions.iter().zip(&doorways_of) {
            walls.extend(
                sides(region).flat_map(|side| without_doorways(side, own.iter().map(|&index| &doorways[index]))),
            );
        }
        errors.or_ok(Self { doorways, walls })
    }
}

fn sides(region: &Region) -> impl Iterator<Item = Segment> {
    region.sides().map(|side| side.map(Vector::from)).filter(|&[from, to]| (to - from).length() > 0.0)
}

/// Positive if the outline runs anticlockwise.
fn signed_area(region: &Region) -> f64 {
    sides(region).map(|[from, to]| from.cross(to) / 2.0).sum()
}

/// How far along `side` the part is that `other` runs beside.
fn overlap([from, to]: Segment, other: Segment) -> Option<[f64; 2]> {
    let along = (to - from).unit();
    let [a, b] = other.map(|end| along.dot(end - from));
    let (start, end) = (a.min(b).max(0.0), a.max(b).min((to - from).length()));
    (start < end && other.iter().all(|&end| along.cross(end - from).abs() <= TOLERANCE)).then_some([start, end])
}

/// The centre, direction and width of a doorway in the longest wall that the two share.
fn opening(first: &Region, second: &Region) -> Option<(Vector, Vector, f64)> {
    let shared =
        sides(first).flat_map(|side| sides(second).filter_map(move |other| Some((side, overlap(side, other)?))));
    let ([from, to], [start, end]) = shared.max_by(|(_, a), (_, b)| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    let along = (to - from).unit();
    let outwards = along.left() * -signed_area(first).signum();
    (end - start >= NARROWEST_DOOR)
        .then(|| (from + along * start.midpoint(end), outwards, (end - start).min(WIDEST_DOOR)))
}

fn without_doorways<'a>(side: Segment, doorways: impl Iterator<Item = &'a Doorway>) -> Vec<Segment> {
    let jambs =
        |doorway: &Doorway| [-0.5, 0.5].map(|half| doorway.centre + doorway.through.left() * (half * doorway.width));
    let mut gaps: Vec<_> = doorways.filter_map(|doorway| overlap(side, jambs(doorway))).collect();
    gaps.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (along, length) = ((side[1] - side[0]).unit(), (side[1] - side[0]).length());
    let (mut walls, mut reached) = (Vec::new(), 0.0);
    for [start, end] in gaps.into_iter().chain([[length; 2]]) {
        if start - reached > TOLERANCE {
            walls.push([reached, start].map(|distance| side[0] + along * distance));
        }
        reached = end.max(reached);
    }
    walls
}
