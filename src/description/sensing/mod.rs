//! Checks a sensor model against its environment, and works out what each move may be observed as.

mod context;
mod sensor;
mod table;

pub(super) use context::Context;
pub(super) use sensor::Sensing;
