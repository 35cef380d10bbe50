//! One search tree that several threads share. It is refuted when every branch that was handed out has been.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::partial::{Need, Partial};
use crate::minimize::cover::ClassId;

/// The half of a choice that is still to be searched: from `before`, with `class` ruled out for `need`.
pub(super) struct Branch {
    pub before: Partial,
    pub need: Need,
    pub class: ClassId,
    /// How much of the tree it is, if all options of a need took as long.
    pub share: f64,
}

#[derive(Default)]
pub(crate) struct Tree(Mutex<Shared>);

#[derive(Default)]
struct Shared {
    /// A thread that still works on a tree for fewer classes changes nothing here.
    classes: usize,
    /// For the next thread that has nothing to do.
    spare: Option<Branch>,
    /// The root and the branches that were set aside, less those that have been refuted.
    unrefuted: usize,
    /// A thread has dropped its branch, so the tree will never be refuted.
    is_abandoned: bool,
}

impl Tree {
    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn shared_for(&self, classes: usize) -> Option<MutexGuard<'_, Shared>> {
        Some(self.shared()).filter(|shared| shared.classes == classes)
    }

    /// True if the search for this many `classes` had not begun. The caller then has to search its root.
    pub(super) fn begin(&self, classes: usize) -> bool {
        let mut shared = self.shared();
        let is_new = classes > shared.classes;
        if is_new {
            *shared = Shared { classes, unrefuted: 1, ..Shared::default() };
        }
        is_new
    }

    /// Whether the search for this many `classes` has begun, and can still give the answer.
    pub fn is_open(&self, classes: usize) -> bool {
        self.shared_for(classes).is_some_and(|shared| !shared.is_abandoned)
    }

    /// Takes `branch` off the caller's hands, unless there is a spare one already.
    pub(super) fn set_aside(&self, classes: usize, branch: impl FnOnce() -> Option<Branch>) {
        if let Some(mut shared) = self.shared_for(classes).filter(|shared| shared.spare.is_none()) {
            shared.spare = branch();
            shared.unrefuted += usize::from(shared.spare.is_some());
        }
    }

    pub(super) fn take_spare(&self, classes: usize) -> Option<Branch> {
        self.shared_for(classes)?.spare.take()
    }

    /// Says that a thread has refuted all that it took and did not set aside. True if that was the last of the tree.
    pub(super) fn refute_branch(&self, classes: usize) -> bool {
        self.shared_for(classes).is_some_and(|mut shared| {
            shared.unrefuted -= 1;
            shared.unrefuted == 0
        })
    }

    pub(super) fn abandon(&self, classes: usize) {
        self.shared_for(classes).into_iter().for_each(|mut shared| shared.is_abandoned = true);
    }

    pub(super) fn is_abandoned(&self, classes: usize) -> bool {
        self.shared_for(classes).is_some_and(|shared| shared.is_abandoned)
    }
}
