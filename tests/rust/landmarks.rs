//! A description with an odometer and landmarks is a filter like any other.

use cover_filter::runtime::{Model, Observation};
use cover_filter::{Input, Options, minimize, verify};

use crate::support::{assert_has, cover_filter, model, naive, tracker_of};

const SITE: &str = "
format: 3
environment:
  modes: ['100', '50', '25']
  choose: earliest
  regions:
    ward: {modes: '25', outline: [[0, 0], [4, 0], [4, 4], [0, 4]]}
    elsewhere: {}
sensors:
  wheels: {kind: odometer}
  tags:
    kind: landmark
    landmarks:
      - {id: 1, at: [5, 2]}
      - {id: 'a:b@c', at: [12, 2]}
      - {id: 3, at: [30, 2]}
";

fn with_two_limits() -> String {
    SITE.replace(
        "    elsewhere",
        "    seats: {modes: ['50', '25'], outline: [[20, 0], [22, 0], [22, 4]]}\n    elsewhere",
    )
}

#[test]
fn one_limit_minimises_to_the_bare_count() {
    let naive = naive(SITE);
    let best = minimize(&naive, &Options::default()).unwrap();
    // From 0 to (15 - 0.5 - 1) / 0.25.
    assert_eq!((best.filter.state_count(), best.is_optimal()), (55, true));
    assert!(verify(&naive, &best.filter).is_ok());
    crate::c_header::replay(&best.filter);
}

#[test]
fn counts_that_the_odometer_tells_apart_are_proved_minimal_with_no_look_at_pairs() {
    let naive = naive(&with_two_limits());
    let mut options = Options::default();
    options.max_memory = 1;
    let best = minimize(&naive, &options).unwrap();
    assert!(naive.state_count() > 900);
    assert_eq!((best.lower_bound, best.filter.state_count()), (naive.state_count(), naive.state_count()));
}

#[test]
fn the_table_and_the_counts_give_the_same_modes() {
    let (site, mut random) = (with_two_limits(), fastrand::Rng::with_seed(1));
    let unlisted = Model::unlisted(Input::parse(&site).unwrap().world().unwrap().clone()).unwrap();
    let mut trackers = [tracker_of(model(&site)), tracker_of(unlisted.into())];
    let mut modes = std::collections::BTreeSet::new();
    for _ in 0..5000 {
        let sighting = format!("tags:{}@{}m", ["1", "a:b@c", "3"][random.usize(..3)], random.u32(1..8));
        let symbol = if random.usize(..20) == 0 { &sighting } else { "wheels:0.25m" };
        let [by_table, by_counts] = trackers.each_mut().map(|tracker| tracker.observe(Observation::unnumbered(symbol)));
        assert_eq!(by_table, by_counts);
        modes.extend(by_table.map(|answer| (answer.mode, answer.tracking)));
    }
    assert_eq!(modes.len(), 4, "{modes:?}");
}

#[test]
fn a_tag_in_a_hole_counts_from_the_edge_of_the_hole() {
    let holed = SITE.replace(
        "[[0, 0], [4, 0], [4, 4], [0, 4]]",
        "[[0, -20], [40, -20], [40, 20], [0, 20]], holes: [[[9, -9], [19, -9], [19, 9], [9, 9]]]",
    );
    let finished =
        cover_filter(&["run", "-"], format!("{holed}...\ntags:3@1m\ntags:a:b@c@1m\nwheels:0.25m\nwheels:0.25m\n"));
    assert_eq!(finished.stdout, "25\n25\n100\n100\n25\n");
}

#[test]
fn run_ignores_other_tags_and_refuses_an_impossible_sighting() {
    let finished = cover_filter(&["run", "-"], format!("{SITE}...\ntags:3@1m\ntags:9@1m\ntags:1@1m\n"));
    assert_eq!((finished.stdout.as_str(), finished.status), ("25\n100\n100\n", 1));
    assert_has(&finished.stderr, &["line 3", "impossible"]);
}

#[test]
fn commands_that_need_rooms_say_so() {
    for (command, advice) in [(&["assess", "-"][..], "replay"), (&["export", "-", "--to", "observer"], "robot.yaml")] {
        let finished = cover_filter(command, SITE);
        assert_eq!(finished.status, 2);
        assert_has(&finished.stderr, &[advice]);
    }
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (from, to, expected) in [
        ("{kind: odometer}", "{kind: odometer, step: 0}", "line 10: sensors.wheels.step: expected from"),
        ("{kind: odometer}", "{kind: odometer, slack: -1}", "line 10: sensors.wheels.slack"),
        ("{kind: odometer}", "{kind: odometer, slip: 0.1}", "line 10: sensors.wheels.slip: unknown key"),
        ("  wheels: {kind: odometer}\n", "", "line 9: sensors: a site with landmarks has exactly two"),
        (", at: [5, 2]", "", "line 14: sensors.tags.landmarks[0].at: the key `at` is missing"),
        ("[5, 2]", "[.nan, 2]", "line 14: sensors.tags.landmarks[0].at[0]"),
        ("[5, 2]", "[1e300, 2]", "line 14: sensors.tags.landmarks[0].at: a coordinate"),
        ("[4, 0], [4, 4]", "[4, 4], [4, 0]", "line 7: environment.regions.ward.outline: the outline crosses itself"),
        ("[4, 4], [0, 4]", "[8, 0]", "line 7: environment.regions.ward.outline: the corners lie on one line"),
        ("    elsewhere: {}\n", "", "line 6: environment.regions: add `elsewhere: {}`"),
        ("elsewhere: {}", "elsewhere: {modes: '100'}", "line 4: environment.modes: a robot that has seen no tag"),
        ("  choose", "  start: elsewhere\n  choose", "line 5: environment.start: a site with landmarks does not take"),
        ("  choose", "  margin: -1\n  choose", "line 5: environment.margin"),
    ] {
        assert_has(&Input::parse(&SITE.replace(from, to)).unwrap_err().to_string(), &[expected]);
    }
    let without_landmarks = crate::support::DRONE_HOUSE.replace("  start:", "  margin: 1\n  start:");
    assert_has(&Input::parse(&without_landmarks).unwrap_err().to_string(), &["only a site with landmarks"]);
}

#[test]
fn a_zone_that_has_lost_its_modes_is_warned_of() {
    let finished = cover_filter(&["naive", "-"], SITE.replace("modes: '25', ", ""));
    assert_has(
        &finished.stderr,
        &["line 7: environment.regions.ward: it has an outline and no `modes`", "never slowed"],
    );
}
