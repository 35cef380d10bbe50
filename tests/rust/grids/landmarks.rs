//! `import --landmarks`: the polygons round a mask's paint, the file of tags, and the pictures.

use cover_filter::Limits;
use cover_filter::description::{Point, Region};
use cover_filter::formats::{self, LandmarkOptions};
use proptest::collection::vec;
use proptest::sample::select;

use super::{Canvas, FREE, Folder, Site, TRINARY, UNKNOWN, WALL, ZONE, holds, speed_of, with_mask};
use crate::property::for_all;
use crate::support::{AWKWARD_NAMES, assert_has};

const TAGS: &str = "landmarks: [{id: 7, at: [1, 2], facing: 90}]";
const ZONES: &str = "zones: [{name: ward, limit: 25, corners: [[9, 0], [10, 0], [10, 5], [9, 5]]}]";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("tags.yaml", TAGS);
    folder.write("zones.yaml", ZONES);
    folder
}

/// That of the slowest zone that holds `point`.
fn limit_at(site: &Site, point: Point) -> u8 {
    let is_in_hole = |hole: &Vec<Point>| {
        let mut region = Region::default();
        region.outline = hole.clone();
        holds(&region, point)
    };
    let holding = site.regions().iter().filter(|zone| holds(zone, point) && !zone.holes.iter().any(is_in_hole));
    holding.map(speed_of).min().unwrap_or(100)
}

/// The shades of `mask` are its values.
fn site_of(map: &Canvas, mask: &Canvas) -> Site {
    let (map, options, limits) = (map.read_as(TRINARY), with_mask(mask), Limits::default());
    let site = formats::Site::new(Some(&map), &options, &limits).unwrap();
    Site::parse(site.with_landmarks(TAGS, &LandmarkOptions::default(), &limits).unwrap().yaml)
}

fn disc(mut canvas: Canvas, [x, y]: Point, radius: f64, shade: u8) -> Canvas {
    let is_within: Vec<_> = canvas.cells().map(|(at, _)| (at[0] - x).hypot(at[1] - y) < radius).collect();
    canvas
        .rows
        .iter_mut()
        .flatten()
        .zip(is_within)
        .filter(|(_, is_within)| *is_within)
        .for_each(|(cell, _)| *cell = shade);
    canvas
}

#[test]
fn the_whole_of_each_painted_cell_is_in_a_polygon_that_is_at_least_as_slow() {
    let spot = |radius: f64| ([0.0..7.0, 0.0..6.0], 0.03..radius, select(&[0, 0, 10, 40, 75]));
    let spots = (vec(spot(2.0), 0..5), vec(spot(0.25), 0..120));
    let mut holes = 0;
    for_all(40, (spots, select(&[0.1, 0.0625, 0.23]), -2.0..2.0), |((large, specks), resolution, shift)| {
        // A wall shuts off the east, and the mask reaches beyond the map.
        let map =
            Canvas::new([5.0, 4.0], 0.1, FREE).paint([2.0, 0.0, 2.2, 4.0], WALL).paint([4.0, 0.0, 5.0, 4.0], UNKNOWN);
        let blank = Canvas::new([7.0, 6.0], resolution, 40).paint([0.6, 0.6, 6.4, 5.4], 0);
        let mask = large.iter().chain(&specks).fold(blank, |mask, &(at, radius, shade)| disc(mask, at, radius, shade));
        let mask = Canvas { origin: [shift, -0.987_654_3], ..mask };

        let site = site_of(&map, &mask);
        holes += site.regions().iter().map(|zone| zone.holes.len()).sum::<usize>();
        let reach = [-1.0, 1.0].map(|side| side * (resolution / 2.0 - 1e-6));
        for ([x, y], value) in mask.cells().filter(|&(_, value)| value > 0) {
            for point in reach.iter().flat_map(|east| reach.map(|north| [x + east, y + north])) {
                assert!(limit_at(&site, point) <= 100 - value, "at {point:?}\n{}", site.yaml);
            }
        }
    });
    assert!(holes > 5, "only {holes} holes were tried");
}

#[test]
fn an_outline_is_short_and_close_and_only_a_large_hole_stays() {
    let ring = disc(disc(Canvas::new([12.0, 12.0], 0.05, 0), [6.0, 6.0], 5.0, 75), [6.0, 6.0], 2.0, 0);
    let site = site_of(&Canvas::new([12.0, 12.0], 0.1, FREE), &disc(ring, [9.5, 6.0], 0.8, 0));
    let [zone, _] = site.regions() else { panic!("{}", site.yaml) };
    assert!(zone.outline.len() < 100 && zone.holes.len() == 1 && zone.holes[0].len() < 30, "{}", site.yaml);
    assert_eq!([6.0, 7.7, 9.5, 11.1].map(|x| limit_at(&site, [x, 6.01])), [100, 100, 25, 100]);
}

