//! Random maps and masks, against definitions that are followed cell by cell.

use std::collections::BTreeSet;

use cover_filter::description::Point;
use fastrand::Rng;

use super::{Canvas, FREE, Site, TRINARY, WALL, holds, speed_of, with_mask};
use crate::support::seeds;

const SIZE: Point = [6.0, 4.0];
const CELL: f64 = 0.1;

/// Paints a few boxes, and many specks.
fn spattered(mut canvas: Canvas, shades: &[u8], longest: f64, rng: &mut Rng) -> Canvas {
    for index in 0..rng.usize(4..40) {
        let [x, y] = SIZE.map(|side| rng.f64() * side);
        let [width, height] = [(); 2].map(|()| if index < 6 { rng.f64() * longest } else { canvas.resolution });
        canvas = canvas.paint([x, y, x + width, y + height], shades[rng.usize(..shades.len())]);
    }
    canvas
}

/// The columns and rows that a robot of `radius` can get to from `start`.
fn reachable(map: &Canvas, radius: f64, start: Point) -> BTreeSet<[i32; 2]> {
    let is_free = |x: i32, y: i32| map.rows.get(y as usize).and_then(|row| row.get(x as usize)) == Some(&FREE);
    let fits = |[x, y]: [i32; 2]| {
        let around = (-4..=4).flat_map(|east| (-4..=4).map(move |north| (east, north)));
        let mut touched = around.filter(|&(east, north)| f64::from(east).hypot(north.into()) * CELL <= radius + 1e-9);
        touched.all(|(east, north)| is_free(x + east, y + north))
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

fn speed_in(mask: &Canvas, point: Point) -> u8 {
    let [x, y] = cell_of(mask, point);
    100 - mask.rows.get(y as usize).and_then(|row| row.get(x as usize)).unwrap_or(&0)
}

#[test]
fn regions_cover_what_can_be_reached_and_none_is_faster_than_the_mask() {
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let mut map = spattered(Canvas::new(SIZE, CELL, FREE), &[WALL, 205], 1.2, rng);
        map.origin = [-2.5, 1.0];
        let resolution = [0.1, 0.03, 0.25][rng.usize(..3)];
        let mut mask = spattered(Canvas::new(SIZE, resolution, 0), &[0, 10, 40, 75], 3.0, rng);
        mask.origin = [-2.5 + 0.013 * f64::from(rng.i32(-9..9)), 1.0];

        let mut options = with_mask(&mask);
        options.robot_radius = [0.0, 0.1, 0.25, 0.3][rng.usize(..4)];
        (options.margin, options.rooms) = ([0.0, 0.01, 0.5][rng.usize(..3)], rng.bool());
        let site = Site::of(&map.read_as(TRINARY), &options);

        let reached = reachable(&map, options.robot_radius, site.regions()[0].position.unwrap());
        for ([x, y], _) in map.cells() {
            let region = site.region_at([x, y]);
            assert_eq!(region.is_some(), reached.contains(&cell_of(&map, [x, y])), "seed {seed}, at {x}, {y}");
            let Some(region) = region else { continue };

            for point in [-0.049, 0.0, 0.049].iter().flat_map(|off| [[x + off, y + off], [x + off, y - off]]) {
                assert!(speed_of(region) <= speed_in(&mask, point), "seed {seed}, at {point:?}");
            }
            for next in [[x + CELL, y], [x, y + CELL]].into_iter().filter_map(|next| site.region_at(next)) {
                assert!(next.name == region.name || site.connects(&next.name, &region.name), "seed {seed}");
                let faster = if speed_of(next) > speed_of(region) { next } else { region };
                let needs_approach = options.margin > 0.0 && speed_of(next) != speed_of(region);
                assert!(!needs_approach || faster.name.starts_with("approach"), "seed {seed}, at {x}, {y}");
            }
        }
        assert!(site.regions().iter().all(|region| holds(region, region.position.unwrap())), "seed {seed}");
    }
}
