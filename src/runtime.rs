//! Observations in, modes out: all of the nodes' behaviour, with no middleware, clock or file.
//!
//! A [`Tracker`] runs a [`Model`]. While its answers say `tracking`, the mode is allowed where the
//! robot really is, provided that the description and the observations are true.
//!
//! ```
//! use cover_filter::runtime::{Model, Observation, Tracker};
//! use cover_filter::{Cancel, Input, Limits};
//!
//! let input = Input::parse(include_str!("../config/drone_house.yaml"))?;
//! let mut tracker = Tracker::default();
//! tracker.load(Model::new(input, &Limits::default(), &Cancel::default())?.into());
//!
//! tracker.observe(Observation::unnumbered("-"));
//! let bedroom = tracker.observe(Observation::unnumbered("-")).unwrap();
//! assert_eq!((bedroom.mode.as_str(), bedroom.tracking), ("drive", true));
//!
//! // Nothing is darker than the bedroom, so the sensor has lied.
//! assert!(!tracker.observe(Observation::unnumbered("-")).unwrap().tracking);
//! # Ok::<(), cover_filter::Error>(())
//! ```

pub use crate::base::parameter::{Parameter, Value};
pub use crate::node::{Change, Configuration, Outcome, ReadFile, Settings};
pub use crate::observe::{LightObserver, LightSettings, median_brightness};
pub use crate::tracking::{Answer, BACKLOG, Lost, Model, Observation, Restart, SavedState, Stage, StepTable, Tracker};
