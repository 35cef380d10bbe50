//! The doors on a lane.

use cover_filter::formats::MapSensor::{Compass, Doors};
use serde_json::json;

use super::{belief_after, crossings, import};

#[test]
fn a_move_may_give_its_door_or_go_unnoticed_beside_it() {
    let parallel = include_str!("files/parallel-edge.geojson");
    for door in ["swing", "no_door"] {
        let description = import(&parallel.replace("swing", door), Doors, None).unwrap();
        assert_eq!(belief_after(&description, "").unwrap(), ["hall", "ward"]);
        assert_eq!(belief_after(&description, door).unwrap(), ["ward"]);
    }
}

const AIRLOCK: &str = include_str!("files/two-doors.building.yaml");

#[test]
fn each_door_on_a_lane_is_passed_in_its_turn() {
    for building in [AIRLOCK, &AIRLOCK.replace("[0, 1, {bi", "[1, 0, {bi")] {
        let mut description = import(building, Doors, None).unwrap();
        description.environment.start = vec!["hall".into()];
        assert_eq!(description.environment.regions.len(), 3);
        assert_eq!(belief_after(&description, "outer inner").unwrap(), ["clean_room"]);
        assert_eq!(belief_after(&description, "outer inner inner outer").unwrap(), ["hall"]);
        assert_eq!(belief_after(&description, "inner"), None);
    }
    assert_eq!(belief_after(&import(AIRLOCK, Compass, None).unwrap(), "E").unwrap(), ["clean_room"]);

    let one_way = import(&AIRLOCK.replace("[4, true]", "[4, false]"), Doors, None).unwrap();
    assert_eq!(belief_after(&one_way, "outer inner inner"), None);
}

#[test]
fn nav2_names_doors_in_the_metadata_of_an_edge_or_of_its_operations() {
    let with_edge = |mut properties: serde_json::Value| {
        (properties["startid"], properties["endid"]) = (0.into(), 1.into());
        let node = |id: u32| json!({"properties": {"id": id}, "geometry": {"type": "Point", "coordinates": [id, 0]}});
        let edge = json!({"properties": properties, "geometry": {"type": "MultiLineString"}});
        import(&json!({"features": [node(0), node(1), edge]}).to_string(), Doors, None).unwrap()
    };
    let operation = |trigger: &str, door: &str| json!({"trigger": trigger, "metadata": {"door_id": door}});

    for properties in [
        json!({"metadata": {"door_name": "54"}}),
        json!({"metadata": {"door_name": null, "door": "54"}}),
        json!({"metadata": {"door_id": 54}}),
        json!({"operations": [operation("ON_ENTER", "54")]}),
        json!({"operations": {"close": operation("ON_EXIT", "54"), "open": operation("ON_ENTER", "54")}}),
    ] {
        assert_eq!(Vec::from_iter(crossings(&with_edge(properties))), ["node_0 54 node_1"]);
    }
    assert!(crossings(&with_edge(json!({"metadata": {"speed_limit": 50}, "operations": null}))).is_empty());

    let two = with_edge(json!({"operations": {"a": operation("ON_EXIT", "far"), "b": operation("ON_ENTER", "near")}}));
    assert_eq!(belief_after(&two, "near far").unwrap(), ["node_1"]);
}