#[test]
fn what_a_mask_copied_from_the_map_is_a_zone_only_on_the_floor() {
    let folder = folder();
    let building = Canvas::new([20.0, 8.0], 0.1, UNKNOWN).paint([0.3, 0.8, 19.2, 7.2], WALL);
    let map = building.paint([0.5, 1.0, 14.0, 7.0], FREE).paint([14.2, 1.0, 19.0, 7.0], FREE);
    let map = map.paint([3.0, 3.0, 4.0, 4.0], UNKNOWN);
    folder.map("map", &map);
    folder.mask("mask", &map.paint([10.0, 1.0, 12.0, 7.0], ZONE).paint([16.0, 1.0, 18.0, 8.0], ZONE));

    // The unknown outside, a wall, the unknown inside, a zone, one behind a shut door, and its part outside.
    let places = [[5.0, 0.4], [5.0, 0.9], [3.5, 3.5], [11.0, 4.0], [17.0, 4.0], [17.0, 7.8]];
    let site = folder.import("map.yaml --speed-mask mask.yaml --landmarks tags.yaml --start 1,2");
    assert_eq!(places.map(|at| limit_at(&site, at)), [100, 100, 80, 25, 25, 25]);
    assert_has(&site.warnings, &["repeats the map's walls", "--ignore-copied"]);

    let site = folder.import("map.yaml --speed-mask mask.yaml --landmarks tags.yaml --ignore-copied");
    assert_eq!(places.map(|at| limit_at(&site, at)), [100, 100, 100, 25, 25, 25]);

    // In a mask that is no copy, the same grey is meant.
    folder.mask("mask", &Canvas::new([20.0, 8.0], 0.1, 255).paint([4.0, 0.0, 6.0, 2.0], UNKNOWN));
    assert_eq!(limit_at(&folder.import("map.yaml --speed-mask mask.yaml --landmarks tags.yaml"), places[0]), 80);
}

#[test]
fn the_doubts_of_a_mask_take_the_slower_speed() {
    let folder = folder();
    for (mask, place) in [("short-speed", [9.0, 2.5]), ("clear-patch-speed", [7.7, 2.7])] {
        let site = folder.import(&format!("rooms.yaml --speed-mask {mask}.yaml --landmarks tags.yaml"));
        assert_eq!([place, [2.0, 2.0]].map(|at| limit_at(&site, at)), [25, 100], "{mask}");
        assert_has(&site.warnings, &["take the slowest one beside them"]);
    }

    let black = Canvas::new([10.0, 5.0], 0.1, 255).paint([1.0, 1.0, 2.0, 2.0], 0);
    folder.mask("mask", &black);
    assert_has(
        &folder.refusal("rooms.yaml --speed-mask mask.yaml --landmarks tags.yaml"),
        &["slows the robot nowhere"],
    );
    folder.mask("mask", &black.paint([7.0, 1.0, 8.0, 2.0], ZONE));
    assert_eq!(limit_at(&folder.import("rooms.yaml --speed-mask mask.yaml --landmarks tags.yaml"), [1.5, 1.5]), 25);
}

#[test]
fn the_flags_reach_the_description_with_all_their_digits() {
    let flags = "--step 0.0625 --slack 0.4004 --horizon 9 --margin 0.5 --start -1.00001,2";
    let description = folder().import(&format!("--zones zones.yaml --landmarks tags.yaml {flags}")).description;
    let [wheels, tags] = [0, 1].map(|sensor| &description.sensors[sensor].model);
    assert_eq!([wheels.odometer.step, wheels.odometer.slack, tags.landmarks.horizon], [0.0625, 0.4004, 9.0]);
    assert_eq!((description.environment.margin, description.environment.start_at), (Some(0.5), Some([-1.00001, 2.0])));
    assert_eq!((tags.landmarks.places[0].at, tags.landmarks.places[0].facing), ([1.0, 2.0], Some(90.0)));
}

