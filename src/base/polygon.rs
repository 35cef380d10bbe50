//! Areas with straight sides: how far they are, and whether they are well formed.

use super::geometry::Vector;

type Corners = [[f64; 2]];

pub(crate) fn sides(corners: &Corners) -> impl Iterator<Item = [Vector; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from.into(), to.into()])
}

/// Whether `point` is within `outline` and outside all `holes`.
pub(crate) fn is_in_area(point: Vector, outline: &Corners, holes: &[Vec<[f64; 2]>]) -> bool {
    encloses(outline, point) && !holes.iter().any(|hole| encloses(hole, point))
}

/// 0 inside it.
pub(crate) fn distance_to_area(point: Vector, outline: &Corners, holes: &[Vec<[f64; 2]>]) -> f64 {
    if is_in_area(point, outline, holes) {
        return 0.0;
    }
    let all_sides = sides(outline).chain(holes.iter().flat_map(|hole| sides(hole)));
    all_sides.map(|side| distance_to_side(point, side)).fold(f64::INFINITY, f64::min)
}

pub(crate) fn distance_to_side(point: Vector, [from, to]: [Vector; 2]) -> f64 {
    let along = (point - from).dot(to - from) / (to - from).dot(to - from);
    let nearest = if along.is_finite() { from + (to - from) * along.clamp(0.0, 1.0) } else { from };
    (point - nearest).dot(point - nearest).sqrt()
}

/// By the winding number, so that an outline which goes round twice still encloses its inside.
fn encloses(corners: &Corners, point: Vector) -> bool {
    let turns = sides(corners).map(|[from, to]| match (from.y <= point.y, to.y <= point.y) {
        (true, false) => i32::from((to - from).cross(point - from) > 0.0),
        (false, true) => -i32::from((to - from).cross(point - from) < 0.0),
        _ => 0,
    });
    turns.sum::<i32>() != 0
}

/// Why some corners make no area.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum BadPolygon {
    #[error("an outline needs at least three corners")]
    TooFew,
    #[error("a coordinate must be a finite number of metres, at most 1e9")]
    NotFinite,
    #[error(
        "the outline crosses itself: the sides after corners {0} and {1} cross; list the corners in order round it"
    )]
    Crossing(usize, usize),
    #[error("the corners lie on one line, so the outline encloses nothing")]
    Flat,
}

/// Sides may touch, as those round a mask's cells do.
pub(crate) fn check_polygon(corners: &Corners) -> Result<(), BadPolygon> {
    if corners.len() < 3 {
        return Err(BadPolygon::TooFew);
    }
    if !corners.iter().flatten().all(|metres| metres.abs() <= 1e9) {
        return Err(BadPolygon::NotFinite);
    }

    // From west to east, a side need only be compared with those that start before it ends.
    let mut by_west: Vec<_> = sides(corners).zip(1..).collect();
    let west = |[from, to]: [Vector; 2]| from.x.min(to.x);
    by_west.sort_by(|(one, _), (other, _)| west(*one).total_cmp(&west(*other)));
    for (index, &(side, number)) in by_west.iter().enumerate() {
        let mut near = by_west[index + 1..].iter().take_while(|(other, _)| west(*other) < side[0].x.max(side[1].x));
        if let Some(&(_, other)) = near.find(|(other, _)| straddles(side, *other) && straddles(*other, side)) {
            return Err(BadPolygon::Crossing(number.min(other), number.max(other)));
        }
    }

    let first = Vector::from(corners[0]);
    let is_flat = sides(corners).all(|[from, to]| (from - first).cross(to - first).abs() < 1e-12);
    if is_flat { Err(BadPolygon::Flat) } else { Ok(()) }
}

/// Whether the ends of a side lie clearly on either side of the line through `from` and `to`.
fn straddles([one, other]: [Vector; 2], [from, to]: [Vector; 2]) -> bool {
    // Corners are written to the millimetre, which can push one that touches a side a little through it.
    let tolerance = 0.002 * (to - from).length();
    let [one, other] = [one, other].map(|end| (to - from).cross(end - from));
    one.min(other) < -tolerance && one.max(other) > tolerance
}
