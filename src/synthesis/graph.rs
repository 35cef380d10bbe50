//! The graph of situations, made only as far as the subset construction walks it.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::situation::Situation;
use crate::base::{LimitExceeded, Limits};
use crate::description::reports::Reports;
use crate::filter::subsets::Graph;
use crate::filter::{NONE, ObservationId, Transition};

pub(super) type Situations = IndexSet<Situation, FxBuildHasher>;

/// What a situation counts as against [`Limits::max_entries`], besides its lists: it takes about 150 bytes.
const ENTRIES_PER_SITUATION: usize = 20;

/// How many times the work of a listed move it is to close over a situation. The limit on work stands for about a
/// second; without this weight, the 1,000-room site of the corpus took three times that to be refused.
const WORK_PER_STEP: usize = 3;

#[derive(Clone, Default)]
struct Node {
    /// Its rows of `heard` and `unheard`, once they are made.
    heard: Option<Range<usize>>,
    unheard: Option<Range<usize>>,
    /// The node that differs from it only in that a fault may come at once.
    base: u32,
    until_fault: u32,
    /// While a set is closed, on a base: the lowest `until_fault` that the set has for it. Else `None`.
    lowest: Option<u32>,
}

pub(super) struct SituationGraph<'a> {
    reports: &'a Reports,
    limits: &'a Limits,
    pub situations: Situations,
    nodes: Vec<Node>,
    heard: Vec<Transition>,
    unheard: Vec<u32>,
    entries: usize,
}

impl<'a> SituationGraph<'a> {
    pub fn new(reports: &'a Reports, limits: &'a Limits) -> Self {
        let situations = Situations::default();
        Self { reports, limits, situations, nodes: Vec::new(), heard: Vec::new(), unheard: Vec::new(), entries: 0 }
    }

    /// The number of `situation`, which is added if it is new.
    pub fn node(&mut self, situation: Situation) -> u32 {
        if let Some(node) = self.situations.get_index_of(&situation) {
            return node as u32;
        }
        let until_fault = situation.until_fault;
        let base = (until_fault > 0).then(|| self.node(Situation { until_fault: 0, ..situation.clone() }));
        let node = self.nodes.len() as u32;
        self.entries += ENTRIES_PER_SITUATION + 2 * (situation.owed.len() + situation.last.len());
        self.nodes.push(Node { base: base.unwrap_or(node), until_fault, ..Node::default() });
        self.situations.insert(situation);
        node
    }

    fn is_full(&self) -> bool {
        self.entries() > self.limits.max_entries().min(NONE as usize)
    }

    fn check(&self) -> Result<(), LimitExceeded> {
        if self.is_full() { Err(LimitExceeded::StateSize(self.limits.max_states)) } else { Ok(()) }
    }

    fn unheard_row(&mut self, node: u32) -> Result<Range<usize>, LimitExceeded> {
        if let Some(row) = &self.nodes[node as usize].unheard {
            return Ok(row.clone());
        }
        let first = self.unheard.len();
        self.situations[node as usize].clone().unheard(self.reports, |next, _| {
            if !self.is_full() {
                let target = self.node(next);
                self.unheard.push(target);
            }
        });
        self.check()?;
        self.nodes[node as usize].unheard = Some(first..self.unheard.len());
        Ok(first..self.unheard.len())
    }

    /// Notes `node` as a member of the set that is being closed. False if an earlier member covers it.
    fn admit(&mut self, node: u32) -> bool {
        let Node { base, until_fault, .. } = self.nodes[node as usize];
        let lowest = &mut self.nodes[base as usize].lowest;
        let is_new = lowest.is_none_or(|lowest| until_fault < lowest);
        if is_new {
            *lowest = Some(until_fault);
        }
        is_new
    }
}

impl Graph for SituationGraph<'_> {
    fn observed(&mut self, node: u32) -> Result<&[Transition], LimitExceeded> {
        if let Some(row) = self.nodes[node as usize].heard.clone() {
            return Ok(&self.heard[row]);
        }
        let first = self.heard.len();
        self.situations[node as usize].clone().heard(self.reports, 0..ObservationId::MAX, |observation, next, _| {
            if !self.is_full() {
                let target = self.node(next);
                self.heard.push(Transition { observation, target });
            }
        });
        self.check()?;
        self.nodes[node as usize].heard = Some(first..self.heard.len());
        Ok(&self.heard[first..])
    }

    fn close(&mut self, set: &mut Vec<u32>) -> Result<usize, LimitExceeded> {
        set.retain(|&node| self.admit(node));
        let (mut done, mut work) = (0, 0);
        while let Some(&node) = set.get(done) {
            let row = self.unheard_row(node)?;
            work += 1 + row.len();
            for index in row {
                let target = self.unheard[index];
                if self.admit(target) {
                    set.push(target);
                }
            }
            done += 1;
        }

        // Of the members with one base, only the lowest stays.
        set.retain(|&node| {
            let Node { base, until_fault, .. } = self.nodes[node as usize];
            self.nodes[base as usize].lowest.take_if(|lowest| *lowest == until_fault).is_some()
        });
        set.sort_unstable();
        Ok(WORK_PER_STEP * work)
    }

    fn entries(&self) -> usize {
        self.entries + 2 * self.heard.len() + self.unheard.len()
    }
}
