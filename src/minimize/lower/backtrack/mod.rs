//! An exact search for a cover by a given number of classes, at most 32, that draws conclusions after each choice.
//!
//! A *need* is something that some class has to meet. Each state needs a class that holds it, and each entry
//! of the table that a member uses needs a target. Every need has *options*, the classes that could still meet it.
//! The search picks a need, and first takes its lowest option and then rules that option out.
//!
//! "Holds" has the widest sense, that of `pairs.rs`, so any valid filter either agrees with a choice or with its
//! opposite. It also obeys each rule of `rules.rs`. None of those keeps a state to one class, and a class keeps all the
//! outputs that its members share. So a search that only meets dead ends is a proof, for covers and sets of outputs.
//!
//! No choice and no rule says anything about a class that is still empty. Those classes are thus
//! interchangeable, and only the first of them counts as an option.

mod classes;
mod graph;
mod partial;
mod rules;
mod search;
#[cfg(test)]
mod tests;
mod tree;
mod urgency;

pub(crate) use classes::MOST_CLASSES;
pub(crate) use search::{Backtrack, Progress};
pub(crate) use tree::Tree;
