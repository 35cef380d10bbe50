//! A field of a message type: checked against the type once, and then read from each message.

use std::f64::consts::TAU;

use super::cdr::Data;
use super::layout::{Item, Layout, Primitive};
use super::motion::Motion;
use super::path::{self, Step};
pub(crate) use super::sample::SampleError;
use super::sample::{RangeLimits, brightness, heading, holds_distances, sector_test};
pub(crate) use super::walk::FieldError;
use super::walk::{follow, member_of, names_in, takes_many};
use crate::observe::bands::median;
use crate::observe::rules::{Quantity, Sample};

const IMAGE: &str = "sensor_msgs/msg/Image";
const SCAN: &str = "sensor_msgs/msg/LaserScan";
const QUATERNION: &str = "geometry_msgs/msg/Quaternion";

/// How many numbers become one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reduce {
    Min,
    Max,
    Mean,
    Median,
}

/// What the user says about a field.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    pub path: String,
    pub reduce: Option<Reduce>,
    /// Two angles of a scan, or none.
    pub sector: Vec<f64>,
    pub degrees: bool,
    /// Whether a number below 0 is no valid reading.
    pub is_never_negative: bool,
}

/// What stands at the end of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Leaf {
    Primitive(Primitive),
    Distance,
    Text,
    Brightness,
    Heading,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    pub layout: Layout,
    content: Content,
}

#[derive(Clone, Debug, PartialEq)]
enum Content {
    Level(LevelField),
    Motion(Motion),
}

/// A field that gives one value, which falls in a level.
#[derive(Clone, Debug, PartialEq)]
struct LevelField {
    /// The way to the messages that hold the leaf, and the step from there to the leaf.
    parents: Vec<Step>,
    last: Step,
    leaf: Leaf,
    /// `None` if the path leads to a single value.
    reduce: Option<Reduce>,
    /// In radians.
    sector: Option<[f64; 2]>,
    turn: f64,
    is_never_negative: bool,
}

impl Field {
    pub fn new(layout: Layout, selection: &Selection) -> Result<Self, FieldError> {
        Ok(Self { content: Content::Level(LevelField::new(&layout, selection)?), layout })
    }

    /// The field of an odometer.
    pub fn of_place(layout: Layout, path: &str) -> Result<Self, FieldError> {
        Ok(Self { content: Content::Motion(Motion::place(&layout, parsed(path)?)?), layout })
    }

    /// The fields of a detector of tags. `ranges` may be empty.
    pub fn of_sightings(layout: Layout, ids: &str, ranges: &str) -> Result<Self, FieldError> {
        let ranges = (!ranges.is_empty()).then(|| parsed(ranges).map_err(FieldError::of_range)).transpose()?;
        Ok(Self { content: Content::Motion(Motion::sightings(&layout, parsed(ids)?, ranges)?), layout })
    }

    pub fn quantity(&self, has_thresholds: bool) -> Quantity {
        match &self.content {
            Content::Level(field) => field.quantity(has_thresholds),
            Content::Motion(_) => Quantity::Motion,
        }
    }

    pub fn read(&self, message: &[u8]) -> Result<Sample, SampleError> {
        match &self.content {
            Content::Level(field) => field.read(Data::decode(&self.layout, message)?),
            Content::Motion(motion) => motion.read(&self.layout, message),
        }
    }
}

fn parsed(path: &str) -> Result<Vec<Step>, FieldError> {
    path::parse(path).ok_or_else(|| FieldError::Malformed(path.into()))
}

impl LevelField {
    fn new(layout: &Layout, selection: &Selection) -> Result<Self, FieldError> {
        let mut parents = parsed(&selection.path)?;
        let last = parents.pop().ok_or(FieldError::Malformed(String::new()))?;

        let (mut parent, mut is_many) = (layout, false);
        for step in &parents {
            let member = member_of(parent, step)?;
            let Item::Message(inner) = &member.item else { return Err(FieldError::NoMessage(step.name.clone())) };
            is_many |= takes_many(member, step);
            parent = inner;
        }
        let (leaf, is_array) = leaf_of(parent, &last, parents.last())?;

        let turn = if selection.degrees { 360.0 } else { TAU };
        let sector = match selection.sector[..] {
            [] => None,
            [from, to] if parent.name == SCAN && is_array => Some([from, to].map(|angle| angle / turn * TAU)),
            _ => return Err(FieldError::Sector),
        };
        let reduce = reduction(leaf, is_many || is_array, selection.reduce)?;
        Ok(Self { parents, last, leaf, reduce, sector, turn, is_never_negative: selection.is_never_negative })
    }

    /// A whole number is a measurement if the user gives it thresholds, and otherwise a name.
    fn quantity(&self, has_thresholds: bool) -> Quantity {
        match self.leaf {
            _ if self.reduce.is_some() => Quantity::Number,
            Leaf::Primitive(Primitive::Flag) => Quantity::Flag,
            Leaf::Primitive(Primitive::Whole { .. }) if !has_thresholds => Quantity::Name,
            Leaf::Text => Quantity::Name,
            Leaf::Heading => Quantity::Heading { turn: self.turn },
            _ => Quantity::Number,
        }
    }

