//! Writes a route graph as a description that is pleasant to edit.

use std::cmp::Ordering;

use super::route_graph::{Move, RouteGraph};
use super::{ImportOptions, Imported, MapSensor};
use crate::base::names::{Names, listed, quoted};
use crate::base::number::counted;
use crate::formats::FIRST_FORMAT;
use crate::formats::yaml::{flow_list, key, number, scalar};

/// Anticlockwise from the x axis.
const HEADINGS: [&str; 8] = ["E", "NE", "N", "NW", "W", "SW", "S", "SE"];

pub(super) fn description(mut graph: RouteGraph, options: &ImportOptions) -> Imported {
    if graph.floors_are_guessed && options.sensor == MapSensor::Compass && graph.rides().next().is_some() {
        graph.warnings.push(format!(
            "the order of the floors is a guess, and `up` and `down` depend on it: {}, from the bottom up; \
             give the right one with --floors",
            listed(&graph.floors)
        ));
    }

    let names = graph.names();
    let mut lines = vec![format!(
        "# Imported from {}: {}, {}.",
        graph.kind,
        counted(names.len(), "place"),
        counted(graph.moves.len(), "directed connection")
    )];
    if graph.floors.len() > 1 {
        lines.push(format!("# Floors, from the bottom up: {}.", listed(&graph.floors)));
    }
    lines.extend(graph.warnings.iter().map(|warning| format!("# Note: {warning}.")));
    lines.extend([
        format!("format: {FIRST_FORMAT}"),
        "environment:".into(),
        "  # Add `choose: earliest` to get the first of these that is safe, rather than the smallest filter.".into(),
        format!("  modes: {}", flow_list(&options.modes)),
        "  # The mode to use when no other is certain to be safe:".into(),
        "  # fallback: stop".into(),
        "  # Where the robot starts. Without this line it may start anywhere.".into(),
        format!("  start: {}", flow_list(&names[..1])),
        format!(
            "  # Every mode is allowed everywhere. To restrict a place, add to its braces, say, `modes: {},`.",
            flow_list(options.modes.first())
        ),
        "  # Positions are in metres.".into(),
        "  regions:".into(),
    ]);
    for (index, (place, name)) in graph.places.iter().zip(&names).enumerate() {
        if graph.floors.len() > 1 && (index == 0 || graph.places[index - 1].floor != place.floor) {
            lines.push(format!("    # Floor {}", quoted(&graph.floors[place.floor])));
        }
        lines.push(format!(
            "    {} {{position: [{}, {}]}}",
            key(name, "    "),
            number(place.position.x),
            number(place.position.y)
        ));
    }

    let pair = |(from, to): (usize, usize)| flow_list([&names[from], &names[to]]);
    let (two_way, one_way): (Vec<_>, Vec<_>) =
        graph.moves.keys().copied().partition(|&(from, to)| graph.moves.contains_key(&(to, from)));
    let two_way = two_way.into_iter().filter(|(from, to)| from <= to);
    add_list(&mut lines, "connections", "Passable both ways.", two_way.map(pair).collect());
    add_list(&mut lines, "one_way", "From, to.", one_way.into_iter().map(pair).collect());

    lines.extend(["sensor_model:".into(), "  kind: crossing".into()]);
    let no_door = word_for_no_door(&graph);
    let crossings = crossings(&graph, &names, options.sensor, &no_door);
    if crossings.is_empty() && options.sensor == MapSensor::Doors {
        graph.warnings.push("the map names no door, so every move goes unnoticed".into());
    }
    let meaning = match options.sensor {
        MapSensor::Compass => {
            "A move gives its heading, with x to the east and y to the north; a lift gives up or down."
        }
        MapSensor::Doors => "A move through a door gives the door's name. Other moves go unnoticed.",
    };
    add_list(&mut lines, "crossings", meaning, crossings);
    if options.sensor == MapSensor::Doors && graph.moves.values().any(has_lanes_with_and_without_doors) {
        lines.push("  # Stands for a lane with no door, beside one that has a door.".into());
        lines.push(format!("  silent: {}", flow_list([no_door])));
    }
    Imported { yaml: lines.join("\n") + "\n", warnings: graph.warnings, notes: Vec::new() }
}

pub(super) fn add_list(lines: &mut Vec<String>, key: &str, comment: &str, items: Vec<String>) {
    lines.extend([format!("  # {comment}"), format!("  {key}:{}", if items.is_empty() { " []" } else { "" })]);
    lines.extend(items.into_iter().map(|item| format!("    - {item}")));
}

/// An observation that is the name of no door.
fn word_for_no_door(graph: &RouteGraph) -> String {
    let mut doors: Names = graph.moves.values().flat_map(|step| &step.lanes).flatten().collect();
    let word = doors.add_distinct("no_door");
    doors.name(word).into()
}

fn has_lanes_with_and_without_doors(step: &Move) -> bool {
    step.lanes.len() > 1 && step.lanes.iter().any(Vec::is_empty)
}

fn crossings(graph: &RouteGraph, names: &[String], sensor: MapSensor, no_door: &str) -> Vec<String> {
    let entry = |(&(from, to), step): (&(usize, usize), &Move)| {
        let mut symbols = match sensor {
            MapSensor::Compass => headings(graph, from, to),
            MapSensor::Doors => step.lanes.iter().flatten().map(String::as_str).collect(),
        };
        if sensor == MapSensor::Doors && has_lanes_with_and_without_doors(step) {
            symbols.push(no_door);
        }
        let emits = match symbols[..] {
            [] => return None,
            [symbol] => scalar(symbol).into_owned(),
            _ => flow_list(symbols),
        };
        Some(format!("{{from: {}, to: {}, emits: {emits}}}", scalar(&names[from]), scalar(&names[to])))
    };
    graph.moves.iter().filter_map(entry).collect()
}

/// What a compass may give. It cannot notice a move that goes nowhere.
fn headings(graph: &RouteGraph, from: usize, to: usize) -> Vec<&'static str> {
    let (from, to) = (&graph.places[from], &graph.places[to]);
    let way = to.position - from.position;
    match to.floor.cmp(&from.floor) {
        Ordering::Greater => vec!["up"],
        Ordering::Less => vec!["down"],
        Ordering::Equal if from.is_in_other_frame || to.is_in_other_frame => HEADINGS.into(),
        Ordering::Equal if way.length() == 0.0 => Vec::new(),
        Ordering::Equal => vec![HEADINGS[(way.angle().to_degrees() / 45.0).round().rem_euclid(8.0) as usize % 8]],
    }
}
