//! Samples in, observations out.

// Only the ROS nodes use some of this, and it is tested without them.
#![cfg_attr(not(feature = "ros"), allow(dead_code))]

mod bands;
pub(crate) mod brightness;
pub(crate) mod detector;
pub(crate) mod light;
pub(crate) mod message;
pub(crate) mod odometer;
pub(crate) mod rules;
pub(crate) mod sightings;

pub use brightness::median_brightness;
pub use light::{LightObserver, LightSettings};
