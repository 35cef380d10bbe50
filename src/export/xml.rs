//! Names as XML text, for SVG and SDF.

/// `name` for an element or a quoted attribute. What XML cannot hold at all is spelt out.
pub(super) fn escaped(name: &str) -> String {
    let mut text = String::new();
    for letter in name.chars() {
        match letter {
            '&' => text += "&amp;",
            '<' => text += "&lt;",
            '>' => text += "&gt;",
            '"' => text += "&quot;",
            '\'' | '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => text += &format!("&#{};", u32::from(letter)),
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => text.extend(letter.escape_default()),
            _ => text.push(letter),
        }
    }
    text
}
