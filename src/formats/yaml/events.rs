//! The parser's events, within a bound on its memory.
//!
//! A bracket that could open a key makes the parser hold every token up to the closing one, at about
//! 200 bytes for each comma. So a large text is cut short if the parser reads too far ahead.

use std::cell::Cell;

use saphyr_parser::{Event, Parser, ScanError, Span};

const MOST_AHEAD: usize = 1_000_000;

fn is_punctuation(letter: char) -> bool {
    matches!(letter, ',' | ':' | '[' | ']' | '{' | '}' | '?' | '&' | '*' | '!')
}

/// The punctuation that the parser has read since its last event.
#[derive(Default)]
pub(super) struct Lookahead(Cell<usize>);

impl Lookahead {
    pub fn events<'a>(&'a self, text: &'a str) -> Box<dyn Iterator<Item = Result<(Event<'a>, Span), ScanError>> + 'a> {
        if text.len() <= MOST_AHEAD || text.chars().filter(|&letter| is_punctuation(letter)).count() <= MOST_AHEAD {
            return Box::new(Parser::new_from_str(text));
        }
        let letters = text.chars().take_while(|&letter| {
            self.0.set(self.0.get() + usize::from(is_punctuation(letter)));
            !self.is_too_far()
        });
        Box::new(
            Parser::new_from_iter(letters).inspect(|_| self.0.set(if self.is_too_far() { usize::MAX / 2 } else { 0 })),
        )
    }

    /// If so, the events that follow are those of a text that was cut short.
    pub fn is_too_far(&self) -> bool {
        self.0.get() > MOST_AHEAD
    }
}
