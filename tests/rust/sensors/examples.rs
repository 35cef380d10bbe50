//! Sites whose answers were worked out by hand, through the library and the commands.

use std::path::Path;
use std::sync::Arc;

use cover_filter::formats::{Picture, state_from_yaml, state_to_yaml};
use cover_filter::runtime::{Lost, Model, Observation, Restart, Tracker};
use cover_filter::{Input, Limits};

use crate::support::{assert_has, cover_filter, description_of, model, tracker_of};

pub const MARGIN: &str = include_str!("../../../corpus/sites/by_hand_margin.yaml");
pub const REDUNDANT: &str = include_str!("../../../corpus/sites/by_hand_redundant.yaml");
pub const SHADOW: &str = include_str!("../../../corpus/sites/by_hand_shadow.yaml");
pub const WARD: &str = include_str!("../../../corpus/sites/by_hand_ward.yaml");

/// The name and text of each site in the corpus.
pub fn site_files() -> Vec<(String, String)> {
    let sites = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/sites");
    let paths = [sites.join("large"), sites].into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let paths =
        paths.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "yaml"));
    let files: Vec<_> =
        paths.map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap())).collect();
    assert!(files.len() > 20);
    files
}

fn unlisted(text: &str) -> Option<Arc<Model>> {
    Model::unlisted(description_of(text).into_world(&Limits::default()).unwrap()).map(Arc::new)
}

/// The present mode, and the mode after each of `observations`.
fn modes(tracker: &mut Tracker, observations: &str) -> String {
    let mut answers = Vec::from_iter(tracker.answer());
    answers.extend(observations.split_whitespace().filter_map(|seen| tracker.observe(Observation::unnumbered(seen))));
    let word =
        |answer: &cover_filter::runtime::Answer| if answer.tracking { answer.mode.clone() } else { "lost".into() };
    answers.iter().map(word).collect::<Vec<_>>().join(" ")
}

fn run(text: &str, observations: &str, flags: &[&str]) -> crate::support::Finished {
    cover_filter(&[&["run", "-"], flags].concat(), format!("{text}\n...\n{}\n", observations.replace(' ', "\n")))
}

#[test]
fn each_trace_holds_by_table_by_belief_and_on_the_command_line() {
    for (text, observations, expected) in [
        (MARGIN, "outer inner", "fast slow slow"),
        (MARGIN, "inner", "fast slow"),
        (REDUNDANT, "beam:in tag:in tag:out beam:out", "fast slow slow fast fast"),
        (REDUNDANT, "tag:in", "fast slow"),
        (SHADOW, "sun dark sun", "fast fast fast fast"),
        (SHADOW, "sun bright dim dark", "fast fast fast fast slow"),
        (WARD, "b c b a", "fast medium slow medium fast"),
    ] {
        assert_eq!(modes(&mut tracker_of(model(text)), observations), expected);
        let mut bare = tracker_of(unlisted(text).unwrap());
        bare.set_monitor(false);
        assert_eq!(modes(&mut bare, observations), expected);
        assert_eq!(run(text, observations, &[]).stdout, expected.replace(' ', "\n") + "\n");
    }
}

#[test]
fn run_serves_a_site_that_is_too_large_to_list() {
    let ended = run(SHADOW, "sun bright dim dark dark", &["--max-states", "3"]);
    assert_eq!((ended.status, ended.stdout.as_str()), (1, "fast\nfast\nfast\nfast\nslow\n"));
    assert_has(&ended.stderr, &["too large to list", "line 5", "`dark` is impossible", "`dim`"]);

    // Only listing could show that no belief lacks a mode.
    let unsure = SHADOW.replace("yard: {}", "yard: {modes: [fast]}");
    assert_eq!(run(&unsure, "sun", &["--max-states", "2"]).status, 2);
    assert!(unlisted(&unsure).is_none());
    assert!(unlisted(&unsure.replace("choose:", "fallback: stop\n  choose:")).is_some());
}

#[test]
fn throwing_a_mode_away_gets_a_warning() {
    let smallest = cover_filter(&["minimize", "-"], WARD.replace("choose: earliest", ""));
    assert_has(&smallest.stderr, &["warning", "`fast`, `medium`", "choose: earliest"]);
    assert!(smallest.stdout.starts_with("format: 1\n"));
    for text in [WARD, crate::support::DRONE_HOUSE] {
        assert!(!cover_filter(&["minimize", "-"], text).stderr.contains("warning"));
    }
}

