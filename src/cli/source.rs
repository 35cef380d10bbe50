//! An input file named on the command line.

use std::ffi::OsString;
use std::io::{BufRead, Read};
use std::path::PathBuf;

use super::console::{Failure, say};
use crate::base::{Cancel, Error, Limits};
use crate::description::World;
use crate::filter::Filter;
use crate::formats::{read_file, read_text};
use crate::synthesis::Input;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Source {
    File(PathBuf),
    Stdin,
    /// Standard input up to the line that ends a YAML document.
    StdinDocument,
}

impl From<OsString> for Source {
    fn from(argument: OsString) -> Self {
        if argument == "-" { Self::Stdin } else { Self::File(argument.into()) }
    }
}

impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            _ => f.write_str("standard input"),
        }
    }
}

impl Source {
    pub fn text(&self, limits: &Limits) -> Result<String, Failure> {
        let text = match self {
            Self::File(path) => read_file(path, limits),
            Self::Stdin => read_text(std::io::stdin(), limits),
            Self::StdinDocument => first_document(limits).and_then(|bytes| read_text(&bytes[..], limits)),
        };
        text.map_err(|error| self.failure(error))
    }

    /// Reads and checks it, and prints its warnings.
    pub fn input(&self, limits: &Limits) -> Result<Input, Failure> {
        let input = Input::parse_within(&self.text(limits)?, limits).map_err(|error| self.failure(error))?;
        if let Some(world) = input.world() {
            say(&self.each_line("warning", &world.warnings().to_string()));
        }
        Ok(input)
    }

    pub fn naive_filter(&self, limits: &Limits) -> Result<Filter, Failure> {
        self.input(limits)?.naive_filter_within(limits, &Cancel::default()).map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: Error) -> Failure {
        let kind = if matches!(error, Error::Unsafe(_)) { Failure::No } else { Failure::Wrong };
        kind(self.each_line("error", &error.to_string()))
    }

    pub fn each_line(&self, severity: &str, text: &str) -> String {
        text.lines().map(|line| format!("{severity}: {self}: {line}")).collect::<Vec<_>>().join("\n")
    }
}

fn first_document(limits: &Limits) -> Result<Vec<u8>, Error> {
    let mut stdin = std::io::stdin().lock().take((limits.max_file_bytes() as u64).saturating_add(1));
    let mut bytes = Vec::new();
    loop {
        let line_start = bytes.len();
        if stdin.read_until(b'\n', &mut bytes)? == 0 || bytes[line_start..].trim_ascii_end() == b"..." {
            return Ok(bytes);
        }
    }
}

pub(super) fn world_of<'a>(input: &'a Input, source: &Source, purpose: &str) -> Result<&'a World, Failure> {
    input
        .world()
        .ok_or_else(|| Failure::wrong(format!("{source}: {purpose} needs a description, and this is a filter file")))
}
