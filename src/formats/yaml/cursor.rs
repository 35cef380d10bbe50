//! Reads a tree into the shapes that a format expects, and notes where it differs.

use std::cell::RefCell;

use super::tree::{Entry, Node, Value};
use crate::base::names::{quoted, unknown};
use crate::base::number::finite_number;
use crate::base::problem::{Problems, Step};

/// A value, with the way that leads to it. Reading goes on after an error, so that all are found.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    node: &'a Node,
    from: Option<(&'a Cursor<'a>, Step<'a>)>,
    errors: &'a RefCell<Problems>,
}

impl<'a> Cursor<'a> {
    pub fn root(node: &'a Node, errors: &'a RefCell<Problems>) -> Self {
        Self { node, from: None, errors }
    }

    fn child<'b>(&'b self, step: Step<'b>, node: &'b Node) -> Cursor<'b> {
        Cursor { node, from: Some((self, step)), errors: self.errors }
    }

    fn path(&self) -> Vec<Step<'a>> {
        self.from.map_or_else(Vec::new, |(parent, step)| [parent.path(), vec![step]].concat())
    }

    pub fn error(&self, message: impl FnOnce() -> String) {
        self.errors.borrow_mut().at(&self.path(), message);
    }

    /// How many errors the whole file has had so far.
    pub fn error_count(&self) -> usize {
        self.errors.borrow().count()
    }

    /// Puts `label` before each error of the file but the first `count`.
    pub fn label_errors_after(&self, count: usize, label: &str) {
        self.errors.borrow_mut().kept.iter_mut().skip(count).for_each(|problem| problem.message.insert_str(0, label));
    }

    /// `found`, or else an error that `key` is missing here.
    pub fn require<'b>(&self, key: &str, found: Option<Cursor<'b>>) -> Option<Cursor<'b>> {
        if found.is_none() {
            let path = [self.path(), vec![Step::Key(key)]].concat();
            self.errors.borrow_mut().at(&path, || format!("the key {} is missing", quoted(key)));
        }
        found
    }

    fn expected(&self, wanted: &str) {
        self.error(|| match &self.node.value {
            Value::Scalar { text, .. } if text.is_empty() => format!("expected {wanted}, found nothing"),
            Value::Scalar { text, .. } => format!("expected {wanted}, found {}", quoted(text)),
            Value::List(_) => format!("expected {wanted}, found a list"),
            Value::Map(_) => format!("expected {wanted}, found a map"),
        });
    }

    /// Whether nothing follows the key.
    pub fn is_blank(&self) -> bool {
        matches!(&self.node.value, Value::Scalar { text, plain: true, .. } if text.is_empty())
    }

    /// Where a name is expected `null` is a name; elsewhere it means "empty".
    pub fn is_null(&self) -> bool {
        matches!(&self.node.value, Value::Scalar { text, plain: true, .. } if ["", "~", "null", "Null", "NULL"].contains(&&**text))
    }

    /// Whether this is a scalar in quotes, or tagged `!!str`.
    #[cfg_attr(not(feature = "ros"), allow(dead_code))]
    pub fn is_quoted(&self) -> bool {
        matches!(self.node.value, Value::Scalar { quoted: true, .. })
    }

    pub fn is_map(&self) -> bool {
        matches!(self.node.value, Value::Map(_))
    }

    /// The text of a scalar. Anything else is no error.
    pub fn as_text(&self) -> Option<&'a str> {
        match &self.node.value {
            Value::Scalar { text, .. } => Some(text),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&'a str> {
        let text = self.as_text().filter(|_| !self.is_blank());
        if text.is_none() {
            self.expected("a name");
        }
        text
    }

    /// A list of names, or one bare name.
    pub fn names(&self) -> Vec<String> {
        match &self.node.value {
            Value::Scalar { .. } if self.is_blank() => Vec::new(),
            Value::Scalar { text, .. } => vec![text.to_string()],
            Value::List(_) => self.items().filter_map(|item| item.name().map(String::from)).collect(),
            Value::Map(_) => {
                self.expected("a name or a list of names");
                Vec::new()
            }
        }
    }

    pub fn number(&self) -> Option<f64> {
        let Some(text) = self.as_text() else {
            self.expected("a number");
            return None;
        };
        finite_number(text).map_err(|error| self.error(|| error.to_string())).ok()
    }

    pub fn items(&self) -> impl ExactSizeIterator<Item = Cursor<'_>> {
        let items: &[Node] = match &self.node.value {
            Value::List(items) => items,
            _ if self.is_null() => &[],
            _ => {
                self.expected("a list");
                &[]
            }
        };
        items.iter().enumerate().map(|(index, node)| self.child(Step::Item(index), node))
    }

    /// The item at `index`, if this is a list that has one.
    pub fn item(&self, index: usize) -> Option<Cursor<'_>> {
        let Value::List(items) = &self.node.value else { return None };
        Some(self.child(Step::Item(index), items.get(index)?))
    }

    /// The two items of a list that must have two.
    pub fn pair(&self, wanted: &str) -> Option<[Cursor<'_>; 2]> {
        match (self.item(0), self.item(1), &self.node.value) {
            (Some(first), Some(second), Value::List(items)) if items.len() == 2 => return Some([first, second]),
            (_, _, Value::List(items)) => self.error(|| format!("expected {wanted}, found a list of {}", items.len())),
            _ => self.expected(wanted),
        }
        None
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = (&'a str, Cursor<'_>)> {
        let entries: &'a [Entry] = match &self.node.value {
            Value::Map(entries) => entries,
            _ if self.is_null() => &[],
            _ => {
                self.expected("a map of `key: value`");
                &[]
            }
        };
        entries.iter().map(|entry| (&*entry.key, self.child(Step::Key(&entry.key), &entry.node)))
    }

    /// The value of `key`, if this is a map that has it. For other people's formats, which have many more.
    pub fn get(&self, key: &str) -> Option<Cursor<'_>> {
        self.is_map()
            .then(|| self.entries().find(|(other, _)| other.eq_ignore_ascii_case(key)))?
            .map(|(_, value)| value)
    }

    /// The value of each of `keys`, in any letter case. Any other key is an error.
    pub fn fields<const N: usize>(&self, keys: [&'static str; N]) -> [Option<Cursor<'_>>; N] {
        let mut found = [None; N];
        for (key, value) in self.entries() {
            match keys.iter().position(|known| known.eq_ignore_ascii_case(key)) {
                Some(index) if found[index].is_some() => value.error(|| format!("the key {} is repeated", quoted(key))),
                Some(index) => found[index] = Some(self.child(Step::Key(keys[index]), value.node)),
                None => value.error(|| unknown("key", key, keys.into_iter())),
            }
        }
        found
    }
}
