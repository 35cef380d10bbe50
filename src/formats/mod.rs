//! Files in and out: descriptions and filters, maps, pictures, C headers and Gazebo worlds.

mod c_header;
mod description_file;
mod filter_file;
mod gazebo;
mod geometry;
mod identifier;
mod input;
mod maps;
mod picture;
mod state_file;
mod template;
mod text;
mod xml;
mod yaml;

#[cfg(feature = "cli")]
pub(crate) use c_header::check_c_prefix;
pub use c_header::filter_to_c;
pub use filter_file::{filter_to_json, filter_to_yaml};
pub use gazebo::{Gazebo, observer_parameters, world_to_sdf};
pub use input::Input;
pub use maps::{ImportOptions, Imported, MapSensor, import_map};
pub use picture::Picture;
#[cfg(feature = "ros")]
pub(crate) use picture::colour_of_modes;
pub use state_file::{state_from_yaml, state_to_yaml};
#[cfg(feature = "ros")]
pub(crate) use text::folder_of;
pub use text::{read_file, read_text, replace_file};

/// The newest `format` of descriptions and filter files that this version reads and writes.
pub const FORMAT: u32 = 1;
