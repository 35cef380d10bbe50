//! All that `speed_gate` decides: what limit holds, and what becomes of each command.

mod limiter;
mod settings;
#[cfg(test)]
pub(super) mod tests;

pub(crate) use limiter::{Gate, Velocity};
pub(crate) use settings::GateSettings;
