//! Reads what an odometer and a detector of tags send: places, ids and ranges, each with its stamp.

use super::cdr::{Data, Numbers};
use super::layout::{Count, Item, Layout, Primitive};
use super::path::Step;
use super::sample::SampleError;
use super::walk::{FieldError, follow, member_of, takes_many};
use crate::observe::rules::Sample;
use crate::observe::sightings::Sighting;

/// The members through which a pose, a transform or a stamped vector leads to its point.
const WAYS_TO_A_POINT: [&str; 6] = ["position", "translation", "pose", "transform", "point", "vector"];

/// What the standard messages call a velocity or an acceleration.
const RATES: [&str; 7] = ["twist", "linear", "angular", "velocity", "accel", "linear_acceleration", "angular_velocity"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Motion {
    /// The three coordinates, and the seconds and nanoseconds of the stamp.
    Place(Numbers<5>),
    /// The same, where the way to it leads through an item of an array.
    PlaceInArray(Vec<Step>),
    Sightings {
        ids: Vec<Step>,
        ranges: Option<Vec<Step>>,
    },
}

impl Motion {
    pub fn place(layout: &Layout, path: Vec<Step>) -> Result<Self, FieldError> {
        // A steady velocity would look like a robot at rest.
        if path.iter().any(|step| RATES.contains(&step.name.as_str())) {
            return Err(FieldError::Rate);
        }
        if path.len() > 1 && path.last().is_some_and(|step| ["x", "y", "z"].contains(&step.name.as_str())) {
            log::warn!("an odometer that reads one coordinate misses all driving across it; give it the whole point");
        }
        match end_of(layout, &path)? {
            (item, false) if is_a_length(item) && path.iter().any(|step| step.items.is_some()) => {
                Ok(Self::PlaceInArray(path))
            }
            (item, false) => {
                let way = path.iter().map(|step| step.name.as_str()).collect::<Vec<_>>().join(".");
                let [x, y, z] = coordinates(item, way).ok_or(FieldError::NoPlace)?;
                let stamp =
                    if layout.members.iter().any(|member| member.name == "header") { "header.stamp" } else { "stamp" };
                Ok(Self::Place(Numbers::new(layout, &[x, y, z, format!("{stamp}.sec"), format!("{stamp}.nanosec")])))
            }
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

    pub fn read(&self, layout: &Layout, message: &[u8]) -> Result<Sample, SampleError> {
        let place = |at: [f64; 3], stamp| match at.into_iter().find(|metres| !metres.is_finite()) {
            Some(wrong) => Err(SampleError::Invalid(wrong)),
            None => Ok(Sample::Place { at, stamp }),
        };
        match self {
            Self::Place(numbers) => {
                let [x, y, z, seconds, nanoseconds] = numbers.read(message)?;
                place([x, y, z], stamp(seconds, nanoseconds))
            }
            Self::PlaceInArray(path) => {
                let (value, stamp) =
                    values(&Data::decode(layout, message)?, path)?.pop().ok_or(SampleError::NoneValid(0))?;
                place(point_of(&value).ok_or(SampleError::NoneValid(1))?, stamp)
            }
            Self::Sightings { ids, ranges } => {
                let message = &Data::decode(layout, message)?;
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
    coordinates(item, String::new()).is_some()
}

/// The paths of the x, y and z of the point that `item` is or holds. `way` leads to `item`.
fn coordinates(item: &Item, way: String) -> Option<[String; 3]> {
    let Item::Message(layout) = item else {
        let is_a_number = matches!(item, Item::Primitive(Primitive::Float { .. } | Primitive::Whole { .. }));
        return is_a_number.then(|| [way, String::new(), String::new()]);
    };
    let member = |name: &str| layout.members.iter().find(|member| member.name == name && member.count == Count::One);
    if let Some(inner) = WAYS_TO_A_POINT.into_iter().find_map(member) {
        return coordinates(&inner.item, format!("{way}.{}", inner.name));
    }
    // An orientation has an x and a y too.
    let is_a_number = |name| member(name).is_some_and(|member| matches!(member.item, Item::Primitive(_)));
    (is_a_number("x") && is_a_number("y") && member("w").is_none())
        .then(|| ["x", "y", "z"].map(|axis| format!("{way}.{axis}")))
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
    let time = message.member("header").as_ref().unwrap_or(message).member("stamp")?;
    stamp(time.member("sec")?.number()?, time.member("nanosec")?.number()?)
}

fn stamp(seconds: f64, nanoseconds: f64) -> Option<f64> {
    Some(seconds + nanoseconds / 1e9).filter(|seconds| *seconds != 0.0)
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
