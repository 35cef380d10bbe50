//! The index of an MCAP file, from its summary or else from all of its records, and the messages of one block.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use mcap::MAGIC;
use mcap::records::{Channel, Footer, Record, op};

use super::records::{MessageHead, Visitor, has_checksum, walk};
use crate::bag::error::{Damage, Fault, MOST_HELD};
use crate::bag::index::{Batch, Block, ChannelSet, Index, Storage, Topic};

/// The footer with its frame, and the magic bytes after it.
const TAIL: usize = 37;

pub(in crate::bag) struct McapFile {
    file: File,
    /// Where the footer starts, or else where the file was cut off.
    end: u64,
    footer: Option<Footer>,
}

impl McapFile {
    pub fn open(file: File) -> Result<Self, Fault> {
        let end = written_length(&file)?;
        let mut tail = [0; TAIL];
        let Some(start) = end.checked_sub(TAIL as u64) else { return Ok(Self { file, end, footer: None }) };
        read_at(&file, start, &mut tail)?;
        if !tail.ends_with(MAGIC) {
            return Ok(Self { file, end, footer: None });
        }

        match mcap::parse_record(op::FOOTER, &tail[9..]) {
            Ok(Record::Footer(footer)) if tail[0] == op::FOOTER && footer.summary_start <= start => {
                Ok(Self { file, end: start, footer: Some(footer) })
            }
            _ => Err(Fault::Damaged(start, Damage::Malformed)),
        }
    }

    /// `None` if the writer left out the summary, or a part of it.
    fn summary(&self) -> Result<Option<Index>, Fault> {
        let Some(footer) = self.footer.filter(|footer| footer.summary_start != 0) else { return Ok(None) };
        // The sum takes in the footer, up to the sum itself.
        if !has_checksum(&self.file, footer.summary_start..self.end + 25, footer.summary_crc)? {
            return Err(Fault::Damaged(footer.summary_start, Damage::Checksum));
        }

        let mut survey = Survey::default();
        walk(&self.file, footer.summary_start..self.end, false, &mut survey)?;
        let mut places: Vec<_> = survey.index.blocks.iter().map(|block| block.place.clone()).collect();
        places.sort_by_key(|place| place.start);
        let are_apart = places.is_sorted_by(|one, next| one.end <= next.start);
        let is_backwards = |block: &Block| block.first > block.last && block.channels != ChannelSet::ALL;
        if !are_apart
            || survey.index.blocks.iter().any(is_backwards)
            || places.iter().any(|place| place.is_empty() || place.end > footer.summary_start)
        {
            return Err(Fault::Damaged(footer.summary_start, Damage::Malformed));
        }

        let has_schemas = survey.channels.values().all(|(_, schema)| *schema == 0 || survey.types.contains_key(schema));
        // A chunk without messages has the times 0, or a first that is after its last.
        survey
            .index
            .blocks
            .retain(|block| block.last > 0 && block.first <= block.last || block.channels != ChannelSet::ALL);
        let is_whole = !survey.index.blocks.is_empty() && !survey.channels.is_empty() && has_schemas;
        is_whole.then(|| survey.finish()).transpose()
    }
}

impl Storage for McapFile {
    fn index(&mut self) -> Result<Index, Fault> {
        if let Some(index) = self.summary()? {
            return Ok(index);
        }

        let mut survey = Survey::default();
        survey.index.is_cut_off = self.footer.is_none();
        let end = self.footer.map(|footer| footer.summary_start).filter(|&start| start != 0).unwrap_or(self.end);
        walk(&self.file, MAGIC.len() as u64..end, self.footer.is_none(), &mut survey)?;
        survey.finish()
    }

    fn load(&mut self, block: &Block, batch: &mut Batch) -> Result<(), Fault> {
        let is_cut_off = self.footer.is_none() && block.place.end == self.end;
        let mut loader = Loader { batch, has_messages: false };
        walk(&self.file, block.place.clone(), is_cut_off, &mut loader)?;
        if loader.has_messages { Ok(()) } else { Err(Fault::Damaged(block.place.start, Damage::Malformed)) }
    }
}

