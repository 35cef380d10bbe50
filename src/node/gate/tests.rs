//! Commands and modes, by a clock in milliseconds.

use std::time::Duration;

use proptest::prelude::*;

use super::{Gate, GateSettings, Velocity};
use crate::node::launch_values::LaunchValues;
use crate::node::observer::tests::{seeded, value};

pub(crate) fn settings(yaml: &str) -> Result<GateSettings, String> {
    let keys: serde_yaml::Mapping = serde_yaml::from_str(&format!("{{{yaml}}}")).unwrap();
    let values = keys.iter().map(|(key, item)| (key.as_str().unwrap().into(), value(item))).collect();
    GateSettings::at_launch(LaunchValues { values, ..LaunchValues::default() }).map_err(|error| error.to_string())
}

fn gate(yaml: &str) -> Gate {
    Gate::new(settings(&format!("max_speed: 2, {yaml}")).unwrap())
}

fn at(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

fn moving(forward: f64, turn: f64) -> Velocity {
    Velocity([[forward, 0.0, 0.0], [0.0, 0.0, turn]])
}

#[test]
fn each_kind_of_mode_has_its_limit() {
    let mut gate = gate("fallback_speed: 0.125, speed_limits.slow: 10, speed_limits.50: 12.5, speed_limits.halt: 0");
    assert_eq!(gate.limit(at(0)), 0.125);
    for (mode, limit) in
        [("25", 0.5), ("0.75m/s", 0.75), ("9m/s", 2.0), ("slow", 0.2), ("50", 0.25), ("halt", 0.0), ("0", 0.0)]
    {
        gate.hear_mode(mode, at(0), at(0));
        assert_eq!(gate.limit(at(0)), limit, "{mode}");
    }
    for mode in ["", "fly", "101", "-5", "nan", "infm/s"] {
        gate.hear_mode(mode, at(0), at(0));
        assert_eq!(gate.limit(at(0)), 0.125, "{mode}");
    }
}

#[test]
fn turning_on_the_spot_is_limited_only_with_max_turn() {
    for (yaml, sent) in [("", moving(0.0, 4.0)), ("max_turn: 2", moving(0.0, 0.5))] {
        let mut gate = gate(yaml);
        gate.hear_mode("25", at(0), at(0));
        assert_eq!(gate.pass(moving(0.0, 4.0), at(0)), sent);
        assert_eq!(gate.pass(moving(-2.0, 1.0), at(0)), moving(-0.5, 0.25));
    }
}

#[test]
fn a_limit_that_falls_acts_at_once_and_one_that_rises_waits_for_a_command() {
    let mut gate = gate("");
    gate.hear_mode("100", at(0), at(0));
    gate.pass(moving(1.0, 1.0), at(0));
    for (mode, sent) in [("75", None), ("25", Some(moving(0.5, 0.5))), ("25", None), ("100", None)] {
        gate.hear_mode(mode, at(0), at(100));
        assert_eq!(gate.tick(at(100)), sent, "{mode}");
    }
}

#[test]
fn zero_is_sent_once_when_commands_stop() {
    let mut gate = gate("mode_timeout: 60");
    gate.hear_mode("100", at(0), at(0));
    assert_eq!(gate.tick(at(1000)), None);
    gate.pass(moving(1.0, 0.0), at(1000));
    assert_eq!(gate.next_tick(at(1000)), Some(at(1500)));
    assert_eq!([1499, 1500, 1501].map(|now| gate.tick(at(now))), [None, Some(Velocity::default()), None]);
}

#[test]
fn a_mode_lasts_from_when_it_was_sent_and_its_end_never_raises_the_limit() {
    let mut gate = gate("fallback_speed: 1, command_timeout: 60");
    gate.hear_mode("100", at(200), at(0));
    gate.pass(moving(2.0, 0.0), at(0));
    assert_eq!(gate.next_tick(at(0)), Some(at(400)));
    assert_eq!([399, 400].map(|now| gate.tick(at(now))), [None, Some(moving(1.0, 0.0))]);
    assert!(gate.finding(at(400)).1.contains("1.000 m/s, since no mode is younger"));

    gate.hear_mode("25", at(0), at(1000));
    assert_eq!(gate.limit(at(9000)), 0.5);
    gate.hear_mode("100", at(5000), at(9000));
    assert_eq!(gate.limit(at(9000)), 1.0);
}

#[test]
fn wrong_settings_name_their_key() {
    for (yaml, key) in [
        ("max_turn: 1", "max_speed"),
        ("max_speed: 1, max_trun: 1", "max_trun"),
        ("max_speed: .inf", "max_speed"),
        ("max_speed: 1, speed_limits.fast: 101", "speed_limits.fast"),
        ("max_speed: 1, mode_timeout: 0", "mode_timeout"),
        ("max_speed: 1, fallback_speed: -1", "fallback_speed"),
    ] {
        assert!(settings(yaml).unwrap_err().starts_with(key), "{yaml}");
    }
    let stamped = |yaml| settings(yaml).map(|settings| (settings.stamped, settings.stamped_out));
    assert_eq!(stamped("max_speed: 1, stamped: true"), Ok((true, true)));
    assert_eq!(stamped("max_speed: 1, stamped_out: true"), Ok((false, true)));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_command_comes_out_within_the_limit_and_in_its_own_shape(
        parts in prop::array::uniform2(prop::array::uniform3(prop_oneof![6 => -1.0..1.0, 1 => prop::num::f64::ANY])),
        percent in 1..=100_u32,
    ) {
        let mut gate = gate("max_turn: 3");
        gate.hear_mode(&percent.to_string(), at(0), at(0));
        let Velocity(sent) = gate.pass(Velocity(parts), at(0));
        let share_of = |parts: [[f64; 3]; 2]| {
            let [speed, turn] = parts.map(|[x, y, z]| x.hypot(y).hypot(z));
            100.0 * (speed / 2.0).max(turn / 3.0) / f64::from(percent)
        };

        if !parts.as_flattened().iter().all(|component| component.is_finite()) {
            prop_assert_eq!(sent, [[0.0; 3]; 2]);
        } else if share_of(parts) <= 1.0 {
            prop_assert_eq!(sent, parts);
        } else if share_of(parts).is_finite() {
            let mut pairs = sent.as_flattened().iter().zip(parts.as_flattened());
            prop_assert!(pairs.all(|(sent, asked)| (sent - asked / share_of(parts)).abs() < 1e-9));
        }
        prop_assert!(share_of(sent) < 1.0 + 1e-9);
        prop_assert_eq!(gate.tick(at(0)), None);
    }
}
