//! What a picture shows, before it is laid out.

use super::backdrop::Backdrop;
use crate::base::LimitExceeded;
use crate::base::geometry::Vector;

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
    pub(super) title: String,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// The modes, in the order of their colours.
    pub(super) modes: Vec<String>,
    /// What the legend says besides.
    pub(super) notes: Vec<&'static str>,
    /// Whether it is drawn to scale, as a floor plan. Then every node has a position.
    pub(super) is_plan: bool,
    pub(super) backdrop: Option<Backdrop>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    pub(super) name: String,
    pub(super) details: Vec<Detail>,
    pub(super) modes: Vec<u32>,
    pub(super) is_start: bool,
    /// In metres.
    pub(super) position: Option<Vector>,
    pub(super) outline: Vec<Vector>,
    pub(super) holes: Vec<Vec<Vector>>,
    pub(super) tag: Option<Tag>,
}

/// A place from which a robot with an odometer counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tag {
    /// Of length 1.
    pub(super) facing: Option<Vector>,
    /// In metres: how far the robot may go fast from here.
    pub(super) reach: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Detail {
    pub(super) text: String,
    pub(super) is_shared: bool,
}

impl Detail {
    pub(super) fn of(text: String) -> Self {
        Self { text, is_shared: false }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) has_arrow: bool,
    pub(super) label: String,
}

impl Picture {
    /// How many regions or states can still be read, with four times as many edges.
    pub const MAX_NODES: usize = 200;
}

pub(super) fn check_size(nodes: usize, edges: usize, limit: usize) -> Result<(), LimitExceeded> {
    if nodes > limit || edges / 4 > limit { Err(LimitExceeded::Picture(limit)) } else { Ok(()) }
}
