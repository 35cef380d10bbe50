//! What is said of a wrong or unsafe description, and other ways to spell a right one.

use cover_filter::description::{Affected, Sensor};
use cover_filter::{Error, Input, LimitExceeded, Limits};

use super::examples::{MARGIN, REDUNDANT, SHADOW};
use crate::support::{assert_has, description_of, naive, tracker_of};

#[test]
fn a_mistake_gets_its_line_and_cause() {
    for (text, from, to, expected) in [
        (REDUNDANT, "sensors:", "sensor_model: {kind: crossing}\nsensors:", &["line 13", "not both"][..]),
        (
            REDUNDANT,
            "missed: true",
            "missed: [tag, bean]",
            &["line 19", "unknown sensor `bean`", "did you mean `beam`"],
        ),
        (MARGIN, "missed: true", "missed: [tag]", &["line 20", "unknown sensor `tag`", "true or false"]),
        (REDUNDANT, "missed: true", "missed: ", &["line 19", "true, false or a list"]),
        (REDUNDANT, "missed: true", "mised: true", &["line 19", "did you mean `missed`"]),
        (REDUNDANT, "apart: 2", "apart: 0", &["line 19", "faults.apart", "at least 1"]),
        (REDUNDANT, "apart: 2", "apart: -1", &["line 19", "at least 1"]),
        (REDUNDANT, "apart: 2", "apart: 1.5", &["line 19", "whole number"]),
        (REDUNDANT, "  tag:", "  \"tag:a\":", &["line 16", "colon"]),
        (REDUNDANT, "  tag:", "  beam:", &["line 16", "repeated"]),
        (REDUNDANT, "hall: out, ward: in", "hall: out", &["line 15", "sensors.beam.readings", "`ward` is missing"]),
        (REDUNDANT, "choose: earliest", "choose: earlist", &["line 5", "did you mean `earliest`"]),
        (SHADOW, "kind: sampled", "kind: sampled\n  silent: sun", &["line 18", "takes no `silent`"]),
    ] {
        assert_has(&Input::parse(&text.replacen(from, to, 1)).unwrap_err().to_string(), expected);
    }
    let no_sensor = "environment: {modes: go, regions: {a: {}}}\nsensors: {}";
    assert_has(&Input::parse(no_sensor).unwrap_err().to_string(), &["line 2", "there is no sensor"]);
}

#[test]
fn a_description_made_in_code_gets_the_same_checks() {
    let mut description = description_of(MARGIN);
    description.sensors.push(Sensor::new("a:b", description.sensor_model.clone()));
    (description.faults.apart, description.faults.misread) = (0, Affected::Named(vec!["c".into()]));
    let error = description.into_world(&Limits::default()).unwrap_err().to_string();
    assert_has(&error, &["not both", "colon", "at least 1", "unknown sensor `c`"]);
}

#[test]
fn other_spellings_give_the_same_filter() {
    for (from, to) in [
        ("environment:", "format: 2\nenvironment:"),
        ("environment:", "format: 1\nenvironment:"),
        ("missed: true", "Missed: TRUE, misread: False, spurious: []"),
        ("missed: true", "missed: [tag, beam, tag]"),
        (", apart: 2", ""),
        ("apart: 2", "apart: \"2.0\""),
        ("choose: earliest", "CHOOSE: Earliest"),
    ] {
        assert_eq!(naive(&REDUNDANT.replace(from, to)), naive(REDUNDANT), "{to}");
    }
    assert_ne!(naive(&REDUNDANT.replace("missed: true", "missed: tag")), naive(REDUNDANT));
}

#[test]
fn an_unsafe_description_tells_of_the_fault() {
    let story = |text: String| Input::parse(&text).unwrap().naive_filter().unwrap_err().to_string();
    let margin = MARGIN.replace("approach: {}", "approach: {modes: [fast]}");
    assert_has(&story(margin), &["[outer]", "`inner` is missed, so the robot may be in `cell`"]);
    let shadow = SHADOW.replace("hall: {}", "hall: {modes: [fast]}");
    assert_has(&story(shadow), &["`dark` is spurious (observation 3), so the robot may be in `hall`"]);
}

#[test]
fn many_sensors_with_many_readings_make_no_product() {
    let sensor = |index| format!("s{index}: {{kind: level, readings: {{a: [1, 2, 3], b: [4, 5, 6]}}}}");
    let sensors: Vec<_> = (0..60).map(sensor).collect();
    let text = format!(
        "environment: {{modes: go, start: a, regions: {{a: , b: }}, connections: [[a, b]]}}\nsensors: {{{}}}",
        sensors.join(", ")
    );
    let (input, mut limits) = (Input::parse(&text).unwrap(), Limits::default());
    limits.max_states = 1000;
    let refusal = input.naive_filter_within(&limits, &Default::default()).unwrap_err();
    assert!(matches!(refusal, Error::Limit(LimitExceeded::States(1000))), "{refusal}");

    let mut tracker =
        tracker_of(cover_filter::runtime::Model::unlisted(input.world().unwrap().clone()).unwrap().into());
    for index in 0..60 {
        tracker.observe(cover_filter::runtime::Observation::unnumbered(format!("s{index}:5")));
        assert_eq!(tracker.belief(), ["b"]);
    }
}
