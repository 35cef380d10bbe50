//! The node's rules, driven by events and a time.

mod drives;
mod heartbeats;
mod house;
mod landmarks;
mod launch;
mod lifecycle;
mod processes;
#[path = "../../../../tests/rust/release/nodes.rs"]
mod release;
mod rig;
mod sensors;
