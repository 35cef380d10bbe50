//! Format 2 in the node: several sensors, overrides of faults, and filters too large to list.

use super::rig::{Rig, WARD, text};
use crate::base::parameter::Value::{Bool, Integer, Unset};
use crate::base::{Cancel, Limits};
use crate::minimize::Options;
use crate::node::Change;
use crate::node::filter::{Progress, search};
use crate::synthesis::Input;
use crate::tracking::{Model, Observation};

const TWO_SENSORS: &str = "
environment:
  modes: [fast, slow]
  choose: earliest
  start: hall
  regions: {hall: {}, ward: {modes: slow}}
  connections: [[hall, ward]]
sensors:
  floor: {kind: sampled, readings: {hall: [grey, white], ward: blue}}
  tags: {kind: crossing, crossings: [{between: [hall, ward], emits: t7}]}
";

fn with_two_sensors(disk: Option<String>, is_stationary: bool) -> Rig {
    let values = [
        ("description", text(TWO_SENSORS)),
        ("require_heartbeat", Bool(true)),
        ("state_file", text("state")),
        ("assume_stationary", Bool(is_stationary)),
    ];
    Rig::launch(&values, disk)
}

fn in_the_ward() -> Rig {
    let mut rig = with_two_sensors(None, false);
    rig.observe("floor:grey", 1);
    rig.beat_of("floor", 7, 1, true);
    assert_eq!(rig.shown(), ("slow", false));
    rig.beat_of("tags", 8, 0, true);
    assert_eq!(rig.shown(), ("fast", true));
    rig.observe("tags:t7", 1);
    rig.observe("floor:blue", 2);
    assert_eq!(rig.shown(), ("slow", true));
    rig
}

#[test]
fn each_sensor_has_its_own_numbers_and_heartbeats() {
    let mut rig = in_the_ward();
    for _ in 0..5 {
        rig.beat_of("floor", 7, 2, true);
        rig.wait(200);
    }
    assert!(!rig.shown().1 && rig.node.status().reason.contains("`tags` has sent no heartbeat"));
}

#[test]
fn what_a_sampled_sensor_reported_at_rest_before_the_node_started_is_fetched() {
    let mut rig = with_two_sensors(None, false);
    rig.beat_of("floor", 7, 2, true);
    rig.beat_of("tags", 8, 0, true);
    for (symbol, sequence) in [("floor:grey", 1), ("floor:white", 2)] {
        assert!(!rig.shown().1 && rig.node.wants_old_observations());
        rig.node.observe_old(Observation::numbered(symbol, sequence), rig.now);
        rig.settle();
    }
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn a_move_before_another_sensor_is_running_loses_the_robot() {
    let mut rig = with_two_sensors(None, false);
    rig.beat_of("tags", 8, 0, true);
    rig.beat_of("floor", 7, 0, false);
    rig.observe("tags:t7", 1);
    rig.beat_of("floor", 7, 0, true);
    assert!(!rig.shown().1 && rig.node.status().reason.contains("moved before"));
}

#[test]
fn a_saved_place_holds_only_if_every_sensor_is_accounted_for() {
    for (floor_sequence, belief) in [(2, &["hall"][..]), (3, &["hall", "ward"])] {
        let mut rig = with_two_sensors(in_the_ward().disk, false);
        rig.beat_of("floor", 7, floor_sequence, true);
        rig.beat_of("tags", 8, 1, true);
        rig.observe("tags:t7", 2);
        assert_eq!(rig.node.status().belief, belief);
    }
}

#[test]
fn a_rebooted_sampled_sensor_may_say_again_what_it_last_said() {
    let mut rig = with_two_sensors(in_the_ward().disk, true);
    rig.observe("floor:blue", 1);
    rig.beat_of("floor", 17, 1, true);
    rig.beat_of("tags", 18, 0, true);
    assert_eq!((rig.shown(), rig.node.status().belief), (("slow", true), vec!["ward".into()]));
}

#[test]
fn choose_and_faults_override_a_description_that_comes_in_halves() {
    let description =
        Input::parse(&WARD.replace("{modes: fast}", "{}")).unwrap().world().unwrap().description().clone();
    let mut rig = Rig::launch(&[("choose", text("earliest")), ("faults.missed", Bool(true))], None);
    rig.node.describe(Ok(Change::Environment(description.environment)));
    rig.node.describe(Ok(Change::SensorModel(description.sensor_model)));
    rig.settle();
    assert_eq!(rig.shown(), ("fast", true));

    // The next report may be missed, so the robot slows a region early.
    rig.observe("h", 1);
    assert_eq!(rig.shown(), ("slow", true));
    assert!(!rig.set("faults.missed", text("tags")) && rig.set("faults.missed", Unset) && rig.reset("hall"));
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn a_filter_too_large_to_list_runs_from_the_belief_until_it_has_a_table() {
    let search_on = |rig: &mut Rig| {
        let (model, mut news) = (rig.node.tracker().model().unwrap().clone(), Vec::new());
        search(&model, &rig.node.settings().limits, &Options::default(), |progress| news.push(progress));
        news.into_iter().for_each(|progress| rig.node.progress(progress, rig.now));
        rig.settle();
        rig.node.status()
    };
    let mut rig = Rig::in_ward(&[("max_states", Integer(2))], None);
    rig.observe("h", 1);
    rig.observe("w", 2);
    let status = search_on(&mut rig);
    assert_eq!((rig.shown(), status.states), (("slow", true), 0));
    assert!(status.reason.contains("from the belief") && status.reason.contains("max_states"));

    assert!(rig.set("max_states", Integer(10)));
    let status = search_on(&mut rig);
    assert_eq!((status.naive_states, status.belief, status.reason.as_str()), (3, vec!["ward".into()], ""));
    assert!(rig.modes.iter().all(|answer| answer.tracking));
}

#[test]
fn the_end_of_the_listing_is_not_taken_for_the_end_of_the_minimising() {
    let mut rig = Rig::in_ward(&[("max_states", Integer(1))], None);
    assert!(!rig.node.tracker().model().unwrap().is_listed());
    assert!(!rig.node.follow_search([], rig.now));

    let listed = Model::new(Input::parse(WARD).unwrap(), &Limits::default(), &Cancel::default()).unwrap();
    assert!(rig.node.follow_search([Progress::Listed(listed.into()), Progress::Ended], rig.now));
    assert!(rig.node.status().searching);

    assert!(rig.node.follow_search([Progress::Bound(2), Progress::Ended], rig.now));
    assert!(!rig.node.status().searching);
}
