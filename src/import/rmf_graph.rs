//! Open-RMF navigation graphs: vertices in metres and one-way lanes, level by level.

use super::fields::{is_true, read_ends, read_point, text_of};
use super::route_graph::{Place, RouteGraph};
use crate::formats::yaml::Cursor;

pub(super) fn read(levels: Cursor) -> RouteGraph {
    let mut graph = RouteGraph { kind: "an Open-RMF navigation graph".into(), ..RouteGraph::default() };
    graph.floors = from_the_bottom_up(levels.entries().map(|(name, _)| name.to_owned()).collect());
    let floors: crate::base::names::Names = graph.floors.iter().collect();
    for (level_name, level) in levels.entries() {
        let (first, floor) = (graph.places.len(), floors.id(level_name).unwrap_or(0) as usize);
        for (index, vertex) in level.get("vertices").iter().flat_map(Cursor::items).enumerate() {
            graph.places.push(Place {
                name: text_of(vertex.item(2), "name"),
                label: format!("{level_name}_{index}"),
                position: read_point(vertex).unwrap_or_default(),
                floor,
                lift: text_of(vertex.item(2), "lift"),
            });
        }
        for lane in level.get("lanes").iter().flat_map(Cursor::items) {
            if let Some(ends) = read_ends(lane, graph.places.len() - first) {
                let both_ways = text_of(lane.item(2), "is_bidirectional").is_some_and(|text| is_true(&text));
                graph.add_move(ends.map(|end| first + end), both_ways, text_of(lane.item(2), "door_name"));
            }
        }
    }
    graph.connect_lifts();
    graph
}

/// These files give no elevations. Names that differ only in a number go by it, since a YAML writer
/// puts `L10` before `L2`; others stay in the file's order.
fn from_the_bottom_up(mut names: Vec<String>) -> Vec<String> {
    let split = |name: &str| {
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        (stem.to_owned(), name[stem.len()..].parse::<u64>().ok())
    };
    if names.windows(2).all(|pair| split(&pair[0]).0 == split(&pair[1]).0) {
        names.sort_by_key(|name| split(name).1);
    }
    names
}
