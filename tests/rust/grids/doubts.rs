//! Where a map or a mask leaves doubt, the zone is kept and the slower speed is taken.

use super::{Canvas, FREE, Folder, UNKNOWN, WALL, ZONE};
use crate::support::assert_has;

const IN_ZONE: [f64; 2] = [7.5, 2.5];

/// Two rooms of 5 m with no door between them.
fn shut_rooms() -> Canvas {
    Canvas::new([10.0, 5.0], 0.05, FREE).paint([4.9, 0.0, 5.1, 5.0], WALL)
}

fn blank_mask() -> Canvas {
    Canvas::new([10.0, 5.0], 0.05, 255)
}

#[test]
fn a_gap_in_a_keepout_mask_needs_room_only_for_the_centre() {
    let site = Folder::new().import("rooms.yaml --speed-mask speed.yaml --keepout narrow-keepout.yaml --start 1,1");
    assert_eq!([site.speed_at([1.0, 1.0]), site.speed_at(IN_ZONE)], [Some(100), Some(25)]);
    assert_eq!(site.speed_at([3.2, 1.0]), None);
}

#[test]
fn the_robot_drives_through_unknown_cells() {
    let folder = Folder::new();
    folder.map("wide", &shut_rooms().paint([4.0, 2.0, 9.0, 3.0], UNKNOWN));
    for map in ["unknown-in-door.yaml", "wide.yaml"] {
        let site = folder.import(&format!("{map} --speed-mask speed.yaml --start 1,1"));
        assert_eq!(site.speed_at(IN_ZONE), Some(25), "{map}");
        assert!(site.connects("approach25_1", "zone25_1"));
    }
}

#[test]
fn unknown_cells_are_walls_only_when_asked() {
    let folder = Folder::new();
    folder.map("map", &Canvas::new([10.0, 5.0], 0.05, FREE).paint([0.0, 4.0, 10.0, 5.0], UNKNOWN));
    let site = folder.import("map.yaml --speed-mask speed.yaml");
    assert_eq!(site.speed_at([7.5, 4.5]), Some(25));
    assert_has(&site.warnings, &["10 m² of the floor are unknown in the map", "--unknown-as-wall"]);

    let site = folder.import("map.yaml --speed-mask speed.yaml --unknown-as-wall");
    assert_eq!([site.speed_at([7.5, 4.5]), site.speed_at([7.5, 3.9])], [None, Some(25)]);
}

#[test]
fn the_edge_of_the_map_is_no_obstacle() {
    let folder = Folder::new();
    folder.map("map", &shut_rooms().paint([4.9, 0.0, 5.1, 0.3], FREE));
    assert_eq!(folder.import("map.yaml --speed-mask speed.yaml --start 1,1").speed_at(IN_ZONE), Some(25));
}

#[test]
fn with_no_start_every_area_that_holds_a_zone_is_imported() {
    let folder = Folder::new();
    let site = folder.import("white-outside.yaml --speed-mask white-outside-speed.yaml");
    assert_eq!(site.names(), ["floor_1", "approach25_1", "zone25_1"]);
    assert_eq!(site.speed_at([1.0, 1.0]), None);
    assert_has(&site.warnings, &["the largest area", "--start"]);

    folder.map("map", &shut_rooms());
    folder.mask("mask", &blank_mask().paint([1.0, 1.0, 2.0, 2.0], 128).paint([7.0, 2.0, 8.0, 3.0], ZONE));
    let site = folder.import("map.yaml --speed-mask mask.yaml");
    assert_eq!([site.speed_at([1.5, 1.5]), site.speed_at(IN_ZONE)], [Some(50), Some(25)]);
    assert_has(&site.warnings, &["2 areas", "no way between them"]);
}

#[test]
fn with_no_mask_a_blank_margin_round_the_building_is_reported() {
    assert_has(&Folder::new().import("white-outside.yaml").warnings, &["margin", "--start"]);
}

#[test]
fn a_mask_that_leaves_no_zone_is_refused() {
    let folder = Folder::new();
    folder.mask("white", &blank_mask());
    folder.mask("black", &blank_mask().paint([7.0, 2.0, 8.0, 3.0], 0));
    folder.mask("elsewhere", &Canvas { origin: [50.0, 0.0], ..Canvas::new([1.0, 1.0], 0.05, ZONE) });
    for (call, cause) in [
        ("white-outside.yaml --speed-mask white-outside-speed.yaml --start 1,1", "are left out"),
        ("rooms.yaml --speed-mask white.yaml", "100 - 1 × value"),
        ("rooms.yaml --speed-mask black.yaml", "0 or less"),
        ("rooms.yaml --speed-mask elsewhere.yaml", "outside the speed mask"),
    ] {
        assert_has(&folder.refusal(call), &["slows the robot nowhere", cause]);
    }
}

