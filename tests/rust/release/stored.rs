//! The files in `stored/`. The released programs wrote all but five descriptions: the drone house and the door
//! beams, which came with them, and `names.yaml`, `ward.yaml` and `lamp.yaml`, which they read.
//!
//! The ward, the lamp, the clinic and `given_up.state.yaml` are of the second release.

use std::path::Path;

use cover_filter::formats::{state_from_yaml, state_to_yaml};
use cover_filter::runtime::{Observation, Restart, Tracker};
use cover_filter::{Filter, Input, verify};

use crate::support::{model, naive};

fn stored(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rust/release/stored").join(name)).unwrap()
}

#[track_caller]
fn assert_same_behaviour(first: &Filter, second: &Filter) {
    assert_eq!(first.state_count(), second.state_count());
    assert_eq!((verify(first, second), verify(second, first)), (Ok(()), Ok(())));
}

#[test]
fn a_description_gives_the_filter_that_it_gave() {
    for name in ["drone_house", "door_beams", "names", "workshop", "ward", "lamp", "clinic"] {
        let [description, filter] = ["yaml", "naive.yaml"].map(|ending| naive(&stored(&format!("{name}.{ending}"))));
        assert_same_behaviour(&description, &filter);
    }
    assert_same_behaviour(&naive(&stored("door_beams.yaml")), &naive(&stored("door_beams.naive.json")));
}

#[test]
fn a_description_keeps_its_geometry() {
    let region = |file: &str, name: &str| {
        Input::parse(&stored(file)).unwrap().world().unwrap().description().environment.region(name).unwrap().clone()
    };
    assert_eq!(region("workshop.yaml", "ramp").position, Some([8.0, -4.0]));
    assert_eq!(region("names.yaml", "a:b").outline, [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]);
}

#[test]
fn a_minimal_filter_still_stands_in_for_its_description() {
    for (description, minimal, states) in [
        ("drone_house.yaml", "drone_house.minimal.yaml", 3),
        ("names.yaml", "names.minimal.json", 3),
        ("ward.yaml", "ward.minimal.yaml", 8),
    ] {
        let minimal = naive(&stored(minimal));
        assert_eq!((verify(&naive(&stored(description)), &minimal), minimal.state_count()), (Ok(()), states));
    }
}

fn restarted(name: &str, restart: Restart) -> Tracker {
    let mut tracker = Tracker::restarted(restart);
    tracker.load(model(&stored(&format!("{name}.yaml"))));
    tracker
}

#[test]
fn a_state_file_puts_the_robot_where_it_was() {
    let runs: [(&str, &[&str], &str); 5] = [
        ("drone_house", &["kitchen"], "drive"),
        ("drone_house.minimal", &["q2"], "drive"),
        ("door_beams", &["aisle", "shelves"], "fast"),
        ("names", &["null", "sensors", "a:b"], "1e3"),
        ("workshop", &["corridor_east"], "fast"),
    ];
    for (name, belief, mode) in runs {
        let state = state_from_yaml(&stored(&format!("{name}.state.yaml"))).unwrap();
        let tracker = restarted(name, Restart::Stationary(state));
        assert_eq!(tracker.saved_state().unwrap().belief, belief, "{name}");

        let answer = tracker.answer().unwrap();
        assert_eq!((answer.mode.as_str(), answer.tracking), (mode, true), "{name}");
    }
}

#[test]
fn a_state_file_keeps_its_sequence_number_and_whether_the_robot_was_lost() {
    for (sequence, tracking) in [(3, true), (4, false)] {
        let state = state_from_yaml(&stored("drone_house.state.yaml")).unwrap();
        let answer = restarted("drone_house", Restart::Moving(state)).observe(Observation::numbered("-", sequence));
        assert_eq!(answer.unwrap().tracking, tracking);
    }
    let lost = state_from_yaml(&stored("drone_house.lost.state.yaml")).unwrap();
    assert!(!restarted("drone_house", Restart::Stationary(lost)).answer().unwrap().tracking);
}

#[test]
fn a_state_file_keeps_its_situations_and_the_count_of_each_sensor() {
    let tracks = |name: &str, restart: fn(_) -> Restart, symbol: &str, sequence| {
        let state = state_from_yaml(&stored(&format!("{name}.state.yaml"))).unwrap();
        restarted(name, restart(state)).observe(Observation::numbered(symbol, sequence)).unwrap().tracking
    };
    assert!(tracks("ward", Restart::Stationary, "floor:blue", 4));
    assert!(!tracks("ward", Restart::Stationary, "floor:blue", 5));

    // The lamp's sensor last said `null`, and never says a thing twice.
    assert!(tracks("lamp", Restart::Moving, "007", 3));
    assert!(!tracks("lamp", Restart::Moving, "null", 3));
}

#[test]
fn a_state_file_of_a_lost_robot_leaves_it_lost() {
    for name in ["ward.lost", "given_up"] {
        let state = state_from_yaml(&stored(&format!("{name}.state.yaml"))).unwrap();
        assert!(!restarted("ward", Restart::Stationary(state)).answer().unwrap().tracking, "{name}");
    }
}

/// Whatever form a state takes today, it must differ if any one value of the file does.
#[test]
fn no_value_of_a_state_file_is_dropped() {
    let edits = [
        ("ward", "region: ward", "region: hall"),
        ("ward", "- floor:blue", "- floor:red"),
        ("ward", "optional: false", "optional: true"),
        ("ward", "floor: floor:white", "floor: null"),
        ("ward", "until_fault: 0", "until_fault: 1"),
        ("ward", "tags: 2", "tags: 3"),
        ("ward", "551614", "551613"),
        ("ward.replaced", "-a8ec", "-b8ec"),
        ("ward.overrides", "apart: 4", "apart: 5"),
        ("ward.overrides", "missed: false", "missed: 'false'"),
        ("ward.overrides", "floor: null", "floor: 'null'"),
        ("lamp", "sequence: 2", "sequence: 3"),
        ("lamp", "775808", "775809"),
        ("lamp", "'25'", "25"),
    ];
    for (name, value, other) in edits {
        let text = stored(&format!("{name}.state.yaml"));
        let state = state_from_yaml(&text).unwrap();
        assert_ne!(state_from_yaml(&text.replace(value, other)).unwrap(), state, "{name}: {value}");
        assert_eq!(state_from_yaml(&state_to_yaml(&state).unwrap()).unwrap(), state, "{name}");
    }
}
