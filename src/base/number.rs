//! Numbers as users type and read them.

/// The value of `text` if it is a finite decimal number.
pub(crate) fn finite_number(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
        let hint = if text.contains(',') { "; write a decimal point, not a comma" } else { "" };
        format!("{} is not a finite number{hint}", crate::base::names::quoted(text))
    })
}

/// `1 move`, or `2 moves`.
pub(crate) fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
