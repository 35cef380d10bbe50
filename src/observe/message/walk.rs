//! Follows a path: through a type, to check it, and through a message, to read it.

use super::cdr::Data;
use super::layout::{Count, Layout, Member};
use super::path::{Items, Step};
use super::sample::SampleError;
use crate::base::names::{listed, quoted, unknown};

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum FieldError {
    #[error("field: expected a path such as `pose.position.x`, `data[0]` or `ranges[10:20]`, found {}", quoted(.0))]
    Malformed(String),
    #[error("field: in {parent}: {}", unknown("field", name, known.iter().map(String::as_str)))]
    Unknown { parent: String, name: String, known: Vec<String> },
    #[error("field: {} is a single value, and has no members", quoted(.0))]
    NoMessage(String),
    #[error("field: {} is no array", quoted(.0))]
    NoArray(String),
    #[error("field: {} always has {length} items, and the path takes none of them or more", quoted(name))]
    Beyond { name: String, length: usize },
    #[error("field: {} is a whole message; its members are {}", quoted(name), listed(members))]
    WholeMessage { name: String, members: Vec<String> },
    #[error("field: only numbers can be reduced; choose one item of the array, as in `[0]`")]
    Irreducible,
    #[error("reduce: the field is a single value, or an image, whose brightness is always its median")]
    NothingToReduce,
    #[error("sector: expected two angles, and a field that is an array of a sensor_msgs/msg/LaserScan")]
    Sector,
    #[error("field: an odometer reads one point, pose or number, such as `pose.pose.position`")]
    NoPlace,
    #[error(
        "field: an odometer reads a place, such as `pose.pose.position`, and this is a velocity or an acceleration"
    )]
    Rate,
    #[error("field: a landmark's id is a whole number or text, such as `detections.id`")]
    NoId,
    #[error("range: expected a number, or a point, vector or pose whose length is the range")]
    NoRange,
    #[error("range: {0}")]
    Range(String),
}

impl FieldError {
    /// The same, for the path of the parameter `range`.
    pub(super) fn of_range(self) -> Self {
        Self::Range(self.to_string().trim_start_matches("field: ").into())
    }
}

pub(super) fn names_in(layout: &Layout) -> Vec<String> {
    layout.members.iter().map(|member| member.name.clone()).collect()
}

pub(super) fn member_of<'a>(parent: &'a Layout, step: &Step) -> Result<&'a Member, FieldError> {
    let name = step.name.clone();
    let Some(member) = parent.members.iter().find(|member| member.name == name) else {
        return Err(FieldError::Unknown { parent: parent.name.clone(), name, known: names_in(parent) });
    };
    match member.count {
        Count::One if step.items.is_some() => Err(FieldError::NoArray(name)),
        Count::Fixed(length) if step.indices(length).is_none_or(|indices| indices.is_empty()) => {
            Err(FieldError::Beyond { name, length })
        }
        _ => Ok(member),
    }
}

pub(super) fn takes_many(member: &Member, step: &Step) -> bool {
    member.count != Count::One && !matches!(step.items, Some(Items::One(_)))
}

/// The values that `step` leads to from `parent`, each with its index in its array.
pub(super) fn follow<'a>(
    parent: &Data<'a>,
    step: &Step,
) -> Result<impl Iterator<Item = (usize, Data<'a>)>, SampleError> {
    let member = parent.member(&step.name).ok_or(SampleError::NoneValid(0))?;
    let is_array = matches!(member, Data::Primitives(_) | Data::List(_));
    let length = if is_array { member.len() } else { 1 };
    let indices = step.indices(length).ok_or_else(|| SampleError::TooFew { name: step.name.clone(), length })?;
    Ok(indices.filter_map(move |index| Some((index, if is_array { member.item(index)? } else { member.clone() }))))
}
