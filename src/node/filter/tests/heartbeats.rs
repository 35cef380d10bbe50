//! What the node makes of a sensor's heartbeats.

use super::rig::{Rig, WARD, text};
use crate::base::parameter::Value::{Bool, Integer};
use crate::node::Change;
use crate::tracking::Observation;

/// The robot is in the hall, and the sensor has sent one observation in its run 7.
fn in_the_hall(values: super::rig::Values) -> Rig {
    let mut rig = Rig::in_ward(values, None);
    rig.beat(7, 0, true);
    rig.observe("h", 1);
    rig.beat(7, 1, true);
    assert_eq!(rig.shown(), ("fast", true));
    rig
}

#[test]
fn a_sensor_that_sends_no_heartbeats_is_not_watched() {
    let mut rig = Rig::in_ward(&[], None);
    rig.wait(10_000);
    assert_eq!((rig.shown(), rig.current.len(), rig.modes.len()), (("fast", true), 51, 1));
}

#[test]
fn silence_loses_the_robot_at_the_timeout_and_not_before() {
    let mut rig = in_the_hall(&[]);
    rig.wait(999);
    assert_eq!(rig.shown(), ("fast", true));
    rig.wait(1);
    rig.assert_stopped("no heartbeat");
    assert_eq!((rig.texts.last().unwrap().as_str(), rig.modes.last().unwrap().tracking), ("stop", false));
}

