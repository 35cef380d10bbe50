//! Names as identifiers, for C and SDF.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Longer ones are cut: C99 compilers need tell identifiers apart only by their first 63 characters.
const LONGEST: usize = 24;

/// Upper-case ASCII words joined by single underscores, never empty. Two names may give the same.
pub(super) fn identifier(name: &str) -> String {
    let has_letters = name.chars().any(char::is_alphanumeric);
    let mut spelt = String::new();
    for letter in name.nfkd().filter(|&letter| !is_combining_mark(letter)).take(4 * LONGEST) {
        match letter {
            '+' => spelt += " PLUS ",
            '-' if !has_letters || spelt.is_empty() => spelt += " MINUS ",
            '=' => spelt += " EQUAL ",
            'ß' => spelt += "SS",
            _ if letter.is_ascii_alphanumeric() => spelt.push(letter.to_ascii_uppercase()),
            _ if letter.is_ascii() && has_letters => spelt.push(' '),
            _ => spelt += &format!(" U{:04X} ", u32::from(letter)),
        }
    }
    let words = spelt.split_whitespace().collect::<Vec<_>>().join("_");
    match words[..words.len().min(LONGEST)].trim_end_matches('_') {
        "" => "UNNAMED".into(),
        identifier => identifier.into(),
    }
}
