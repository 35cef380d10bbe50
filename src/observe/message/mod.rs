//! Reads a sample out of a serialised ROS message of any type.
//!
//! r2r's untyped messages will not do. They are JSON, which turns both infinities and NaN into `null`, and takes
//! 32 bytes for each byte of an image.

mod cdr;
pub(crate) mod field;
pub(crate) mod installed;
pub(crate) mod layout;
mod motion;
mod path;
mod sample;
pub(crate) mod stamp;
mod walk;
