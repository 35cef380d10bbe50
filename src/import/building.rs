//! Open-RMF building files, as the traffic editor writes them: lanes of several graphs drawn over
//! floor plans. Doors and lifts are shapes, and a lane or a vertex belongs to one by where it lies.

use std::collections::{BTreeMap, BTreeSet};

use super::fields::{is_true, read_ends, read_point, text, text_of};
use super::floors::FloorOrder;
use super::level::{Level, parameter};
use super::options::ImportOptions;
use super::projection::Projection;
use super::route_graph::{Place, RouteGraph};
use crate::base::geometry::{Vector, meeting_point, vector};
use crate::base::names::quoted;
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

pub(super) fn read(root: Cursor, levels: Cursor, options: &ImportOptions) -> RouteGraph {
    let wanted = options.graph;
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
    let (served, unserved): (Vec<_>, Vec<_>) =
        lifts.iter().flat_map(Cursor::entries).partition(|(_, lift)| serves_a_level(*lift));
    let lifts: Vec<_> = served.into_iter().filter_map(|lift| read_lift(lift, root, &levels, &projections)).collect();
    for (name, _) in unserved {
        graph.warnings.push(format!("the lift {} has no `level_doors`, so it joins no floors", quoted(name)));
    }

    let elevations: Vec<_> = levels.iter().map(|level| (level.name, level.elevation)).collect();
    let order = FloorOrder::of(&elevations, &options.floors).map_err(|error| root.error(|| error.to_string()));
    let order = order.unwrap_or_default();
    graph.floors_are_guessed = order.is_guess;
    for level in order.upwards {
        add_level(&mut graph, &levels[level], &projections[level], chosen, &lifts);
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

/// Open-RMF leaves out a lift that opens on no level.
fn serves_a_level(lift: Cursor) -> bool {
    lift.get("level_doors").is_some_and(|doors| doors.entries().len() > 0)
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
                let name = vertices.as_ref().and_then(|all| text(all.item(end)?.item(3)?));
                graph.places.push(Place {
                    name,
                    label: format!("{}_{end}", level.name),
                    position,
                    floor: graph.floors.len(),
                    lift: lifts.iter().find(|lift| lift.holds(position, level.elevation)).map(|lift| lift.name.clone()),
                    ..Place::default()
                });
                graph.places.len() - 1
            })
        });
        let both_ways = parameter(&lane, "bidirectional").is_some_and(|text| is_true(&text));
        graph.add_move(places, both_ways, doors_along(segment(ends), &doors));
    }
    graph.floors.push(level.name.into());
}

/// The names of the `doors` that `lane` crosses, from its start to its end.
fn doors_along(lane: [Vector; 2], doors: &[(String, [Vector; 2])]) -> Vec<String> {
    let mut crossed: Vec<_> =
        doors.iter().filter_map(|(name, door)| Some((meeting_point(lane, *door)?, name))).collect();
    crossed.sort_by(|(first, _), (second, _)| first.total_cmp(second));
    // A door that is drawn twice is passed once.
    crossed.dedup();
    crossed.into_iter().map(|(_, name)| name.clone()).collect()
}
