//! Reads ROS 2 bags, with no ROS. Nothing here writes to a bag, or beside it.

mod definitions;
mod error;
mod files;
mod index;
mod mcap;
mod packing;
pub(crate) mod poses;
mod reader;
mod sqlite;

pub(crate) use definitions::MessageTypes;
pub(crate) use error::BagError;
pub(crate) use index::Topic;
pub(crate) use reader::{Bag, Message, TopicError};
