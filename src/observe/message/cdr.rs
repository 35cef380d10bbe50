//! Decodes CDR, the form in which ROS 2 sends messages. A message is checked whole, and only what is asked for is read.

use super::layout::{Count, Item, Layout, Member, Primitive};

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum CdrError {
    #[error("the message is not in plain CDR")]
    Encoding,
    #[error("the message is in XCDR2, and only plain CDR (XCDR1) can be read")]
    Xcdr2,
    #[error("the message is shorter than its type says")]
    Short,
}

#[derive(Clone, Debug)]
pub(super) enum Data<'a> {
    Flag(bool),
    Whole(i128),
    Number(f64),
    Text(&'a [u8]),
    Primitives(Primitives<'a>),
    List(Vec<Data<'a>>),
    /// With where its members start.
    Message(&'a Layout, Reader<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Primitives<'a> {
    primitive: Primitive,
    is_big_endian: bool,
    pub bytes: &'a [u8],
}

impl<'a> Data<'a> {
    pub fn decode(layout: &'a Layout, message: &'a [u8]) -> Result<Self, CdrError> {
        let start = Reader::of(message)?;
        start.clone().skip_message(layout).ok_or(CdrError::Short)?;
        Ok(Self::Message(layout, start))
    }

    pub fn member(&self, name: &str) -> Option<Self> {
        let Self::Message(layout, start) = self else { return None };
        let place = layout.members.iter().position(|member| member.name == name)?;

        let mut reader = start.clone();
        reader.skip_members(&layout.members[..place])?;
        reader.member(&layout.members[place])
    }

    /// How many items an array has.
    pub fn len(&self) -> usize {
        match self {
            Self::Primitives(array) => array.bytes.len() / array.primitive.bytes(),
            Self::List(items) => items.len(),
            _ => 0,
        }
    }

    pub fn item(&self, index: usize) -> Option<Self> {
        match self {
            Self::Primitives(array) => array.get(index),
            Self::List(items) => items.get(index).cloned(),
            _ => None,
        }
    }

    /// Without spaces and control characters at its ends, with which serial readers frame a tag.
    pub fn text(&self) -> Option<&'a str> {
        let Self::Text(bytes) = self else { return None };
        Some(str::from_utf8(bytes).ok()?.trim_matches(|end: char| end.is_whitespace() || end.is_control()))
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Flag(flag) => Some(u8::from(flag).into()),
            Self::Whole(number) => Some(number as f64),
            Self::Number(number) => Some(number),
            _ => None,
        }
    }
}

impl<'a> Primitives<'a> {
    fn get(&self, index: usize) -> Option<Data<'a>> {
        let size = self.primitive.bytes();
        let bytes = self.bytes.get(index.checked_mul(size)?..)?.get(..size)?;
        let bits = bits_of(bytes, self.is_big_endian);
        Some(match self.primitive {
            Primitive::Flag => Data::Flag(bits != 0),
            Primitive::Float { bytes: 4 } => Data::Number(f32::from_bits(bits as u32).into()),
            Primitive::Float { .. } => Data::Number(f64::from_bits(bits)),
            Primitive::Whole { is_signed: false, .. } => Data::Whole(bits.into()),
            Primitive::Whole { bytes, .. } => {
                // Shifting up and back spreads the sign over the unused bits.
                let unused = 64 - 8 * bytes;
                Data::Whole(((bits << unused) as i64 >> unused).into())
            }
        })
    }
}

fn bits_of(bytes: &[u8], is_big_endian: bool) -> u64 {
    let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    if is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}

/// Reads `N` single numbers of a message in one pass, with no look-up by name. Odometry comes too often for those.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Numbers<const N: usize> {
    /// All members, with those of single messages in their place, and which of the numbers each is.
    members: Vec<(Member, Option<usize>)>,
}

impl<const N: usize> Numbers<N> {
    /// `paths` are such as `header.stamp.sec`. One that the type lacks reads as 0.
    pub fn new(layout: &Layout, paths: &[String; N]) -> Self {
        let mut numbers = Self { members: Vec::new() };
        numbers.add(layout, "", paths);
        numbers
    }

    fn add(&mut self, layout: &Layout, prefix: &str, paths: &[String]) {
        for member in &layout.members {
            let path = format!("{prefix}{}", member.name);
            match &member.item {
                Item::Message(inner) if member.count == Count::One && !inner.members.is_empty() => {
                    self.add(inner, &(path + "."), paths);
                }
                _ => self.members.push((member.clone(), paths.iter().position(|wanted| *wanted == path))),
            }
        }
    }

