//! Launch values, overrides, and the state file.

use super::rig::{Rig, WARD, text};
use crate::base::parameter::Value::{self, Bool, Double, Integer, Unset};
use crate::base::speed_limit::SpeedLimit::{MetresPerSecond, Percent};
use crate::node::Change;
use crate::node::filter::Reply;

#[test]
fn a_wrong_value_that_bears_on_safety_leaves_the_node_lost_until_it_is_mended() {
    for (name, value, remedy, mended) in [
        ("region_modes.Hall", text("slow"), "region_modes.hall", text("slow")),
        ("region_modes.attic", text("slow"), "region_modes.attic", Unset),
        ("region_modes.hall", text("sloow"), "region_modes.hall", text("slow")),
        ("region_mode.hall", text("slow"), "region_modes.hall", text("slow")),
        ("require_heartbeats", Bool(true), "require_heartbeats", Unset),
        ("sensor_timeout", Double(-1.0), "sensor_timeout", Integer(1)),
        ("monitor", text("yes"), "monitor", Bool(true)),
        ("choose", text("fastest"), "choose", text("earliest")),
        ("faults.apart", Integer(0), "faults.apart", Integer(2)),
        ("fault.missed", Bool(true), "faults.missed", Bool(false)),
        ("faults.mised", Bool(true), "faults.mised", Unset),
    ] {
        let mut rig = Rig::in_ward(&[(name, value)], None);
        rig.observe("h", 1);
        assert!(rig.reset("hall") && rig.set("time_limit", Integer(3)));
        rig.assert_stopped(name);
        assert!(rig.modes.iter().all(|answer| !answer.tracking), "{name}");

        assert!(rig.set(remedy, mended), "{name}");
        assert!(rig.shown().1, "{name}");
    }
}

#[test]
fn a_wrong_value_that_cannot_give_a_wrong_mode_is_only_reported() {
    let rig = Rig::in_ward(&[("threads", Integer(0)), ("robot_description", text("<robot/>"))], None);
    assert_eq!(rig.shown(), ("fast", true));
    assert!(rig.node.status().error.contains("threads"));
}

#[test]
fn a_misspelt_region_is_found_when_the_description_comes_later_and_a_new_one_can_mend_it() {
    let mut rig = Rig::launch(&[("region_modes.Hall", text("slow"))], None);
    rig.node.describe(Ok(Change::Text(WARD.into())));
    rig.observe("h", 1);
    rig.assert_stopped("did you mean `hall`");

    assert!(rig.set("description", text(&WARD.replace("hall", "Hall"))) && rig.reset("Hall"));
    assert_eq!(rig.shown(), ("slow", true));
}

