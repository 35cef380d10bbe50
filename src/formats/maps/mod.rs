//! Turns the route graphs of Nav2 and Open-RMF into descriptions.

mod building;
mod nav2;
mod projection;
mod rmf_graph;
mod route_graph;
mod write;

use std::cell::RefCell;

use super::yaml::{self, Cursor};
use crate::{Error, Input, LimitExceeded, Limits, Problems};
use route_graph::RouteGraph;

/// What an imported description's sensor reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapSensor {
    /// The heading of each move, from `N` round to `NW`; `up` or `down` in a lift.
    #[default]
    Compass,
    /// The name of a door that is passed. Other moves go unnoticed.
    Doors,
}

/// Settings for [`import_map`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImportOptions {
    /// Which graph of a building file. By default its first.
    pub graph: Option<u32>,
    /// What the sensor reports.
    pub sensor: MapSensor,
    /// The modes, all of which are allowed everywhere. By default `drive` and `fly`.
    pub modes: Vec<String>,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self { graph: None, sensor: MapSensor::default(), modes: vec!["drive".into(), "fly".into()] }
    }
}

/// A description made from a map.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The text of the description, with comments.
    pub yaml: String,
    /// What had to be assumed.
    pub warnings: Vec<String>,
}

/// Reads a Nav2 route graph, an Open-RMF navigation graph or an Open-RMF building file.
///
/// ```
/// use cover_filter::formats::{ImportOptions, import_map};
/// use cover_filter::{Input, Limits};
///
/// let map = "levels: {L1: {vertices: [[0, 0, {name: dock}], [0, 4, {}]], lanes: [[0, 1, {}]]}}";
/// let imported = import_map(map, &ImportOptions::default(), &Limits::default())?;
/// assert!(Input::parse(&imported.yaml)?.naive_filter()?.step(0, "N").is_some());
/// # Ok::<(), cover_filter::Error>(())
/// ```
pub fn import_map(text: &str, options: &ImportOptions, limits: &Limits) -> Result<Imported, Error> {
    let mut errors = Problems::default();
    let tree = yaml::parse(text, limits, &mut errors)?;
    let errors = RefCell::new(errors);
    let graph = read(Cursor::root(&tree, &errors), options.graph);
    let mut errors = errors.into_inner();
    tree.locate(&mut errors);
    errors.or_ok(())?;
    if graph.places.len() > limits.max_regions {
        return Err(LimitExceeded::Regions(limits.max_regions).into());
    }
    let imported = write::description(graph, options);
    // What is left to go wrong is in the options and the names, which the reader of descriptions checks.
    Input::parse_within(&imported.yaml, limits).map(|_| imported).map_err(|mut error| {
        if let Error::Invalid(problems) = &mut error {
            problems.kept.iter_mut().for_each(|problem| problem.line = None);
        }
        error
    })
}

fn read(root: Cursor, wanted: Option<u32>) -> RouteGraph {
    let levels = root.get("levels").filter(Cursor::is_map);
    let graph = match (root.get("features"), levels) {
        (_, Some(levels)) if building::is_building(root, levels) => return building::read(root, levels, wanted),
        (_, Some(levels)) => rmf_graph::read(levels),
        (Some(features), None) => nav2::read(features),
        (None, None) => {
            root.error(|| "not a map: expected GeoJSON `features` (Nav2) or `levels` (Open-RMF)".into());
            return RouteGraph::default();
        }
    };
    if let Some(wanted @ 1..) = wanted {
        root.error(|| format!("there is no graph {wanted}; this is {}, which holds only graph 0", graph.kind));
    } else if graph.places.is_empty() {
        root.error(|| "the map has no place".into());
    }
    graph
}

/// The point whose coordinates open the list `at`.
fn read_point(at: Cursor) -> Option<super::geometry::Vector> {
    let (Some(x), Some(y)) = (at.item(0), at.item(1)) else {
        at.error(|| "expected a list that starts with x and y".into());
        return None;
    };
    Some([x.number()?, y.number()?].into())
}

/// The two vertex numbers that open the list `at`, if a level with `vertices` vertices has them.
fn read_ends(at: Cursor, vertices: usize) -> Option<[usize; 2]> {
    let [from, to] = [0, 1].map(|index| {
        let text = at.item(index).and_then(|end| end.as_text()).unwrap_or_default();
        let end = text.parse().ok().filter(|&end| end < vertices);
        if end.is_none() {
            let has = if vertices == 0 { "none".into() } else { format!("{vertices}, numbered 0 to {}", vertices - 1) };
            at.error(|| format!("there is no vertex {}; this level has {has}", crate::names::quoted(text)));
        }
        end
    });
    Some([from?, to?])
}

/// The text under `key`, unless it is missing or empty.
fn text_of(at: Option<Cursor>, key: &str) -> Option<String> {
    at?.get(key).filter(|value| !value.is_blank())?.as_text().filter(|text| !text.is_empty()).map(String::from)
}

fn is_true(text: &str) -> bool {
    ["true", "yes", "on", "1"].iter().any(|word| word.eq_ignore_ascii_case(text))
}
