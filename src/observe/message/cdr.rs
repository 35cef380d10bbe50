//! Decodes CDR, the form in which ROS 2 sends messages. Arrays of numbers are not copied.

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
    Message(&'a Layout, Vec<Data<'a>>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Primitives<'a> {
    primitive: Primitive,
    is_big_endian: bool,
    pub bytes: &'a [u8],
}

impl<'a> Data<'a> {
    pub fn decode(layout: &'a Layout, message: &'a [u8]) -> Result<Self, CdrError> {
        match message {
            [0, order @ (0 | 1), _, _, body @ ..] => {
                Reader { body, position: 0, is_big_endian: *order == 0 }.message(layout)
            }
            // Its numbers are aligned in another way, so reading on would give wrong ones.
            [0, 6..=11, ..] => Err(CdrError::Xcdr2),
            _ => Err(CdrError::Encoding),
        }
    }

    pub fn member(&self, name: &str) -> Option<&Self> {
        let Self::Message(layout, values) = self else { return None };
        values.get(layout.members.iter().position(|member| member.name == name)?)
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
        let bytes = self.bytes.chunks_exact(self.primitive.bytes()).nth(index)?;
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

struct Reader<'a> {
    body: &'a [u8],
    position: usize,
    is_big_endian: bool,
}

impl<'a> Reader<'a> {
    fn message(&mut self, layout: &'a Layout) -> Result<Data<'a>, CdrError> {
        if layout.members.is_empty() {
            // ROS gives a message without members one byte.
            self.take(1, 1)?;
        }
        let values = layout.members.iter().map(|member| self.member(member)).collect::<Result<_, _>>()?;
        Ok(Data::Message(layout, values))
    }

    fn member(&mut self, member: &'a Member) -> Result<Data<'a>, CdrError> {
        let count = match member.count {
            Count::One => return self.item(&member.item),
            Count::Fixed(count) => count,
            Count::Any => self.length()?,
        };
        match member.item {
            Item::Primitive(primitive) => self.primitives(primitive, count).map(Data::Primitives),
            _ => (0..count).map(|_| self.item(&member.item)).collect::<Result<_, _>>().map(Data::List),
        }
    }

    fn item(&mut self, item: &'a Item) -> Result<Data<'a>, CdrError> {
        match item {
            Item::Primitive(primitive) => self.primitives(*primitive, 1)?.get(0).ok_or(CdrError::Short),
            Item::Message(layout) => self.message(layout),
            Item::Text => {
                let length = self.length()?;
                let bytes = self.take(1, length)?;
                Ok(Data::Text(bytes.strip_suffix(&[0]).unwrap_or(bytes)))
            }
        }
    }

    fn primitives(&mut self, primitive: Primitive, count: usize) -> Result<Primitives<'a>, CdrError> {
        let bytes = self.take(primitive.bytes(), count)?;
        Ok(Primitives { primitive, is_big_endian: self.is_big_endian, bytes })
    }

    fn length(&mut self) -> Result<usize, CdrError> {
        Ok(bits_of(self.take(4, 1)?, self.is_big_endian) as usize)
    }

    /// Values start at a multiple of their size. An empty array has no padding.
    fn take(&mut self, size: usize, count: usize) -> Result<&'a [u8], CdrError> {
        let start = if count == 0 { self.position } else { self.position.next_multiple_of(size) };
        self.position = start.saturating_add(size.saturating_mul(count));
        self.body.get(start..self.position).ok_or(CdrError::Short)
    }
}
