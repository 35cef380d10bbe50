//! All that the observers decide: which sensors there are, what each reports, and whether it is healthy.

// Only the ROS nodes use all of this, and it is tested without them.
#![cfg(any(test, feature = "cli", feature = "ros"))]
#![cfg_attr(not(feature = "ros"), allow(dead_code))]

pub(crate) mod channel;
pub(crate) mod clock;
mod light;
pub(crate) mod meter;
pub(crate) mod plan;
pub(crate) mod sensor;
pub(crate) mod settings;
pub(crate) mod source;
#[cfg(test)]
pub(super) mod tests;
