//! The members of a message type, from its `.msg` file.

use crate::base::names::{quoted, unknown};

/// Messages do not hold themselves, and real ones nest less than ten deep.
const DEEPEST: usize = 32;

/// Of a type and all within it. A few short definitions could stand for billions, and a bag brings its own.
const MOST_LINES: usize = 200_000;

/// Gives the text of the `.msg` file of a package's type.
pub(crate) type Definitions<'a> = &'a dyn Fn(&str, &str) -> Result<String, TypeError>;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum TypeError {
    #[error("expected a name such as `sensor_msgs/msg/Range`, found {}", quoted(.0))]
    Malformed(String),
    #[error("{}", unknown("message package", name, known.iter().map(String::as_str)))]
    UnknownPackage { name: String, known: Vec<String> },
    #[error("{}", unknown("message type", name, known.iter().map(String::as_str)))]
    UnknownType { name: String, known: Vec<String> },
    #[error("{name} has a member that the observer cannot read: {}", quoted(line))]
    Unreadable { name: String, line: String },
    #[error("the bag has no `.msg` definition of {}; give --messages FOLDER, or source the workspace that has it", quoted(.0))]
    Undefined(String),
    #[error("{} has far more members within members than any real type", quoted(.0))]
    TooLarge(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Primitive {
    Flag,
    Whole { bytes: usize, is_signed: bool },
    Float { bytes: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Item {
    Primitive(Primitive),
    Text,
    Message(Layout),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Count {
    One,
    Fixed(usize),
    /// The message says how many.
    Any,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Member {
    pub name: String,
    pub item: Item,
    pub count: Count,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Layout {
    /// Such as `sensor_msgs/msg/Range`.
    pub name: String,
    pub(super) members: Vec<Member>,
}

impl Layout {
    /// The `msg/` in `name` may be left out.
    pub fn of(name: &str, definitions: Definitions) -> Result<Self, TypeError> {
        let is_word = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        match name.split('/').collect::<Vec<_>>()[..] {
            [package, "msg", kind] | [package, kind] if is_word(package) && is_word(kind) => {
                Self::read(package, kind, definitions, 0, &mut 0)
            }
            _ => Err(TypeError::Malformed(name.into())),
        }
    }

    fn read(
        package: &str,
        kind: &str,
        definitions: Definitions,
        depth: usize,
        lines: &mut usize,
    ) -> Result<Self, TypeError> {
        let name = format!("{package}/msg/{kind}");
        let mut members = Vec::new();
        for line in definitions(package, kind)?.lines() {
            // A long line counts as several.
            *lines += 1 + line.len() / 100;
            if *lines > MOST_LINES {
                return Err(TypeError::TooLarge(name));
            }
            let Some((written_type, member)) = declaration(line) else { continue };
            let unreadable = || TypeError::Unreadable { name: name.clone(), line: line.into() };
            let (base, count) = split_count(written_type).ok_or_else(unreadable)?;

            let item = match (primitive(base), base) {
                (Some(primitive), _) => Item::Primitive(primitive),
                (None, "string") => Item::Text,
                // Middlewares disagree on the width of its letters.
                (None, "wstring") => return Err(unreadable()),
                (None, _) if depth == DEEPEST => return Err(unreadable()),
                (None, _) => {
                    let (package, kind) = base.split_once('/').unwrap_or((package, base));
                    Item::Message(Self::read(package, kind, definitions, depth + 1, lines)?)
                }
            };
            members.push(Member { name: member.into(), item, count });
        }
        Ok(Self { name, members })
    }
}

/// The type and the name of the member that `line` declares. A comment or a constant declares none.
///
/// `@optional` makes no difference to the bytes: ROS sends such a member like any other.
fn declaration(line: &str) -> Option<(&str, &str)> {
    let mut words = line.split('#').next()?.split_whitespace().skip_while(|&word| word == "@optional");
    let (written_type, name) = (words.next()?, words.next()?);
    let is_constant = name.contains('=') || words.next().is_some_and(|word| word.starts_with('='));
    (!is_constant).then_some((written_type, name))
}

/// Takes `string<=8[3]` apart. Upper bounds make no difference to the bytes. ROS allows no `[0]`.
fn split_count(written_type: &str) -> Option<(&str, Count)> {
    let count = match written_type.split_once('[') {
        None => Count::One,
        Some((_, rest)) if rest == "]" || rest.starts_with("<=") => Count::Any,
        Some((_, rest)) => Count::Fixed(rest.strip_suffix(']')?.parse().ok().filter(|&count| count > 0)?),
    };
    Some((written_type.split(['[', '<']).next()?, count))
}

fn primitive(name: &str) -> Option<Primitive> {
    let whole = |bytes| Primitive::Whole { bytes, is_signed: name.starts_with("int") };
    Some(match name {
        "bool" => Primitive::Flag,
        "byte" | "char" | "int8" | "uint8" => whole(1),
        "int16" | "uint16" => whole(2),
        "int32" | "uint32" => whole(4),
        "int64" | "uint64" => whole(8),
        "float32" => Primitive::Float { bytes: 4 },
        "float64" => Primitive::Float { bytes: 8 },
        _ => return None,
    })
}

impl Primitive {
    pub fn bytes(self) -> usize {
        match self {
            Self::Flag => 1,
            Self::Whole { bytes, .. } | Self::Float { bytes } => bytes,
        }
    }
}
