//! Is the sensor good enough? A simulated robot walks the map, and a tracker answers as the node would.

mod explain;
mod recovery;
mod robot;
mod summary;
mod tally;
mod walk;

pub(crate) use explain::{Cause, Example};
pub(crate) use recovery::Recovery;
pub(crate) use summary::{Assessment, assess};
pub(crate) use tally::Tally;
pub(crate) use walk::{Rates, Subject, Walk};
