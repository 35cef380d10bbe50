//! Builds a tree from the parser's events, with aliases and merge keys resolved within limits.
//!
//! `serde_yaml` cannot serve here: it turns `1.10` into a float before we see it, and keeps no lines.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, ScalarStyle, ScanError, Tag};

use super::events::Lookahead;
use crate::base::names::{composed, quoted};
use crate::base::problem::{OwnedStep, Problems};
use crate::base::{Error, LimitExceeded, Limits};
use crate::formats::text::last_line;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(super) line: u32,
    pub(super) value: Value,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Scalar { text: Rc<str>, plain: bool, quoted: bool },
    List(Rc<[Node]>),
    Map(Rc<[Entry]>),
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub key: Rc<str>,
    /// Its line is that of the key.
    pub node: Node,
}

impl Node {
    /// Gives each of `problems` the line of its key, or of the nearest part of that key that exists.
    pub fn locate(&self, problems: &mut Problems) {
        for problem in problems.kept.iter_mut().filter(|problem| problem.line.is_none()) {
            let nodes = problem.path.iter().scan(self, |node, step| {
                *node = node.child(step)?;
                Some(node.line)
            });
            problem.line = nodes.last().or(Some(self.line));
        }
        problems.kept.sort_by_key(|problem| problem.line);
    }