fn read_at(mut file: &File, start: u64, buffer: &mut [u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(buffer)
}

/// The length without the zeros at the end, which a file system leaves after a power loss.
fn written_length(file: &File) -> io::Result<u64> {
    let (mut end, mut buffer) = (file.metadata()?.len(), vec![0; 64 << 10]);
    while end > 0 {
        let start = end.saturating_sub(buffer.len() as u64);
        let part = &mut buffer[..(end - start) as usize];
        read_at(file, start, part)?;
        match part.iter().rposition(|&byte| byte != 0) {
            Some(last) => return Ok(start + last as u64 + 1),
            None => end = start,
        }
    }
    Ok(0)
}

#[derive(Default)]
struct Survey {
    index: Index,
    /// The name of each schema.
    types: BTreeMap<u16, String>,
    /// Each with the number of its schema.
    channels: BTreeMap<u16, (Topic, u16)>,
    /// The bytes of all names and definitions.
    held: u64,
}

impl Survey {
    fn finish(mut self) -> Result<Index, Fault> {
        for (id, (topic, schema)) in self.channels {
            let message_type = self.types.get(&schema).cloned().unwrap_or_default();
            self.held += message_type.len() as u64;
            if self.held > MOST_HELD {
                break;
            }
            self.index.channels.insert(id.into(), Topic { message_type, ..topic });
        }
        if self.held > MOST_HELD { Err(Fault::Damaged(0, Damage::Huge(self.held))) } else { Ok(self.index) }
    }
}

impl Visitor for Survey {
    fn message(&mut self, head: MessageHead, _: &mut dyn Read) -> Result<bool, Fault> {
        self.index.add_message(head.place, head.channel, head.time, head.length);
        Ok(false)
    }

    fn takes_descriptions(&self) -> bool {
        self.held <= MOST_HELD
    }

    fn description(&mut self, record: Record) {
        match record {
            Record::Schema { header, data } if !self.types.contains_key(&header.id) => {
                self.held += (2 * header.name.len() + data.len()) as u64;
                if header.encoding == "ros2msg" {
                    self.index.definitions.insert(header.name.clone(), String::from_utf8_lossy(&data).into());
                }
                self.types.insert(header.id, header.name);
            }
            Record::Channel(Channel { id, schema_id, topic: name, message_encoding: encoding, .. })
                if !self.channels.contains_key(&id) =>
            {
                self.held += (name.len() + encoding.len()) as u64;
                self.channels.insert(id, (Topic { name, encoding, ..Topic::default() }, schema_id));
            }
            Record::ChunkIndex(chunk) => {
                let listed = chunk.message_index_offsets.keys().map(|&channel| channel.into());
                self.index.blocks.push(Block {
                    place: chunk.chunk_start_offset..chunk.chunk_start_offset.saturating_add(chunk.chunk_length),
                    first: chunk.message_start_time,
                    last: chunk.message_end_time,
                    channels: if listed.len() == 0 { ChannelSet::ALL } else { ChannelSet::of(listed) },
                });
            }
            _ => {}
        }
    }
}

struct Loader<'a, 'b> {
    batch: &'a mut Batch<'b>,
    has_messages: bool,
}

impl Visitor for Loader<'_, '_> {
    fn message(&mut self, head: MessageHead, data: &mut dyn Read) -> Result<bool, Fault> {
        self.has_messages = true;
        let Some(room) = self.batch.add(head.channel, head.time, head.length)? else { return Ok(false) };
        data.read_exact(room).inspect_err(|_| self.batch.take_back())?;
        Ok(true)
    }

    fn takes_descriptions(&self) -> bool {
        false
    }

    fn description(&mut self, _: Record) {}
}
