//! All that the observers decide: which sensors there are, what each reports, and whether it is healthy.

// Only the ROS nodes use this, and it is tested without them.
#![cfg_attr(not(feature = "ros"), allow(dead_code))]

pub(crate) mod clock;
pub(crate) mod sensor;
pub(crate) mod settings;
pub(crate) mod source;
#[cfg(test)]
mod tests;
