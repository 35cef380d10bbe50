//! A Gazebo world for a description with outlines, and the observer's parameters for it.

mod floor_plan;
mod observer;
mod rig;
mod roofs;
mod shades;
mod world;

pub use observer::observer_parameters;
pub use world::{Gazebo, world_to_sdf};
