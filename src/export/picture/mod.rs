//! Pictures of a map or of a filter, as SVG or DOT.

mod backdrop;
mod borders;
mod colours;
#[cfg(feature = "cli")]
mod costs;
mod dot;
#[cfg(feature = "cli")]
mod drive;
mod graph;
mod landmarks;
mod layout;
mod plan;
mod scene;
mod svg;
mod views;
mod visible;

#[cfg(feature = "ros")]
pub(crate) use colours::colour_of_modes;
#[cfg(feature = "cli")]
pub(crate) use drive::{Area, DrivePicture, Stretch};
pub use graph::Picture;

impl Picture {
    /// The picture as SVG. No other program is needed.
    pub fn to_svg(&self) -> String {
        if self.is_plan { plan::write(self) } else { svg::write(self, &scene::Scene::of(self)) }
    }

    /// The picture as a Graphviz graph. Positions are kept for `neato`.
    pub fn to_dot(&self) -> String {
        dot::write(self)
    }
}
