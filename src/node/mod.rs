//! All that the nodes decide, with no middleware, clock or file.

mod configuration;
pub(crate) mod observer;
mod settings;

pub use configuration::{Change, Configuration, Outcome, ReadFile};
pub use settings::Settings;
