//! Runs the observer and the filter node of `node/` on the messages of a bag, by the bag's clock, and keeps count.
//!
//! It stands in for `ros/`: it carries events and effects, and decides nothing. `engine.rs` is the place to start.

mod calibration;
mod engine;
mod error;
mod ground;
mod launch;
mod nodes;
mod path;
mod reception;
mod timeline;

pub(crate) use calibration::{Calibration, Need};
pub(crate) use engine::{Outcome, Replay, Request};
pub(crate) use error::ReplayError;
pub(crate) use path::Distances;
pub(crate) use reception::Reception;
pub(crate) use timeline::{Spell, Timeline};