#[test]
fn a_timeout_of_0_turns_watching_off() {
    let mut rig = in_the_hall(&[("sensor_timeout", Integer(0)), ("require_heartbeat", Bool(true))]);
    rig.beat(8, 5, false);
    rig.wait(5000);
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn nothing_narrows_the_belief_while_a_sensor_is_unhealthy() {
    let mut rig = in_the_hall(&[]);
    rig.beat(7, 1, false);
    rig.assert_stopped("unhealthy");
    rig.observe("w", 2);
    assert!(!rig.reset("ward"));
    rig.assert_stopped("unhealthy");

    // This one was made while it was down, and is overtaken by the heartbeat.
    rig.beat(7, 3, true);
    rig.observe("h", 3);
    rig.assert_stopped("is back");
    rig.observe("w", 4);
    assert_eq!(rig.shown(), ("slow", true));
}

#[test]
fn a_new_run_loses_the_robot_even_if_its_numbers_fit() {
    let mut rig = Rig::in_ward(&[], None);
    rig.beat(7, 0, true);
    rig.beat(8, 0, true);
    rig.assert_stopped("restarted");
    assert!(rig.reset("hall"));
    rig.observe("w", 1);
    assert_eq!(rig.shown(), ("slow", true));
}

#[test]
fn a_heartbeat_may_be_ahead_for_a_moment_but_not_for_the_timeout() {
    let mut rig = in_the_hall(&[]);
    rig.beat_for(800, 7, 2);
    rig.observe("w", 2);
    rig.beat_for(2000, 7, 2);
    assert!(rig.current.iter().all(|answer| answer.tracking));

    rig.beat_for(1000, 7, 3);
    rig.assert_stopped("ahead");
    assert!(rig.reset("hall"));
    rig.beat_for(3000, 7, 3);
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn a_reset_does_not_hide_a_later_miss_of_a_watched_sensor() {
    let mut rig = in_the_hall(&[]);
    assert!(rig.reset("hall"));
    rig.observe("y", 3);
    rig.assert_stopped("missed");
}

#[test]
fn a_reset_after_an_outage_goes_on_from_the_number_that_the_heartbeats_give() {
    for (next, shown) in [(3, ("slow", true)), (4, ("stop", false))] {
        let mut rig = in_the_hall(&[]);
        rig.beat(7, 1, false);
        rig.beat(7, 2, true);
        assert!(rig.reset("hall"));
        rig.observe("w", next);
        assert_eq!(rig.shown(), shown);
    }
}

/// The sensor has sent four observations, and its observer has just restarted.
fn with_a_restarted_observer() -> Rig {
    let mut rig = in_the_hall(&[]);
    for (symbol, sequence) in [("w", 2), ("h", 3), ("y", 4)] {
        rig.observe(symbol, sequence);
    }
    rig.beat(8, 0, false);
    rig
}

#[track_caller]
fn assert_counts_from_one(mut rig: Rig) {
    rig.beat(8, 0, true);
    assert!(rig.reset("yard"));
    rig.observe("h", 1);
    rig.observe("w", 2);
    rig.beat_for(3000, 8, 2);
    assert_eq!(rig.shown(), ("slow", true));
}

#[test]
fn a_silence_does_not_hide_a_restart_of_the_observer() {
    let mut rig = with_a_restarted_observer();
    rig.wait(2000);
    assert_counts_from_one(rig);
}

#[test]
fn a_restart_of_the_node_does_not_hide_one_of_the_observer() {
    assert_counts_from_one(Rig::in_ward(&[], with_a_restarted_observer().disk));
}

#[test]
fn a_stored_file_that_pairs_a_new_run_with_the_old_count_does_no_harm() {
    let saved = with_a_restarted_observer().disk.unwrap().replace("sequence: 0", "sequence: 4");
    let without_health = saved.split("  health:").next().unwrap().to_owned() + "...\n";
    assert_counts_from_one(Rig::in_ward(&[], Some(without_health)));
}

#[test]
fn a_sensor_that_was_watched_before_a_restart_is_waited_for_after_it() {
    let mut rig = Rig::in_ward(&[("assume_stationary", Bool(true))], in_the_hall(&[]).disk);
    rig.wait(1000);
    rig.assert_stopped("no heartbeat yet");
    rig.beat(8, 0, true);
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn a_reset_waits_for_the_observations_ahead_of_it() {
    let mut rig = Rig::in_ward(&[], None);
    rig.node.reset(0, vec!["ward".into()]);
    rig.node.observe(Observation::numbered("h", 1), rig.now);
    rig.node.tick(rig.now, false);
    rig.node.observe(Observation::numbered("y", 2), rig.now);
    rig.settle();
    assert_eq!(rig.node.status().belief, ["ward"]);
}

#[test]
fn a_required_sensor_is_waited_for_however_long_it_takes() {
    let mut rig = Rig::in_ward(&[("require_heartbeat", Bool(true))], None);
    rig.wait(5000);
    rig.assert_stopped("no heartbeat yet");
    rig.beat(7, 0, false);
    rig.wait(5000);
    rig.beat(8, 0, false);
    rig.assert_stopped("unhealthy");
    assert!(rig.modes.iter().all(|answer| !answer.tracking));
    rig.beat(8, 0, true);
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn observations_that_come_before_the_first_heartbeat_are_not_missed() {
    let mut rig = Rig::in_ward(&[("require_heartbeat", Bool(true))], None);
    rig.observe("h", 1);
    rig.observe("w", 2);
    assert!(rig.modes.iter().all(|answer| !answer.tracking));
    rig.beat(7, 2, true);
    assert_eq!(rig.shown(), ("slow", true));
}

#[test]
fn a_node_that_starts_after_the_robot_has_moved_does_not_believe_the_start() {
    for is_latched in [false, true] {
        let mut rig = Rig::in_ward(&[("require_heartbeat", Bool(true))], None);
        rig.beat(7, 2, true);
        assert!(rig.node.wants_old_observations());
        for (symbol, sequence) in [("h", 1), ("w", 2)].into_iter().filter(|_| is_latched) {
            rig.node.observe_old(Observation::numbered(symbol, sequence), rig.now);
        }
        rig.beat_for(2000, 7, 2);
        rig.assert_stopped("missed");
        assert!(rig.modes.iter().all(|answer| !answer.tracking) && !rig.node.wants_old_observations());
    }
}

#[test]
fn an_outage_before_the_description_is_not_forgotten() {
    let mut rig = Rig::launch(&[], None);
    for healthy in [true, false, true] {
        rig.beat(7, 0, healthy);
    }
    rig.node.describe(Ok(Change::Text(WARD.into())));
    rig.settle();
    rig.assert_stopped("unhealthy");
    assert!(rig.modes.iter().all(|answer| !answer.tracking));
}

#[test]
fn a_saved_place_is_void_if_the_sender_has_another_run_unless_the_robot_stood_still() {
    let disk = in_the_hall(&[]).disk;
    let mut same_run = Rig::in_ward(&[], disk.clone());
    same_run.beat(7, 1, true);
    same_run.observe("w", 2);
    assert_eq!(same_run.shown(), ("slow", true));

    let mut other_run = Rig::in_ward(&[], disk.clone());
    other_run.beat(8, 1, true);
    other_run.assert_stopped("new run");

    let mut rebooted = Rig::in_ward(&[("assume_stationary", Bool(true))], disk);
    rebooted.beat_for(2000, 8, 0);
    assert_eq!(rebooted.node.status().belief, ["hall"]);
    rebooted.observe("w", 1);
    assert!(rebooted.modes.iter().all(|answer| answer.tracking));
}

#[test]
fn a_place_saved_before_the_first_observation_holds_if_the_run_is_the_same() {
    // Here every move reads alike, so only the saved place can tell where the robot is.
    let alike = WARD.replace("hall: h, ward: w", "hall: y, ward: y");
    let values = [("description", text(&alike)), ("state_file", text("state"))];
    let mut first = Rig::launch(&values, None);
    first.beat(7, 0, true);
    for (run, tracking) in [(7, true), (8, false)] {
        let mut respawned = Rig::launch(&values, first.disk.clone());
        respawned.beat(run, 0, true);
        respawned.observe("y", 1);
        assert_eq!(respawned.shown().1, tracking);
    }
}

#[test]
fn heartbeats_of_a_sensor_that_the_description_lacks_are_named_and_ignored() {
    let mut rig = Rig::in_ward(&[("frame_id", text("map"))], None);
    rig.beat_of("roof", 7, 3, false);
    assert_eq!(rig.shown(), ("fast", true));
    assert!(rig.node.warnings()[0].contains("`roof`"));
}

#[test]
fn a_first_heartbeat_that_trails_a_reset_does_not_make_a_copy_look_new() {
    let mut rig = Rig::in_ward(&[], None);
    rig.observe("h", 1);
    assert!(rig.reset("ward"));
    rig.beat(7, 0, true);
    rig.beat(7, 1, true);
    rig.observe("h", 1);
    assert_eq!(rig.shown(), ("slow", true));
}
