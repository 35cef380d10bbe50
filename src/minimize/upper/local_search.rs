//! Chooses between the two local searches, by the size of the best filter's classes.

use std::sync::OnceLock;

use super::regroup::Regroup;
use super::repair::Repair;
use crate::filter::Machine;
use crate::minimize::bounds::Bounds;
use crate::minimize::instance::Instance;
use crate::minimize::options::Techniques;
use crate::minimize::tuning::schedule::{REGROUP_UP_TO, REPAIR_FROM};

pub(crate) struct LocalSearch<'a> {
    machine: &'a Machine,
    instance: &'a OnceLock<Instance>,
    techniques: Techniques,
    /// For each of the two.
    memory: usize,
    seed: u64,
    repair: Option<Repair<'a>>,
    regroup: Option<Regroup<'a>>,
    is_regroups_turn: bool,
}

impl<'a> LocalSearch<'a> {
    /// Another thread may still be making the `instance`.
    pub fn new(
        machine: &'a Machine,
        instance: &'a OnceLock<Instance>,
        techniques: Techniques,
        memory: usize,
        seed: u64,
    ) -> Self {
        Self { machine, instance, techniques, memory, seed, repair: None, regroup: None, is_regroups_turn: false }
    }

    /// Works for some `slices`. False if the search is over, or neither can work on the best filter.
    pub fn advance(&mut self, slices: usize, bounds: &Bounds) -> bool {
        for _ in 0..slices {
            if bounds.is_over() || !self.slice(bounds) {
                return false;
            }
        }
        true
    }

    fn slice(&mut self, bounds: &Bounds) -> bool {
        let instance = self.instance.get().filter(|instance| instance.is_whole && self.techniques.regroup);
        let states_per_class = instance.map_or(usize::MAX, |instance| instance.maximal.len() / bounds.upper());
        self.is_regroups_turn = !self.is_regroups_turn;
        let prefers_regroup =
            states_per_class < REPAIR_FROM || (states_per_class < REGROUP_UP_TO && self.is_regroups_turn);

        if prefers_regroup && self.can_regroup(instance, bounds) {
            self.regroup(bounds);
        } else if self.can_repair(bounds) {
            self.repair(bounds);
        } else if self.can_regroup(instance, bounds) {
            self.regroup(bounds);
        } else {
            return false;
        }
        true
    }

    /// Each search is made when it is first asked for.
    fn can_regroup(&mut self, instance: Option<&'a Instance>, bounds: &Bounds) -> bool {
        let Some(instance) = instance else { return false };
        self.regroup.get_or_insert_with(|| Regroup::new(instance, self.seed)).size(bounds.upper()) <= self.memory
    }

    fn can_repair(&mut self, bounds: &Bounds) -> bool {
        let new = || Repair::new(self.machine, bounds, self.seed);
        self.techniques.repair && self.repair.get_or_insert_with(new).can_work(bounds.upper(), self.memory)
    }

    fn regroup(&mut self, bounds: &Bounds) {
        if let Some(regroup) = &mut self.regroup {
            bounds.timed("regroup", || regroup.slice(bounds));
        }
    }

    fn repair(&mut self, bounds: &Bounds) {
        if let Some(repair) = &mut self.repair {
            bounds.timed("repair", || repair.slice(bounds));
        }
    }
}