#[test]
fn a_reset_gives_the_earliest_mode_at_once_and_allows_for_the_last_report() {
    let mut tracker = tracker_of(model(WARD));
    modes(&mut tracker, "b c");
    assert_eq!(tracker.reset(&["store".into()]).unwrap().mode, "fast");

    // The sensor last said `dark`, so it would not report a move from the hall into the store.
    let mut tracker = tracker_of(model(SHADOW));
    modes(&mut tracker, "sun bright dim dark");
    tracker.reset(&["hall".into()]).unwrap();
    assert_eq!(tracker.belief(), ["hall", "store"]);
    assert!(modes(&mut tracker, "dim grey sun bright").ends_with("fast"));
}

#[test]
fn a_lost_robot_gets_the_earliest_safe_mode_and_rejoins() {
    for model in [model(SHADOW), unlisted(SHADOW).unwrap()] {
        let mut tracker = tracker_of(model);
        assert_eq!(modes(&mut tracker, "sun sun"), "fast fast lost");
        assert_eq!((tracker.answer().unwrap().mode.as_str(), tracker.belief().len()), ("slow", 4));
        assert!(modes(&mut tracker, "grey sun bright sun").ends_with("fast"));
    }
}

#[test]
fn each_sensor_numbers_its_own_reports() {
    let mut tracker = tracker_of(model(REDUNDANT));
    for (symbol, number) in [("beam:in", 1), ("tag:in", 1), ("tag:out", 2), ("beam:out", 2)] {
        assert!(tracker.observe(Observation::numbered(symbol, number)).unwrap().tracking);
    }
    tracker.observe(Observation::numbered("tag:in", 4));
    assert_eq!(tracker.lost(), Some(&Lost::Gap { number: 4, last: 2 }));
}

#[test]
fn a_state_file_keeps_what_is_owed_and_how_long_ago_a_fault_was() {
    let restarted = |text: &str, observations: &str, then: &str| {
        let mut tracker = tracker_of(model(text));
        modes(&mut tracker, observations);
        let saved = state_from_yaml(&state_to_yaml(&tracker.saved_state().unwrap()).unwrap()).unwrap();
        let mut tracker = Tracker::restarted(Restart::Stationary(saved));
        tracker.load(model(then));
        tracker
    };
    assert_eq!(modes(&mut restarted(REDUNDANT, "beam:in", REDUNDANT), "tag:in tag:out"), "slow slow fast");
    // The robot may be in the approach only by a miss, so it cannot be in the cell by another.
    assert_eq!(modes(&mut restarted(MARGIN, "", MARGIN), "outer"), "fast slow");
    assert_eq!(restarted(MARGIN, "", &MARGIN.replace("apart: 2", "apart: 3")).lost(), Some(&Lost::ForeignState));
}

#[test]
fn a_map_shows_each_sensor() {
    let text = MARGIN.replace("sensor_model:\n  kind: crossing\n  crossings:", "sensors:\n light: {kind: sampled, readings: {floor: a, approach: b, cell: b}}\n tags:\n  kind: crossing\n  crossings:");
    let dot = Picture::of_map(Input::parse(&text).unwrap().world().unwrap(), 10).unwrap().to_dot();
    assert_has(&dot, &["light reads a", "tags:outer", "tags:inner"]);
    assert!(!dot.contains("light:b"));
}

#[test]
fn a_c_header_spells_out_the_sensor_and_the_symbol() {
    let text = REDUNDANT.replace("beam:\n    kind: level", "the_beam_across_the_ward_door:\n    kind: change");
    let text = text
        .replacen("{hall: out, ward: in}", "{hall: 0, ward: 1}", 1)
        .replace("hall: out, ward: in", "hall: -1, ward: 1");
    let header = cover_filter(&["export", "-", "--to", "c", "--prefix", "w"], text).stdout;
    let names = ["TAG_MINUS_1,", "TAG_1,", "THE_BEAM_ACROSS_THE_WARD_PLUS,", "THE_BEAM_ACROSS_THE_WARD_MINUS,"];
    names.iter().for_each(|name| assert_has(&header, &[&format!("W_OBSERVATION_{name}")]));
}
