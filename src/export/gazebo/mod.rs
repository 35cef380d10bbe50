//! A Gazebo world for a description with outlines, and the light observer's parameters for it.

mod floor_plan;
mod shades;
mod world;

pub use shades::observer_parameters;
pub use world::{Gazebo, world_to_sdf};
