//! Open-RMF navigation graphs: vertices in metres and one-way lanes, level by level.

use super::fields::{is_true, read_ends, read_point, text_of};
use super::floors::FloorOrder;
use super::route_graph::{Place, RouteGraph};
use crate::base::names::Names;
use crate::formats::yaml::Cursor;

pub(super) fn read(levels: Cursor, given_floors: &[String]) -> RouteGraph {
    let mut graph = RouteGraph { kind: "an Open-RMF navigation graph".into(), ..RouteGraph::default() };

    // These files give no elevations.
    let names: Vec<_> = levels.entries().map(|(name, _)| (name, 0.0)).collect();
    let order = FloorOrder::of(&names, given_floors).map_err(|error| levels.error(|| error.to_string()));
    let order = order.unwrap_or_default();
    graph.floors = order.upwards.iter().map(|&level| names[level].0.into()).collect();
    graph.floors_are_guessed = order.is_guess;

    let floors: Names = graph.floors.iter().collect();
    for (level_name, level) in levels.entries() {
        let (first, floor) = (graph.places.len(), floors.id(level_name).unwrap_or(0) as usize);
        for (index, vertex) in level.get("vertices").iter().flat_map(Cursor::items).enumerate() {
            graph.places.push(Place {
                name: text_of(vertex.item(2), "name"),
                label: format!("{level_name}_{index}"),
                position: read_point(vertex).unwrap_or_default(),
                floor,
                lift: text_of(vertex.item(2), "lift"),
                ..Place::default()
            });
        }
        for lane in level.get("lanes").iter().flat_map(Cursor::items) {
            if let Some(ends) = read_ends(lane, graph.places.len() - first) {
                let both_ways = text_of(lane.item(2), "is_bidirectional").is_some_and(|text| is_true(&text));
                graph.add_move(
                    ends.map(|end| first + end),
                    both_ways,
                    Vec::from_iter(text_of(lane.item(2), "door_name")),
                );
            }
        }
    }
    graph.connect_lifts();
    graph
}
