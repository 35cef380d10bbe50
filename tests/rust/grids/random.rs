//! Random maps and masks, against definitions that are followed cell by cell.

use std::collections::BTreeSet;

use cover_filter::description::Point;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{Canvas, FREE, Site, TRINARY, UNKNOWN, WALL, cases, holds, speed_of, with_mask};

const SIZE: Point = [6.0, 4.0];
/// In the middle of a patch that is always free, and always a zone.
const START: Point = [0.55, 3.05];
const CELL: f64 = 0.1;

/// A few boxes of up to `longest` metres, and many specks, each with its shade.
fn spots(shades: &'static [u8], longest: f64) -> impl Strategy<Value = Vec<([f64; 4], u8)>> {
    let spot = move |longest: f64| {
        (0.0..SIZE[0], 0.0..SIZE[1], 0.03..longest, 0.03..longest, select(shades))
            .prop_map(|(x, y, width, height, shade)| ([x, y, x + width, y + height], shade))
    };
    (vec(spot(longest), 4..7), vec(spot(0.2), 0..34)).prop_map(|(boxes, specks)| [boxes, specks].concat())
}

fn painted(canvas: Canvas, spots: &[([f64; 4], u8)]) -> Canvas {
    spots.iter().fold(canvas, |canvas, &(spot, shade)| canvas.paint(spot, shade))
}

/// The columns and rows that a robot of `radius` can get to from `start`.
fn reachable(map: &Canvas, radius: f64, start: Point) -> BTreeSet<[i32; 2]> {
    let fits = |[x, y]: [i32; 2]| {
        let around = (-4..=4).flat_map(|east| (-4..=4).map(move |north| (east, north)));
        let mut touched = around.filter(|&(east, north)| f64::from(east).hypot(north.into()) * CELL <= radius + 1e-9);
        shade(map, [x, y]).is_some() && touched.all(|(east, north)| shade(map, [x + east, y + north]) != Some(WALL))
    };

    let (mut reached, mut next) = (BTreeSet::new(), vec![cell_of(map, start)]);
    while let Some([x, y]) = next.pop() {
        if fits([x, y]) && reached.insert([x, y]) {
            next.extend([[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]]);
        }
    }
    reached
}

fn cell_of(canvas: &Canvas, point: Point) -> [i32; 2] {
    [0, 1].map(|axis| ((point[axis] - canvas.origin[axis]) / canvas.resolution).floor() as i32)
}

fn shade(canvas: &Canvas, [x, y]: [i32; 2]) -> Option<u8> {
    canvas.rows.get(y as usize)?.get(x as usize).copied()
}

/// What Nav2's speed filter sets at `point`, or `None` where it keeps its last limit.
fn speed_in(mask: &Canvas, point: Point) -> Option<u8> {
    100_u8.checked_sub(shade(mask, cell_of(mask, point))?)
}

#[test]
fn regions_cover_what_can_be_reached_and_none_is_faster_than_the_mask() {
    proptest!(cases(60), |(
        (obstacles, zones) in (spots(&[WALL, UNKNOWN], 1.2), spots(&[0, 10, 40, 75, UNKNOWN], 3.0)),
        (resolution, shift) in (select(&[0.1, 0.03, 0.25]), -9..9),
        (radius, margin, rooms) in (select(&[0.0, 0.1, 0.25, 0.3]), select(&[0.0, 0.01, 0.5]), any::<bool>()),
    )| {
        let mut map = painted(Canvas::new(SIZE, CELL, FREE), &obstacles).paint([2.5, 1.5, 3.5, 2.5], FREE);
        let mut mask = painted(Canvas::new(SIZE, resolution, 0), &zones).paint([2.5, 1.5, 3.5, 2.5], 20);
        (map.origin, mask.origin) = ([-2.5, 1.0], [-2.5 + 0.013 * f64::from(shift), 1.0]);
        let mut options = with_mask(&mask);
        (options.robot_radius, options.margin, options.rooms) = (radius, margin, rooms);
        options.start = Some(START);
        let site = Site::of(&map.read_as(TRINARY), &options);

        let reached = reachable(&map, options.robot_radius, START);
        for ([x, y], _) in map.cells() {
            let region = site.region_at([x, y]);
            assert_eq!(region.is_some(), reached.contains(&cell_of(&map, [x, y])), "at {x}, {y}");
            let Some(region) = region else { continue };

            for point in [-0.049, 0.0, 0.049].iter().flat_map(|off| [[x + off, y + off], [x + off, y - off]]) {
                assert!(speed_of(region) <= speed_in(&mask, point).unwrap_or(100), "at {point:?}");
            }
            if speed_in(&mask, [x, y]).is_none() {
                let before = [[x + CELL, y], [x - CELL, y], [x, y + CELL], [x, y - CELL]];
                for from in before.into_iter().filter(|&from| site.region_at(from).is_some()) {
                    assert!(speed_of(region) <= speed_in(&mask, from).unwrap_or(100), "from {from:?}");
                }
            }
            for next in [[x + CELL, y], [x, y + CELL]].into_iter().filter_map(|next| site.region_at(next)) {
                assert!(next.name == region.name || site.connects(&next.name, &region.name));
                let faster = if speed_of(next) > speed_of(region) { next } else { region };
                let needs_approach = options.margin > 0.0 && speed_of(next) != speed_of(region);
                assert!(!needs_approach || faster.name.starts_with("approach"), "at {x}, {y}");
            }
        }
        assert!(site.regions().iter().all(|region| holds(region, region.position.unwrap())));
    });
}