    fn read(&self, whole: Data) -> Result<Sample, SampleError> {
        let mut parents = vec![(RangeLimits::default().within(&whole), whole)];
        for step in &self.parents {
            let mut inner = Vec::new();
            for (limits, parent) in &parents {
                inner.extend(follow(parent, step)?.map(|(_, value)| (limits.within(&value), value)));
            }
            parents = inner;
        }
        match (self.reduce, parents.first()) {
            (Some(reduce), _) => self.reduced(&parents, reduce).map(Sample::Number),
            (None, Some((limits, parent))) => self.single(parent, *limits),
            (None, None) => Err(SampleError::NoneValid(0)),
        }
    }

    fn single(&self, parent: &Data, limits: RangeLimits) -> Result<Sample, SampleError> {
        if self.leaf == Leaf::Brightness {
            return brightness(parent).map(Sample::Number);
        }
        let (_, value) = follow(parent, &self.last)?.next().ok_or(SampleError::NoneValid(0))?;
        match value {
            Data::Flag(flag) => Ok(Sample::Flag(flag)),
            Data::Whole(number) => Ok(Sample::Whole(number)),
            Data::Number(number) if self.is_valid(number, limits) => Ok(Sample::Number(number)),
            Data::Number(number) => Err(SampleError::Invalid(number)),
            Data::Text(_) => Ok(Sample::Text(value.text().ok_or(SampleError::NotText)?.into())),
            quaternion => Ok(Sample::Number(heading(parent, &quaternion)? / TAU * self.turn)),
        }
    }

    fn reduced(&self, parents: &[(RangeLimits, Data)], reduce: Reduce) -> Result<f64, SampleError> {
        let (mut valid, mut seen) = (Vec::new(), 0);
        for (limits, parent) in parents {
            let sector = self.sector.map(|sector| sector_test(parent, sector));
            for (index, value) in follow(parent, &self.last)? {
                if sector.as_ref().is_none_or(|holds| holds(index)) {
                    seen += 1;
                    valid.extend(value.number().filter(|&number| self.is_valid(number, *limits)));
                }
            }
        }
        reduce.apply(valid).ok_or(SampleError::NoneValid(seen))
    }

    fn is_valid(&self, number: f64, limits: RangeLimits) -> bool {
        match self.leaf {
            Leaf::Distance => limits.admit(number),
            _ => number.is_finite() && (number >= 0.0 || !self.is_never_negative),
        }
    }
}

impl Reduce {
    pub fn keyword(self) -> &'static str {
        ["min", "max", "mean", "median"][self as usize]
    }

    fn apply(self, values: Vec<f64>) -> Option<f64> {
        match self {
            Self::Min => values.into_iter().reduce(f64::min),
            Self::Max => values.into_iter().reduce(f64::max),
            Self::Median => median(values),
            Self::Mean => {
                // One beam without an echo must not make the whole mean infinite, though most beams may.
                let finite: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
                let mean = finite.iter().map(|value| value / finite.len() as f64).sum();
                median(values).map(|median| if median.is_finite() { mean } else { median })
            }
        }
    }
}

/// What the `last` step leads to, and whether to many of them. The step `before` it leads to `parent`.
fn leaf_of(parent: &Layout, last: &Step, before: Option<&Step>) -> Result<(Leaf, bool), FieldError> {
    if parent.name == IMAGE && last.items.is_none() && ["data", "brightness"].contains(&last.name.as_str()) {
        return Ok((Leaf::Brightness, false));
    }
    let member = member_of(parent, last)?;
    let leaf = match &member.item {
        Item::Primitive(_) if holds_distances(&parent.name, &member.name, before.map(|step| step.name.as_str())) => {
            Leaf::Distance
        }
        Item::Primitive(primitive) => Leaf::Primitive(*primitive),
        Item::Text => Leaf::Text,
        Item::Message(inner) if inner.name == QUATERNION => Leaf::Heading,
        Item::Message(inner) => {
            return Err(FieldError::WholeMessage { name: member.name.clone(), members: names_in(inner) });
        }
    };
    Ok((leaf, takes_many(member, last)))
}

fn reduction(leaf: Leaf, is_many: bool, wanted: Option<Reduce>) -> Result<Option<Reduce>, FieldError> {
    match leaf {
        _ if !is_many => wanted.map_or(Ok(None), |_| Err(FieldError::NothingToReduce)),
        Leaf::Distance => Ok(wanted.or(Some(Reduce::Min))),
        Leaf::Primitive(_) => Ok(wanted.or(Some(Reduce::Median))),
        Leaf::Text | Leaf::Brightness | Leaf::Heading => Err(FieldError::Irreducible),
    }
}
