//! SVG, DOT and SDF, as real parsers read them.

use std::collections::BTreeSet;
use std::process::Command;

use roxmltree::Document;
use serde_json::Value;

use crate::support::{AWKWARD_NAMES, DRONE_HOUSE, assert_has, corridor, cover_filter, finish, test_data};

fn output(arguments: &[&str], stdin: &str) -> String {
    let finished = cover_filter(arguments, stdin);
    assert_eq!(finished.status, 0, "{}", finished.stderr);
    finished.stdout
}

/// Lines of text whose boxes meet, at a typical width of a letter.
pub fn overlaps(svg: &str) -> Vec<(String, String)> {
    let document = Document::parse(svg).unwrap();
    let extent = |text: roxmltree::Node| {
        let [x, y] = ["x", "y"].map(|name| text.attribute(name).unwrap().parse::<f64>().unwrap());
        let width = 6.5 * text.text().unwrap().chars().count() as f64;
        let left = if text.attribute("text-anchor") == Some("middle") { x - width / 2.0 } else { x };
        (text.text().unwrap().to_owned(), left, left + width, y)
    };
    let lines: Vec<_> = document.descendants().filter(|node| node.has_tag_name("text")).map(extent).collect();
    let pairs =
        lines.iter().enumerate().flat_map(|(index, first)| lines[..index].iter().map(move |second| (first, second)));
    pairs
        .filter(|(a, b)| a.1 < b.2 && b.1 < a.2 && (a.3 - b.3).abs() < 13.0)
        .map(|(a, b)| (a.0.clone(), b.0.clone()))
        .collect()
}

fn assert_no_overlaps(file: &str) {
    for view in ["map", "naive", "minimal"] {
        assert_eq!(overlaps(&output(&["draw", "-", "--view", view], file)), [], "{view} of {file}");
    }
}

#[test]
fn no_labels_overlap() {
    assert_no_overlaps(DRONE_HOUSE);
    assert_no_overlaps(include_str!("../../config/door_beams.yaml"));
    assert_no_overlaps(&output(&["import", "config/workshop.geojson"], ""));
}

#[test]
#[ignore = "needs the published maps"]
fn no_labels_overlap_on_published_maps() {
    for map in ["office.building.yaml", "hotel.building.yaml"] {
        assert_no_overlaps(&output(&["import", test_data("maps").join(map).to_str().unwrap()], ""));
    }
}

#[test]
fn a_state_in_two_classes_is_marked_in_both() {
    let split = "filter: {initial: s, states: {s: {outputs: s, next: {a: red, b: green}}, either: {outputs: [r, g]},
                 red: {outputs: r, next: {a: red2}}, red2: {outputs: r, next: {a: either}},
                 green: {outputs: g, next: {a: green2}}, green2: {outputs: g, next: {a: either}}}}";
    assert_eq!(output(&["draw", "-", "--view", "minimal"], &split.replace('\n', " ")).matches(">either *<").count(), 2);
}

#[test]
fn a_graph_too_large_to_read_says_so() {
    let finished = cover_filter(&["draw", "-", "--max-nodes", "5"], DRONE_HOUSE);
    assert_eq!(finished.status, 2);
    assert_has(&finished.stderr, &["too large", "--max-nodes"]);
}

#[test]
fn names_stay_plain_text_in_svg_and_sdf() {
    let names = BTreeSet::from(AWKWARD_NAMES);
    let svg = output(&["draw", "-"], &corridor(&AWKWARD_NAMES));
    let svg = Document::parse(&svg).unwrap();
    assert!(names.is_subset(
        &svg.descendants().filter(|node| node.has_tag_name("title")).filter_map(|node| node.text()).collect()
    ));
    let sdf = output(&["export", "-", "--to", "sdf"], &corridor(&AWKWARD_NAMES));
    let sdf = Document::parse(&sdf).unwrap();
    assert_eq!(
        names,
        sdf.descendants()
            .filter(|node| node.has_tag_name("region"))
            .filter_map(|node| node.attribute("name"))
            .collect()
    );
}

#[test]
fn names_stay_plain_text_in_dot() {
    let drawn =
        finish(Command::new("dot").arg("-Tjson"), output(&["draw", "-", "--to", "dot"], &corridor(&AWKWARD_NAMES)));
    assert_eq!((drawn.status, drawn.stderr.as_str()), (0, ""));
    let graph: Value = serde_json::from_str(&drawn.stdout).unwrap();
    let strokes = graph["objects"].as_array().unwrap().iter().filter_map(|node| node["_ldraw_"].as_array()).flatten();
    let shown: BTreeSet<_> = strokes.filter_map(|stroke| stroke["text"].as_str()).collect();
    assert!(AWKWARD_NAMES.iter().flat_map(|name| name.lines()).all(|line| shown.contains(line)), "{shown:?}");
}

#[test]
fn a_world_has_a_marker_only_between_equally_bright_rooms() {
    let sdf = output(&["export", "-", "--to", "sdf"], DRONE_HOUSE);
    assert_eq!(
        ["<cover_filter:doorway", "name=\"marker_", "name=\"floor_"].map(|part| sdf.matches(part).count()),
        [5, 2, 6]
    );
    let apart = DRONE_HOUSE.replace("[kitchen, pantry]", "[front_yard, pantry]");
    assert_has(
        &cover_filter(&["export", "-", "--to", "sdf"], apart).stderr,
        &["front_yard", "`pantry`", "share no wall"],
    );
}

#[test]
fn the_shipped_world_is_what_export_writes() {
    assert_eq!(
        output(&["export", "-", "--to", "sdf"], DRONE_HOUSE),
        include_str!("../../sim/harmonic/drone_house.sdf")
    );
    assert_eq!(
        output(&["export", "-", "--to", "observer"], DRONE_HOUSE),
        include_str!("../../sim/harmonic/drone_house_observer.yaml")
    );
}
