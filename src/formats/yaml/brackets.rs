//! Lists and maps in brackets that go on unindented, which the parsers of ROS take although YAML forbids it.

/// `text`, with each line inside brackets indented further than the line that opened them. Lines keep their numbers.
pub(super) fn indented(text: &str) -> String {
    // Deeper than any file that a person writes, and it bounds how much the text can grow.
    const DEEPEST: usize = 40;

    let mut result = String::with_capacity(text.len());
    let (mut open, mut indent) = (0_usize, 0);
    for line in text.split_inclusive('\n') {
        if open == 0 {
            indent = (line.len() - line.trim_start_matches([' ', '-']).len()).min(DEEPEST) + 1;
        } else if !line.trim().is_empty() {
            result += &" ".repeat(indent);
        }
        result += line;
        open = still_open(line, open);
    }
    result
}

/// How many brackets are open after `line`, if `open` were before it. Those in quotes and comments do not count.
fn still_open(line: &str, mut open: usize) -> usize {
    let (mut quote, mut previous) = (None, ' ');
    for letter in line.chars() {
        let starts_word = previous.is_whitespace() || "[{,".contains(previous);
        match (quote, letter) {
            (Some(mark), _) => quote = quote.filter(|_| letter != mark),
            (None, '#') if previous.is_whitespace() => break,
            (None, '"' | '\'') if starts_word => quote = Some(letter),
            (None, '[' | '{') if starts_word => open += 1,
            (None, ']' | '}') => open = open.saturating_sub(1),
            _ => {}
        }
        previous = letter;
    }
    open
}
