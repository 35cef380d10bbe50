//! Pictures of a map or of a filter, as SVG or DOT.

mod colours;
mod dot;
mod layout;
mod scene;
mod svg;
mod views;

#[cfg(feature = "ros")]
pub(crate) use colours::colour_of_modes;

use super::geometry::Vector;

/// A graph that is ready to be drawn.
///
/// ```
/// use cover_filter::Input;
/// use cover_filter::formats::Picture;
///
/// let input = Input::parse(include_str!("../../../config/drone_house.yaml"))?;
/// let picture = Picture::of_map(input.world().unwrap(), Picture::MAX_NODES)?;
/// assert!(picture.to_svg().contains("living_room"));
/// # Ok::<(), cover_filter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Picture {
    title: String,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// The modes, in the order of their colours.
    modes: Vec<String>,
    /// What the legend says besides.
    notes: Vec<&'static str>,
}

#[derive(Clone, Debug, Default)]
struct Node {
    name: String,
    details: Vec<Detail>,
    modes: Vec<u32>,
    is_start: bool,
    /// In metres.
    position: Option<Vector>,
    outline: Vec<Vector>,
}

#[derive(Clone, Debug)]
struct Detail {
    text: String,
    is_shared: bool,
}

#[derive(Clone, Debug)]
struct Edge {
    from: usize,
    to: usize,
    has_arrow: bool,
    label: String,
}

impl Picture {
    /// How many regions or states can still be read, with four times as many edges.
    pub const MAX_NODES: usize = 200;

    /// The picture as SVG. No other program is needed.
    pub fn to_svg(&self) -> String {
        svg::write(self, &scene::Scene::of(self))
    }

    /// The picture as a Graphviz graph. Positions are kept for `neato`.
    pub fn to_dot(&self) -> String {
        dot::write(self)
    }
}
