//! Where the definition of a message type comes from: the bag, the user's folders, our own list, or a sourced ROS.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::error::{BagError, Fault};
use super::index::short_name;
use super::reader::Bag;
use crate::base::Limits;
use crate::formats::read_file;
use crate::observe::message::installed::installed_definition;
use crate::observe::message::layout::TypeError;

/// A line for each common type, with its members as they are in Humble: the bags of later releases have their own.
const KNOWN: &str = include_str!("known_types.txt");

pub(crate) struct MessageTypes {
    /// By `package/Name`.
    from_bag: BTreeMap<String, String>,
    /// The `.msg` files within the user's folders, nearest first.
    files: Vec<PathBuf>,
}

impl MessageTypes {
    pub fn new(bag: &Bag, folders: &[PathBuf]) -> Result<Self, BagError> {
        let mut from_bag = BTreeMap::new();
        for (name, text) in bag.definitions() {
            add_sections(name, text, &mut from_bag);
        }
        let mut files = Vec::new();
        for folder in folders {
            files.extend(message_files(folder).map_err(|fault| fault.at(folder))?);
        }
        Ok(Self { from_bag, files })
    }

    /// The text of the `.msg` file of a package's type.
    pub fn definition(&self, package: &str, kind: &str) -> Result<String, TypeError> {
        let name = short_name(&format!("{package}/{kind}"));
        let kind = kind.trim_start_matches("msg/");
        let named = self.files.iter().filter(|file| file.file_stem().is_some_and(|stem| stem == kind));
        let read = |file: &PathBuf| read_file(file, &Limits::default()).ok();

        let is_in_package = |file: &&PathBuf| file.ancestors().skip(1).take(2).any(|folder| folder.ends_with(package));
        let found = self.from_bag.get(&name).cloned();
        let found = found.or_else(|| named.clone().filter(is_in_package).find_map(read));
        // Ours come before a sourced ROS, which may be newer than the bag.
        let found = found.or_else(|| known(&name)).or_else(|| installed_definition(package, kind).ok());

        // A folder need not be named after its package, so long as that leaves no doubt.
        let texts = || named.filter_map(read).collect::<BTreeSet<_>>();
        found.or_else(|| Some(texts()).filter(|texts| texts.len() == 1)?.pop_first()).ok_or(TypeError::Undefined(name))
    }
}

fn known(name: &str) -> Option<String> {
    KNOWN.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')).map(|members| members.replace(',', "\n"))
}

/// `text` defines the type `name`, and then each type within it, after a rule of `=` and a line `MSG: package/Name`.
fn add_sections(name: &str, text: &str, definitions: &mut BTreeMap<String, String>) {
    // rosbag2 leaves it empty if it finds none.
    if text.is_empty() {
        return;
    }
    let mut sections = vec![(short_name(name), String::new())];
    for line in text.lines().filter(|line| !line.starts_with("===")) {
        match (line.strip_prefix("MSG:"), sections.last_mut()) {
            (None, Some((_, section))) => section.extend([line, "\n"]),
            (name, _) => sections.push((short_name(name.unwrap_or_default().trim()), String::new())),
        }
    }
    definitions.extend(sections);
}

fn message_files(folder: &Path) -> Result<Vec<PathBuf>, Fault> {
    fs::read_dir(folder)?;
    let (mut open, mut seen, mut files) = (VecDeque::from([folder.canonicalize()?]), BTreeSet::new(), Vec::new());
    while let Some(path) = open.pop_front() {
        // Links are followed, since `colcon build --symlink-install` makes them, and may lead in a circle.
        if path.is_dir() && path.canonicalize().is_ok_and(|real| seen.insert(real)) {
            let entries = fs::read_dir(&path).into_iter().flatten().flatten();
            let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
            open.extend(shown.map(|entry| entry.path()).collect::<BTreeSet<_>>());
        } else if path.extension().is_some_and(|ending| ending == "msg") && path.is_file() {
            files.push(path);
        }
    }
    Ok(files)
}
