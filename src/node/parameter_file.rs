//! Reads ROS parameter files and `-p` rules as rcl does, and picks out one node's values as rclpy does.
//!
//! r2r takes only the sections `/**` and exact names, and would drop a restriction under any other key.

use std::cell::RefCell;

use indexmap::IndexMap;

use crate::base::Error;
use crate::base::parameter::Value;
use crate::formats::yaml::{self, Cursor};

const PARAMETERS_KEY: &str = "ros__parameters";

/// Values by section. As in rcl, a section that comes again is merged at the place of the first.
#[derive(Default)]
pub(crate) struct Sections(IndexMap<String, IndexMap<String, Value>>);

impl Sections {
    /// Adds a file. Returns the names of its sections.
    pub fn add_file(&mut self, text: &str) -> Result<Vec<String>, Error> {
        let mut names = Vec::new();
        for (keys, value) in leaves(text)? {
            let Some(split) = keys.iter().position(|key| key == PARAMETERS_KEY) else { continue };
            let section = section_name(&keys[..split]);
            self.0.entry(section.clone()).or_default().insert(keys[split + 1..].join("."), value);
            if !names.contains(&section) {
                names.push(section);
            }
        }
        Ok(names)
    }

    /// Adds `[NODE:]NAME:=VALUE`.
    #[cfg_attr(not(feature = "ros"), allow(dead_code))]
    pub fn add_rule(&mut self, rule: &str) -> Result<(), Error> {
        let Some((target, text)) = rule.split_once(":=") else { return Ok(()) };
        let (section, name) = target.split_once(':').unwrap_or(("/**", target));
        if let Some((_, value)) = leaves(text)?.pop() {
            self.0.entry(section.into()).or_default().insert(name.into(), value);
        }
        Ok(())
    }

    /// The values for the node with this full name. Where several sections apply, the later wins.
    pub fn values_for(&self, node: &str) -> IndexMap<String, Value> {
        let ours = self.0.iter().filter(|(section, _)| applies_to(section, node));
        ours.flat_map(|(_, values)| values.clone()).collect()
    }

    /// The section and the name of each value that is not for `node`.
    pub fn passed_over(&self, node: &str) -> Vec<(String, String)> {
        let others = self.0.iter().filter(|(section, _)| !applies_to(section, node));
        others.flat_map(|(section, values)| values.keys().map(move |name| (section.clone(), name.clone()))).collect()
    }
}

/// Nested namespaces join up to one name.
fn section_name(keys: &[String]) -> String {
    let mut name = String::new();
    for key in keys {
        if !name.is_empty() && !name.ends_with('/') {
            name.push('/');
        }
        name += key;
    }
    name
}

/// In a section's name, `*` stands for one part of the node's full name, and `**` for any number.
///
/// Unlike in rclpy, the bare name of the node applies in every namespace: parameter files rely on that with r2r.
pub(crate) fn applies_to(section: &str, node: &str) -> bool {
    let parts: Vec<_> = node.trim_start_matches('/').split('/').collect();
    let pattern: Vec<_> = section.strip_prefix('/').unwrap_or(section).split('/').collect();

    // Whether the pattern so far matches each number of parts.
    let mut matches = vec![false; parts.len() + 1];
    matches[0] = true;
    for token in pattern {
        let before = matches.clone();
        for count in 0..=parts.len() {
            matches[count] = match token {
                "**" => before[..=count].contains(&true),
                _ => count > 0 && before[count - 1] && (token == "*" || token == parts[count - 1]),
            };
        }
    }
    matches[parts.len()] || parts.last() == Some(&section)
}

/// Each scalar or list, with the keys that lead to it. A repeated key gives two.
fn leaves(text: &str) -> Result<Vec<(Vec<String>, Value)>, Error> {
    let (documents, ignored) = (yaml::parse_verbatim(text)?, RefCell::default());
    Ok(documents.iter().flat_map(|document| leaves_of(Cursor::root(document, &ignored), Vec::new())).collect())
}

fn leaves_of(node: Cursor, keys: Vec<String>) -> Vec<(Vec<String>, Value)> {
    if !node.is_map() {
        return vec![(keys, value_of(node))];
    }
    node.entries().flat_map(|(key, child)| leaves_of(child, [&keys[..], &[key.into()]].concat())).collect()
}

fn value_of(node: Cursor) -> Value {
    match node.as_text() {
        Some(text) if node.is_quoted() => Value::Text(text.into()),
        Some(text) => bare_value(text),
        None => Value::List(node.items().map(value_of).collect()),
    }
}

