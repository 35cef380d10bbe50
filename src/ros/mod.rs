//! The ROS 2 nodes. This is the only code that knows r2r: it carries messages to and from
//! `node/`, which decides what they mean.

mod calls;
mod diagnostics;
mod filter_node;
mod gate_node;
mod inputs;
mod launch;
mod lifecycle;
mod logging;
mod markers;
mod messages;
mod nav2;
mod observer_node;
mod outputs;
mod parameters;
mod process;
mod search;
mod sensor_input;
mod state_keeper;
mod topics;
mod worker;

use std::process::ExitCode;

use crate::node::observer::settings::ObserverSettings;
use crate::observe::LightSettings;

/// Runs `cover_filter_node` until a signal ends it.
pub fn filter_node_main() -> ExitCode {
    process::run("cover_filter", filter_node::spin)
}

/// Runs `light_observer` until a signal ends it.
pub fn light_observer_main() -> ExitCode {
    process::run("light_observer", observer_node::spin::<LightSettings>)
}

/// Runs `observer` until a signal ends it.
pub fn observer_main() -> ExitCode {
    process::run("observer", observer_node::spin::<ObserverSettings>)
}

/// Runs `speed_gate` until a signal ends it.
pub fn speed_gate_main() -> ExitCode {
    process::run("speed_gate", gate_node::spin)
}
