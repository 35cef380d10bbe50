//! Writes names so that YAML 1.1 and 1.2 parsers both read them back as the same text.

use std::borrow::Cow;

/// The last three are numbers to ROS, whose parser asks C's `strtod`.
const KEYWORDS: [&str; 12] = ["y", "n", "yes", "no", "on", "off", "true", "false", "null", "inf", "infinity", "nan"];

/// `name` as a value, in a block or in a flow collection.
pub(crate) fn scalar(name: &str) -> Cow<'_, str> {
    let is_word = name.starts_with(|first: char| first.is_alphabetic())
        && name.chars().all(|letter| letter.is_alphanumeric() || "_+-".contains(letter))
        && !name.ends_with('-');
    // Some parsers read `e3` as a number.
    let is_exponent = name.strip_prefix(['e', 'E']).is_some_and(|rest| rest.parse::<i64>().is_ok());
    if is_word && !is_exponent && !KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name)) {
        return name.into();
    }
    let mut text = String::from('"');
    for letter in name.chars() {
        match letter {
            '"' | '\\' => text.extend(['\\', letter]),
            '\n' => text += "\\n",
            '\0'..='\u{1f}' | '\u{7f}'..='\u{a0}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => {
                text += &format!("\\u{:04x}", u32::from(letter));
            }
            _ => text.push(letter),
        }
    }
    (text + "\"").into()
}

/// `name` and its colon, as the key of a map whose keys stand at `indent`.
pub(crate) fn key(name: &str, indent: &str) -> String {
    let name = scalar(name);
    // A key of over 1,024 characters has to be announced.
    if name.len() > 1000 { format!("? {name}\n{indent}:") } else { format!("{name}:") }
}

pub(crate) fn flow_list<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| scalar(name.as_ref()).into_owned()).collect();
    format!("[{}]", names.join(", "))
}

/// `value` to three decimals, with no exponent and no needless zeros.
pub(crate) fn number(value: f64) -> String {
    let text = format!("{value:.3}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        trimmed => trimmed.into(),
    }
}
