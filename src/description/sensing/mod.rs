//! Checks a sensor model against its environment, and works out what each move may be observed as.

mod change;
mod context;
mod crossing;
mod level;
mod sampled;
mod sensor;

pub(super) use context::Context;
pub(super) use sensor::Sensing;
