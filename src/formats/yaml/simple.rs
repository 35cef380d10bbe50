//! A short cut for the YAML that most files are: ASCII, with short names, and each bracket closed on its line.
//!
//! The parser takes longer over such a file than the search often does. At anything else, errors included, this
//! gives up, and the parser reads the file from its start.

use saphyr_parser::{Event, ScalarStyle};

/// The tokens of a larger file would take too much memory.
const LARGEST_TEXT: usize = 4 << 20;
/// Well within what the parser allows of a key, and of brackets.
const LONGEST_NAME: usize = 200;
const DEEPEST_BRACKETS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    List,
    Map,
}

#[derive(Clone, Copy)]
enum Token {
    Open(Shape),
    Close(Shape),
    /// By its place in the text.
    Name {
        start: u32,
        length: u8,
        is_quoted: bool,
    },
}

/// The events that the parser would give for the values of `text`, each with its line.
pub(super) fn events(text: &str) -> Option<impl Iterator<Item = (Event<'_>, u32)>> {
    let is_usual = |byte| matches!(byte, b' '..=b'~' | b'\n');
    if text.len() > LARGEST_TEXT || !text.bytes().all(is_usual) {
        return None;
    }
    let mut scanner = Scanner { text: text.as_bytes(), at: 0, line: 1, tokens: Vec::new() };
    scanner.blocks()?;

    let event = |token| match token {
        Token::Open(Shape::List) => Event::SequenceStart(0, None),
        Token::Open(Shape::Map) => Event::MappingStart(0, None),
        Token::Close(Shape::List) => Event::SequenceEnd,
        Token::Close(Shape::Map) => Event::MappingEnd,
        Token::Name { start, length, is_quoted } => {
            let style = if is_quoted { ScalarStyle::DoubleQuoted } else { ScalarStyle::Plain };
            Event::Scalar(text[start as usize..][..length.into()].into(), style, 0, None)
        }
    };
    Some(scanner.tokens.into_iter().map(move |(token, line)| (event(token), line)))
}

struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    line: u32,
    tokens: Vec<(Token, u32)>,
}

impl Scanner<'_> {
    /// Every line is `- VALUE`, `NAME: VALUE`, or `NAME:` with deeper lines to follow.
    fn blocks(&mut self) -> Option<()> {
        let (mut open, mut awaits_a_block) = (Vec::<(usize, Shape)>::new(), true);
        while self.at < self.text.len() {
            let indent = self.skip(|byte| byte == b' ');
            if self.end_line(true) {
                continue;
            }

            let shape = if self.take(b"- ") { Shape::List } else { Shape::Map };
            if awaits_a_block {
                open.last().is_none_or(|&(outer, _)| indent > outer).then_some(())?;
                open.push((indent, shape));
                self.emit(Token::Open(shape));
            }
            while let Some((_, inner)) = open.pop_if(|(deeper, _)| *deeper > indent) {
                self.emit(Token::Close(inner));
            }
            (open.last() == Some(&(indent, shape))).then_some(())?;
            awaits_a_block = self.rest_of_line(shape)?;
        }

        open.iter().rev().for_each(|&(_, shape)| self.emit(Token::Close(shape)));
        (!awaits_a_block).then_some(())
    }

    /// Says whether the value is left to the next lines.
    fn rest_of_line(&mut self, shape: Shape) -> Option<bool> {
        if shape == Shape::Map {
            self.name()?;
            self.take(b":").then_some(())?;
            let is_apart = self.skip(|byte| byte == b' ') > 0;
            if self.end_line(is_apart) {
                return Some(true);
            }
            is_apart.then_some(())?;
        }
        self.value(0)?;
        let is_apart = self.skip(|byte| byte == b' ') > 0;
        self.end_line(is_apart).then_some(false)
    }

    fn value(&mut self, depth: usize) -> Option<()> {
        let (shape, closing) = match self.text.get(self.at)? {
            b'[' => (Shape::List, b"]"),
            b'{' => (Shape::Map, b"}"),
            _ => return self.name(),
        };
        (depth < DEEPEST_BRACKETS).then_some(())?;
        self.at += 1;
        self.emit(Token::Open(shape));

        let mut is_first = true;
        while !self.take(closing) {
            (std::mem::take(&mut is_first) || self.take(b", ")).then_some(())?;
            if shape == Shape::Map {
                self.name()?;
                self.take(b": ").then_some(())?;
            }
            self.value(depth + 1)?;
        }
        self.emit(Token::Close(shape));
        Some(())
    }

    fn name(&mut self) -> Option<()> {
        let is_quoted = self.take(b"\"");
        let start = self.at;
        let length = if is_quoted {
            self.skip(|byte| !matches!(byte, b'"' | b'\\' | b'\n'))
        } else {
            self.text.get(start).filter(|first| first.is_ascii_alphanumeric())?;
            self.skip(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'+' | b'-'))
        };
        (length <= LONGEST_NAME && (!is_quoted || self.take(b"\""))).then_some(())?;
        self.emit(Token::Name { start: start as u32, length: length as u8, is_quoted });
        Some(())
    }

    /// Goes to the next line, if nothing but a comment is left of this one.
    fn end_line(&mut self, may_have_a_comment: bool) -> bool {
        if may_have_a_comment && self.take(b"#") {
            self.skip(|byte| byte != b'\n');
        }
        let has_ended = self.take(b"\n") || self.at == self.text.len();
        self.line += u32::from(has_ended);
        has_ended
    }

    fn take(&mut self, wanted: &[u8]) -> bool {
        let is_there = self.text[self.at..].starts_with(wanted);
        self.at += if is_there { wanted.len() } else { 0 };
        is_there
    }

    /// Returns how many bytes that were.
    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) -> usize {
        let count = self.text[self.at..].iter().take_while(|&&byte| is_skipped(byte)).count();
        self.at += count;
        count
    }

    fn emit(&mut self, token: Token) {
        self.tokens.push((token, self.line));
    }
}

