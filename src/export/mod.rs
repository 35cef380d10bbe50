//! What other programs read: pictures, C headers and Gazebo worlds.

mod c_header;
mod gazebo;
mod identifier;
mod picture;
mod template;
mod xml;

#[cfg(feature = "cli")]
pub(crate) use c_header::check_c_prefix;
pub use c_header::{filter_to_c, filter_with_sensors_to_c};
pub use gazebo::{Gazebo, observer_parameters, world_to_sdf};
#[cfg(feature = "cli")]
pub(crate) use gazebo::{site_to_sdf, warnings_of_tags};
pub use picture::Picture;
#[cfg(feature = "ros")]
pub(crate) use picture::colour_of_modes;
#[cfg(feature = "cli")]
pub(crate) use picture::{Area, DrivePicture, Stretch};
