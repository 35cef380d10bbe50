//! One thread's walk through the tree, depth first, which can stop after any step and go on later.

use std::collections::VecDeque;

use super::graph::Graph;
use super::partial::{MOST_CLASSES, Need, Partial, lowest};
use super::rules::{DeadEnd, Rules};
use super::tree::{Branch, Tree};
use super::urgency::Urgency;
use crate::filter::StateId;
use crate::minimize::bounds::Bounds;
use crate::minimize::cover::ClassId;
use crate::minimize::instance::Instance;
use crate::minimize::outputs::is_exact;
use crate::minimize::tuning::backtrack::{BYTES_PER_WORK, REACH, SLICE};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Progress {
    Searched,
    /// Other threads have all that is left of the tree, or it has not been begun.
    Idle,
    /// The lower bound is too many classes for this search, or for its memory.
    Unable,
}

pub(crate) struct Backtrack<'a> {
    tree: &'a Tree,
    rules: Rules<'a>,
    memory: usize,
    /// The number of classes that the fields below are for.
    classes: usize,
    urgency: Urgency,
    status: Progress,
    /// The other halves of the choices that lead to `rules.now`, the first choice first.
    branches: VecDeque<Branch>,
    /// Copies that are no longer needed, to be written over.
    unused: Vec<Partial>,
    last_chosen: Option<Need>,
    /// How much of the tree lies below `rules.now`, and how much of it this thread has refuted.
    share: f64,
    share_done: f64,
}

impl<'a> Backtrack<'a> {
    /// `None` if this search would not be exact for `instance`, or does not fit in `memory`.
    pub fn new(instance: &'a Instance, tree: &'a Tree, memory: usize) -> Option<Self> {
        let memory = memory.checked_sub(Graph::size(instance))?;
        (instance.is_whole && is_exact(&instance.machine)).then(|| Self {
            tree,
            rules: Rules::new(Graph::new(instance)),
            memory,
            classes: 0,
            urgency: Urgency::new(&Partial::default()),
            status: Progress::Unable,
            branches: VecDeque::new(),
            unused: Vec::new(),
            last_chosen: None,
            share: 0.0,
            share_done: 0.0,
        })
    }

    /// Begins the tree for this many `classes`, unless that has been done. There are no more `pins` than classes.
    pub fn begin(&mut self, pins: &[StateId], classes: usize) {
        self.prepare_for(classes);
        if self.status == Progress::Idle && self.tree.begin(classes) {
            for (class, &pin) in (0..).map(ClassId).zip(pins) {
                self.rules.take(Need::Home(pin), class);
            }
            (self.status, self.share) = (Progress::Searched, 1.0);
        }
    }

    /// Searches a little of the tree for the lower bound, and moves a bound if that gives the answer.
    pub fn slice(&mut self, bounds: &Bounds) -> Progress {
        self.advance(SLICE, bounds)
    }

    pub(super) fn advance(&mut self, work: usize, bounds: &Bounds) -> Progress {
        self.prepare_for(bounds.lower());
        if self.status == Progress::Idle
            && let Some(branch) = self.tree.take_spare(self.classes)
        {
            self.status = Progress::Searched;
            if let Err(dead_end) = self.enter(branch) {
                self.back_up(dead_end, bounds);
            }
            // The branch brought a copy of its own.
            self.unused.pop();
            return Progress::Searched;
        }
        if self.status == Progress::Idle && self.tree.is_abandoned(self.classes) {
            self.give_up();
        }
        if self.status != Progress::Searched {
            return self.status;
        }

        let end = self.rules.work + work;
        while self.status == Progress::Searched && self.rules.work < end {
            match self.rules.step() {
                Ok(true) => {}
                Ok(false) => self.choose(bounds),
                Err(dead_end) => self.back_up(dead_end, bounds),
            }
        }
        // The first branch is the largest. A thread that is alone would come to it last, and still does.
        self.tree.set_aside(self.classes, || self.branches.pop_front());
        Progress::Searched
    }

    /// Whether the tree looks small enough to be searched to its end. The guess is often ten times off.
    pub fn is_in_reach(&self) -> bool {
        (self.rules.work as f64) < REACH * self.share_done
    }

    fn prepare_for(&mut self, classes: usize) {
        if classes == self.classes {
            return;
        }
        (self.classes, self.status, self.last_chosen) = (classes, Progress::Unable, None);
        (self.rules.work, self.share_done) = (0, 0.0);
        self.branches.clear();
        self.unused.clear();
        if classes <= MOST_CLASSES && self.has_room_for_a_branch() {
            self.rules.go_to(Partial::new(&self.rules.graph, classes));
            (self.urgency, self.status) = (Urgency::new(&self.rules.now), Progress::Idle);
        }
    }

    /// Besides those that it has, the place where it is, and the tree's spare one.
    fn has_room_for_a_branch(&self) -> bool {
        (self.branches.len() + 3).saturating_mul(Partial::size(&self.rules.graph, self.classes)) <= self.memory
    }

    /// Takes the lowest option of the most urgent need. That is the empty class only if it has no other.
    fn choose(&mut self, bounds: &Bounds) {
        self.rules.work += Partial::size(&self.rules.graph, self.classes) / BYTES_PER_WORK;
        let Some(need) = self.urgency.most_urgent(&self.rules) else {
            bounds.offer(&self.rules.now.table(&self.rules.graph));
            return self.give_up();
        };
        if !self.has_room_for_a_branch() {
            return self.give_up();
        }

        let options = self.rules.now.live_options(need);
        let (class, share) = (lowest(options), self.share / f64::from(options.count_ones()));
        if !options.is_power_of_two() {
            let before = self.copy_of_now();
            self.branches.push_back(Branch { before, need, class, share: self.share - share });
        }
        (self.last_chosen, self.share) = (Some(need), share);
        self.rules.forced.clear();
        self.rules.take(need, class);
    }

    /// Leaves its branch unrefuted, so that the tree can never count as a proof.
    fn give_up(&mut self) {
        self.tree.abandon(self.classes);
        self.status = Progress::Unable;
        (self.branches, self.unused) = Default::default();
    }

    fn copy_of_now(&mut self) -> Partial {
        let Some(mut copy) = self.unused.pop() else { return self.rules.now.clone() };
        copy.copy_from(&self.rules.now);
        copy
    }

    /// Goes to the other half of the last choice that has one.
    fn back_up(&mut self, dead_end: DeadEnd, bounds: &Bounds) {
        let mut outcome = Err(dead_end);
        while let Err(DeadEnd(failed)) = outcome {
            self.urgency.blame(failed, self.last_chosen, &self.rules);
            self.share_done += self.share;
            let Some(branch) = self.branches.pop_back() else {
                self.status = Progress::Idle;
                if self.tree.refute_branch(self.classes) {
                    bounds.prove(self.classes + 1);
                }
                return;
            };
            outcome = self.enter(branch);
        }
    }

    fn enter(&mut self, Branch { before, need, class, share }: Branch) -> Result<(), DeadEnd> {
        let left = self.rules.go_to(before);
        self.unused.push(left);
        (self.last_chosen, self.share) = (Some(need), share);
        self.rules.rule_out(need, class)
    }
}
