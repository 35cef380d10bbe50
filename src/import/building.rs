//! Open-RMF building files, as the traffic editor writes them: lanes of several graphs drawn over
//! floor plans. Doors and lifts are shapes, and a lane or a vertex belongs to one by where it lies.

use std::collections::{BTreeMap, BTreeSet};

use super::fields::{is_true, read_ends, read_point, text_of};
use super::level::{Level, parameter};
use super::projection::Projection;
use super::route_graph::{Place, RouteGraph};
use crate::base::geometry::{Vector, segments_meet, vector};
use crate::formats::yaml::Cursor;

/// The gap that Open-RMF leaves between a lift's cabin and its shaft, in metres.
const SHAFT_GAP: f64 = 0.05;

struct Lift {
    name: String,
    centre: Vector,
    /// Along the cabin's width.
    axis: Vector,
    size: Vector,
    elevations: std::ops::RangeInclusive<f64>,
}

/// A building's vertices are `[x, y, z, name]`, and a navigation graph's `[x, y, {options}]`.
pub(super) fn is_building(root: Cursor, levels: Cursor) -> bool {
    let has_named_vertex = |level: Cursor| {
        level.get("vertices").is_some_and(|all| all.item(0).is_some_and(|first| first.item(3).is_some()))
    };
    root.get("coordinate_system").is_some() || levels.entries().any(|(_, level)| has_named_vertex(level))
}

fn number_of(at: Cursor, key: &str) -> Option<f64> {
    at.get(key)?.number()
}

fn graph_of(lane: &Cursor) -> u32 {
    parameter(lane, "graph_idx").and_then(|text| text.parse().ok()).unwrap_or(0)
}

pub(super) fn read(root: Cursor, levels: Cursor, wanted: Option<u32>) -> RouteGraph {
    let levels: Vec<_> = levels.entries().map(read_level).collect();
    let mut graphs = BTreeSet::new();
    levels.iter().for_each(|level| {
        graphs.extend(level.at.get("lanes").iter().flat_map(Cursor::items).map(|lane| graph_of(&lane)))
    });
    let Some(chosen) = wanted.or(graphs.first().copied()).filter(|chosen| graphs.contains(chosen)) else {
        let has: Vec<_> = graphs.iter().map(u32::to_string).collect();
        root.error(|| match wanted {
            Some(wanted) if !has.is_empty() => {
                format!("there is no graph {wanted}; the building has the graphs {}", has.join(", "))
            }
            _ => "the building has no lanes, and so no graph".into(),
        });
        return RouteGraph::default();
    };

    let mut graph = RouteGraph { kind: format!("graph {chosen} of an Open-RMF building"), ..RouteGraph::default() };
    let projections = Projection::of_levels(root, &levels, &mut graph.warnings);
    let lifts = root.get("lifts");
    let lifts: Vec<_> = lifts
        .iter()
        .flat_map(Cursor::entries)
        .filter_map(|lift| read_lift(lift, root, &levels, &projections))
        .collect();
    let mut upwards: Vec<_> = levels.iter().zip(&projections).collect();
    upwards.sort_by(|(low, _), (high, _)| low.elevation.total_cmp(&high.elevation));
    for (level, projection) in upwards {
        add_level(&mut graph, level, projection, chosen, &lifts);
    }
    graph.connect_lifts();
    graph
}

fn read_level<'a>((name, at): (&'a str, Cursor<'a>)) -> Level<'a> {
    let vertices = at
        .get("vertices")
        .iter()
        .flat_map(Cursor::items)
        .map(|vertex| read_point(vertex).unwrap_or_default())
        .collect();
    Level { name, at, elevation: number_of(at, "elevation").unwrap_or(0.0), vertices }
}

fn read_lift((name, at): (&str, Cursor), root: Cursor, levels: &[Level], projections: &[Projection]) -> Option<Lift> {
    let level = |name: Option<String>| levels.iter().position(|level| Some(level.name) == name.as_deref());
    let drawn_on =
        level(text_of(Some(at), "reference_floor_name")).or(level(text_of(Some(root), "reference_level_name")));
    let elevation = |key| level(text_of(Some(at), key)).map(|index| levels[index].elevation);
    let [x, y, width, depth] = ["x", "y", "width", "depth"].map(|key| at.require(key, at.get(key))?.number());
    Some(Lift {
        name: name.into(),
        centre: projections[drawn_on.unwrap_or(0)].metres(vector(x?, y?)),
        axis: Vector::at_angle(number_of(at, "yaw").unwrap_or(0.0)),
        size: vector(width?, depth?),
        elevations: elevation("lowest_floor").unwrap_or(f64::MIN)..=elevation("highest_floor").unwrap_or(f64::MAX),
    })
}

impl Lift {
    fn holds(&self, position: Vector, elevation: f64) -> bool {
        let offset = position - self.centre;
        self.elevations.contains(&elevation)
            && offset.dot(self.axis).abs() <= self.size.x / 2.0 + SHAFT_GAP
            && offset.cross(self.axis).abs() <= self.size.y / 2.0 + SHAFT_GAP
    }
}

fn add_level(graph: &mut RouteGraph, level: &Level, projection: &Projection, chosen: u32, lifts: &[Lift]) {
    let segment = |ends: [usize; 2]| ends.map(|end| level.vertices[end]);
    let (doors, lanes, vertices) = (level.at.get("doors"), level.at.get("lanes"), level.at.get("vertices"));
    let door = |(index, door): (usize, Cursor)| {
        let name = parameter(&door, "name").unwrap_or_else(|| format!("{}_door_{index}", level.name));
        Some((name, segment(read_ends(door, level.vertices.len())?)))
    };
    let doors: Vec<_> = doors.iter().flat_map(Cursor::items).enumerate().filter_map(door).collect();

    // Places are numbered as lanes first touch them, which is Open-RMF's order too.
    let mut place_of = BTreeMap::new();
    for lane in lanes.iter().flat_map(Cursor::items).filter(|lane| graph_of(lane) == chosen) {
        let Some(ends) = read_ends(lane, level.vertices.len()) else { continue };
        let places = ends.map(|end| {
            *place_of.entry(end).or_insert_with(|| {
                let position = projection.metres(level.vertices[end]);
                let name = vertices.as_ref().and_then(|all| all.item(end)?.item(3)?.as_text().map(String::from));
                graph.places.push(Place {
                    name: name.filter(|name| !name.is_empty()),
                    label: format!("{}_{end}", level.name),
                    position,
                    floor: graph.floors.len(),
                    lift: lifts.iter().find(|lift| lift.holds(position, level.elevation)).map(|lift| lift.name.clone()),
                });
                graph.places.len() - 1
            })
        });
        let door = doors.iter().rfind(|(_, door)| segments_meet(segment(ends), *door)).map(|(name, _)| name.clone());
        graph.add_move(places, parameter(&lane, "bidirectional").is_some_and(|text| is_true(&text)), door);
    }
    graph.floors.push(level.name.into());
}