#[test]
fn where_the_mask_says_nothing_the_slowest_limit_around_goes_on() {
    let folder = Folder::new();
    for (mask, point, cause) in [("clear-patch", IN_ZONE, "transparent"), ("short", [9.0, 2.5], "outside")] {
        let site = folder.import(&format!("rooms.yaml --speed-mask {mask}-speed.yaml"));
        assert_eq!([site.speed_at([1.0, 1.0]), site.speed_at(point)], [Some(100), Some(25)], "{mask}");
        assert_has(&site.warnings, &[cause, "slowest"]);
    }
}

#[test]
fn a_black_zone_takes_the_slowest_limit_of_the_mask() {
    let folder = Folder::new();
    folder.mask("mask", &blank_mask().paint([1.0, 1.0, 3.0, 3.0], 0).paint([7.0, 2.0, 8.0, 3.0], ZONE));
    let site = folder.import("rooms.yaml --speed-mask mask.yaml");
    assert_eq!(site.speed_at([2.0, 2.0]), Some(25));
    assert_has(&site.warnings, &["4 m²", "0 or less"]);
}

#[test]
fn a_colour_takes_the_slower_of_its_two_readings() {
    let folder = Folder::new();
    let site = folder.import("rooms.yaml --speed-mask green-speed.yaml");
    assert_eq!(site.speed_at(IN_ZONE), Some(26));
    assert_has(&site.warnings, &["colour", "Humble"]);

    // Blue is darker by its luminance than by its mean.
    folder.write("blue.ppm", "P3 2 1 255  255 255 255  0 0 255");
    folder.write("blue.yaml", folder.read("speed.yaml").replace("speed.png", "blue.ppm").replace("0.05", "5"));
    assert_eq!(folder.import("rooms.yaml --speed-mask blue.yaml").speed_at(IN_ZONE), Some(11));
}

#[test]
fn a_colour_is_a_wall_only_by_both_readings() {
    let folder = Folder::new();
    folder.write("map.ppm", "P3 3 1 255  255 255 255  0 200 0  255 255 255");
    folder.write("map.yaml", folder.read("rooms.yaml").replace("rooms.png", "map.ppm").replace("0.05", "3"));
    folder.write("red.ppm", "P3 3 1 255  255 255 255  255 0 60  255 255 255");
    folder.write("red.yaml", folder.read("map.yaml").replace("map.ppm", "red.ppm"));
    for map in ["map.yaml", "red.yaml", "rooms.yaml --keepout red.yaml"] {
        let site = folder.import(&format!("{map} --speed-mask speed.yaml --start 1,1"));
        assert_eq!(site.speed_at([7.5, 1.5]), Some(25), "{map}");
    }
}

#[test]
fn specks_that_a_mask_kept_from_the_map_are_reported_and_can_be_ignored() {
    let speckled = |canvas: Canvas| {
        let specks = [[1.0, 1.0], [2.0, 4.0], [3.0, 2.0]].map(|[x, y]| [x, y, x + 0.1, y + 0.1]);
        specks.into_iter().fold(canvas, |canvas, speck| canvas.paint(speck, 230)).paint([7.0, 2.0, 8.0, 3.0], 230)
    };
    let folder = Folder::new();
    let map = Canvas::new([10.0, 5.0], 0.05, FREE);
    folder.map("map", &speckled(map.clone()));
    folder.mask("mask", &speckled(map.paint([6.0, 0.0, 10.0, 5.0], ZONE)));

    let site = folder.import("map.yaml --speed-mask mask.yaml --margin 0");
    assert_eq!(site.regions().len(), 6);
    assert_has(&site.warnings, &["copy of the map", "--ignore-copied"]);

    let site = folder.import("map.yaml --speed-mask mask.yaml --margin 0 --ignore-copied");
    assert_eq!(site.names(), ["floor_1", "zone25_1"]);
    assert_eq!(site.speed_at(IN_ZONE), Some(25));
}
