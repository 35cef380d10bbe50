//! Reads what an odometer and a detector of tags send: places, ids and ranges, each with its stamp.

use super::cdr::Data;
use super::layout::{Count, Item, Layout, Primitive};
use super::path::Step;
use super::sample::SampleError;
use super::walk::{FieldError, follow, member_of, takes_many};
use crate::observe::rules::Sample;
use crate::observe::sightings::Sighting;

/// The members through which a pose, a transform or a stamped vector leads to its point.
const WAYS_TO_A_POINT: [&str; 6] = ["position", "translation", "pose", "transform", "point", "vector"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Motion {
    Place(Vec<Step>),
    Sightings { ids: Vec<Step>, ranges: Option<Vec<Step>> },
}

impl Motion {
    pub fn place(layout: &Layout, path: Vec<Step>) -> Result<Self, FieldError> {
        match end_of(layout, &path)? {
            (item, false) if is_a_length(item) => Ok(Self::Place(path)),
            _ => Err(FieldError::NoPlace),
        }
    }

    pub fn sightings(layout: &Layout, ids: Vec<Step>, ranges: Option<Vec<Step>>) -> Result<Self, FieldError> {
        if !matches!(end_of(layout, &ids)?, (Item::Text | Item::Primitive(Primitive::Whole { .. }), _)) {
            return Err(FieldError::NoId);
        }
        if let Some(ranges) = &ranges {
            let (item, _) = end_of(layout, ranges).map_err(FieldError::of_range)?;
            if !is_a_length(item) {
                return Err(FieldError::NoRange);
            }
        }
        Ok(Self::Sightings { ids, ranges })
    }

    pub fn read(&self, message: &Data) -> Result<Sample, SampleError> {
        match self {
            Self::Place(path) => {
                let (value, stamp) = values(message, path)?.pop().ok_or(SampleError::NoneValid(0))?;
                let at = point_of(&value).ok_or(SampleError::NoneValid(1))?;
                match at.into_iter().find(|metres| !metres.is_finite()) {
                    Some(wrong) => Err(SampleError::Invalid(wrong)),
                    None => Ok(Sample::Place { at, stamp }),
                }
            }
            Self::Sightings { ids, ranges } => {
                let ids = values(message, ids)?;
                let ranges = ranges.as_ref().map(|ranges| values(message, ranges)).transpose()?;
                if let Some(ranges) = ranges.as_ref().filter(|ranges| ranges.len() != ids.len()) {
                    return Err(SampleError::Unpaired { ids: ids.len(), ranges: ranges.len() });
                }
                let sighting = |(index, (id, stamp)): (usize, &(Data, Option<f64>))| {
                    let range = match &ranges {
                        Some(ranges) => Some(range_of(&ranges[index].0)?),
                        None => None,
                    };
                    Some(Sighting { id: id_of(id)?, range, stamp: *stamp })
                };
                Ok(Sample::Sightings(ids.iter().enumerate().filter_map(sighting).collect()))
            }
        }
    }
}

/// What `path` leads to, and whether to many of them.
fn end_of<'a>(layout: &'a Layout, path: &[Step]) -> Result<(&'a Item, bool), FieldError> {
    let (step, rest) = path.split_first().ok_or(FieldError::Malformed(String::new()))?;
    let member = member_of(layout, step)?;
    let (item, is_many) = match &member.item {
        item if rest.is_empty() => (item, false),
        Item::Message(inner) => end_of(inner, rest)?,
        _ => return Err(FieldError::NoMessage(step.name.clone())),
    };
    Ok((item, is_many || takes_many(member, step)))
}

/// Whether [`point_of`] can read it.
fn is_a_length(item: &Item) -> bool {
    let Item::Message(layout) = item else {
        return matches!(item, Item::Primitive(Primitive::Float { .. } | Primitive::Whole { .. }));
    };
    let member = |name: &str| layout.members.iter().find(|member| member.name == name && member.count == Count::One);
    match WAYS_TO_A_POINT.into_iter().find_map(member) {
        Some(inner) => is_a_length(&inner.item),
        // Part of an orientation has an x and a y too.
        None => ["x", "y"].into_iter().all(|name| member(name).is_some()) && member("w").is_none(),
    }
}

/// A number is a point on a line.
fn point_of(value: &Data) -> Option<[f64; 3]> {
    if let Some(inner) = WAYS_TO_A_POINT.into_iter().find_map(|name| value.member(name)) {
        return point_of(&inner);
    }
    let coordinate = |name| value.member(name)?.number();
    match value.number() {
        Some(number) => Some([number, 0.0, 0.0]),
        None => Some([coordinate("x")?, coordinate("y")?, coordinate("z").unwrap_or(0.0)]),
    }
}

/// A pose of all zeros is one that the detector did not work out.
fn range_of(value: &Data) -> Option<f64> {
    let length = || point_of(value).map(|[x, y, z]| x.hypot(y).hypot(z)).filter(|length| *length > 0.0);
    value.number().or_else(length).filter(|range| range.is_finite() && *range >= 0.0)
}

fn id_of(value: &Data) -> Option<String> {
    match value {
        Data::Whole(number) => Some(number.to_string()),
        _ => value.text().filter(|text| !text.is_empty()).map(String::from),
    }
}

/// In seconds. `None` if it is missing or zero.
fn stamp_of(message: &Data) -> Option<f64> {
    let stamp = message.member("header").as_ref().unwrap_or(message).member("stamp")?;
    let seconds = stamp.member("sec")?.number()? + stamp.member("nanosec")?.number()? / 1e9;
    (seconds != 0.0).then_some(seconds)
}

/// The values at the end of `path`, each with the last stamp on the way to it.
fn values<'a>(message: &Data<'a>, path: &[Step]) -> Result<Vec<(Data<'a>, Option<f64>)>, SampleError> {
    let mut found = Vec::new();
    collect(message, path, None, &mut found)?;
    Ok(found)
}

fn collect<'a>(
    value: &Data<'a>,
    path: &[Step],
    stamp: Option<f64>,
    found: &mut Vec<(Data<'a>, Option<f64>)>,
) -> Result<(), SampleError> {
    let stamp = stamp_of(value).or(stamp);
    let Some((step, rest)) = path.split_first() else {
        found.push((value.clone(), stamp));
        return Ok(());
    };
    follow(value, step)?.try_for_each(|(_, inner)| collect(&inner, rest, stamp, found))
}
