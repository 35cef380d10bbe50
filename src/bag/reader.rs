//! A whole bag: its topics, and the messages of some of them in the order in which they were received.

use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::error::{BagError, Fault};
use super::files;
use super::index::{Batch, Block, ChannelId, ChannelSet, Index, Storage, Time, Topic, short_name};
use super::packing::MessageUnpacker;
use crate::base::names::{listed, nearest, printable, quoted};

pub(crate) struct Bag {
    parts: Vec<Part>,
    /// When the first and the last message of any topic were received, since 1970.
    pub span: [Duration; 2],
    /// What is missing of the recording, in words.
    pub losses: Vec<String>,
}

/// One file.
struct Part {
    path: PathBuf,
    index: Index,
    /// Open only while it is needed, since a split bag may have thousands, each unpacked into a temporary copy.
    storage: Option<Box<dyn Storage>>,
}

pub(crate) struct Message<'a> {
    /// Its place among the topics that were asked for.
    pub topic: usize,
    /// Since 1970, by the clock of the recorder.
    pub received: Duration,
    /// In CDR.
    pub data: &'a [u8],
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum TopicError {
    #[error("the bag has no topic {}{}", quoted(name), choices(name, others))]
    Absent { name: String, others: BTreeSet<(String, String)> },
    #[error("the bag has {} as {}, and not as {}", quoted(name), listed(found), listed(wanted))]
    OtherType { name: String, wanted: Vec<String>, found: BTreeSet<String> },
    #[error("the messages of {} are in {}, and only CDR can be read", quoted(.0), quoted(.1))]
    Encoding(String, String),
}

fn choices(name: &str, topics: &BTreeSet<(String, String)>) -> String {
    let mut names = topics.iter().map(|(name, _)| name.as_str());
    let likely = nearest(name, names.clone()).or_else(|| names.find(|other| other.ends_with(name)));
    let hint = likely.map_or(".".into(), |other| format!("; did you mean {}?", quoted(other)));
    let lines: String =
        topics.iter().map(|(name, kind)| format!("\n  {}  {}", printable(name), printable(kind))).collect();
    format!("{hint} It has{}{lines}", if topics.is_empty() { " none at all" } else { ":" })
}

impl Bag {
    /// Takes a bag's folder, or one of its files.
    pub fn open(path: &Path) -> Result<Self, BagError> {
        let listing = files::list(path).map_err(|fault| fault.at(path))?;
        let missing = listing.missing.iter().map(|name| format!("{} is missing from the bag", quoted(name)));
        let (mut parts, mut losses) = (Vec::new(), Vec::from_iter(missing));

        let is_split = listing.files.len() > 1;
        for path in listing.files {
            let name = quoted(&path.file_name().unwrap_or_default().to_string_lossy());
            let opened = files::open(&path).and_then(|(mut storage, is_cut_off)| {
                let index = storage.index()?;
                Ok((is_cut_off || index.is_cut_off, index, storage))
            });
            match opened {
                Ok((is_cut_off, index, storage)) => {
                    losses.extend(is_cut_off.then(|| format!("{name} was cut off; what it holds is used")));
                    parts.push(Part { path, index, storage: (!is_split).then_some(storage) });
                }
                Err(Fault::Empty) if is_split => losses.push(format!("{name} was cut off, and holds nothing")),
                Err(fault) => return Err(fault.at(&path)),
            }
        }
        Ok(Self { span: span_of(&parts).ok_or_else(|| Fault::Empty.at(path))?, parts, losses })
    }

