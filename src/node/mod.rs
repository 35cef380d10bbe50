//! All that the nodes decide, with no middleware, clock or file.

mod configuration;
#[cfg(any(test, feature = "cli", feature = "ros"))]
#[cfg_attr(not(feature = "ros"), allow(dead_code, unused_imports))]
pub(crate) mod filter;
#[cfg(any(test, feature = "cli", feature = "ros"))]
pub(crate) mod finding;
#[cfg(any(test, feature = "ros"))]
#[cfg_attr(not(feature = "ros"), allow(dead_code))]
pub(crate) mod gate;
mod halves;
#[cfg(any(test, feature = "cli", feature = "ros"))]
pub(crate) mod launch_values;
pub(crate) mod observer;
mod overrides;
#[cfg(any(test, feature = "cli", feature = "ros"))]
pub(crate) mod parameter_file;
#[cfg(any(test, feature = "cli", feature = "ros"))]
#[cfg_attr(not(feature = "ros"), allow(dead_code))]
pub(crate) mod ros_arguments;
mod settings;

pub use configuration::{Change, Configuration, Outcome, ReadFile};
pub use settings::Settings;
