//! A Gazebo world for a description with outlines, and the light observer's parameters for it.

mod floor_plan;
mod shades;
mod world;

pub use shades::observer_parameters;
pub use world::world_to_sdf;

/// Which simulator's plugins a world names. All else in it is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gazebo {
    /// Current Gazebo, with `ros_gz_bridge`.
    #[default]
    Harmonic,
    /// Gazebo 11, with the bridge in `sim/classic`.
    Classic,
}
