//! Turns the route graphs of Nav2 and Open-RMF into descriptions.

mod building;
mod fields;
mod level;
mod nav2;
mod options;
mod projection;
mod rmf_graph;
mod route_graph;
mod write;

use std::cell::RefCell;

pub use options::{ImportOptions, Imported, MapSensor};
use route_graph::RouteGraph;

use crate::base::problem::Problems;
use crate::base::{Error, LimitExceeded, Limits};
use crate::formats::yaml::{self, Cursor};
use crate::synthesis::Input;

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
