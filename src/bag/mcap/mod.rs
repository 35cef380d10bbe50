//! MCAP files.
//!
//! The `mcap` crate parses the records. Its readers hold each record whole, however large and needless, and the one
//! that sorts by time needs a summary, which a file that was cut off lacks. So `records.rs` walks from one to the next.

mod file;
mod records;

pub(super) use file::McapFile;
