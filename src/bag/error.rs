//! Why a bag cannot be read.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::names::{printable, quoted};

/// The most that is held in memory: of one message, and of those that wait to be put in order.
pub(super) const MOST_HELD: u64 = 64 << 20;

#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", printable(&path.to_string_lossy()))]
pub(crate) struct BagError {
    pub path: PathBuf,
    pub fault: Fault,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("cannot be unpacked into the temporary folder, which TMPDIR names: {0}")]
    NoRoom(io::Error),
    #[error("this is no ROS 2 bag: it is neither MCAP nor sqlite3")]
    NoBag,
    #[error("this is no ROS 2 bag: the database lacks the tables `topics` and `messages`")]
    OtherDatabase,
    #[error("this folder holds no .mcap or .db3 file; give the folder of one recording, or its file")]
    NoFiles,
    #[error("the bag holds no message, or was cut off before its first")]
    Empty,
    #[error(
        "this is a ROS 1 bag; convert it with `pip install rosbags`, then `rosbags-convert --src BAG --dst FOLDER`"
    )]
    Ros1,
    #[error("it is compressed with {}, and only zstd and lz4 can be read", quoted(.0))]
    Compression(String),
    #[error("the bag is damaged at byte {0}: {1}")]
    Damaged(u64, Damage),
    #[error("the bag is damaged: {0}")]
    Sqlite(#[from] rusqlite::Error),
    #[error("the bag is damaged: a message of {} {}", quoted(.0), .1)]
    DamagedMessage(String, Damage),
    #[error("the bag is damaged: the message of {0} ns lies where its index has other times")]
    Time(u64),
    #[error("it unpacks to over {0} times its size, unlike any recording; if it is one, unpack it yourself")]
    Swells(u64),
    #[error(
        "over {} MB of the needed messages would have to be held at once, since they are so large or so far out of \
         order; `ros2 bag convert` writes a bag in order",
        MOST_HELD >> 20
    )]
    TooMuch,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Damage {
    #[error("a record is longer than what holds it")]
    Overrun,
    #[error("a record is malformed")]
    Malformed,
    #[error("a record declares {0} bytes, far more than any recording has")]
    Huge(u64),
    #[error("the checksum is wrong")]
    Checksum,
    #[error("unpacks to more than the {0} bytes that it may have")]
    Larger(u64),
    #[error("cannot be unpacked: {0}")]
    Packing(io::Error),
}

impl Fault {
    pub(super) fn at(self, path: &Path) -> BagError {
        BagError { path: path.into(), fault: self }
    }
}
