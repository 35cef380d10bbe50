//! One level of an Open-RMF building file.

use super::fields::text;
use crate::base::geometry::Vector;
use crate::formats::yaml::Cursor;

pub(super) struct Level<'a> {
    pub name: &'a str,
    pub at: Cursor<'a>,
    pub elevation: f64,
    /// As the file has them.
    pub vertices: Vec<Vector>,
}

/// The editor writes each parameter as `[type, value]`. `at` is the entry whose third item holds them.
pub(super) fn parameter(at: &Cursor, key: &str) -> Option<String> {
    text(at.item(2)?.get(key)?.item(1)?)
}
