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
        (0..slices).all(|_| !bounds.is_over() && self.slice(bounds))
    }

    fn slice(&mut self, bounds: &Bounds) -> bool {
        let instance = self.instance.get().filter(|instance| instance.is_whole && self.techniques.regroup);
        let states_per_class = instance.map_or(usize::MAX, |instance| instance.maximal.len() / bounds.upper());
        self.is_regroups_turn = !self.is_regroups_turn;
        let prefers_regroup =
            states_per_class < REPAIR_FROM || (states_per_class < REGROUP_UP_TO && self.is_regroups_turn);

        (prefers_regroup && self.regroup(instance, bounds)) || self.repair(bounds) || self.regroup(instance, bounds)
    }

    /// False if it cannot work on the best filter. Each search is made when it is first asked for.
    fn regroup(&mut self, instance: Option<&'a Instance>, bounds: &Bounds) -> bool {
        let Some(instance) = instance else { return false };
        let regroup = self.regroup.get_or_insert_with(|| Regroup::new(instance, self.seed));
        let can_work = regroup.size(bounds.upper()) <= self.memory;
        if can_work {
            bounds.timed("regroup", || regroup.slice(bounds));
        }
        can_work
    }

    fn repair(&mut self, bounds: &Bounds) -> bool {
        if !self.techniques.repair {
            return false;
        }
        let repair = self.repair.get_or_insert_with(|| Repair::new(self.machine, bounds, self.seed));
        let can_work = repair.can_work(bounds.upper(), self.memory);
        if can_work {
            bounds.timed("repair", || repair.slice(bounds));
        }
        can_work
    }
}
