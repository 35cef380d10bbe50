//! Nav2 route graphs: GeoJSON in which a point is a node and a line is a one-way edge.

use super::fields::{read_point, text_of};
use super::route_graph::{Place, RouteGraph};
use crate::base::names::{Names, listed, quoted};
use crate::formats::yaml::Cursor;

/// The frame of a node that names none.
const MAP_FRAME: &str = "map";

pub(super) fn read(features: Cursor) -> RouteGraph {
    let mut graph = RouteGraph { kind: "a Nav2 route graph".into(), ..RouteGraph::default() };
    let mut ids = Names::default();
    let mut frames = Vec::new();
    let features: Vec<_> = features.items().collect();
    let of_type = |types: &'static [&str]| {
        features.iter().filter(move |feature| {
            text_of(feature.get("geometry"), "type").is_some_and(|found| types.contains(&found.as_str()))
        })
    };
    for node in of_type(&["Point"]) {
        let Some(id) = read_id(node, "id") else { continue };
        if (ids.intern(&id) as usize) < graph.places.len() {
            node.error(|| format!("the node id {} is repeated", quoted(&id)));
            continue;
        }
        let (properties, geometry) = (node.get("properties"), node.get("geometry"));
        let position =
            geometry.as_ref().and_then(|at| at.require("coordinates", at.get("coordinates"))).and_then(read_point);
        let metadata = properties.as_ref().and_then(|at| at.get("metadata"));
        let name = text_of(properties, "name").or_else(|| text_of(metadata, "name"));
        graph.places.push(Place {
            name,
            label: format!("node_{id}"),
            position: position.unwrap_or_default(),
            ..Place::default()
        });
        frames
            .push(text_of(properties, "frame").map_or(MAP_FRAME.into(), |frame| frame.trim_start_matches('/').into()));
    }
    mark_other_frames(&mut graph, &frames);

    for edge in of_type(&["LineString", "MultiLineString"]) {
        let [from, to] = ["startid", "endid"].map(|key| {
            let id = read_id(edge, key)?;
            let place = ids.id(&id);
            if place.is_none() {
                edge.error(|| {
                    format!(
                        "{key} is {}, and there is no such node; the file has {}: {}",
                        quoted(&id),
                        ids.len(),
                        listed(ids.iter())
                    )
                });
            }
            place
        });
        if let Some((from, to)) = from.zip(to) {
            graph.add_move([from as usize, to as usize], false, edge.get("properties").map(doors).unwrap_or_default());
        }
    }
    graph
}

/// Nav2 looks up the transform between two frames as it runs. The file does not hold it.
fn mark_other_frames(graph: &mut RouteGraph, frames: &[String]) {
    let distinct: Names = frames.iter().collect();
    if distinct.len() < 2 {
        return;
    }

    let main = distinct.name(distinct.id(MAP_FRAME).unwrap_or(0));
    for (place, frame) in graph.places.iter_mut().zip(frames) {
        place.is_in_other_frame = frame != main;
    }
    graph.warnings.push(format!(
        "the nodes are in the frames {}, and the file does not say how these lie; positions are left as they are, \
         and a compass may give any heading on a move to or from a node outside {}",
        listed(distinct.iter()),
        quoted(main)
    ));
}

/// Editors write the same id as `3` or as `3.0`.
fn read_id(feature: &Cursor, key: &str) -> Option<String> {
    let id = text_of(feature.get("properties"), key);
    if id.is_none() {
        feature.error(|| format!("the property `{key}` is missing"));
    }
    id.map(|id| id.strip_suffix(".0").unwrap_or(&id).to_owned())
}

/// Nav2 has no field for doors. They are named in an edge's metadata, or in that of its operations.
fn doors(properties: Cursor) -> Vec<String> {
    let named_in =
        |at: Cursor| ["door_name", "door", "door_id"].iter().find_map(|key| text_of(at.get("metadata"), key));
    if let Some(door) = named_in(properties) {
        return vec![door];
    }

    let Some(operations) = properties.get("operations") else { return Vec::new() };
    let mut operations: Vec<_> = if operations.is_map() {
        operations.entries().map(|(_, operation)| operation).collect()
    } else {
        operations.items().collect()
    };
    // What is done on leaving the edge comes last, and a door that is opened and then closed is passed once.
    operations.sort_by_key(|operation| text_of(Some(*operation), "trigger").as_deref() == Some("ON_EXIT"));
    let distinct: Names = operations.into_iter().filter_map(named_in).collect();
    distinct.iter().map(String::from).collect()
}
