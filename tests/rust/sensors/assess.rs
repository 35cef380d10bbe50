//! `cover-filter assess`.

use serde_json::{Value, json};

use super::examples::{MARGIN, WARD, site_files};
use crate::support::{DRONE_HOUSE, assert_has, cover_filter};

fn assess(text: &str, flags: &str) -> Value {
    let arguments: Vec<_> = ["assess", "-", "--json"].into_iter().chain(flags.split_whitespace()).collect();
    let ended = cover_filter(&arguments, text);
    assert_eq!(ended.status, 0, "{}", ended.stderr);
    serde_json::from_str(&ended.stdout).unwrap()
}

fn without_faults(text: &str) -> &str {
    text.split("\nfaults:").next().unwrap()
}

#[test]
fn a_perfect_sensor_costs_nothing() {
    let found = assess(WARD, "--moves 1000");
    assert_eq!([&found["forbidden"], &found["lost"], &found["cautious"]], [0.0; 3]);
    assert_eq!((&found["moves"], &found["recovers"], &found["regions"]), (&json!(1000), &json!(true), &json!([])));
}

#[test]
fn the_price_of_a_miss_is_named_with_a_shortest_sequence() {
    // Every other move enters the approach, and there the robot is slow.
    let found = assess(MARGIN, "--moves 1000");
    assert_eq!(found["cautious"], 0.5);
    let region = &found["regions"][0];
    assert_eq!((&region["region"], &region["observations"]), (&json!("approach"), &json!(["outer"])));
    assert_has(region["reason"].as_str().unwrap(), &["`inner` is missed", "`cell`", "forbids `fast`"]);
}

#[test]
fn caution_is_blamed_on_the_region_that_forces_the_mode() {
    let alike = "
environment:
  modes: [fast, medium, slow]
  choose: earliest
  regions: {hall: {}, seats: {modes: [medium, slow]}, ward: {modes: [slow]}}
  connections: [[hall, seats], [hall, ward]]
sensor_model: {kind: level, readings: {hall: grey, seats: grey, ward: grey}}";
    let found = assess(alike, "--moves 1000");
    assert_eq!(found["regions"][0]["region"], "hall");
    assert_has(found["regions"][0]["reason"].as_str().unwrap(), &["the mode is `slow`", "`ward`"]);
}

#[test]
fn it_assesses_the_minimal_filter_and_names_choose() {
    let found = assess(&WARD.replace("choose: earliest", ""), "--moves 1000");
    assert_eq!(found["regions"][0]["region"], "hall");
    assert_has(found["regions"][0]["reason"].as_str().unwrap(), &["`slow`", "choose: earliest"]);
}

#[test]
fn undeclared_faults_strike_at_their_rate_and_the_seed_fixes_the_walk() {
    // A quarter of the moves enter the ward, and a tenth of those are missed.
    let found = assess(WARD, "--moves 20000 --missed 10%");
    let into_ward = found["regions"].as_array().unwrap().iter().find(|region| region["region"] == "ward").unwrap();
    let forbidden = into_ward["counts"]["forbidden"].as_u64().unwrap();
    assert!((400..600).contains(&forbidden), "{found}");
    assert_has(into_ward["reason"].as_str().unwrap(), &["`c` is missed", "forbidden"]);

    assert_eq!(found, assess(WARD, "--moves 20000 --missed 0.1"));
    assert_ne!(found["counts"], assess(WARD, "--moves 20000 --missed 0.1 --seed 2")["counts"]);
    for fault in ["--misread", "--spurious"] {
        assert!(assess(WARD, &format!("--moves 1000 {fault} 0.1"))["lost"].as_f64().unwrap() > 0.01);
    }
}

#[test]
fn declaring_the_faults_gives_fifteen_times_fewer_forbidden_moves() {
    let mut forbidden = [0, 0];
    for (file, text) in site_files().iter().filter(|(file, _)| !file.contains("large")) {
        let is_declared = |fault: &&str| text.contains(&format!("{fault}: true"));
        let rates: String = ["missed", "misread", "spurious"]
            .into_iter()
            .filter(is_declared)
            .map(|fault| format!(" --{fault} 1%"))
            .collect();
        for (count, text) in forbidden.iter_mut().zip([text, without_faults(text)]) {
            *count += assess(text, &format!("--moves 10000 {rates}"))["counts"]["forbidden"].as_u64().expect(file);
        }
    }
    assert!(forbidden[0] > 0 && forbidden[1] >= 15 * forbidden[0], "{forbidden:?}");
}

#[test]
fn a_robot_in_a_symmetric_ring_or_a_dead_end_stays_lost() {
    let ring = "
environment: {modes: go, start: a, regions: {a: , b: , c: , d: }, one_way: [[a, b], [b, c], [c, d], [d, a]]}
sensor_model: {kind: level, readings: {a: x, b: y, c: x, d: y}}";
    assert_eq!(assess(ring, "--moves 10")["recovers"], false);
    assert_eq!(assess(&ring.replace("c: x", "c: z"), "--moves 10")["recovers"], true);

    let dead_end = assess(&WARD.replace("    - [hall, ward]", "  one_way: [[hall, ward]]"), "--moves 100");
    assert_eq!((&dead_end["moves"], &dead_end["stays_lost_in"]), (&json!(100), &json!("ward")));
}

#[test]
fn it_draws_the_costs_and_refuses_a_wrong_call() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cost.svg");
    let ended = cover_filter(&["assess", "-", "--moves", "100", "--picture", path.to_str().unwrap()], MARGIN);
    assert_has(&ended.stdout, &["more cautious than needed", "50.000%", "`approach`", "[outer]"]);
    let svg = std::fs::read_to_string(path).unwrap();
    roxmltree::Document::parse(&svg).unwrap();
    assert_has(&svg, &["cautious in 50 of 50", "over 50% costly", "no cost"]);

    let still = "environment: {modes: go, regions: {a: }}\nsensor_model: {kind: crossing}";
    for (flags, text, cause) in [
        (&["--missed", "2"][..], DRONE_HOUSE, "from 0 to 1"),
        (&["--moves", "0"], DRONE_HOUSE, "--moves"),
        (&["--picture", "cost.png"], DRONE_HOUSE, ".svg or .dot"),
        (&[], "filter: {initial: a, states: {a: {outputs: x}}}", "needs a description"),
        (&[], still, "no connection leads out"),
    ] {
        let ended = cover_filter(&[&["assess", "-"], flags].concat(), text);
        assert_eq!(ended.status, 2);
        assert_has(&ended.stderr, &[cause]);
    }
}

#[test]
fn one_move_is_told_in_the_singular() {
    let ended = cover_filter(&["assess", "-", "--moves", "1"], MARGIN);
    assert_has(&ended.stdout, &["1 move, seed", "of 1 move into it"]);
}
