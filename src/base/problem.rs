//! What is wrong with an input, and where.

use std::fmt;

use crate::base::names::{Names, shortened, unknown};

/// One step from a value to a part of it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Key(&'a str),
    Item(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum OwnedStep {
    Key(String),
    Item(usize),
}

/// One error or warning about an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The line, from 1, if the input was text.
    pub line: Option<u32>,
    /// The cause.
    pub message: String,
    pub(crate) path: Vec<OwnedStep>,
}

impl Problem {
    pub(crate) fn new(line: Option<u32>, message: impl Into<String>) -> Self {
        Self { line, message: message.into(), path: Vec::new() }
    }

    /// Whether `other` lies within this key, or is about the list entry that holds it.
    pub(crate) fn concerns_the_same_key(&self, other: &Self) -> bool {
        let is_entry = |problem: &Self| matches!(problem.path.last(), Some(OwnedStep::Item(_)));
        !self.path.is_empty()
            && (other.path.starts_with(&self.path) || is_entry(other) && self.path.starts_with(&other.path))
    }

    /// The key that it concerns, such as `environment.connections[2]`. May be empty.
    pub fn key(&self) -> String {
        let mut key = String::new();
        for step in &self.path {
            key += &match step {
                OwnedStep::Key(name) if key.is_empty() => shortened(name, 80),
                OwnedStep::Key(name) => format!(".{}", shortened(name, 80)),
                OwnedStep::Item(index) => format!("[{index}]"),
            };
        }
        key
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if !self.path.is_empty() {
            write!(f, "{}: ", self.key())?;
        }
        f.write_str(&self.message)
    }
}

/// The errors or warnings of one input. The first 50 are kept, and the others are counted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problems {
    pub(crate) kept: Vec<Problem>,
    more: usize,
}

impl Problems {
    const KEPT: usize = 50;

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// The problems that were kept.
    pub fn iter(&self) -> impl Iterator<Item = &Problem> {
        self.kept.iter()
    }

    pub(crate) fn count(&self) -> usize {
        self.kept.len() + self.more
    }

    /// The problem is built only if it is kept: a suggestion costs a pass over all names.
    fn keep(&mut self, problem: impl FnOnce() -> Problem) {
        if self.kept.len() < Self::KEPT {
            self.kept.push(problem());
        } else {
            self.more += 1;
        }
    }

    pub(crate) fn on_line(&mut self, line: u32, message: impl FnOnce() -> String) {
        self.keep(|| Problem::new(Some(line), message()));
    }

    pub(crate) fn at(&mut self, path: &[Step], message: impl FnOnce() -> String) {
        let owned = |step: &Step| match *step {
            Step::Key(key) => OwnedStep::Key(key.into()),
            Step::Item(index) => OwnedStep::Item(index),
        };
        self.keep(|| Problem { line: None, message: message(), path: path.iter().map(owned).collect() });
    }

    pub(crate) fn append(&mut self, others: Self) {
        self.more += others.more;
        others.kept.into_iter().for_each(|problem| self.keep(|| problem));
    }

    /// The number of `name` among the `known`, or else a problem at `path`.
    pub(crate) fn look_up(&mut self, path: &[Step], kind: &str, name: &str, known: &Names) -> Option<u32> {
        let id = known.id(name);
        if id.is_none() {
            self.at(path, || unknown(kind, name, known.iter()));
        }
        id
    }

    /// Adds `name` to `names`. An empty name means "none" in a ROS message, and a NUL would end it.
    pub(crate) fn declare(&mut self, path: &[Step], name: &str, names: &mut Names) -> u32 {
        if name.is_empty() {
            self.at(path, || "a name cannot be empty".into());
        } else if name.contains('\0') {
            self.at(path, || "a name cannot hold a NUL character".into());
        }
        names.intern(name)
    }
}

impl fmt::Display for Problems {
    /// One problem on each line.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.kept.iter().map(Problem::to_string).collect();
        f.write_str(&lines.join("\n"))?;
        if self.more > 0 {
            write!(f, "\nand {} more", self.more)?;
        }
        Ok(())
    }
}
