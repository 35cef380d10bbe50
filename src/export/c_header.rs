//! A filter as one C99 header, which also compiles as C++.

use super::identifier::identifier;
use super::template::fill;
use crate::base::Error;
use crate::base::names::{Names, quoted};
use crate::filter::Filter;

const MOST_ENTRIES: usize = 1 << 24;
/// The longest string literal that C99 promises to accept.
const LONGEST_LITERAL: usize = 4095;

/// `filter` as constant tables and a step function. Each identifier starts with `prefix`.
/// A state with several outputs gives the one that it prefers.
pub fn filter_to_c(filter: &Filter, prefix: &str) -> Result<String, Error> {
    header(filter, prefix, identifier)
}

/// As [`filter_to_c`], for the filter of a description with `sensors`. The two halves of `SENSOR:SYMBOL` are
/// spelt apart, so that a symbol keeps its minus sign and is not cut off after a long sensor's name.
pub fn filter_with_sensors_to_c(filter: &Filter, prefix: &str) -> Result<String, Error> {
    header(filter, prefix, |name| match name.split_once(':') {
        Some((sensor, symbol)) => format!("{}_{}", identifier(sensor), identifier(symbol)),
        None => identifier(name),
    })
}

fn header(filter: &Filter, prefix: &str, spell_observation: fn(&str) -> String) -> Result<String, Error> {
    check_c_prefix(prefix)?;
    let (states, observations) = (filter.state_count(), filter.observations().len());
    if states.saturating_mul(observations) > MOST_ENTRIES {
        return Err(Error::invalid(
            None,
            format!("a table of {states} states by {observations} observations is too large for a C header"),
        ));
    }
    // C has no empty arrays, so a filter with no observations gets one column that nothing reaches.
    let columns = observations.max(1);
    let row = |state: u32| {
        let targets =
            (0..columns as u32).map(|observation| filter.next(state, observation).unwrap_or(states as u32).to_string());
        format!("    {{{}}}", targets.collect::<Vec<_>>().join(", "))
    };
    let upper = prefix.to_ascii_uppercase();
    let observation_constants = constants(&format!("{upper}_OBSERVATION"), filter.observations(), spell_observation);
    let mode_constants = constants(&format!("{upper}_MODE"), filter.outputs(), identifier);
    let all_states = || 0..states as u32;
    Ok(fill(
        include_str!("filter.h.in"),
        &[
            ("prefix", prefix),
            ("PREFIX", &upper),
            ("states", &states.to_string()),
            ("columns", &columns.to_string()),
            ("state_type", narrowest_type(states)),
            ("mode_type", narrowest_type(filter.outputs().len() - 1)),
            ("observation_constants", &lines(observation_constants.iter().cloned())),
            ("mode_constants", &lines(mode_constants.iter().cloned())),
            ("rows", &all_states().map(row).collect::<Vec<_>>().join(",\n")),
            (
                "outputs",
                lines(all_states().map(|state| mode_constants[filter.accepted(state)[0] as usize].clone())).trim_end(),
            ),
            ("observation_names", &name_table(&format!("{prefix}_observation_names"), filter.observations())),
            ("mode_names", &name_table(&format!("{prefix}_mode_names"), filter.outputs())),
        ],
    ))
}

pub(crate) fn check_c_prefix(prefix: &str) -> Result<(), Error> {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if prefix.starts_with(|first: char| first.is_ascii_alphabetic()) && prefix.split('_').all(is_word) {
        return Ok(());
    }
    let rule = "must be ASCII letters and digits, a letter first, with a single `_` between words";
    Err(Error::invalid(None, format!("the prefix {} {rule}", quoted(prefix))))
}

fn lines(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("    {item},\n")).collect()
}

fn narrowest_type(largest: usize) -> &'static str {
    match largest {
        0..=0xff => "uint8_t",
        0x100..=0xffff => "uint16_t",
        _ => "uint32_t",
    }
}

fn constants(prefix: &str, names: &Names, spell: fn(&str) -> String) -> Vec<String> {
    let mut distinct = Names::default();
    for name in names.iter() {
        distinct.add_distinct(&format!("{prefix}_{}", spell(name)));
    }
    distinct.iter().map(String::from).collect()
}

/// The names, and a null pointer after them.
fn name_table(table: &str, names: &Names) -> String {
    let mut long_names = String::new();
    let entry = |(index, name): (usize, &str)| {
        if name.len() <= LONGEST_LITERAL {
            return literal(name);
        }
        let letters: String = name.bytes().map(|byte| format!("'\\{byte:03o}', ")).collect();
        long_names += &format!("static const char {table}_{index}[] = {{{letters}0}};\n");
        format!("{table}_{index}")
    };
    let entries = lines(names.iter().enumerate().map(entry));
    format!("{long_names}static const char *const {table}[] = {{\n{entries}    0\n}};")
}

/// Octal escapes end after three digits, where hexadecimal ones run on. `?` could start a trigraph.
fn literal(name: &str) -> String {
    let escaped = |byte: u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", name.bytes().map(escaped).collect::<String>())
}
