//! Samples in, observations out.

mod brightness;
mod light;

pub use brightness::median_brightness;
pub use light::{LightObserver, LightSettings};
