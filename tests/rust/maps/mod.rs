//! Route graphs in, descriptions out.

mod floors;
mod lanes;
mod places;

use std::collections::BTreeSet;

use cover_filter::description::Description;
use cover_filter::formats::{ImportOptions, MapSensor, import_map};
use cover_filter::{Cancel, Input, Limits, Options, minimize, synthesize};

use crate::support::{assert_has, test_data};

const WORKSHOP: &str = include_str!("../../../config/workshop.geojson");

/// The upper floor is drawn at twice the scale. Its lane ends in the lift.
const BUILDING: &str = r#"
name: tower
reference_level_name: ground
levels:
  above:
    elevation: 4
    fiducials: [[0, 0, a], [200, 0, b]]
    vertices: [[200, 0, 0, ""], [200, 200, 0, desk]]
    lanes: [[1, 0, {bidirectional: [4, true], graph_idx: [2, 0]}]]
  ground:
    elevation: 0
    fiducials: [[0, 0, a], [100, 0, b]]
    measurements: [[0, 1, {distance: [3, 10]}]]
    vertices: [[0, 0, 0, desk], [100, 0, 0, ""], [50, -10, 0, ""], [50, 10, 0, ""], [0, 100, 0, N]]
    doors: [[2, 3, {name: [1, gate]}]]
    lanes:
      - [0, 1, {bidirectional: [4, true], graph_idx: [2, 0]}]
      - [4, 0, {bidirectional: [4, false], graph_idx: [2, 0]}]
      - [2, 3, {bidirectional: [4, true], graph_idx: [2, 3]}]
lifts:
  cab: {x: 100, y: 0, width: 2, depth: 2, yaw: 0, reference_floor_name: ground, level_doors: {ground: [a], above: [a]}}
"#;

fn import(text: &str, sensor: MapSensor, graph: Option<u32>) -> Result<Description, String> {
    let mut options = ImportOptions::default();
    (options.sensor, options.graph) = (sensor, graph);
    let imported = import_map(text, &options, &Limits::default()).map_err(|error| error.to_string())?;
    Ok(Input::parse(&imported.yaml).unwrap().world().unwrap().description().clone())
}

fn crossings(description: &Description) -> BTreeSet<String> {
    let all = description.sensor_model.crossings.iter();
    all.map(|crossing| format!("{} {} {}", crossing.passage.source, crossing.emits.join("|"), crossing.passage.target))
        .collect()
}

#[test]
fn a_building_has_floors_lifts_doors_and_a_scale() {
    let compass = import(BUILDING, MapSensor::Compass, None).unwrap();
    let expected = [
        "N N desk_ground_0",
        "above_0 S desk_above_1",
        "above_0 down ground_1",
        "desk_above_1 N above_0",
        "desk_ground_0 E ground_1",
        "ground_1 W desk_ground_0",
        "ground_1 up above_0",
    ];
    assert_eq!(Vec::from_iter(crossings(&compass)), expected);
    assert_eq!(compass.environment.region("desk_above_1").unwrap().position, Some([10.0, -10.0]));
    assert_eq!(compass.environment.start, ["desk_ground_0"]);
    let doors = import(BUILDING, MapSensor::Doors, None).unwrap();
    assert_eq!(Vec::from_iter(crossings(&doors)), ["desk_ground_0 gate ground_1", "ground_1 gate desk_ground_0"]);
    assert_eq!(import(BUILDING, MapSensor::Compass, Some(3)).unwrap().environment.regions.len(), 2);
}

#[test]
fn a_navigation_graph_orders_numbered_floors_and_counts_a_repeated_lane_once() {
    let floor = "{vertices: [[0, 0, {lift: cab}], [3, 3, {}]], lanes: [[0, 1, {door_name: hatch}], [0, 1, {}]]}";
    let graph = format!("levels: {{L10: {floor}, L2: {floor}}}");
    let expected = ["L10_0 NE L10_1", "L10_0 down L2_0", "L2_0 NE L2_1", "L2_0 up L10_0"];
    assert_eq!(Vec::from_iter(crossings(&import(&graph, MapSensor::Compass, None).unwrap())), expected);
    assert_eq!(
        Vec::from_iter(crossings(&import(&graph, MapSensor::Doors, None).unwrap())),
        ["L10_0 hatch|no_door L10_1", "L2_0 hatch|no_door L2_1"]
    );
}

#[test]
fn a_wrong_map_is_told_what_it_does_have() {
    let error = |text: &str, graph| import(text, MapSensor::Compass, graph).unwrap_err();
    assert_has(&error(BUILDING, Some(2)), &["no graph 2", "0, 3"]);
    assert_has(&error(WORKSHOP, Some(2)), &["no graph 2", "only graph 0"]);
    assert_has(&error(&BUILDING.replace("[4, 0,", "[9, 0,"), None), &["line 18", "no vertex `9`", "0 to 4"]);
    assert_has(&error(&WORKSHOP.replacen("\"endid\": 1", "\"endid\": 77", 1), None), &["line ", "`77`", "`0`, `1`"]);
    assert_has(&error("a: b", None), &["not a map"]);
}

#[test]
#[ignore = "needs the published maps"]
fn published_maps_import_with_their_counts_and_minimise() {
    let maps = test_data("maps");
    // The hotel's two lifts add 8 connections between its three floors.
    for (file, places, connections) in [
        ("depot_graph.geojson", 34, 78),
        ("sample_graph.geojson", 9, 24),
        ("office_nav.yaml", 24, 54),
        ("office.building.yaml", 29, 60),
        ("hotel.building.yaml", 55, 104 + 8),
    ] {
        for sensor in [MapSensor::Compass, MapSensor::Doors] {
            let mut description = import(&std::fs::read_to_string(maps.join(file)).unwrap(), sensor, None).unwrap();
            let environment = &mut description.environment;
            let directed: usize = environment.connections.iter().map(|way| if way.one_way { 1 } else { 2 }).sum();
            assert_eq!((environment.regions.len(), directed), (places, connections), "{file}");
            environment.fallback = Some("stop".into());
            for (index, region) in environment.regions.iter_mut().enumerate().step_by(3) {
                region.modes = Some(vec![["drive", "fly"][index % 2].into()]);
            }
            let world = description.into_world(&Limits::default()).unwrap();
            let naive = synthesize(&world, &Limits::default(), &Cancel::default()).unwrap();
            let best = minimize(naive.filter(), &Options::default()).unwrap();
            assert!(
                best.is_optimal() && (sensor == MapSensor::Doors || best.filter.state_count() > 1),
                "{file}: {best}"
            );
        }
    }
}

/// The regions that the robot may be in after `observations`, or `None` if they cannot happen.
fn belief_after(description: &Description, observations: &str) -> Option<Vec<String>> {
    let world = description.clone().into_world(&Limits::default()).unwrap();
    let naive = synthesize(&world, &Limits::default(), &Cancel::default()).unwrap();
    let state = observations.split_whitespace().try_fold(0, |state, seen| naive.filter().step(state, seen))?;
    Some(naive.belief(state).iter().map(|&region| world.regions().name(region).into()).collect())
}

fn warnings(text: &str) -> String {
    import_map(text, &ImportOptions::default(), &Limits::default()).unwrap().warnings.join("\n")
}
