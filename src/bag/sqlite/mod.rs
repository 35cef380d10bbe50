//! sqlite3 files, as rosbag2 has written them since Dashing.

mod file;
mod pages;

pub(super) use file::SqliteFile;
