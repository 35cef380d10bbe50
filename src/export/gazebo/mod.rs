//! A Gazebo world for a house or a site, and the observer's parameters for it.

mod floor_plan;
mod map_walls;
mod observer;
mod rig;
mod roofs;
mod shades;
mod shapes;
mod site;
mod tags;
mod world;

pub use observer::observer_parameters;
pub use shapes::Gazebo;
pub use world::world_to_sdf;
#[cfg(feature = "cli")]
pub(crate) use {site::site_to_sdf, tags::warnings_of_tags};