/// rcl tries YAML 1.1's booleans, then C's `strtol`, then `strtod`.
fn bare_value(text: &str) -> Value {
    let is_one_of = |words: [&str; 4]| words.iter().any(|word| is_spelling_of(text, word));
    if is_one_of(["y", "yes", "true", "on"]) {
        return Value::Bool(true);
    }
    if is_one_of(["n", "no", "false", "off"]) {
        return Value::Bool(false);
    }
    let number = integer(text).map(Value::Integer).or_else(|| double(text).map(Value::Double));
    number.unwrap_or_else(|| Value::Text(text.into()))
}

/// `word`, `Word` or `WORD`.
fn is_spelling_of(text: &str, word: &str) -> bool {
    let upper = word.to_ascii_uppercase();
    text == word || text == upper || text.strip_prefix(&upper[..1]) == Some(&word[1..])
}

fn integer(text: &str) -> Option<i64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, radix) = match unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        Some(digits) => (digits, 16),
        None if unsigned.starts_with('0') => (unsigned, 8),
        None => (unsigned, 10),
    };
    let sign = if text.starts_with('-') { '-' } else { '+' };
    i64::from_str_radix(&format!("{sign}{digits}"), radix).ok()
}

fn double(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_special = [".nan", ".NaN", ".NAN"].contains(&text) || [".inf", ".Inf", ".INF"].contains(&unsigned);
    if is_special {
        return text.replace('.', "").parse().ok();
    }
    // `strtod` fails where digits overflow.
    let has_digits = text.contains(|letter: char| letter.is_ascii_digit());
    text.parse().ok().filter(|number: &f64| number.is_finite() || !has_digits)
}

#[cfg(test)]
mod tests {
    use super::Value::{Bool, Double, Integer, List};
    use super::*;

    fn text(text: &str) -> Value {
        Value::Text(text.into())
    }

    fn values(sections: &Sections) -> Vec<(String, Value)> {
        sections.values_for("/robot/node").into_iter().collect()
    }

    #[test]
    fn a_value_has_the_type_that_rcl_gives_it() {
        for (typed, value) in [
            ("Off", Bool(false)),
            ("Y", Bool(true)),
            ("oN", text("oN")),
            ("'no'", text("no")),
            ("''", text("")),
            ("null", text("null")),
            ("010", Integer(8)),
            ("-0x1f", Integer(-31)),
            ("1e1", Double(10.0)),
            ("-.inf", Double(f64::NEG_INFINITY)),
            ("1e999", text("1e999")),
            ("!!str 7", text("7")),
            ("!!float 7", Integer(7)),
            ("|-\n      7", Integer(7)),
            ("[1, 2]", List(vec![Integer(1), Integer(2)])),
            ("!!python/tuple [a, '2']", List(vec![text("a"), text("2")])),
        ] {
            let (mut file, mut rule) = (Sections::default(), Sections::default());
            file.add_file(&format!("/**:\n  ros__parameters:\n    x: {typed}\n")).unwrap();
            rule.add_rule(&format!("x:={typed}")).unwrap();
            let expected = [("x".into(), value)];
            assert_eq!((&values(&file)[..], &values(&rule)[..]), (&expected[..], &expected[..]), "{typed}");
        }
    }

    #[test]
    fn a_later_value_wins_and_a_repeated_section_stays_at_its_first_place() {
        let file = "\u{feff}
/**: {ros__parameters: {a: 1, a: 2, b: {c: 1}, b: {d: 1}}}
robot: {node: {ros__parameters: {e: 1}}, other: {ros__parameters: {f: 1}}}
/**: {ros__parameters: {b.c: 2, e: 2}}
---
/**: {ros__parameters: {g: 1}}
";
        let mut sections = Sections::default();
        assert_eq!(sections.add_file(file).unwrap(), ["/**", "robot/node", "robot/other"]);

        let expected = [("a", 2), ("b.c", 2), ("b.d", 1), ("e", 1), ("g", 1)];
        assert_eq!(values(&sections), expected.map(|(name, value)| (name.into(), Integer(value))));
        assert_eq!(sections.passed_over("/robot/node"), [("robot/other".into(), "f".into())]);
    }

    #[test]
    fn an_empty_file_has_no_section_and_a_broken_one_names_its_line() {
        assert_eq!(Sections::default().add_file("# Nothing yet.\n").unwrap(), [""; 0]);
        let error = Sections::default().add_file("/**:\n  ros__parameters: {a: ]}\n").unwrap_err().to_string();
        assert!(error.contains("line 2"), "{error}");
    }
}
