//! The robot's world, its sensors and their faults, as a user states them.

mod check;
mod check_landmarks;
pub(crate) mod counter;
mod faults;
mod landmarks;
mod map;
pub(crate) mod reports;
mod sensing;
mod types;
mod world;

pub(crate) use check::BOTH_SENSOR_KEYS;
pub use faults::{Affected, Faults};
pub use landmarks::{Landmark, Landmarks, Odometer, Point};
pub use types::{
    Choose, Connection, Crossing, Description, Environment, Reading, Region, RegionId, Sensor, SensorKind, SensorModel,
    UnknownChoice,
};
pub(crate) use world::Sensed;
pub use world::World;