    fn child(&self, step: &OwnedStep) -> Option<&Self> {
        match (&self.value, step) {
            (Value::List(items), OwnedStep::Item(index)) => items.get(*index),
            (Value::Map(entries), OwnedStep::Key(key)) => {
                let exact = entries.iter().find(|entry| composed(&entry.key) == composed(key));
                let entry = exact.or_else(|| entries.iter().find(|entry| entry.key.eq_ignore_ascii_case(key)));
                entry.map(|entry| &entry.node)
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Ours,
    /// A repeated key is kept, for the caller to judge.
    Foreign,
    /// That too, and `<<` is a key like any other, and there may be several documents.
    Verbatim,
}

/// Parses one document. Problems that leave the rest readable, such as a repeated key, go to `errors`.
pub(crate) fn parse(text: &str, limits: &Limits, errors: &mut Problems) -> Result<Node, Error> {
    one_document(text, limits, errors, Dialect::Ours)
}

/// As [`parse`], for a file that was written for the laxer parsers of ROS, whose brackets may go on unindented.
pub(crate) fn parse_foreign(text: &str, limits: &Limits, errors: &mut Problems) -> Result<Node, Error> {
    one_document(text, limits, errors, Dialect::Foreign).or_else(|_| {
        *errors = Problems::default();
        one_document(&super::brackets::indented(text), limits, errors, Dialect::Foreign)
    })
}

fn one_document(text: &str, limits: &Limits, errors: &mut Problems, dialect: Dialect) -> Result<Node, Error> {
    documents(text, limits, errors, dialect)?.pop().ok_or_else(|| Error::invalid(Some(1), "the file is empty"))
}

/// Parses as ROS does a parameter file: any size, any number of documents, every use of a repeated key, and no `<<`.
#[cfg(any(test, feature = "cli", feature = "ros"))]
pub(crate) fn parse_verbatim(text: &str) -> Result<Vec<Node>, Error> {
    let limits = Limits { max_file_size: usize::MAX, max_depth: usize::MAX, ..Limits::default() };
    documents(text, &limits, &mut Problems::default(), Dialect::Verbatim)
}

fn documents(text: &str, limits: &Limits, errors: &mut Problems, dialect: Dialect) -> Result<Vec<Node>, Error> {
    if text.len() > limits.max_file_bytes() {
        return Err(LimitExceeded::FileSize(limits.max_file_size).into());
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if let Some(at) = text.bytes().position(|byte| byte < b' ' && !b"\t\n\r".contains(&byte)) {
        let message = format!("the control character 0x{:02X} has no place in YAML text", text.as_bytes()[at]);
        return Err(Error::invalid(Some(last_line(&text.as_bytes()[..at])), message));
    }
    let text = super::json::as_yaml(text);
    let mut builder =
        Builder { limits, errors, dialect, open: Vec::new(), anchors: FxHashMap::default(), size: 0, aliased: 0 };
    if let Some(events) = super::simple::events(&text) {
        return events.filter_map(|(event, line)| builder.take(event, line).transpose()).collect();
    }

    let (mut documents, lookahead) = (Vec::new(), Lookahead::default());
    for event in lookahead.events(&text) {
        if lookahead.is_too_far() {
            let message = "a list or map in brackets is too large for the parser to hold; \
                           open it on the line of its key, or write one item a line";
            return Err(Error::invalid(Some(builder.open.last().map_or(1, |open| open.line)), message));
        }
        let (event, span) = event.map_err(|error| syntax_error(&text, &error, limits))?;
        let Some(document) = builder.take(event, span.start.line() as u32)? else { continue };
        if dialect != Dialect::Verbatim && matches!(&document.value, Value::Scalar { text, .. } if text.is_empty()) {
            continue;
        }
        if dialect != Dialect::Verbatim && !documents.is_empty() {
            return Err(Error::invalid(
                Some(document.line),
                "a second YAML document starts here; a file holds only one",
            ));
        }
        documents.push(document);
    }
    Ok(documents)
}

fn max_depth(limits: &Limits) -> usize {
    limits.max_depth.min(250)
}

fn syntax_error(text: &str, error: &ScanError, limits: &Limits) -> Error {
    let line = error.marker().line();
    if error.info().contains("recursion limit") {
        return LimitExceeded::Depth { limit: max_depth(limits), line: line as u32 }.into();
    }
    let indented_by_tab = |text: &str| text.trim_start_matches(' ').starts_with('\t') && !text.trim().is_empty();
    let mut nearby = text.lines().zip(1..).skip(line.saturating_sub(1)).take(2);
    match nearby.find(|(text, _)| indented_by_tab(text)).filter(|_| !text.starts_with("--- ")) {
        Some((_, line)) => Error::invalid(Some(line), "a tab is used for indentation; YAML allows only spaces"),
        None => {
            Error::invalid(Some(line as u32), format!("not valid YAML: {}{}", error.info(), likely_cause(text, line)))
        }
    }
}

/// What is easy to miss, on the line of an error or just before it.
fn likely_cause(text: &str, line: usize) -> &'static str {
    let mut nearby = text.lines().take(line).skip(line.saturating_sub(2));
    if nearby.clone().any(|text| text.contains('\u{a0}')) {
        "; a no-break space (U+00A0) stands here or on the line before, and is not a space to YAML"
    } else if nearby.any(|text| text.trim_start().starts_with("//")) {
        "; a comment starts with `#`, not `//`"
    } else {
        ""
    }
}

/// A finished value, with the size and the depth that it has once its aliases are expanded.
#[derive(Clone)]
struct Measured {
    node: Node,
    size: usize,
    depth: usize,
}

struct OpenCollection {
    line: u32,
    anchor: usize,
    size_before: usize,
    depth: usize,
    children: Vec<Node>,
}

struct Builder<'a> {
    limits: &'a Limits,
    errors: &'a mut Problems,
    dialect: Dialect,
    open: Vec<OpenCollection>,
    anchors: FxHashMap<usize, Measured>,
    size: usize,
    aliased: usize,
}

impl Builder<'_> {
    /// Takes one event. Returns the document if that completes it.
    fn take(&mut self, event: Event, line: u32) -> Result<Option<Node>, Error> {
        let (value, anchor) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                self.check_tag(tag.as_deref(), line);
                let size = 1 + text.len() / 32;
                self.size += size;
                let plain = style == ScalarStyle::Plain && tag.is_none();
                let quoted = matches!(style, ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted)
                    || tag.is_some_and(|tag| tag.suffix == "str");
                let value = Value::Scalar { text: text.into(), plain, quoted };
                (Measured { node: Node { line, value }, size, depth: 0 }, anchor)
            }
            Event::Alias(anchor) => (self.expand(anchor, line)?, 0),
            Event::SequenceStart(anchor, tag) | Event::MappingStart(anchor, tag) => {
                self.check_tag(tag.as_deref(), line);
                self.check_depth(1, line)?;
                self.open.push(OpenCollection { line, anchor, size_before: self.size, depth: 1, children: Vec::new() });
                self.size += 1;
                return Ok(None);
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(open) = self.open.pop() else { return Ok(None) };
                let value = if event == Event::MappingEnd {
                    self.map(open.children)
                } else {
                    Value::List(open.children.into())
                };
                let node = Node { line: open.line, value };
                (Measured { node, size: self.size - open.size_before, depth: open.depth }, open.anchor)
            }
            _ => return Ok(None),
        };
        // Values cost far more memory than text, so a file that is all punctuation counts as larger.
        if self.size - self.aliased > self.limits.max_file_bytes() / 6 {
            return Err(LimitExceeded::FileSize(self.limits.max_file_size).into());
        }
        if anchor != 0 {
            self.anchors.insert(anchor, value.clone());
        }
        let Some(parent) = self.open.last_mut() else { return Ok(Some(value.node)) };
        parent.depth = parent.depth.max(value.depth + 1);
        parent.children.push(value.node);
        Ok(None)
    }

    fn expand(&mut self, anchor: usize, line: u32) -> Result<Measured, Error> {
        let found = self.anchors.get(&anchor).cloned();
        let mut value =
            found.ok_or_else(|| Error::invalid(Some(line), "an alias refers to the value that holds it"))?;
        value.node.line = line;
        self.size += value.size;
        self.aliased += value.size;
        if self.aliased > self.limits.max_alias_nodes.min(usize::MAX / 4) {
            return Err(LimitExceeded::Aliases { limit: self.limits.max_alias_nodes, line }.into());
        }
        self.check_depth(value.depth, line)?;
        Ok(value)
    }

    fn check_depth(&self, further: usize, line: u32) -> Result<(), LimitExceeded> {
        let limit = max_depth(self.limits);
        if self.open.len() + further > limit { Err(LimitExceeded::Depth { limit, line }) } else { Ok(()) }
    }

    fn check_tag(&mut self, tag: Option<&Tag>, line: u32) {
        if let Some(tag) = tag.filter(|tag| !tag.is_yaml_core_schema()) {
            self.errors.on_line(line, || {
                format!(
                    "the tag {} has no meaning here; put a name that starts with `!` in quotes",
                    quoted(&tag.to_string())
                )
            });
        }
    }

    fn map(&mut self, children: Vec<Node>) -> Value {
        let mut entries = Vec::with_capacity(children.len() / 2);
        let mut merged = Vec::new();
        let mut children = children.into_iter();
        while let (Some(key), Some(node)) = (children.next(), children.next()) {
            match key.value {
                Value::Scalar { text, plain: true, .. } if &*text == "<<" && self.dialect != Dialect::Verbatim => {
                    merged.push(node)
                }
                Value::Scalar { text, .. } => entries.push(Entry { key: text, node: Node { line: key.line, ..node } }),
                _ => self.errors.on_line(key.line, || "a key must be a name, not a list or a map".into()),
            }
        }
        let own = entries.len();
        for source in merged.iter().flat_map(|node| match &node.value {
            Value::List(items) => &items[..],
            _ => std::slice::from_ref(node),
        }) {
            match &source.value {
                Value::Map(more) => entries.extend(more.iter().cloned()),
                _ => self.errors.on_line(source.line, || "`<<` merges a map, or a list of maps".into()),
            }
        }
        let mut repeats = repeats(&entries);
        repeats.retain(|&index| index >= own || self.dialect == Dialect::Ours);
        for entry in repeats.iter().take_while(|&&index| index < own).map(|&index| &entries[index]) {
            self.errors.on_line(entry.node.line, || format!("the key {} is repeated", quoted(&entry.key)));
        }
        if repeats.is_empty() || self.dialect == Dialect::Verbatim {
            return Value::Map(entries.into());
        }
        let first_uses = entries.into_iter().enumerate().filter(|(index, _)| repeats.binary_search(index).is_err());
        Value::Map(first_uses.map(|(_, entry)| entry).collect())
    }
}

/// The indices of the entries whose key an earlier entry has.
fn repeats(entries: &[Entry]) -> Vec<usize> {
    if entries.len() <= 8 {
        let is_repeat =
            |index: usize| entries[..index].iter().any(|other| composed(&other.key) == composed(&entries[index].key));
        return (1..entries.len()).filter(|&index| is_repeat(index)).collect();
    }
    let mut seen: FxHashSet<Cow<str>> = FxHashSet::default();
    (0..entries.len()).filter(|&index| !seen.insert(composed(&entries[index].key))).collect()
}
