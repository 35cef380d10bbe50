//! Numbers as users type and read them.

use super::names::quoted;

#[derive(Debug, thiserror::Error)]
#[error("{} is not a finite number{}", quoted(.0), if .0.contains(',') { "; write a decimal point, not a comma" } else { "" })]
pub(crate) struct NotANumber(String);

/// The value of `text` if it is a finite decimal number.
pub(crate) fn finite_number(text: &str) -> Result<f64, NotANumber> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| NotANumber(text.into()))
}

/// `1 move`, or `2 moves`.
pub(crate) fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