#[test]
fn flags_that_would_be_ignored_or_make_no_sense_are_refused() {
    let folder = folder();
    for (arguments, cause) in [
        ("rooms.yaml --landmarks tags.yaml", "give --speed-mask or --zones"),
        ("rooms.yaml --speed-mask speed.yaml --slack 1", "--landmarks"),
        ("rooms.yaml --speed-mask speed.yaml --landmarks tags.yaml --sensor zones", "cannot be used with"),
        ("--zones zones.yaml --speed-mask speed.yaml --landmarks tags.yaml", "needs the map"),
        ("--zones zones.yaml", "<MAP>"),
        ("--zones zones.yaml --landmarks tags.yaml --step 0", "--step is from 0.01"),
        ("--zones zones.yaml --landmarks tags.yaml --start 5000,0", "--start: it is 4990 m"),
    ] {
        assert_has(&folder.refusal(arguments), &[cause]);
    }
}

#[test]
fn a_wrong_tag_is_named() {
    let folder = folder();
    for (map, entry, cause) in [
        ("rooms.yaml", "{id: door}", "tag `door`: the key `at` is missing"),
        ("rooms.yaml", "{id: door, at: [.nan, 1]}", "tag `door`: `.nan` is not a finite number"),
        ("rooms.yaml", "{id: door, at: [1]}", "tag `door`: expected a point"),
        ("rooms.yaml", "{id: door, at: [1, 1], facing: north}", "tag `door`: `north` is not"),
        ("rooms.yaml", "{id: door, at: [120, 1]}", "tag `door`: it is 110 m off the map"),
        ("", "{id: door, at: [2010, 1]}", "tag `door`: it is 2000 m from the nearest zone"),
        ("", "{at: [1, 1]}", "the key `id` is missing"),
        ("", "{id: '', at: [1, 1]}", "cannot be empty"),
    ] {
        folder.write("tags.yaml", format!("landmarks:\n  - {{id: 1, at: [-0.5, 1]}}\n  - {entry}"));
        let refusal = folder.refusal(&format!("{map} --zones zones.yaml --landmarks tags.yaml"));
        assert_has(&refusal, &["tags.yaml: line 3: landmarks[1]", cause]);
        assert_eq!(refusal.lines().count(), 1, "{refusal}");
    }
    folder.write("tags.yaml", "landmarks: []");
    assert_has(&folder.refusal("--zones zones.yaml --landmarks tags.yaml"), &["the list is empty"]);
}

#[test]
fn any_id_stays_as_it_is_in_the_description_and_in_its_picture() {
    let folder = folder();
    let tags = AWKWARD_NAMES.map(|id| serde_json::json!({"id": id, "at": [1, 1]}));
    folder.write("tags.yaml", serde_json::json!({"landmarks": tags}).to_string());
    let site = folder.import("--zones zones.yaml --landmarks tags.yaml");
    let places = &site.description.sensors[1].model.landmarks.places;
    assert_eq!(Vec::from_iter(places.iter().map(|tag| &tag.id)), AWKWARD_NAMES);

    folder.write("site.yaml", site.yaml);
    let svg = folder.command("draw site.yaml", 0).stdout;
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(AWKWARD_NAMES.iter().all(|&id| picture.descendants().any(|node| node.text() == Some(id))));
}

#[test]
fn a_picture_shows_how_far_a_tag_lets_the_robot_go_fast() {
    let folder = folder();
    folder.write("site.yaml", folder.import("--zones zones.yaml --landmarks tags.yaml").yaml);

    // 8 m to the ward, less 0.5 m of range, 0.5 m of slack and 1 m of margin.
    for flags in ["", "--map rooms.yaml"] {
        let svg = folder.command(&format!("draw site.yaml {flags}"), 0).stdout;
        assert_has(&svg, &["1 zone, 1 tag", ">ward<", ">1, 2, 90°<", ">fast 6 m<"]);
        assert_eq!(svg.contains("<image"), !flags.is_empty());

        let picture = roxmltree::Document::parse(&svg).unwrap();
        let attribute = |tag, name| picture.descendants().find(|node| node.has_tag_name(tag))?.attribute(name);
        let [x, radius] = ["cx", "r"].map(|name| attribute("circle", name).unwrap().parse::<f64>().unwrap());
        let ward: f64 = attribute("polygon", "points").unwrap().split(',').next().unwrap().parse().unwrap();
        assert!((radius / (ward - x) - 6.0 / 8.0).abs() < 0.01);
    }
    assert_has(&folder.command("draw site.yaml --to dot", 0).stdout, &["ward", "fast 6 m", "pos=\"1,2!\""]);

    for view in ["naive", "minimal"] {
        let dot = folder.command(&format!("draw site.yaml --to dot --view {view}"), 0).stdout;
        assert_has(&dot, &["25 states", "tags:7@0.5m"]);
        assert_eq!(dot.matches(" -> ").count(), 25);
    }
}
