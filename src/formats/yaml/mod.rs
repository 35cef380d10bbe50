//! YAML in which every scalar is text, exactly as typed, and every value knows its line.

mod brackets;
mod cursor;
mod events;
mod json;
mod quote;
mod simple;
mod tree;
mod typed;

pub(crate) use cursor::Cursor;
pub(crate) use quote::{flow_list, key, number, scalar};
#[cfg(any(test, feature = "cli", feature = "ros"))]
pub(crate) use tree::parse_verbatim;
pub(crate) use tree::{parse, parse_foreign};
