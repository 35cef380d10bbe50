//! Nav2 route graphs: GeoJSON in which a point is a node and a line is a one-way edge.

use super::fields::{read_point, text_of};
use super::route_graph::{Place, RouteGraph};
use crate::base::names::{Names, listed, quoted};
use crate::formats::yaml::Cursor;

pub(super) fn read(features: Cursor) -> RouteGraph {
    let mut graph = RouteGraph { kind: "a Nav2 route graph".into(), ..RouteGraph::default() };
    let mut ids = Names::default();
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
            floor: 0,
            lift: None,
        });
    }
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
            graph.add_move([from as usize, to as usize], false, edge.get("properties").and_then(door));
        }
    }
    graph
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
fn door(properties: Cursor) -> Option<String> {
    let named_in =
        |at: Cursor| ["door_name", "door", "door_id"].iter().find_map(|key| text_of(at.get("metadata"), key));
    named_in(properties).or_else(|| match properties.get("operations")? {
        operations if operations.is_map() => operations.entries().find_map(|(_, operation)| named_in(operation)),
        operations => operations.items().find_map(named_in),
    })
}