#[cfg(test)]
mod tests {
    use saphyr_parser::{Event, Parser};

    use crate::property::{for_all, random};

    const SAMPLE: &str = "# a note\na: b  # another\nc:\n  d: [e, \"f: g\", {h: [], i-j: 1.5}]\n\n  k:\n    - l\n    - {m: n}\n  \"o\": {}\np: q\n";

    /// Where a list or a map ends is not kept.
    fn with_kept_line((event, line): (Event<'_>, u32)) -> (Event<'_>, Option<u32>) {
        let is_end = matches!(event, Event::SequenceEnd | Event::MappingEnd);
        (event, (!is_end).then_some(line))
    }

    #[test]
    fn whatever_it_takes_it_reads_as_the_parser_does() {
        let (mut taken, mut refused) = (0, 0);
        for_all(40_000, (0..4, random()), |(slips, mut random)| {
            let mut text = SAMPLE.to_owned();
            for _ in 0..slips {
                let pieces = [
                    "", " ", "  ", "\n", "- ", "-", ":", ": ", ",", ", ", "#", "\"", "[", "]", "{", "}", "x", "y:\n",
                    ".",
                ];
                let start = random.usize(..text.len());
                text.replace_range(start..text.len().min(start + random.usize(..4)), random.choice(pieces).unwrap());
            }
            let Some(ours) = super::events(&text) else { return refused += 1 };

            let theirs = Parser::new_from_str(&text).map(|item| item.unwrap_or_else(|error| panic!("{error}: {text}")));
            let is_frame = |event: &Event| {
                matches!(event, Event::StreamStart | Event::StreamEnd | Event::DocumentStart(..) | Event::DocumentEnd)
            };
            let theirs =
                theirs.filter(|(event, _)| !is_frame(event)).map(|(event, span)| (event, span.start.line() as u32));
            assert_eq!(Vec::from_iter(ours.map(with_kept_line)), Vec::from_iter(theirs.map(with_kept_line)), "{text}");
            taken += usize::from(text != SAMPLE);
        });
        assert!(taken > 2000 && refused > 2000, "the cases are not varied: {taken} and {refused}");
    }
}
