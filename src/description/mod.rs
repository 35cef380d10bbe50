//! The robot's world and its sensor, as a user states them.

mod check;
mod map;
mod sensing;
mod types;
mod world;

pub use types::{
    Connection, Crossing, Description, Environment, Point, Reading, Region, RegionId, SensorKind, SensorModel,
};
pub use world::World;
