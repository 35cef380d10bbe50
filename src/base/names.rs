//! Users' names: numbered, compared in one Unicode form, and quoted in messages.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Distinct names, numbered from 0 in order of arrival.
///
/// Composed and decomposed spellings of one name are the same name.
#[derive(Clone, Debug, Default)]
pub struct Names(IndexSet<String, FxBuildHasher>);

impl Names {
    /// How many names there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of `name`.
    pub fn id(&self, name: &str) -> Option<u32> {
        self.0.get_index_of(composed(name).as_ref()).map(|id| id as u32)
    }

    /// The name numbered `id`.
    ///
    /// # Panics
    /// If `id` is not below [`Self::len`].
    pub fn name(&self, id: u32) -> &str {
        &self.0[id as usize]
    }

    /// The names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.iter().map(String::as_str)
    }

    pub(crate) fn names_of(&self, ids: &[u32]) -> Vec<String> {
        ids.iter().map(|&id| self.name(id).to_owned()).collect()
    }

    pub(crate) fn intern(&mut self, name: &str) -> u32 {
        self.id(name).unwrap_or_else(|| self.0.insert_full(composed(name).into_owned()).0 as u32)
    }

    /// `prefix`, which is ASCII, with each number below `count`.
    pub(crate) fn numbered(prefix: &str, count: usize) -> Self {
        Self((0..count).map(|number| format!("{prefix}{number}")).collect())
    }

    /// Adds `wanted`, with a suffix if it is taken.
    pub(crate) fn add_distinct(&mut self, wanted: &str) -> u32 {
        let mut name = composed(wanted).into_owned();
        while self.0.contains(&name) {
            name = format!("{name}_{}", self.len());
        }
        self.0.insert_full(name).0 as u32
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut all = Self::default();
        for name in names {
            all.intern(name.as_ref());
        }
        all
    }
}

pub(crate) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) { name.into() } else { name.nfc().collect::<String>().into() }
}

/// `name` with control characters spelt out, so that it stays on one line and cannot drive a terminal.
pub(crate) fn printable(name: &str) -> String {
    let mut text = String::new();
    for letter in name.chars() {
        if letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}') {
            text.extend(letter.escape_default());
        } else {
            text.push(letter);
        }
    }
    text
}

/// [`printable`], cut short after `most` characters.
pub(crate) fn shortened(name: &str, most: usize) -> String {
    match name.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", printable(&name[..end])),
        None => printable(name),
    }
}

/// `name` as a message shows it.
pub(crate) fn quoted(name: &str) -> String {
    format!("`{}`", shortened(name, 80))
}

/// The first few of `names`, for a message.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(12).map(|name| quoted(name.as_ref())).collect();
    match names.count() {
        0 if shown.is_empty() => return "none".into(),
        0 => {}
        more => shown.push(format!("and {more} more")),
    }
    shown.join(", ")
}

/// The one of the `known` names that `name` may be a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed = name.to_lowercase();
    let allowance = (typed.chars().count() / 3).clamp(1, 3);
    let (distance, other) = known
        .filter(|other| typed.len() <= 64 && other.len().abs_diff(typed.len()) <= 2 * allowance)
        .take(20_000)
        .map(|other| (strsim::osa_distance(&typed, &other.to_lowercase()), other))
        .min_by_key(|&(distance, _)| distance)?;
    (distance <= allowance).then_some(other)
}

/// Says that `name` is not one of the `known` things of its `kind`, and what may have been meant.
pub(crate) fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str> + Clone) -> String {
    match nearest(name, known.clone()) {
        Some(other) => format!("unknown {kind} {}; did you mean {}?", quoted(name), quoted(other)),
        None => format!("unknown {kind} {}; the choices are {}", quoted(name), listed(known)),
    }
}

/// Names the moment that `observations` lead to.
pub(crate) fn after(observations: &[String]) -> String {
    if observations.is_empty() {
        return "at the start, before any observation".into();
    }
    let shown: Vec<_> = observations.iter().map(|name| printable(name)).collect();
    format!("after the observations [{}]", shown.join(", "))
}
