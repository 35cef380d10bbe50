//! Bridges the gaps between JSON and the YAML parser. Lines keep their numbers.

use std::borrow::Cow;

/// `text`, made fit for the parser if it opens as JSON does.
pub(super) fn as_yaml(text: &str) -> Cow<'_, str> {
    if !text.trim_start().starts_with(['{', '[']) {
        return text.into();
    }
    // After `---` the bracket cannot open a key, so the parser need not hold the whole file to find out.
    let mut yaml = String::with_capacity(text.len() + 4) + "--- ";
    if serde_json::from_str::<serde::de::IgnoredAny>(text).is_err() {
        return (yaml + text).into();
    }
    let mut rest = text;
    while let Some(at) = rest.find(['\\', '\t']) {
        yaml += &rest[..at];
        rest = &rest[at..];
        let (replacement, length) = match surrogate_pair(rest) {
            Some(letter) => (letter.into(), 12),
            // Valid JSON has tabs only between values, where a space does as well.
            None if rest.starts_with('\t') => (" ".into(), 1),
            None => (Cow::from(&rest[..2]), 2),
        };
        yaml += &replacement;
        rest = &rest[length..];
    }
    (yaml + rest).into()
}

/// The character that `text` opens with, if it is written as two `\u` escapes. YAML has no such pairs.
fn surrogate_pair(text: &str) -> Option<String> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let high = unit(0).filter(|unit| (0xd800..0xdc00).contains(unit))?;
    String::from_utf16(&[high, unit(6)?]).ok()
}
