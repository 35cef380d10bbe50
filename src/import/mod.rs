//! Turns Nav2's occupancy maps, and the route graphs of Nav2 and Open-RMF, into descriptions.

mod building;
mod fields;
mod floors;
mod grid;
mod level;
mod nav2;
mod options;
mod projection;
mod rmf_graph;
mod route_graph;
mod write;

use std::cell::RefCell;

use fields::text_of;
pub use grid::{
    GridOptions, GridSensor, LandmarkOptions, MaskReading, OccupancyGrid, Site, SpeedUnit, ZoneFile, import_grid,
};
#[cfg(feature = "cli")]
pub(crate) use grid::{Terrain, is_map_file, tag_entry};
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
    let mut graph = read(Cursor::root(&tree, &errors), options);
    let mut errors = errors.into_inner();
    tree.locate(&mut errors);
    errors.or_ok(())?;

    match options.sensor {
        MapSensor::Compass => graph.add_places_in_shafts(limits.max_regions),
        MapSensor::Doors => graph.add_places_between_doors(limits.max_regions),
    }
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

fn read(root: Cursor, options: &ImportOptions) -> RouteGraph {
    if let Some(advice) = advice_on_other_formats(root) {
        root.error(|| advice.into());
        return RouteGraph::default();
    }

    let levels = root.get("levels").filter(Cursor::is_map);
    let graph = match (root.get("features"), levels) {
        (_, Some(levels)) if building::is_building(root, levels) => return building::read(root, levels, options),
        (_, Some(levels)) => rmf_graph::read(levels, &options.floors),
        (Some(features), None) => nav2::read(features),
        (None, None) => {
            root.error(|| match root.get("image") {
                Some(_) => "this is an occupancy map, which `import_grid` takes".into(),
                None => "not a map: expected `image` or GeoJSON `features` (Nav2), or `levels` (Open-RMF)".into(),
            });
            return RouteGraph::default();
        }
    };
    if let Some(wanted @ 1..) = options.graph {
        root.error(|| format!("there is no graph {wanted}; this is {}, which holds only graph 0", graph.kind));
    } else if graph.places.is_empty() {
        root.error(|| "the map has no place".into());
    } else if root.get("levels").is_none() && !options.floors.is_empty() {
        root.error(|| format!("--floors: this is {}, which has no levels", graph.kind));
    }
    graph
}

/// Open-RMF has two more formats, each of which looks like one that we read.
fn advice_on_other_formats(root: Cursor) -> Option<&'static str> {
    let levels = root.get("levels").filter(Cursor::is_map);
    let has_anchors = levels.iter().flat_map(Cursor::entries).any(|(_, level)| level.get("anchors").is_some());
    if has_anchors || levels.and(root.get("format_version")).is_some() {
        return Some(
            "this is Open-RMF's site format (.site.json), which is not read; export its navigation graphs \
             from the site editor, and import one of those",
        );
    }

    let is_rmf_feature =
        |feature: Cursor| text_of(Some(feature), "feature_type").is_some_and(|kind| kind.starts_with("rmf_"));
    let features = root.get("features");
    features.iter().flat_map(Cursor::items).any(is_rmf_feature).then_some(
        "this is Open-RMF's GeoJSON export, which is not read; import the .building.yaml that it was made from, \
         or one of its navigation graphs",
    )
}
