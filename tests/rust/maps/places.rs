//! The names and positions of places, and the formats that only look like ours.

use cover_filter::formats::MapSensor::Compass;

use super::{BUILDING, WORKSHOP, belief_after, import, warnings};
use crate::support::assert_has;

#[test]
fn headings_between_frames_are_not_made_up() {
    let mixed = include_str!("files/mixed-frames.geojson");
    assert_has(&warnings(mixed), &["`map`", "`workcell`"]);
    for heading in ["E", "N", "SW"] {
        assert_eq!(belief_after(&import(mixed, Compass, None).unwrap(), heading).unwrap(), ["bench"]);
    }

    for one_frame in [mixed.replace("\"map\"", "\"workcell\""), mixed.replace("workcell", "/map")] {
        assert_eq!(warnings(&one_frame), "");
        assert_eq!(belief_after(&import(&one_frame, Compass, None).unwrap(), "E"), None);
    }
}

#[test]
fn the_other_formats_of_open_rmf_get_one_message() {
    for (file, parts) in [
        (include_str!("files/site-json.site.json"), ["Open-RMF's site format", "export its navigation graphs"]),
        (include_str!("files/rmf-geojson.geojson"), ["Open-RMF's GeoJSON export", ".building.yaml"]),
    ] {
        let error = import(file, Compass, None).unwrap_err();
        assert_has(&error, &parts);
        assert_eq!(error.lines().count(), 1, "{error}");
    }
}

#[test]
fn null_is_no_name() {
    let first_place = |map: &str| import(map, Compass, None).unwrap().environment.regions[0].name.clone();
    assert_eq!(first_place(&WORKSHOP.replace("\"dock\"", "null")), "node_0");
    assert_eq!(first_place(&WORKSHOP.replace("\"id\": 0,", "\"id\": 0, \"name\": null,")), "dock");
    assert_eq!(first_place(&WORKSHOP.replace("\"dock\"", "\"null\"")), "null");
    assert_eq!(first_place("levels: {L1: {vertices: [[0, 0, {name: ~}]]}}"), "L1_0");
    assert_eq!(first_place(&BUILDING.replace("[0, 0, 0, desk]", "[0, 0, 0, null]")), "ground_0");
}

#[test]
fn places_on_the_globe_come_out_in_metres() {
    // At 60° north, and 0.001° to the east and to the north of it: 55.66 m and 111.32 m on a sphere.
    for (system, [here, there]) in [
        ("wgs84", ["10, 60", "10.001, 60.001"]),
        ("web_mercator", ["135.111111111, 74.342308060", "135.111822222, 74.340885817"]),
        ("web_mercator", ["1113194.908, 8399737.890", "1113306.227, 8399960.532"]),
    ] {
        let level = format!("{{vertices: [[{here}, 0, here], [{there}, 0, there]], lanes: [[0, 1, {{}}]]}}");
        let description = import(&format!("{{coordinate_system: {system}, levels: {{L1: {level}}}}}"), Compass, None);
        let description = description.unwrap();

        let [x, y] = description.environment.region("there").unwrap().position.unwrap();
        assert!((x - 55.66).abs() < 0.02 && (y - 111.32).abs() < 0.02, "{system}: {x}, {y}");
        assert_eq!(belief_after(&description, "NE").unwrap(), ["there"]);
    }
}
