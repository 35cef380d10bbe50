//! Finds the messages in the pages of a database that was cut off.
//!
//! SQLite reaches a row through inner pages, which it writes after the rows that they lead to. So it may find nothing
//! in a file that still has most of its messages. The layout is that of <https://www.sqlite.org/fileformat2.html>.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use crate::bag::error::{Damage, Fault};
use crate::bag::index::{Batch, Block, ChannelId, Index, Time};

/// The first byte of a page that holds rows of a table.
const TABLE_LEAF: u8 = 13;

pub(super) struct Pages {
    file: File,
    size: usize,
    /// How much of each page SQLite uses.
    usable: usize,
    /// How many whole pages there are. They are numbered from 1.
    count: u64,
}

/// A row of the table `messages`.
struct Row<'a> {
    channel: ChannelId,
    time: Time,
    length: u64,
    /// As much of the message as this page has, and the page with the next part.
    start: &'a [u8],
    next_page: u64,
}

impl Pages {
    /// `None` if the file is as long as its header says, and was written to its end.
    pub fn if_cut_off(mut file: File) -> Result<Option<Self>, Fault> {
        let mut header = [0; 100];
        file.rewind()?;
        file.read_exact(&mut header).map_err(|_| Fault::Empty)?;
        let size = match big_endian(&header[16..18]) as usize {
            1 => 1 << 16,
            size if size >= 512 && size.is_power_of_two() => size,
            _ => return Err(Fault::Damaged(16, Damage::Malformed)),
        };

        let count = file.metadata()?.len() / size as u64;
        let pages = Self { file, size, usable: size - usize::from(header[20]), count };
        if count == 0 {
            return Err(Fault::Empty);
        }
        let is_whole = count == big_endian(&header[28..32]) && !pages.ends_in_zeros()?;
        Ok((!is_whole).then_some(pages))
    }

    /// The end of a message may fill one page with zeros. Any other page starts with its kind, or a page's number.
    fn ends_in_zeros(&self) -> io::Result<bool> {
        let is_blank = |number| self.page(number).map(|page| page.iter().all(|&byte| byte == 0));
        Ok(self.count > 2 && is_blank(self.count)? && is_blank(self.count - 1)?)
    }

    pub fn survey(&self, index: &mut Index) -> Result<(), Fault> {
        self.for_rows(2..self.count + 1, |page, row| {
            index.add_message(page..page + 1, row.channel, row.time, row.length);
            Ok(())
        })
    }

    pub fn load(&self, block: &Block, batch: &mut Batch) -> Result<(), Fault> {
        self.for_rows(block.place.clone(), |_, row| {
            if let Some(room) = batch.add(row.channel, row.time, row.length)?
                && !self.fill(room, &row)?
            {
                batch.take_back();
            }
            Ok(())
        })
    }

    fn page(&self, number: u64) -> io::Result<Vec<u8>> {
        let (mut file, mut page) = (&self.file, vec![0; self.usable]);
        file.seek(SeekFrom::Start((number - 1) * self.size as u64))?;
        file.read_exact(&mut page).map(|()| page)
    }

    fn for_rows(&self, pages: Range<u64>, mut take: impl FnMut(u64, Row) -> Result<(), Fault>) -> Result<(), Fault> {
        for number in pages {
            let page = self.page(number)?;
            let cells = if page[0] == TABLE_LEAF { big_endian(&page[3..5]) as usize } else { 0 };
            for pointer in page[8..].chunks_exact(2).take(cells) {
                if let Some(row) = page.get(big_endian(pointer) as usize..).and_then(|cell| self.row(cell)) {
                    take(number, row)?;
                }
            }
        }
        Ok(())
    }

    /// `None` for a row of another table. No other has an id, two whole numbers and a blob.
    fn row<'a>(&self, mut cell: &'a [u8]) -> Option<Row<'a>> {
        let (total, _id) = (varint(&mut cell)?, varint(&mut cell)?);
        let (mut record, after) = cell.split_at_checked(self.bytes_in_leaf(total))?;
        let (here, is_continued) = (record.len() as u64, (record.len() as u64) < total);
        let next_page = if is_continued { big_endian(after.get(..4)?) } else { 0 };

        let header_length = varint(&mut record)? as usize;
        let mut kinds = record.split_off(..header_length.checked_sub(1)?)?;
        let [id, channel, time, data] = [(); 4].map(|()| varint(&mut kinds));
        let length = data.filter(|kind| kind % 2 == 0)?.checked_sub(12)? / 2;
        let (channel, time) = (natural(channel?, &mut record)?, natural(time?, &mut record)?);

        let fits = length == record.len() as u64 + (total - here) && length < self.count * self.size as u64;
        (id == Some(0) && kinds.is_empty() && fits).then_some(Row { channel, time, length, start: record, next_page })
    }

    /// How many of a row's `total` bytes are in its own page, by the rule of the file format.
    fn bytes_in_leaf(&self, total: u64) -> usize {
        let usable = self.usable as u64;
        let (most, least) = (usable - 35, (usable - 12) * 32 / 255 - 23);
        if total <= most {
            return total as usize;
        }
        let filling_the_others = least + (total - least) % (usable - 4);
        (if filling_the_others <= most { filling_the_others } else { least }) as usize
    }

    /// Says whether all of the message was there.
    fn fill(&self, room: &mut [u8], row: &Row) -> io::Result<bool> {
        let (start, rest) = room.split_at_mut(row.start.len());
        start.copy_from_slice(row.start);

        let mut next = row.next_page;
        for part in rest.chunks_mut(self.usable - 4) {
            if !(2..=self.count).contains(&next) {
                return Ok(false);
            }
            let page = self.page(next)?;
            // It may never have been written.
            if page.iter().all(|&byte| byte == 0) {
                return Ok(false);
            }
            part.copy_from_slice(&page[4..][..part.len()]);
            next = big_endian(&page[..4]);
        }
        Ok(true)
    }
}

fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Seven bits from each byte, up to one whose top bit is clear. The ninth gives all eight.
fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for _ in 0..8 {
        let byte = *bytes.split_off_first()?;
        number = number << 7 | u64::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(number);
        }
    }
    Some(number << 8 | u64::from(*bytes.split_off_first()?))
}

/// The next value, if its `kind` is a whole number and it is not negative.
fn natural(kind: u64, values: &mut &[u8]) -> Option<u64> {
    let bytes = match kind {
        1..=4 => values.split_off(..kind as usize)?,
        5 => values.split_off(..6)?,
        6 => values.split_off(..8)?,
        8 | 9 => return Some(kind - 8),
        _ => return None,
    };
    (bytes[0] < 0x80).then(|| big_endian(bytes))
}
