//! The smallest filter that turns a weak sensor's observations into safe modes.
//!
//! A robot has a map, a few modes (drive or fly, say) of which each region allows some, and a sensor
//! that tells it very little. This crate builds the filter that tracks where the robot may be, finds
//! the smallest filter that can stand in for it, and runs that. It needs no ROS.
//!
//! ```
//! use cover_filter::{Filter, Input, Options, minimize};
//!
//! let input = Input::parse(
//!     "
//! environment:
//!   modes: [drive, fly]
//!   start: yard
//!   regions: {yard: {modes: fly}, hall: {}, bedroom: {modes: drive}}
//!   connections: [[yard, hall], [hall, bedroom]]
//! sensor_model:
//!   kind: change
//!   readings: {yard: 2, hall: 1, bedroom: 0}
//! ",
//! )?;
//! let naive = input.naive_filter()?;
//! let best = minimize(&naive, &Options::default())?;
//! assert!(best.is_optimal());
//!
//! // It grows darker twice, so the robot is in the bedroom.
//! let filter = &best.filter;
//! let state = ["-", "-"].iter().try_fold(Filter::INITIAL, |state, seen| filter.step(state, seen));
//! assert_eq!(filter.output(state.unwrap()), "drive");
//! # Ok::<(), cover_filter::Error>(())
//! ```
//!
//! Data flows one way:
//!
//! | step | where |
//! | --- | --- |
//! | read a file | [`Input`], within [`Limits`] |
//! | or state a world or a filter in code | [`description`], [`FilterBuilder`] |
//! | build the naive filter | [`synthesize`] |
//! | minimise it | [`minimize()`], [`minimize_with`] |
//! | check any filter against another | [`verify`] |
//! | run it, with recovery from a lying sensor | [`runtime`] |
//! | import maps; write YAML, pictures, C and Gazebo worlds | [`formats`] |

#[cfg(feature = "cli")]
mod assess;
#[cfg(feature = "cli")]
mod bag;
mod base;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod description;
mod export;
pub mod filter;
pub mod formats;
mod import;
mod minimize;
mod node;
mod observe;
#[cfg(feature = "cli")]
mod place;
#[cfg(test)]
#[path = "../tests/rust/property.rs"]
mod property;
#[cfg(feature = "cli")]
mod replay;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;
pub mod runtime;
mod synthesis;
mod tracking;

pub use base::names::Names;
pub use base::problem::{Problem, Problems};
pub use base::{Cancel, Error, LimitExceeded, Limits, UnsafeBelief};
pub use check::verify;
pub use filter::{Filter, FilterBuilder};
pub use minimize::{Method, Minimized, Options, Techniques, minimize, minimize_with};
pub use synthesis::{Input, NaiveFilter, discarded_modes_warning, synthesize};
