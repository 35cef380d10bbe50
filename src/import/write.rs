//! Writes a route graph as a description that is pleasant to edit.

use std::cmp::Ordering;

use super::route_graph::RouteGraph;
use super::{ImportOptions, Imported, MapSensor};
use crate::base::names::{listed, quoted};
use crate::formats::FIRST_FORMAT;
use crate::formats::yaml::{flow_list, key, number, scalar};

/// Anticlockwise from the x axis.
const HEADINGS: [&str; 8] = ["E", "NE", "N", "NW", "W", "SW", "S", "SE"];

pub(super) fn description(mut graph: RouteGraph, options: &ImportOptions) -> Imported {
    let names = graph.names();
    let mut lines = vec![format!(
        "# Imported from {}: {} places, {} directed connections.",
        graph.kind,
        names.len(),
        graph.moves.len()
    )];
    if graph.floors.len() > 1 {
        lines.push(format!("# Floors, from the bottom up: {}.", listed(&graph.floors)));
    }
    lines.extend(graph.warnings.iter().map(|warning| format!("# Note: {warning}.")));
    lines.extend([
        format!("format: {FIRST_FORMAT}"),
        "environment:".into(),
        "  # Where a state has a choice, the earliest mode wins.".into(),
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
    let crossings = crossings(&graph, &names, options.sensor);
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
    Imported { yaml: lines.join("\n") + "\n", warnings: graph.warnings }
}

fn add_list(lines: &mut Vec<String>, key: &str, comment: &str, items: Vec<String>) {
    lines.extend([format!("  # {comment}"), format!("  {key}:{}", if items.is_empty() { " []" } else { "" })]);
    lines.extend(items.into_iter().map(|item| format!("    - {item}")));
}

fn crossings(graph: &RouteGraph, names: &[String], sensor: MapSensor) -> Vec<String> {
    let entry = |(&(from, to), step): (&(usize, usize), &super::route_graph::Move)| {
        let emits = match (sensor, &step.doors[..]) {
            (MapSensor::Compass, _) => scalar(heading(graph, from, to)?).into_owned(),
            (MapSensor::Doors, []) => return None,
            (MapSensor::Doors, [door]) => scalar(door).into_owned(),
            (MapSensor::Doors, doors) => flow_list(doors),
        };
        Some(format!("{{from: {}, to: {}, emits: {emits}}}", scalar(&names[from]), scalar(&names[to])))
    };
    graph.moves.iter().filter_map(entry).collect()
}

/// `None` for a move that goes nowhere, which a compass cannot notice.
fn heading(graph: &RouteGraph, from: usize, to: usize) -> Option<&'static str> {
    let (from, to) = (&graph.places[from], &graph.places[to]);
    let way = to.position - from.position;
    match to.floor.cmp(&from.floor) {
        Ordering::Greater => Some("up"),
        Ordering::Less => Some("down"),
        Ordering::Equal => (way.length() > 0.0)
            .then(|| HEADINGS[(way.angle().to_degrees() / 45.0).round().rem_euclid(8.0) as usize % 8]),
    }
}
