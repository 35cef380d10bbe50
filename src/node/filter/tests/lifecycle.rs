//! The lifecycle, and the last word.

use super::rig::{Rig, text};
use crate::base::parameter::Value::Bool;
use crate::node::filter::lifecycle::State;

#[test]
fn modes_come_only_while_the_node_is_active_and_a_pause_loses_nothing() {
    let mut rig = Rig::in_ward(&[("autostart", Bool(false))], None);
    rig.wait(1000);
    rig.assert_stopped("unconfigured");
    assert!(!rig.transition("activate") && rig.transition("configure"));
    assert!(rig.modes.is_empty() && rig.bonds.is_empty());

    assert!(rig.transition("activate"));
    rig.wait(1000);
    assert_eq!((rig.shown(), rig.bonds.len()), (("fast", true), 11));

    assert!(rig.transition("deactivate"));
    rig.observe("h", 1);
    rig.observe("w", 2);
    rig.wait(1000);
    rig.assert_stopped("inactive");
    let last = rig.modes.last().unwrap();
    assert_eq!((last.mode.as_str(), last.tracking, rig.bonds.last()), ("stop", false, Some(&false)));
    assert_eq!(rig.texts.last().unwrap(), "stop");

    assert!(rig.transition("activate"));
    assert_eq!(rig.shown(), ("slow", true));
    assert!(rig.transition("shutdown") && !rig.transition("configure"));
    rig.assert_stopped("finalized");
}

#[test]
fn a_node_with_a_wrong_launch_value_cannot_be_configured() {
    let mut rig = Rig::in_ward(&[("autostart", Bool(false)), ("region_modes.Hall", text("slow"))], None);
    assert!(!rig.transition("configure"));
    assert_eq!(rig.node.lifecycle(), State::Unconfigured);
    assert!(rig.set("region_modes.hall", text("slow")) && rig.transition("configure"));
}

#[test]
fn the_last_word_is_a_lost_robots_and_the_state_file_keeps_the_place() {
    let mut rig = Rig::in_ward(&[], None);
    rig.node.end();
    rig.carry_out_effects();
    assert_eq!((rig.shown(), rig.texts.last().unwrap().as_str()), (("stop", false), "stop"));
    assert_eq!((rig.modes.last(), rig.bonds.last()), (rig.current.last(), Some(&true)));
    assert_eq!(Rig::in_ward(&[("assume_stationary", Bool(true))], rig.disk).shown(), ("fast", true));
}
