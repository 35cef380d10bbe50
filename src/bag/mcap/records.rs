//! Walks through the records of an MCAP file, into its chunks, and past what is not needed.

use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;

use mcap::records::{ChunkHeader, Record, op};

use crate::bag::error::{Damage, Fault};
use crate::bag::index::{ChannelId, Time};
use crate::bag::packing::Packing;

/// An opcode and a length.
const FRAME: u64 = 9;

/// A channel, a sequence number and two times.
const MESSAGE_HEADER: u64 = 22;

/// Chunks have about 1 MB, or one message if that is larger.
const LARGEST_CHUNK: u64 = 1 << 30;

/// Of a schema, a channel or an entry of the summary.
const LARGEST_PARSED: u64 = 4 << 20;

const BUFFER: usize = 32 << 10;

/// Takes what the records hold.
pub(super) trait Visitor {
    /// Reads the message's `length` bytes from `data`, or none of them. Says whether it read them.
    fn message(&mut self, head: MessageHead, data: &mut dyn Read) -> Result<bool, Fault>;

    /// Whether it takes schemas, channels and the index of the chunks.
    fn takes_descriptions(&self) -> bool;

    fn description(&mut self, record: Record);
}

pub(super) struct MessageHead {
    /// Of the message in the file, or of its chunk.
    pub place: Range<u64>,
    pub channel: ChannelId,
    pub time: Time,
    pub length: u64,
}

trait Input: BufRead {
    fn skip(&mut self, bytes: u64) -> io::Result<()>;
}

impl Input for BufReader<&File> {
    fn skip(&mut self, bytes: u64) -> io::Result<()> {
        self.seek_relative(bytes as i64)
    }
}

/// Sums up what is read through it.
struct Summed<R> {
    source: R,
    sum: crc32fast::Hasher,
}

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.sum.update(&buffer[..length]);
        Ok(length)
    }
}

impl<R: Read> Input for BufReader<Summed<R>> {
    fn skip(&mut self, mut bytes: u64) -> io::Result<()> {
        while bytes > 0 {
            let length = bytes.min(self.fill_buf()?.len() as u64);
            if length == 0 {
                return Err(ErrorKind::UnexpectedEof.into());
            }
            self.consume(length as usize);
            bytes -= length;
        }
        Ok(())
    }
}

/// Hands `visitor` what lies within `span` of `file`. If the file `is_cut_off`, the last record may be incomplete.
pub(super) fn walk(file: &File, span: Range<u64>, is_cut_off: bool, visitor: &mut impl Visitor) -> Result<(), Fault> {
    let mut input = BufReader::with_capacity(BUFFER, file);
    input.seek(SeekFrom::Start(span.start))?;

    let mut start = span.start;
    while span.end.saturating_sub(start) >= FRAME {
        let (opcode, declared) = frame(&mut input)?;
        let length = declared.min(span.end - start - FRAME);
        let (place, is_partial) = (start..start + FRAME + length, length < declared);
        match opcode {
            op::DATA_END | op::FOOTER => break,
            _ if is_partial && !is_cut_off => return Err(Fault::Damaged(start, Damage::Overrun)),
            op::CHUNK => {
                match chunk(&mut input, &place, is_partial, visitor) {
                    Err(Fault::Damaged(..)) if is_partial => break,
                    outcome => outcome?,
                }
                let position = input.stream_position()?;
                input.seek_relative(place.end as i64 - position as i64)?;
            }
            // A file system leaves zeros where it had not yet written.
            _ if is_cut_off && (is_partial || opcode == 0) => break,
            _ => record(&mut input, opcode, length, &place, visitor)?,
        }
        start = place.end;
    }
    Ok(())
}

/// Whether the bytes within `span` have the checksum `wanted`. A writer that made none gives 0.
pub(super) fn has_checksum(mut file: &File, span: Range<u64>, wanted: u32) -> io::Result<bool> {
    if wanted == 0 {
        return Ok(true);
    }
    file.seek(SeekFrom::Start(span.start))?;
    let mut summed = Summed { source: file.take(span.end - span.start), sum: Default::default() };
    io::copy(&mut summed, &mut io::sink())?;
    Ok(summed.sum.finalize() == wanted)
}

fn bytes<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes).map(|()| bytes)
}

fn frame(input: &mut impl Read) -> io::Result<(u8, u64)> {
    let [opcode, length @ ..] = bytes::<9>(input)?;
    Ok((opcode, u64::from_le_bytes(length)))
}

