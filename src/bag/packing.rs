//! Compression: of a whole file, of a chunk, and of one message. Each is known by its first bytes.

use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, Write};

use super::error::{Damage, Fault, MOST_HELD};

/// rosbag2 does not declare how large a file was. Real ones shrink 2 to 100 times, and zeros 30,000 times.
const MOST_SWELLING: u64 = 1000;

/// A file may unpack to this much, however small it is.
const ALWAYS_UNPACKED: u64 = 128 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Packing {
    Zstd,
    Lz4,
}

impl Packing {
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            // The second is a frame to be skipped, with which `pzstd` starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0x04, 0x22, 0x4d, 0x18, ..] => Some(Self::Lz4),
            _ => None,
        }
    }

    pub fn reader<'a>(self, packed: impl BufRead + 'a) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::Zstd => Box::new(zstd::Decoder::with_buffer(packed)?),
            Self::Lz4 => Box::new(lz4::Decoder::new(packed)?),
        })
    }

    /// Unpacks as much as there is of `packed` into `target`. Says whether it ended too soon.
    pub fn unpack_file(self, mut packed: &File, mut target: &File) -> Result<bool, Fault> {
        let mut source = self.reader(BufReader::new(packed))?;
        let (mut buffer, mut written) = (vec![0; 128 << 10], 0);
        loop {
            let length = match source.read(&mut buffer) {
                Ok(0) => return Ok(false),
                Ok(length) => length,
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Ok(true),
                Err(error) => return Err(Fault::Damaged(packed.stream_position()?, Damage::Packing(error))),
            };

            written += length as u64;
            if written > ALWAYS_UNPACKED && written / MOST_SWELLING > packed.stream_position()? {
                return Err(Fault::Swells(MOST_SWELLING));
            }
            target.write_all(&buffer[..length]).map_err(Fault::NoRoom)?;
        }
    }
}

/// Unpacks the messages of a bag that compresses each. One in CDR starts with a 0, so it cannot be mistaken.
#[derive(Default)]
pub(super) struct MessageUnpacker {
    /// Making one takes longer than unpacking a small message.
    context: zstd::zstd_safe::DCtx<'static>,
    unpacked: Vec<u8>,
}

impl MessageUnpacker {
    pub fn unpack<'a>(&'a mut self, message: &'a [u8]) -> Result<&'a [u8], Damage> {
        let source: Box<dyn Read> = match Packing::of(message) {
            None => return Ok(message),
            Some(Packing::Zstd) => Box::new(zstd::Decoder::with_context(message, &mut self.context)),
            Some(other) => other.reader(message).map_err(Damage::Packing)?,
        };

        self.unpacked.clear();
        match source.take(MOST_HELD + 1).read_to_end(&mut self.unpacked).map_err(Damage::Packing)? as u64 {
            0..=MOST_HELD => Ok(&self.unpacked),
            _ => Err(Damage::Larger(MOST_HELD)),
        }
    }
}
