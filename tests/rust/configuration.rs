//! Which description is in force.

use cover_filter::Cancel;
use cover_filter::runtime::{Change, Configuration, Value};

use crate::support::{DRONE_HOUSE, assert_has, corridor, description_of};

fn text(value: &str) -> Value {
    Value::Text(value.into())
}

fn set(name: &str, value: Value) -> Change {
    Change::Parameters(vec![(name.into(), value)])
}

fn with_drone_house() -> Configuration {
    let mut configuration = Configuration::new(|_, _| Ok(DRONE_HOUSE.into()), Cancel::default());
    assert!(configuration.apply(set("description_file", text("house"))).unwrap().model.is_some());
    configuration
}

#[test]
fn a_wrong_value_is_refused_with_its_reason_and_changes_nothing() {
    let mut configuration = with_drone_house();
    let before = format!("{:?}", configuration.settings());
    for (name, value, reason) in [
        ("time_limit", Value::Double(-1.0), "at least 0"),
        ("time_limit", Value::Double(f64::NAN), "finite"),
        ("time_limt", Value::Integer(3), "did you mean `time_limit`"),
        ("method", text("zip"), "unknown method"),
        ("monitor", text("yes"), "true or false"),
        ("max_states", Value::Integer(0), "at least 1"),
        ("description", text("environment: {modes: []}"), "line 1"),
        ("region_modes.kitchn", text("fly"), "did you mean `kitchen`"),
        ("region_modes.kitchen", text("fli"), "did you mean `fly`"),
        ("region_modes.kitchen", Value::List(vec![]), "empty"),
        ("region_modes.kitchen", Value::List(vec![Value::Bool(true)]), "in quotes"),
    ] {
        assert_has(&configuration.apply(set(name, value)).unwrap_err(), &[reason]);
        assert_eq!(format!("{:?}", configuration.settings()), before);
    }
}

#[test]
fn region_modes_outlast_a_reload_and_can_be_removed() {
    let mut configuration = with_drone_house();
    let mut modes_in_hall = |change| {
        let model = configuration.apply(change).unwrap().model.unwrap();
        model.naive().accepted(model.naive().step(0, "-").unwrap()).len()
    };
    assert_eq!(modes_in_hall(set("region_modes.living_room", text("fly"))), 1);
    assert_eq!(modes_in_hall(Change::Reload), 1);
    assert_eq!(modes_in_hall(set("region_modes.living_room", Value::Unset)), 2);
}

#[test]
fn of_several_values_the_good_ones_are_taken_in_any_order() {
    let mut configuration = Configuration::new(|_, _| Ok(DRONE_HOUSE.into()), Cancel::default());
    let values = [("region_modes.attic", "fly"), ("region_modes.kitchen", "fly"), ("description_file", "house")];
    let (outcome, verdicts) = configuration.set_each(&values.map(|(name, value)| (name.into(), text(value))));
    assert_eq!(verdicts.iter().map(Result::is_ok).collect::<Vec<_>>(), [false, true, true]);
    let kitchen = outcome.model.unwrap().world().unwrap().description().environment.region("kitchen").cloned();
    assert_eq!(kitchen.unwrap().modes, Some(vec!["fly".into()]));
}

#[test]
fn a_half_that_fits_nothing_waits_for_the_other_in_either_order() {
    let other = description_of(&corridor(&["a", "b"]));
    let halves = [Change::Environment(other.environment), Change::SensorModel(other.sensor_model)];
    for [first, second] in [halves.clone(), [halves[1].clone(), halves[0].clone()]] {
        let mut configuration = with_drone_house();
        assert_has(&configuration.apply(first).unwrap_err(), &["waiting for"]);
        assert_eq!(configuration.apply(second).unwrap().model.unwrap().naive().state_count(), 2);
    }
}

#[test]
fn a_topic_replaces_its_own_half_only() {
    let moved = description_of(&DRONE_HOUSE.replace("start: [front_yard]", "start: [bedroom]"));
    let model = with_drone_house().apply(Change::Environment(moved.environment)).unwrap().model.unwrap();
    assert_eq!(model.naive().output(0), "drive");
}
