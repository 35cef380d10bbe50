//! Writing to the user, with no panic at a closed pipe or a full disk.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use crate::formats::replace_file;

/// Why a command ends early.
pub(super) enum Failure {
    /// The answer is no: status 1.
    No(String),
    /// The input or the call is wrong, or past a limit: status 2.
    Wrong(String),
    /// Whoever read standard output has had enough, which is no fault.
    ReaderLeft,
}

impl Failure {
    pub fn wrong(message: impl std::fmt::Display) -> Self {
        Self::Wrong(format!("error: {message}"))
    }
}

/// A line on standard error. If that fails there is nowhere left to say so.
pub(super) fn say(line: &str) {
    if !line.is_empty() {
        drop(writeln!(io::stderr(), "{line}"));
    }
}

/// Writes `text` to the file `output`, or else to standard output.
pub(super) fn deliver(text: &str, output: Option<&Path>) -> Result<(), Failure> {
    if let Some(path) = output.filter(|path| *path != Path::new("-")) {
        let failure = |error| Failure::wrong(format!("{}: cannot be written: {error}", path.display()));
        return replace_file(path, text.as_bytes()).map_err(failure);
    }
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ReaderLeft,
        _ => Failure::wrong(format!("standard output cannot be written: {error}")),
    })
}

/// A line at the foot of a terminal that is written over, and wiped when this is dropped.
#[derive(Default)]
pub(super) struct StatusLine {
    is_shown: bool,
}

impl StatusLine {
    pub fn show(&mut self, text: &str) {
        if io::IsTerminal::is_terminal(&io::stderr()) {
            self.is_shown = write!(io::stderr(), "\r{text}\x1b[K").is_ok();
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        if self.is_shown {
            drop(write!(io::stderr(), "\r\x1b[K"));
        }
    }
}

/// How far long work has come: a status line on a terminal, and elsewhere a line now and then.
pub(super) struct Progress {
    line: StatusLine,
    is_terminal: bool,
    shown_at: Instant,
}

impl Default for Progress {
    fn default() -> Self {
        let is_terminal = io::IsTerminal::is_terminal(&io::stderr());
        Self { line: StatusLine::default(), is_terminal, shown_at: Instant::now() }
    }
}

impl Progress {
    pub fn update(&mut self, text: impl FnOnce() -> String) {
        let period = Duration::from_millis(if self.is_terminal { 100 } else { 2000 });
        if self.shown_at.elapsed() < period {
            return;
        }
        self.shown_at = Instant::now();
        if self.is_terminal { self.line.show(&text()) } else { say(&text()) }
    }
}
