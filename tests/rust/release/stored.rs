//! The files in `stored/`. The released programs wrote all but three descriptions: the drone house and the door
//! beams, which came with them, and `names.yaml`, which they read.

use std::path::Path;

use cover_filter::formats::state_from_yaml;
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
    for name in ["drone_house", "door_beams", "names", "workshop"] {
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
    for (description, minimal) in
        [("drone_house.yaml", "drone_house.minimal.yaml"), ("names.yaml", "names.minimal.json")]
    {
        let minimal = naive(&stored(minimal));
        assert_eq!((verify(&naive(&stored(description)), &minimal), minimal.state_count()), (Ok(()), 3));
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
