//! Files in and out: descriptions and filters, maps, pictures, C headers and Gazebo worlds.

mod description_file;
mod filter_file;
mod input;
mod state_file;
mod text;
mod version;
pub(crate) mod yaml;

pub(crate) use description_file::{read_corners, read_landmark};
#[cfg(feature = "cli")]
pub(crate) use filter_file::with_filter_as_json;
pub use filter_file::{filter_to_json, filter_to_yaml};
pub use state_file::{state_from_yaml, state_to_yaml};
#[cfg(any(feature = "cli", feature = "ros"))]
pub(crate) use text::folder_of;
pub use text::{read_file, read_text, replace_file};
pub(crate) use version::FIRST_FORMAT;
pub use version::FORMAT;

// Public paths for users. Our own code names the folder that defines them.
pub use crate::export::{Gazebo, Picture, filter_to_c, filter_with_sensors_to_c, observer_parameters, world_to_sdf};
pub use crate::import::{
    GridOptions, GridSensor, ImportOptions, Imported, LandmarkOptions, MapSensor, MaskReading, OccupancyGrid, Site,
    SpeedUnit, ZoneFile, import_grid, import_map,
};
pub use crate::synthesis::Input;
