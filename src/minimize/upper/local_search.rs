//! Chooses between the two local searches, by the size of the best filter's classes.

use std::sync::OnceLock;

use super::regroup::Regroup;
use super::repair::Repair;
use crate::filter::Machine;
use crate::minimize::board::Board;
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
    pub fn advance(&mut self, slices: usize, board: &Board) -> bool {
        for _ in 0..slices {
            if board.is_over() || !self.slice(board) {
                return false;
            }
        }
        true
    }

    fn slice(&mut self, board: &Board) -> bool {
        let instance = self.instance.get().filter(|instance| instance.is_whole && self.techniques.regroup);
        let states_per_class = instance.map_or(usize::MAX, |instance| instance.maximal.len() / board.upper());
        self.is_regroups_turn = !self.is_regroups_turn;
        let prefers_regroup =
            states_per_class < REPAIR_FROM || (states_per_class < REGROUP_UP_TO && self.is_regroups_turn);

        if prefers_regroup && self.can_regroup(instance, board) {
            self.regroup(board);
        } else if self.can_repair(board) {
            self.repair(board);
        } else if self.can_regroup(instance, board) {
            self.regroup(board);
        } else {
            return false;
        }
        true
    }

    /// Each search is made when it is first asked for.
    fn can_regroup(&mut self, instance: Option<&'a Instance>, board: &Board) -> bool {
        let Some(instance) = instance else { return false };
        self.regroup.get_or_insert_with(|| Regroup::new(instance, self.seed)).size(board.upper()) <= self.memory
    }

    fn can_repair(&mut self, board: &Board) -> bool {
        let new = || Repair::new(self.machine, board, self.seed);
        self.techniques.repair && self.repair.get_or_insert_with(new).can_work(board.upper(), self.memory)
    }

    fn regroup(&mut self, board: &Board) {
        if let Some(regroup) = &mut self.regroup {
            board.timed("regroup", || regroup.slice(board));
        }
    }

    fn repair(&mut self, board: &Board) {
        if let Some(repair) = &mut self.repair {
            board.timed("repair", || repair.slice(board));
        }
    }
}
