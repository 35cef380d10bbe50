//! What one file of a bag holds, and where. Each kind of storage is cut into blocks that can be loaded alone.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use super::error::{Fault, MOST_HELD};

/// About how many bytes of messages make a block, where the storage has none of its own.
const BLOCK_BYTES: u64 = 256 << 10;

/// Nanoseconds since 1970.
pub(super) type Time = u64;

/// The number that one file gives a topic.
pub(super) type ChannelId = u64;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Topic {
    pub name: String,
    /// Such as `nav_msgs/msg/Odometry`.
    pub message_type: String,
    /// `cdr`, for what ROS 2 sends.
    pub encoding: String,
}

#[derive(Debug, Default)]
pub(super) struct Index {
    pub channels: BTreeMap<ChannelId, Topic>,
    /// For a type, the text of its `.msg` file, followed by those of the types within it.
    pub definitions: BTreeMap<String, String>,
    pub blocks: Vec<Block>,
    pub is_cut_off: bool,
    /// How many bytes the last block has been given by [`Self::add_message`]. 0 if it takes no more.
    filled: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    /// Bytes, rows or pages, as the storage counts.
    pub place: Range<u64>,
    pub first: Time,
    pub last: Time,
    pub channels: ChannelSet,
}

/// Holds each channel that was put in, and perhaps others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ChannelSet(u128);

/// The needed messages of one block.
pub(super) struct Batch<'a> {
    /// For each needed channel, its place among the topics that were asked for.
    wanted: &'a BTreeMap<ChannelId, usize>,
    /// Those of the block. The order of the messages rests on them.
    times: RangeInclusive<Time>,
    /// How many more bytes may be held.
    room: u64,
    pub entries: Vec<Entry>,
    pub bytes: Vec<u8>,
}

pub(super) struct Entry {
    pub time: Time,
    pub topic: usize,
    pub bytes: Range<usize>,
}

/// An open file of a bag.
pub(super) trait Storage {
    fn index(&mut self) -> Result<Index, Fault>;

    fn load(&mut self, block: &Block, batch: &mut Batch) -> Result<(), Fault>;
}

/// `package/Name`, whether or not `name` has `msg/` between them.
pub(super) fn short_name(name: &str) -> String {
    name.replacen("/msg/", "/", 1)
}

impl Index {
    /// Notes a message that lies at `place`, which is that of the one before it or further on.
    pub fn add_message(&mut self, place: Range<u64>, channel: ChannelId, time: Time, bytes: u64) {
        let has_room = (1..BLOCK_BYTES).contains(&self.filled);
        match self.blocks.last_mut() {
            Some(block) if has_room || block.place.end > place.start => {
                block.place.end = place.end;
                (block.first, block.last) = (block.first.min(time), block.last.max(time));
                block.channels.0 |= ChannelSet::of([channel]).0;
            }
            _ => {
                self.blocks.push(Block { place, first: time, last: time, channels: ChannelSet::of([channel]) });
                self.filled = 0;
            }
        }
        self.filled = self.filled.saturating_add(bytes).saturating_add(size_of::<Entry>() as u64);
    }
}

impl ChannelSet {
    pub const ALL: Self = Self(u128::MAX);

    pub fn of(channels: impl IntoIterator<Item = ChannelId>) -> Self {
        Self(channels.into_iter().fold(0, |bits, channel| bits | 1 << (channel % 128)))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl<'a> Batch<'a> {
    pub fn new(block: &Block, wanted: &'a BTreeMap<ChannelId, usize>, already_held: u64) -> Self {
        Self {
            wanted,
            times: block.first..=block.last,
            room: MOST_HELD - already_held,
            entries: Vec::new(),
            bytes: Vec::new(),
        }
    }

    pub fn channels(&self) -> impl Iterator<Item = ChannelId> {
        self.wanted.keys().copied()
    }

    /// Makes room for a message, for the caller to fill. `None` if it is not needed.
    pub fn add(&mut self, channel: ChannelId, time: Time, length: u64) -> Result<Option<&mut [u8]>, Fault> {
        if !self.times.contains(&time) {
            return Err(Fault::Time(time));
        }
        let Some(&topic) = self.wanted.get(&channel) else { return Ok(None) };
        self.room = self.room.checked_sub(length.saturating_add(size_of::<Entry>() as u64)).ok_or(Fault::TooMuch)?;

        let bytes = self.bytes.len()..self.bytes.len() + length as usize;
        self.bytes.resize(bytes.end, 0);
        self.entries.push(Entry { time, topic, bytes: bytes.clone() });
        Ok(Some(&mut self.bytes[bytes]))
    }

    /// Takes back the message that was added last, which could not be filled.
    pub fn take_back(&mut self) {
        self.entries.pop();
    }

    pub fn size(&self) -> u64 {
        (self.bytes.len() + self.entries.len() * size_of::<Entry>()) as u64
    }
}