    fn topics(&self) -> impl Iterator<Item = &Topic> + Clone {
        self.parts.iter().flat_map(|part| part.index.channels.values())
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = (&String, &String)> {
        self.parts.iter().flat_map(|part| &part.index.definitions)
    }

    /// The topic with the full `name`, if it has one of the `types`.
    pub fn topic(&self, name: &str, types: &[&str]) -> Result<Topic, TopicError> {
        // A bag that was converted from ROS 1 may have names without their first slash.
        let named = self.topics().filter(|topic| topic.name.trim_start_matches('/') == name.trim_start_matches('/'));
        let is_wanted = |kind: &str| types.iter().any(|wanted| short_name(wanted) == short_name(kind));

        let name = name.to_owned();
        match named.clone().find(|topic| is_wanted(&topic.message_type)) {
            Some(topic) if topic.encoding == "cdr" => Ok(topic.clone()),
            Some(topic) => Err(TopicError::Encoding(name, topic.encoding.clone())),
            None if named.clone().next().is_some() => {
                let found = named.map(|topic| topic.message_type.clone()).collect();
                Err(TopicError::OtherType { name, wanted: types.iter().map(|&kind| kind.into()).collect(), found })
            }
            None => {
                let others = self.topics().map(|topic| (topic.name.clone(), topic.message_type.clone())).collect();
                Err(TopicError::Absent { name, others })
            }
        }
    }

    /// Hands `take` each message of `topics`, which differ from each other. Those of one time keep their order.
    pub fn read<E: From<BagError>>(
        mut self,
        topics: &[Topic],
        mut take: impl FnMut(Message) -> Result<(), E>,
    ) -> Result<(), E> {
        let wanted: Vec<_> = self.parts.iter().map(|part| part.channels_of(topics)).collect();
        let blocks = self.take_blocks(&wanted);
        let mut blocks_left = vec![0; self.parts.len()];
        blocks.iter().for_each(|&(part, _)| blocks_left[part] += 1);
        let mut unread: BinaryHeap<_> =
            (0..blocks.len()).map(|number| Reverse((blocks[number].1.first, number))).collect();

        // Each loaded block by the time of its next message, and with how many it has given.
        let mut waiting: BinaryHeap<Reverse<(Time, usize, usize)>> = BinaryHeap::new();
        let mut loaded: BTreeMap<usize, Batch> = BTreeMap::new();
        let (mut held, mut unpacker) = (0, MessageUnpacker::default());
        loop {
            while let Some(&Reverse((first, number))) = unread.peek()
                && waiting.peek().is_none_or(|&Reverse((time, other, _))| (first, number) < (time, other))
            {
                unread.pop();
                let (part, block) = &blocks[number];
                blocks_left[*part] -= 1;
                let mut batch = Batch::new(block, &wanted[*part], held);
                self.parts[*part].load(block, &mut batch, blocks_left[*part] > 0)?;

                batch.entries.sort_by_key(|entry| entry.time);
                if let Some(entry) = batch.entries.first() {
                    waiting.push(Reverse((entry.time, number, 0)));
                    held += batch.size();
                    loaded.insert(number, batch);
                }
            }

            let Some(mut earliest) = waiting.peek_mut() else { return Ok(()) };
            let Reverse((received, number, given)) = *earliest;
            let batch = &loaded[&number];
            let entry = &batch.entries[given];
            let data = unpacker.unpack(&batch.bytes[entry.bytes.clone()]).map_err(|damage| {
                Fault::DamagedMessage(topics[entry.topic].name.clone(), damage).at(&self.parts[blocks[number].0].path)
            })?;
            take(Message { topic: entry.topic, received: Duration::from_nanos(received), data })?;

            if let Some(next) = batch.entries.get(given + 1) {
                *earliest = Reverse((next.time, number, given + 1));
            } else {
                held -= batch.size();
                loaded.remove(&number);
                PeekMut::pop(earliest);
            }
        }
    }

    /// The blocks that may have a wanted message, in the order of the files, each with the number of its file.
    fn take_blocks(&mut self, wanted: &[BTreeMap<ChannelId, usize>]) -> Vec<(usize, Block)> {
        let mut all = Vec::new();
        for (number, part) in self.parts.iter_mut().enumerate() {
            let channels = ChannelSet::of(wanted[number].keys().copied());
            let blocks = std::mem::take(&mut part.index.blocks).into_iter();
            all.extend(blocks.filter(|block| block.channels.meets(channels)).map(|block| (number, block)));
        }
        all
    }
}

fn span_of(parts: &[Part]) -> Option<[Duration; 2]> {
    let blocks = parts.iter().flat_map(|part| &part.index.blocks);
    let spans = blocks.map(|block| [block.first, block.last]);
    let span = spans.reduce(|[first, last], other| [first.min(other[0]), last.max(other[1])])?;
    Some(span.map(Duration::from_nanos))
}

impl Part {
    /// For each channel that carries one of `topics`, the place of that topic.
    fn channels_of(&self, topics: &[Topic]) -> BTreeMap<ChannelId, usize> {
        let place = |topic: &Topic| topics.iter().position(|wanted| wanted == topic);
        self.index.channels.iter().filter_map(|(&id, topic)| Some((id, place(topic)?))).collect()
    }

    fn load(&mut self, block: &Block, batch: &mut Batch, is_needed_again: bool) -> Result<(), BagError> {
        let storage = self.storage.take().map_or_else(|| files::open(&self.path).map(|(storage, _)| storage), Ok);
        let mut storage = storage.map_err(|fault| fault.at(&self.path))?;
        storage.load(block, batch).map_err(|fault| fault.at(&self.path))?;
        self.storage = is_needed_again.then_some(storage);
        Ok(())
    }
}
