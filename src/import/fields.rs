//! The values that the formats of maps have in common.

use std::cell::RefCell;

use crate::base::geometry::Vector;
use crate::base::names::quoted;
use crate::base::problem::Problems;
use crate::base::{Error, Limits};
use crate::formats::yaml::{self, Cursor};

/// The point whose coordinates open the list `at`.
pub(super) fn read_point(at: Cursor) -> Option<Vector> {
    let (Some(x), Some(y)) = (at.item(0), at.item(1)) else {
        at.error(|| "expected a list that starts with x and y".into());
        return None;
    };
    Some([x.number()?, y.number()?].into())
}

/// The two vertex numbers that open the list `at`, if a level with `vertices` vertices has them.
pub(super) fn read_ends(at: Cursor, vertices: usize) -> Option<[usize; 2]> {
    let [from, to] = [0, 1].map(|index| {
        let text = at.item(index).and_then(|end| end.as_text()).unwrap_or_default();
        let end = text.parse().ok().filter(|&end| end < vertices);
        if end.is_none() {
            let has = if vertices == 0 { "none".into() } else { format!("{vertices}, numbered 0 to {}", vertices - 1) };
            at.error(|| format!("there is no vertex {}; this level has {has}", quoted(text)));
        }
        end
    });
    Some([from?, to?])
}

/// The text under `key`, unless it is missing, null or empty.
pub(super) fn text_of(at: Option<Cursor>, key: &str) -> Option<String> {
    text(at?.get(key)?)
}

/// Other programs write `null` for a name that is not there.
pub(super) fn text(at: Cursor) -> Option<String> {
    at.as_text().filter(|text| !text.is_empty() && !at.is_null()).map(String::from)
}

/// Each value of `key` in the map `at`, where it may stand several times.
pub(super) fn all_named<'a>(at: &'a Cursor, key: &'a str) -> impl Iterator<Item = Cursor<'a>> {
    let entries = at.is_map().then(|| at.entries()).into_iter().flatten();
    entries.filter(move |(other, _)| other.eq_ignore_ascii_case(key)).map(|(_, value)| value)
}

/// Notes what was `found` for `key`. Parsers differ in which of two values they take, so all have to agree.
pub(super) fn agree<T: PartialEq>(known: &mut Option<T>, found: Option<T>, key: &str, at: Cursor) {
    match (&known, found) {
        (Some(known), Some(found)) if *known != found => {
            at.error(|| format!("{} is given again with another value; keep one", quoted(key)));
        }
        (None, found) => *known = found,
        _ => {}
    }
}

pub(super) fn is_true(text: &str) -> bool {
    ["true", "yes", "on", "1"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Reads a file whose one `key` holds a list that is not empty.
pub(super) fn read_list_file<T>(
    text: &str,
    key: &'static str,
    limits: &Limits,
    read: impl FnOnce(Cursor) -> Vec<T>,
) -> Result<Vec<T>, Error> {
    let mut errors = Problems::default();
    let tree = yaml::parse(text, limits, &mut errors)?;
    let errors = RefCell::new(errors);
    let root = Cursor::root(&tree, &errors);

    let [list] = root.fields([key]);
    let entries = root.require(key, list).map(read).unwrap_or_default();
    if let Some(list) = list.filter(|list| list.item(0).is_none() && list.error_count() == 0) {
        list.error(|| "the list is empty".into());
    }

    let mut errors = errors.into_inner();
    tree.locate(&mut errors);
    errors.or_ok(entries)
}

/// Reads an `entry` that has its name under `key`. Its errors start with that, such as "tag `7`".
pub(super) fn read_with_label<T>(entry: Cursor, kind: &str, key: &str, read: impl FnOnce() -> T) -> T {
    let errors_before = entry.error_count();
    let value = read();
    let Some(at) = entry.get(key).filter(|at| !at.is_blank()) else { return value };
    match at.as_text() {
        Some(name) if name.is_empty() || name.contains('\0') => {
            at.error(|| "a name cannot be empty, or hold a NUL character".into());
        }
        Some(name) => entry.label_errors_after(errors_before, &format!("{kind} {}: ", quoted(name))),
        None => {}
    }
    value
}