/// Takes any record but a chunk, after its frame.
fn record(
    input: &mut impl Input,
    opcode: u8,
    length: u64,
    place: &Range<u64>,
    visitor: &mut impl Visitor,
) -> Result<(), Fault> {
    let damaged = |damage| Fault::Damaged(place.start, damage);
    match opcode {
        0 | op::CHUNK => return Err(damaged(Damage::Malformed)),
        op::MESSAGE => {
            let length = length.checked_sub(MESSAGE_HEADER).ok_or_else(|| damaged(Damage::Malformed))?;
            let channel = u16::from_le_bytes(bytes(input)?).into();
            let (_sequence, received, _sent) = (bytes::<4>(input)?, bytes(input)?, bytes::<8>(input)?);
            let head = MessageHead { place: place.clone(), channel, time: u64::from_le_bytes(received), length };
            if !visitor.message(head, input)? {
                input.skip(length)?;
            }
        }
        op::SCHEMA | op::CHANNEL | op::CHUNK_INDEX if visitor.takes_descriptions() => {
            if length > LARGEST_PARSED {
                return Err(damaged(Damage::Huge(length)));
            }
            let mut body = vec![0; length as usize];
            input.read_exact(&mut body)?;
            visitor.description(mcap::parse_record(opcode, &body).map_err(|_| damaged(Damage::Malformed))?);
        }
        _ => input.skip(length)?,
    }
    Ok(())
}

fn chunk_header(input: &mut impl Read) -> io::Result<ChunkHeader> {
    let mut number = || bytes(input).map(u64::from_le_bytes);
    let (message_start_time, message_end_time, uncompressed_size) = (number()?, number()?, number()?);
    let uncompressed_crc = u32::from_le_bytes(bytes(input)?);

    let (name_length, mut compression) = (u32::from_le_bytes(bytes(input)?), String::new());
    if name_length > 64 {
        return Err(ErrorKind::InvalidData.into());
    }
    input.take(name_length.into()).read_to_string(&mut compression)?;
    let compressed_size = u64::from_le_bytes(bytes(input)?);
    Ok(ChunkHeader {
        message_start_time,
        message_end_time,
        uncompressed_size,
        uncompressed_crc,
        compression,
        compressed_size,
    })
}

/// Takes the records of a chunk, after its frame. One that `is_partial` gives those that it has, and then fails.
fn chunk(
    input: &mut BufReader<&File>,
    place: &Range<u64>,
    is_partial: bool,
    visitor: &mut impl Visitor,
) -> Result<(), Fault> {
    let damaged = |damage| Fault::Damaged(place.start, damage);
    let mut body = input.take(place.end - place.start - FRAME);
    let header = chunk_header(&mut body).map_err(|_| damaged(Damage::Malformed))?;
    let stored = header.compressed_size.min(body.limit());
    if stored < header.compressed_size && !is_partial {
        return Err(damaged(Damage::Overrun));
    }
    body.set_limit(stored);

    let packing = match header.compression.as_str() {
        "" => None,
        "zstd" => Some(Packing::Zstd),
        "lz4" => Some(Packing::Lz4),
        _ => return Err(Fault::Compression(header.compression)),
    };
    let size = match (packing, header.uncompressed_size) {
        (None, _) if is_partial => stored,
        (None, size) if size != stored => return Err(damaged(Damage::Malformed)),
        // Some writers fill in the size when the chunk is complete.
        (Some(_), size) if is_partial => size.min(LARGEST_CHUNK),
        (Some(_), size) if size > LARGEST_CHUNK => return Err(damaged(Damage::Huge(size))),
        (_, size) => size,
    };
    let source = match packing {
        None if header.uncompressed_crc == 0 => return records(body.into_inner(), size, place, visitor),
        None => Box::new(body),
        Some(packing) => packing.reader(body).map_err(|error| damaged(Damage::Packing(error)))?,
    };

    let mut unpacked = BufReader::with_capacity(BUFFER, Summed { source, sum: Default::default() });
    let has_more = records(&mut unpacked, size, place, visitor).and_then(|()| Ok(!unpacked.fill_buf()?.is_empty()));
    match has_more {
        Err(Fault::Io(error)) => Err(damaged(Damage::Packing(error))),
        Err(other) => Err(other),
        Ok(true) => Err(damaged(Damage::Larger(size))),
        Ok(false) if [0, unpacked.into_inner().sum.finalize()].contains(&header.uncompressed_crc) => Ok(()),
        Ok(false) => Err(damaged(Damage::Checksum)),
    }
}

/// Takes the records in the next `size` bytes, which the chunk at `place` holds.
fn records(input: &mut impl Input, mut size: u64, place: &Range<u64>, visitor: &mut impl Visitor) -> Result<(), Fault> {
    let overrun = || Fault::Damaged(place.start, Damage::Overrun);
    while size > 0 {
        size = size.checked_sub(FRAME).ok_or_else(overrun)?;
        let (opcode, length) = frame(input)?;
        size = size.checked_sub(length).ok_or_else(overrun)?;
        record(input, opcode, length, place, visitor)?;
    }
    Ok(())
}
