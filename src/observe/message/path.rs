//! A path into a message, such as `pose.pose.position.z`, `ranges[170:190]` or `poses[-1].position.x`.

use std::ops::Range;

/// Which items of an array. A negative number counts from the end, as in Python.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Items {
    One(i64),
    Slice(Option<i64>, Option<i64>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Step {
    pub name: String,
    pub items: Option<Items>,
}

/// `None` if `path` is malformed.
pub(super) fn parse(path: &str) -> Option<Vec<Step>> {
    path.split('.').map(|step| parse_step(step.trim())).collect()
}

fn parse_step(step: &str) -> Option<Step> {
    let Some((name, rest)) = step.split_once('[') else {
        return (!step.is_empty()).then(|| Step { name: step.into(), items: None });
    };
    let inside = rest.strip_suffix(']')?;
    let bound = |text: &str| if text.trim().is_empty() { Some(None) } else { text.trim().parse().ok().map(Some) };
    let items = match inside.split_once(':') {
        Some((start, end)) => Items::Slice(bound(start)?, bound(end)?),
        None if inside.is_empty() => Items::Slice(None, None),
        None => Items::One(inside.trim().parse().ok()?),
    };
    Some(Step { name: name.into(), items: Some(items) })
}

impl Step {
    /// The indices that this step takes of an array of `length`. `None` if the array is too short for it.
    pub fn indices(&self, length: usize) -> Option<Range<usize>> {
        let place = |index: i64| {
            let distance = usize::try_from(index.unsigned_abs()).ok()?;
            if index < 0 { length.checked_sub(distance) } else { Some(distance) }
        };
        let range = match self.items {
            None => 0..length,
            Some(Items::One(index)) => place(index)?..place(index)?.checked_add(1)?,
            Some(Items::Slice(start, end)) => start.map_or(Some(0), place)?..end.map_or(Some(length), place)?,
        };
        (range.end <= length).then_some(range)
    }
}
