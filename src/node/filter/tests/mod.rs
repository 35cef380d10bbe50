//! The node's rules, driven by events and a time.

mod heartbeats;
mod house;
mod launch;
mod lifecycle;
mod processes;
mod rig;
mod sensors;