    pub fn read(&self, message: &[u8]) -> Result<[f64; N], CdrError> {
        let (mut reader, mut numbers) = (Reader::of(message)?, [0.0; N]);
        for (member, wanted) in &self.members {
            let read = match (&member.item, member.count, wanted) {
                (Item::Primitive(primitive), Count::One, Some(index)) => {
                    let number = reader.primitives(*primitive, 1).and_then(|one| one.get(0)?.number());
                    number.map(|number| numbers[*index] = number)
                }
                (Item::Primitive(primitive), Count::One, None) => reader.take(primitive.bytes(), 1).map(drop),
                _ => reader.skip_members(std::slice::from_ref(member)),
            };
            read.ok_or(CdrError::Short)?;
        }
        Ok(numbers)
    }
}

/// A place in a message. Each method gives `None` if the message ends too soon.
#[derive(Clone, Debug)]
pub(super) struct Reader<'a> {
    body: &'a [u8],
    position: usize,
    is_big_endian: bool,
}

impl<'a> Reader<'a> {
    fn of(message: &'a [u8]) -> Result<Self, CdrError> {
        match message {
            [0, order @ (0 | 1), _, _, body @ ..] => Ok(Self { body, position: 0, is_big_endian: *order == 0 }),
            // Its numbers are aligned in another way, so reading on would give wrong ones.
            [0, 6..=11, ..] => Err(CdrError::Xcdr2),
            _ => Err(CdrError::Encoding),
        }
    }

    fn skip_message(&mut self, layout: &Layout) -> Option<()> {
        if layout.members.is_empty() {
            // ROS gives a message without members one byte.
            self.take(1, 1)?;
        }
        self.skip_members(&layout.members)
    }

    fn skip_members(&mut self, members: &[Member]) -> Option<()> {
        for member in members {
            let count = self.count(member)?;
            match &member.item {
                Item::Primitive(primitive) => self.take(primitive.bytes(), count).map(drop)?,
                Item::Text => (0..count).try_for_each(|_| self.text().map(drop))?,
                Item::Message(layout) => (0..count).try_for_each(|_| self.skip_message(layout))?,
            }
        }
        Some(())
    }

    fn member(mut self, member: &'a Member) -> Option<Data<'a>> {
        let count = self.count(member)?;
        match (&member.item, member.count) {
            (Item::Primitive(primitive), Count::One) => self.primitives(*primitive, 1)?.get(0),
            (Item::Primitive(primitive), _) => self.primitives(*primitive, count).map(Data::Primitives),
            (Item::Text, Count::One) => self.text().map(Data::Text),
            (Item::Text, _) => (0..count).map(|_| self.text().map(Data::Text)).collect::<Option<_>>().map(Data::List),
            (Item::Message(layout), Count::One) => Some(Data::Message(layout, self)),
            (Item::Message(layout), _) => {
                (0..count).map(|_| self.message(layout)).collect::<Option<_>>().map(Data::List)
            }
        }
    }

    fn message(&mut self, layout: &'a Layout) -> Option<Data<'a>> {
        let start = self.clone();
        self.skip_message(layout).map(|()| Data::Message(layout, start))
    }

    fn text(&mut self) -> Option<&'a [u8]> {
        let length = self.length()?;
        let bytes = self.take(1, length)?;
        Some(bytes.strip_suffix(&[0]).unwrap_or(bytes))
    }

    fn primitives(&mut self, primitive: Primitive, count: usize) -> Option<Primitives<'a>> {
        let bytes = self.take(primitive.bytes(), count)?;
        Some(Primitives { primitive, is_big_endian: self.is_big_endian, bytes })
    }

    fn count(&mut self, member: &Member) -> Option<usize> {
        match member.count {
            Count::One => Some(1),
            Count::Fixed(count) => Some(count),
            Count::Any => self.length(),
        }
    }

    fn length(&mut self) -> Option<usize> {
        Some(bits_of(self.take(4, 1)?, self.is_big_endian) as usize)
    }

    /// Values start at a multiple of their size, which is a power of two. An empty array has no padding.
    fn take(&mut self, size: usize, count: usize) -> Option<&'a [u8]> {
        let start = if count == 0 { self.position } else { (self.position + size - 1) & !(size - 1) };
        let bytes = self.body.get(start..)?.get(..size.checked_mul(count)?)?;
        self.position = start + bytes.len();
        Some(bytes)
    }
}
