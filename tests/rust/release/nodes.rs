//! The observer's released parameters, and what the filter node makes of the second release's state files.
//!
//! The library compiles this as a part of the node's tests, since neither node has a public interface without ROS.

use super::rig::{Rig, text};
use crate::base::parameter::Value::{self, Bool, Double, Integer, List};
use crate::node::Change;
use crate::node::launch_values::LaunchValues;
use crate::node::observer::plan::Settings as _;
use crate::node::observer::settings::ObserverSettings;

const WARD: &str = include_str!("stored/ward.yaml");
const LAMP: &str = include_str!("stored/lamp.yaml");

fn names(names: &[&str]) -> Value {
    List(names.iter().copied().map(text).collect())
}

#[test]
fn the_observer_has_its_parameters_and_their_defaults() {
    // Each with its default, and with another value that it took.
    let released = [
        ("prefix", Bool(true), Bool(false)),
        ("use_sim_time", Bool(false), Bool(true)),
        ("roof.topic", text(""), text("scan")),
        ("roof.type", text(""), text("sensor_msgs/msg/LaserScan")),
        ("roof.field", text(""), text("ranges[10:20]")),
        ("roof.kind", text(""), text("sampled")),
        ("roof.prefix", Bool(true), Bool(false)),
        ("roof.reduce", text("auto"), text("median")),
        ("roof.sector", names(&[]), List(vec![Double(-0.5), Double(0.5)])),
        ("roof.degrees", Bool(false), Bool(true)),
        ("roof.thresholds", names(&[]), List(vec![Double(2.5)])),
        ("roof.levels", names(&[]), names(&["low", "high"])),
        ("roof.markers", names(&[]), names(&["low"])),
        ("roof.silent", names(&[]), names(&["high"])),
        ("roof.hysteresis", text("auto"), Double(0.1)),
        ("roof.smoothing", Integer(1), Integer(5)),
        ("roof.debounce", text("auto"), Integer(2)),
        ("roof.repeat_after", Double(1.5), Double(3.0)),
        ("roof.quiet_after", text("auto"), Double(0.0)),
        ("roof.settle_within", Double(1.0), Double(2.0)),
    ];
    for (name, default, other) in released {
        let value_if_given = |given: &[(String, Value)]| {
            let values = [&[("sensors".into(), names(&["roof"]))], given].concat();
            let listing =
                ObserverSettings::at_launch(LaunchValues { values, ..LaunchValues::default() }).unwrap().listing();
            listing.into_iter().find(|listed| listed.name == name).map(|listed| listed.value)
        };
        assert_eq!(value_if_given(&[]), Some(default), "{name}");
        assert_eq!(value_if_given(&[(name.into(), other.clone())]), Some(other), "{name}");
    }
}

fn restarted(description: &str, state: &str, is_stationary: bool) -> Rig {
    let values =
        [("description", text(description)), ("state_file", text("state")), ("assume_stationary", Bool(is_stationary))];
    Rig::launch(&values, Some(state.into()))
}

#[test]
fn a_saved_place_holds_only_for_the_saved_run_and_count() {
    let holds = |run, count| {
        let mut rig = restarted(LAMP, include_str!("stored/lamp.state.yaml"), false);
        rig.beat(run, count, true);
        rig.observe("007", count + 1);
        rig.shown().1
    };
    assert_eq!([holds(1 << 63, 2), holds(1 << 62, 2), holds(1 << 63, 3)], [true, false, false]);
}

#[test]
fn saved_overrides_are_in_force_again() {
    let has = |rig: &Rig, name: &str, value: Value| {
        rig.node.settings().listing().into_iter().any(|listed| listed.name == name && listed.value == value)
    };
    let ward = restarted(WARD, include_str!("stored/ward.overrides.state.yaml"), true);
    for (name, value) in [
        ("choose", text("smallest")),
        ("faults.apart", Integer(4)),
        ("faults.missed", Bool(false)),
        ("faults.spurious", names(&["tags"])),
        ("region_modes.dock", names(&["fast"])),
        ("region_modes.hall", names(&["slow"])),
    ] {
        assert!(has(&ward, name, value), "{name}");
    }
    assert_eq!((ward.shown(), ward.node.status().belief), (("slow", true), vec!["hall".into()]));

    // Its names look like numbers, and are text.
    let lamp = restarted(LAMP, include_str!("stored/lamp.state.yaml"), true);
    assert!(has(&lamp, "region_modes.1.10", names(&["25"])));
    assert_eq!(lamp.shown(), ("0", true));
}

#[test]
fn a_description_that_was_replaced_is_waited_for() {
    let mut rig = restarted(WARD, include_str!("stored/ward.replaced.state.yaml"), true);
    assert!(!rig.shown().1);

    rig.node.describe(Ok(Change::Text(WARD.replace("hall: {}", "hall: {modes: [slow]}"))));
    rig.settle();
    assert_eq!((rig.shown(), rig.node.status().belief), (("slow", true), vec!["hall".into()]));
}
