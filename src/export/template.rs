//! Fills in the `@key@` gaps of a template.

/// One pass, so a value that holds `@key@` stays as it is.
pub(super) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let value = |key: &str| values.iter().find(|(other, _)| *other == key).map(|(_, value)| *value);
    let parts = template.split('@').enumerate();
    parts.map(|(index, part)| if index % 2 == 0 { part } else { value(part).unwrap_or(part) }).collect()
}
