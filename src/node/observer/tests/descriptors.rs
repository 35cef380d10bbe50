//! What the descriptors of all the nodes say is what their parameters take.

use super::settings;
use crate::base::parameter::{Listed, Range, Value};
use crate::node::Settings as FilterSettings;
use crate::node::observer::plan::Settings;
use crate::observe::LightSettings;

/// Each number has a range, whose ends `takes` accepts, and nothing beyond them.
fn assert_true_ranges(listing: Vec<Listed>, takes: impl Fn(&str, Value) -> bool) {
    for Listed { name, constraints, value, .. } in listing {
        let (inside, outside) = match constraints.range {
            Some(Range::Whole(from, to)) => ([from, to].map(Value::Integer), vec![Value::Integer(from - 1)]),
            Some(Range::Real(from, to)) => {
                ([from, to].map(Value::Double), vec![Value::Double(from - 1e-9), Value::Double(to.next_up())])
            }
            None => {
                assert!(!matches!(value, Value::Integer(_) | Value::Double(_)), "{name} has no range");
                continue;
            }
        };
        assert!(inside.into_iter().all(|value| takes(&name, value)), "{name}");
        assert!(!outside.into_iter().any(|value| takes(&name, value)), "{name}");
    }
}

#[test]
fn each_number_has_the_range_that_it_takes() {
    let mut filter = FilterSettings::default();
    filter.set("speed_limits.slow", &Value::Double(5.0)).unwrap();
    filter.set("faults.apart", &Value::Integer(2)).unwrap();
    assert_true_ranges(filter.listing(), |name, value| filter.clone().set(name, &value).is_ok());

    let observer = settings("hysteresis: 1, debounce: 1, quiet_after: 1").unwrap();
    let changeable = observer.listing().into_iter().filter(|listed| !listed.constraints.is_read_only).collect();
    assert_true_ranges(changeable, |name, value| observer.changed(&[(name.into(), value)]).is_ok());

    let gate = crate::node::gate::tests::settings("max_speed: 1, speed_limits.slow: 5").unwrap();
    assert_true_ranges(gate.listing(), |name, value| gate.changed(&[(name.into(), value)]).is_ok());

    let light = LightSettings::default().with(&[("thresholds".into(), Value::Integer(9))]).unwrap();
    assert_true_ranges(light.listing(), |name, value| light.changed(&[(name.into(), value)]).is_ok());
}

#[test]
fn what_is_fixed_at_launch_is_read_only() {
    let fixed = settings("").unwrap().listing().into_iter().filter(|listed| listed.constraints.is_read_only);
    let names: Vec<_> = fixed.map(|listed| listed.name).collect();
    assert_eq!(
        names,
        ["sensors", "prefix", "s.topic", "s.type", "s.field", "s.kind", "s.prefix", "s.degrees", "s.step", "s.range"]
    );
}