#[test]
fn a_missing_description_file_is_mended_by_any_description() {
    let mut rig = Rig::launch(&[("description_file", text("nowhere.yaml"))], None);
    assert_eq!(rig.shown(), ("", false));
    rig.node.describe(Ok(Change::Text(WARD.into())));
    rig.settle();
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn without_assume_start_only_a_state_file_says_where_the_robot_is() {
    let values = [("assume_start", Bool(false)), ("assume_stationary", Bool(true))];
    let mut rig = Rig::in_ward(&values, None);
    rig.assert_stopped("assume_start");
    assert!(rig.reset("ward"));
    assert_eq!(Rig::in_ward(&values, rig.disk).shown(), ("slow", true));

    let mut mistyped = Rig::in_ward(&[("assume_start", text("no"))], None);
    assert!(mistyped.set("assume_start", Bool(false)));
    mistyped.assert_stopped("assume_start");
}

#[test]
fn overrides_set_while_running_survive_a_restart_unless_the_launch_gives_them() {
    let restarted = |disk: &Option<String>, more: &[(&str, Value)]| {
        Rig::in_ward(&[&[("assume_stationary", Bool(true))], more].concat(), disk.clone())
    };
    let mut rig = Rig::in_ward(&[("region_modes.yard", text("slow"))], None);
    rig.observe("h", 1);
    assert!(rig.set("region_modes.hall", text("slow")));

    let mut second = restarted(&rig.disk, &[]);
    assert_eq!((second.shown(), restarted(&second.disk, &[]).shown()), (("slow", true), ("slow", true)));
    assert_eq!(restarted(&rig.disk, &[("region_modes.hall", text("fast"))]).shown(), ("fast", true));

    // What only the first launch gave is gone, and so is what is deleted.
    second.observe("y", 2);
    assert_eq!(second.shown(), ("fast", true));
    assert!(second.set("region_modes.hall", Unset));
    assert!(restarted(&second.disk, &[]).node.settings().region_modes.is_empty());
}

#[test]
fn a_restart_does_not_silently_undo_a_description_that_came_while_the_node_ran() {
    let stricter = WARD.replace("hall: {}", "hall: {modes: slow}");
    let stationary = [("assume_stationary", Bool(true))];
    let mut rig = Rig::in_ward(&[], None);
    rig.observe("h", 1);
    assert!(rig.set("description", text(&stricter)));

    let mut second = Rig::in_ward(&stationary, rig.disk.clone());
    assert!(second.set("region_modes.yard", text("slow")) && second.set("region_modes.yard", Unset));
    second.assert_stopped("replaced before the restart");
    Rig::in_ward(&stationary, second.disk.clone()).assert_stopped("replaced before the restart");
    second.node.describe(Ok(Change::Text(stricter)));
    second.settle();
    assert_eq!(second.shown(), ("slow", true));

    let mut reloaded = Rig::in_ward(&stationary, rig.disk);
    reloaded.node.reload(0);
    reloaded.settle();
    assert_eq!(
        (reloaded.shown(), Rig::in_ward(&stationary, reloaded.disk.clone()).shown()),
        (("fast", true), ("fast", true))
    );
}

#[test]
fn a_state_file_that_is_given_up_claims_no_place() {
    let mut rig = Rig::in_ward(&[], None);
    rig.observe("h", 1);
    assert!(rig.set("state_file", text("")));
    Rig::in_ward(&[("assume_stationary", Bool(true))], rig.disk).assert_stopped("lost before the restart");
}

#[test]
fn a_repeat_does_not_rewrite_the_state_file() {
    let mut rig = Rig::in_ward(&[], None);
    rig.observe("h", 1);
    assert!(rig.disk.take().is_some());
    rig.observe("h", 1);
    assert_eq!(rig.disk, None);
}

#[test]
fn a_speed_limit_is_repeated_and_is_the_lowest_without_a_safe_mode() {
    let description = WARD.replace("fast", "'80'");
    let values = [("description", text(&description)), ("publish_speed_limit", Bool(true))];
    let mut rig = Rig::launch(&values, None);
    rig.assert_stopped("`slow` has no speed limit");
    assert!(!rig.set("speed_limits.slow", Integer(0)) && rig.set("speed_limits.slow", Integer(25)));
    rig.wait(400);
    rig.observe("noise", 1);
    assert_eq!(rig.speed_limits, [1.0, 80.0, 80.0, 80.0, 25.0].map(Percent));
}

#[test]
fn a_missing_speed_limit_follows_the_settings_and_the_description() {
    let mut rig = Rig::in_ward(&[("speed_limits.fast", Integer(80))], None);
    assert!(rig.set("publish_speed_limit", Bool(true)));
    rig.assert_stopped("`slow` has no speed limit");
    assert!(rig.set("description", text(&WARD.replace("slow", "'25'"))));
    assert_eq!(rig.shown(), ("fast", true));

    rig.modes.clear();
    assert!(rig.set("description", text(WARD)));
    rig.assert_stopped("`slow` has no speed limit");
    assert!(rig.modes.iter().all(|answer| !answer.tracking));
    assert!(rig.set("publish_speed_limit", Bool(false)));
    assert_eq!(rig.shown(), ("fast", true));
}

#[test]
fn a_mode_in_metres_a_second_is_an_absolute_limit() {
    // Which of 50% and 0.5 m/s is lower depends on the robot.
    for (fast, when_lost) in [("100", MetresPerSecond(0.5)), ("2m/s", MetresPerSecond(0.5)), ("50", Percent(1.0))] {
        let description = WARD.replace("fast", fast).replace("slow", "0.5m/s");
        let mut rig = Rig::launch(&[("description", text(&description)), ("publish_speed_limit", Bool(true))], None);
        assert!(rig.reset("ward"));
        assert_eq!((rig.shown(), rig.speed_limits.last()), (("0.5m/s", true), Some(&MetresPerSecond(0.5))));
        rig.observe("noise", 1);
        assert_eq!(rig.speed_limits.last(), Some(&when_lost));
    }
}

#[test]
fn a_description_that_is_sent_again_does_not_restart_the_search() {
    let mut rig = Rig::in_ward(&[], None);
    rig.node.describe(Ok(Change::Text(format!("# The same.{WARD}"))));
    rig.node.reload(0);
    assert!(rig.set("description", text(WARD)));
    assert_eq!(rig.searches, 1);
    assert!(rig.set("description", text(&WARD.replace("stop", "halt"))));
    assert_eq!(rig.searches, 2);
}

#[test]
fn a_flood_of_changes_is_bounded_and_the_last_good_description_wins() {
    let mut rig = Rig::in_ward(&[], None);
    for number in 0..1000 {
        rig.node.describe(Ok(Change::Text(WARD.replace("fast", &format!("fast{number}")))));
    }
    rig.node.describe(Ok(Change::Text("wrong".into())));
    rig.settle();
    assert_eq!((rig.shown(), rig.searches), (("fast999", true), 5));

    (0..300).for_each(|ticket| rig.node.set_parameters(ticket, vec![("threads".into(), Integer(1))], false));
    rig.settle();
    let accepted = rig.replies.iter().filter(|reply| **reply == Reply::Verdicts(vec![Ok(())])).count();
    assert_eq!((rig.replies.len(), accepted), (300, 256));
}
