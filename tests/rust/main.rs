//! The tests that need no ROS, as one program so that it is linked once.

mod c_header;
mod command_line;
mod configuration;
mod corpus;
mod files;
mod grids;
mod landmarks;
mod layout;
mod light;
mod limits;
mod maps;
mod pictures;
mod promise;
mod property;
mod release;
mod search;
mod sensors;
mod support;
mod tracker;
mod tutorial;
mod worlds;
