//! One thread's walk through the tree, depth first, which can stop after any step and go on later.

use std::collections::VecDeque;

use super::classes::{MOST_CLASSES, lowest};
use super::graph::Graph;
use super::partial::{Need, Partial};
use super::rules::{DeadEnd, Rules};
use super::tree::{Branch, Tree};
use super::urgency::Urgency;
use crate::filter::StateId;
use crate::minimize::bounds::Bounds;
use crate::minimize::cover::ClassId;
use crate::minimize::instance::Instance;
use crate::minimize::outputs::is_exact;
use crate::minimize::tuning::backtrack::{BYTES_PER_WORK, FIRST_JUMP, JUMP_GROWTH, SLICE};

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
    /// The other halves of its choices that are still to be searched, the first choice first.
    branches: VecDeque<Branch>,
    /// Copies that are no longer needed, to be written over.
    unused: Vec<Partial>,
    last_chosen: Option<Need>,
    /// How much of the tree lies below `rules.now`.
    share: f64,
    dead_ends: usize,
    /// The dead end after which it goes on with the largest branch.
    next_jump: usize,
}

impl<'a> Backtrack<'a> {
    /// `None` if this search would not be exact for `instance`, or does not fit in `memory`.
    pub fn new(instance: &'a Instance, tree: &'a Tree, memory: usize) -> Option<Self> {
        let memory = memory.checked_sub(Graph::size(instance))?;
        is_exact(&instance.machine).then(|| Self {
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
            dead_ends: 0,
            next_jump: 0,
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
            self.enter(branch);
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

    fn prepare_for(&mut self, classes: usize) {
        if classes == self.classes {
            return;
        }
        (self.classes, self.status, self.last_chosen) = (classes, Progress::Unable, None);
        (self.dead_ends, self.next_jump) = (0, FIRST_JUMP);
        self.branches.clear();
        self.unused.clear();
        if classes <= MOST_CLASSES && self.has_room_for(self.branches.len()) {
            self.rules.go_to(Partial::new(&self.rules.graph, classes));
            (self.urgency, self.status) = (Urgency::new(&self.rules.now), Progress::Idle);
        }
    }

    /// For so many `branches` and one more, the place where it is, and the tree's spare branch.
    fn has_room_for(&self, branches: usize) -> bool {
        (branches + 3).saturating_mul(self.size_of_a_copy()) <= self.memory
    }

    fn size_of_a_copy(&self) -> usize {
        Partial::least_size(&self.rules.graph, self.classes) + size_of_val(&self.rules.now.demands[..])
    }

    /// Takes the lowest option of the most urgent need. That is the empty class only if it has no other.
    fn choose(&mut self, bounds: &Bounds) {
        let Partial { demands, targets, .. } = &mut self.rules.now;
        demands.retain(|demand| !targets[demand.entry.0 as usize].is_power_of_two());
        self.rules.now.assert_invariants(&self.rules.graph);
        self.rules.work += self.size_of_a_copy() / BYTES_PER_WORK;

        let Some(need) = self.urgency.most_urgent(&self.rules) else {
            if self.rules.graph.instance.is_whole {
                bounds.offer(&self.rules.now.table(&self.rules.graph));
            }
            return self.give_up();
        };
        if !self.has_room_for(self.branches.len()) {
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

    /// Goes to the other half of some choice.
    fn back_up(&mut self, DeadEnd(failed): DeadEnd, bounds: &Bounds) {
        self.urgency.blame(failed, self.last_chosen, &self.rules);
        if let Some(branch) = self.next_branch() {
            return self.enter(branch);
        }

        self.status = Progress::Idle;
        if self.tree.refute_branch(self.classes) {
            bounds.prove(self.classes + 1);
        }
    }

    /// The last one, but now and then the largest: a poor choice near the root must not take all the time. The
    /// others stay on the list, so no work is lost.
    fn next_branch(&mut self) -> Option<Branch> {
        self.dead_ends += 1;
        if self.dead_ends < self.next_jump || !self.has_room_for(2 * self.branches.len()) {
            return self.branches.pop_back();
        }

        self.next_jump = self.dead_ends + FIRST_JUMP + self.dead_ends / JUMP_GROWTH;
        let shares = self.branches.iter().map(|branch| branch.share).enumerate();
        let (largest, _) = shares.max_by(|first, second| first.1.total_cmp(&second.1))?;
        self.branches.remove(largest)
    }

    fn enter(&mut self, Branch { before, need, class, share }: Branch) {
        let left = self.rules.go_to(before);
        self.unused.push(left);
        (self.last_chosen, self.share) = (Some(need), share);
        self.rules.rule_out(need, class);
    }
}
