//! `import --zones`: zones by their corners.

use cover_filter::Limits;
use cover_filter::description::Point;
use cover_filter::formats::{GridOptions, ZoneFile};
use serde_json::json;

use super::{Canvas, FREE, Folder, Site, TRINARY};
use crate::property::for_all;
use crate::support::{AWKWARD_NAMES, assert_has};

/// A zone across `rooms.yaml`.
fn band(name: &str, [west, east]: [f64; 2], limit: &str) -> serde_json::Value {
    json!({"name": name, "limit": limit, "corners": [[west, 0], [east, 0], [east, 5], [west, 5]]})
}

fn folder_with(zones: &[serde_json::Value]) -> Folder {
    let folder = Folder::new();
    folder.write("zones.yaml", json!({"zones": zones}).to_string());
    folder.write("tags.yaml", "landmarks: [{id: 1, at: [0, 0]}]");
    folder
}

#[test]
fn every_cell_that_a_polygon_touches_is_in_its_zone_and_none_that_is_far_from_it() {
    let map = Canvas::new([4.0, 3.0], 0.1, FREE);
    let corner = || [-1.0..5.0, -1.0..4.0];
    for_all(60, ([0.5..3.5, 0.5..2.5], corner(), corner()), |(a, b, c): (Point, Point, Point)| {
        let file = json!({"zones": [{"name": "ward", "limit": 25, "corners": [a, b, c]}]}).to_string();
        let mut options = GridOptions::default();
        (options.zones, options.margin) = (Some(ZoneFile::parse(&file, None, &Limits::default()).unwrap()), 0.0);
        let site = Site::of(&map.read_as(TRINARY), &options);

        let shares = (0..=60).flat_map(|i| (0..=60 - i).map(move |j| [i, j].map(|steps| f64::from(steps) / 60.0)));
        let points =
            shares.map(|[s, t]| [0, 1].map(|axis| a[axis] + s * (b[axis] - a[axis]) + t * (c[axis] - a[axis])));
        let points: Vec<_> = points.collect();
        for ([x, y], _) in map.cells() {
            let nearest = points.iter().map(|at| (at[0] - x).abs().max((at[1] - y).abs())).fold(f64::MAX, f64::min);
            let speed = site.speed_at([x, y]).unwrap();
            // A sliver that the zone cuts off joins it.
            assert!(if speed == 25 { nearest < 1.0 } else { nearest > 0.0499 }, "{speed} at {x}, {y}");
        }
    });
}

#[test]
fn zones_keep_their_names_and_the_slower_counts_where_they_overlap_or_meet_a_mask() {
    let folder = folder_with(&[
        band("lobby", [1.0, 7.0], "60%"),
        band("desk", [2.0, 3.0], "10"),
        band("off", [0.0, 9.0], "100"),
    ]);
    let site = folder.import("rooms.yaml --zones zones.yaml --speed-mask speed.yaml --margin 0");
    let places = [0.95, 1.05, 2.5, 4.0, 6.5].map(|x| [x, 2.45]);
    assert_eq!(places.map(|at| site.speed_at(at).unwrap()), [100, 60, 10, 60, 25]);
    assert_eq!(places.map(|at| site.name_at(at)), ["floor_1", "lobby_2", "desk", "lobby", "zone25_1"]);

    let site = folder.import("rooms.yaml --zones zones.yaml --speed-mask speed.yaml --landmarks tags.yaml");
    assert_eq!(site.names(), ["lobby", "desk", "zone25_1", "elsewhere"]);
    assert_eq!(site.regions()[0].modes.as_ref().unwrap(), &["60", "25", "10"]);
}

#[test]
fn any_name_stays_as_it_is() {
    for name in AWKWARD_NAMES.into_iter().chain(["elsewhere"]) {
        let folder = folder_with(&[band(name, [7.0, 9.0], "0.5 m/s")]);
        for arguments in ["rooms.yaml --sensor zones --start 8,2", "--landmarks tags.yaml"] {
            let site = folder.import(&format!("{arguments} --zones zones.yaml"));
            let zone = site.regions().iter().find(|region| region.name == name).unwrap();
            assert_eq!(zone.modes.as_ref().unwrap(), &["0.5m/s"]);
        }
    }
}

#[test]
fn a_zone_that_the_robot_cannot_reach_is_not_left_out_in_silence() {
    let outside = || band("yard", [11.0, 12.0], "25");
    let site = folder_with(&[band("ward", [7.0, 9.0], "25"), outside()]).import("rooms.yaml --zones zones.yaml");
    assert_has(&site.warnings, &["left out", "`yard`"]);
    assert_has(&folder_with(&[outside()]).refusal("rooms.yaml --zones zones.yaml"), &["no zone of --zones"]);
}

#[test]
fn a_wrong_zone_is_named() {
    let folder = Folder::new();
    let corners = "corners: [[0, 0], [1, 0], [1, 1]]";
    for (entry, cause) in [
        ("limit: 25", "the key `corners` is missing"),
        (corners, "the key `limit` is missing"),
        ("limit: 25, corners: [[0, 0], [1, 1], [1, 0], [0, 1]]", "crosses itself"),
        ("limit: 25, corners: [[0, 0], [1, .nan], [1, 0]]", "not a finite number"),
        ("limit: 25, corners: [[0, 0], [1, 1]]", "three corners"),
        ("limit: 25, corners: [[0, 0], [1, 1], [2, 2]]", "on one line"),
        ("limit: 25, corners: [[200, 0], [300, 0], [300, 100]]", "190 m off the map"),
        (&format!("{corners}, limit: 0"), "above 0"),
        (&format!("{corners}, limit: 120"), "up to 100"),
        (&format!("{corners}, limit: 0.5"), "0.5m/s, or 0.5%"),
        (&format!("{corners}, limit: 0.5m/s"), "all in m/s"),
    ] {
        folder.write(
            "zones.yaml",
            format!("zones:\n  - {{name: hall, limit: 50, {corners}}}\n  - {{name: ward, {entry}}}"),
        );
        let refusal = folder.refusal("rooms.yaml --zones zones.yaml");
        assert_has(&refusal, &["zones.yaml: line 3: zones[1]", "zone `ward`", cause]);
        assert_eq!(refusal.lines().count(), 1, "{refusal}");
    }

    let ward = || band("ward", [7.0, 9.0], "0.5m/s");
    assert_has(&folder_with(&[ward(), ward()]).refusal("rooms.yaml --zones zones.yaml"), &["has this name too"]);
    let refusal = folder_with(&[ward()]).refusal("rooms.yaml --zones zones.yaml --speed-mask speed.yaml");
    assert_has(&refusal, &["need one unit"]);
}
