//! The order of floors, and the lifts between them.

use cover_filter::formats::MapSensor::{Compass, Doors};

use super::{belief_after, import, warnings};
use crate::support::{assert_has, cover_filter};

/// A navigation graph with one lift, whose stops are named as their levels are. Levels are listed alphabetically.
fn tower(levels: &[&str]) -> String {
    let level =
        |name: &&str| (name.to_string(), serde_json::json!({"vertices": [[0, 0, {"lift": "cab", "name": name}]]}));
    serde_json::json!({"levels": levels.iter().map(level).collect::<serde_json::Map<_, _>>()}).to_string()
}

#[track_caller]
fn assert_goes_up(map: &str, levels: &[&str]) {
    let mut description = import(map, Compass, None).unwrap();
    description.environment.start = vec![levels[0].into()];
    for (floor, level) in levels.iter().enumerate() {
        assert_eq!(belief_after(&description, &"up ".repeat(floor)).unwrap(), [*level], "{levels:?}");
    }
}

#[test]
fn the_usual_spellings_give_the_order_with_no_warning() {
    let buildings: [&[&str]; 7] = [
        &["B2", "B1", "G", "L1", "L2", "L10", "Roof"],
        &["B10", "B2", "B1"],
        &["B2F", "B1F", "1F", "8F", "10F", "RF"],
        &["-2", "-1", "0", "1", "1.5", "12"],
        &["basement_2", "Basement 1", "ground_floor", "floor_2", "Level 11"],
        &["cellar", "LG", "GF", "first_floor", "second_floor", "3rd floor", "fourth"],
        &["F1", "F02", "F10"],
    ];
    for levels in buildings {
        assert_goes_up(&tower(levels), levels);
        assert_eq!(warnings(&tower(levels)), "");
    }

    let mut cellars = import(include_str!("files/floor-order.yaml"), Compass, None).unwrap();
    cellars.environment.start = vec!["lobby".into()];
    assert_eq!(belief_after(&cellars, "N down S").unwrap(), ["store"]);
}

#[test]
fn a_guess_is_called_one() {
    let buildings: [&[&str]; 5] =
        [&["attic", "shop"], &["L1", "M"], &["L1", "1F"], &["L-1", "L0", "L2"], &["deck2", "deck10"]];
    for levels in buildings {
        assert_has(&warnings(&tower(levels)), &["guess", "--floors", levels[0]]);
    }
    assert_goes_up(&tower(&["deck2", "deck10"]), &["deck2", "deck10"]);
    assert_eq!(warnings(&tower(&["attic", "shop"]).replace("lift", "note")), "", "with no lift it does not matter");
}

#[test]
fn a_flag_gives_the_order() {
    let with_floors = |floors| cover_filter(&["import", "-", "--floors", floors], tower(&["attic", "shop", "-1"]));
    let given = with_floors("-1, shop,attic");
    assert_has(&given.stdout, &["{from: shop, to: attic, emits: up}", "{from: shop, to: \"-1\", emits: down}"]);
    assert_eq!(given.stderr, "");

    for (floors, cause) in [("shop,attic", "leaves out `-1`"), ("shop,shop", "repeated"), ("shop,atic", "`attic`")] {
        let refused = with_floors(floors);
        assert_eq!(refused.status, 2);
        assert_has(&refused.stderr, &["--floors", cause]);
    }
}

const PASSING: &str = include_str!("files/lift-passes-floor.building.yaml");

#[test]
fn a_building_with_no_elevations_goes_by_its_names() {
    let cellars = PASSING.replace("elevation", "height").replace('L', "B");
    let mut description = import(&cellars, Compass, None).unwrap();
    description.environment.start = vec!["lobby".into()];
    assert_eq!(belief_after(&description, "N down down S").unwrap(), ["studio"]);
}

#[test]
fn a_lift_reports_each_floor_that_it_passes() {
    let building = import(PASSING, Compass, None).unwrap();
    assert_eq!(belief_after(&building, "N up up S").unwrap(), ["studio"]);
    assert_eq!(belief_after(&building, "N up up down down S").unwrap(), ["lobby"]);
    assert_eq!(belief_after(&building, "N up S"), None);
    assert_eq!(import(PASSING, Doors, None).unwrap().environment.regions.len(), 4);

    let graph = "levels: {L1: {vertices: [[0, 0, {lift: a}]]}, L2: {}, L3: {}, L4: {vertices: [[0, 0, {lift: a}]]}}";
    assert_eq!(belief_after(&import(graph, Compass, None).unwrap(), "up up up").unwrap(), ["L4_0"]);
}

#[test]
fn a_lift_that_opens_on_no_level_joins_nothing() {
    let empty = include_str!("files/unserved-lift.building.yaml");
    for building in [empty, &empty.replace("level_doors: {}", ""), &empty.replace("level_doors: {}", "level_doors:")] {
        assert_eq!(import(building, Compass, None).unwrap().sensor_model.crossings.len(), 4);
        assert_has(&warnings(building), &["`hoist`", "level_doors"]);
    }
}
