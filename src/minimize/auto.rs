//! The anytime search: one thread raises the lower bound while the others lower the upper.
//!
//! With one thread the two take turns, by counts of work and never by the clock, so that a search
//! that finishes always gives the same filter.

use std::sync::{Once, OnceLock};

use super::bounds::Bounds;
use super::cover::Table;
use super::instance::Instance;
use super::lower::{Backtrack, Progress, Tree, prove};
use super::options::{Options, Techniques};
use super::shrink::shrink;
use super::tuning::backtrack::PARTS_OF_MEMORY;
use super::tuning::schedule::{
    CLOSE_BOUNDS, EQUAL_SHARE, EQUAL_SHARE_IF_MANY, HELPERS_LOCAL_SHARE, HELPERS_TREE_SHARE, LARGE_SHARE, MANY_PINS,
    MOST_STATES, MOST_THREADS, PATIENCE, SMALL_SHARE, STATES_OF_A_PART, TINY,
};
use super::upper::{LocalSearch, merge_greedily, merge_hastily};
use crate::filter::Machine;

struct Search<'a, 'b> {
    bounds: &'a Bounds<'b>,
    machine: &'a Machine,
    techniques: Techniques,
    /// How many of the first states are compared in pairs.
    compared_states: usize,
    threads: usize,
    /// In bytes: for the main thread's proofs, and for the local searches of all threads.
    proof_memory: usize,
    local_memory: usize,
    /// The main thread starts on this at once. The others wait for it only if they have no other work.
    instance: OnceLock<Instance>,
    first_filter: Once,
    tree: Tree,
}

pub(super) fn search(bounds: &Bounds, options: &Options, memory: usize) {
    let techniques = options.techniques;
    let threads = if bounds.input.state_count() <= TINY { 1 } else { options.threads.clamp(1, MOST_THREADS) };
    if techniques.merge {
        merge_hastily(&bounds.input.machine, bounds);
    }
    if bounds.is_over() {
        return;
    }

    let shrunk = techniques.shrink.then(|| bounds.timed("shrink", || shrink(&bounds.input.machine, bounds))).flatten();
    let machine = shrunk.as_ref().unwrap_or(&bounds.input.machine);

    let most_states = Instance::most_states(memory / 2).min(MOST_STATES);
    let compared_states = if machine.len() <= most_states { machine.len() } else { most_states.min(STATES_OF_A_PART) };
    let memory = memory.saturating_sub(Instance::size(compared_states));
    let search = &Search {
        bounds,
        machine,
        techniques,
        compared_states,
        threads,
        proof_memory: memory / 2,
        local_memory: memory / 2,
        instance: OnceLock::new(),
        first_filter: Once::new(),
        tree: Tree::default(),
    };
    std::thread::scope(|scope| {
        let spawn =
            |rank| std::thread::Builder::new().spawn_scoped(scope, move || search.lower_the_upper_bound(rank)).ok();
        let helpers = (1..threads).map_while(spawn).count();
        search.raise_the_lower_bound(helpers);
    });

    if compared_states < machine.len() && bounds.lower() < bounds.upper() {
        bounds.note(format!(
            "only {compared_states} of the {} states can be compared, so the lower bound may be far below the minimum; \
             the most is {MOST_STATES}, if --max-memory (node: max_memory) allows",
            machine.len()
        ));
    }
}

impl Search<'_, '_> {
    fn find_first_filter(&self) {
        let (bounds, machine) = (self.bounds, self.machine);
        let table = || match self.techniques.merge {
            true => merge_greedily(machine, &self.instance, bounds),
            false => Table::identity(machine),
        };
        if !bounds.is_over() {
            self.first_filter.call_once(|| bounds.timed("merge", || bounds.offer(&table())));
        }
    }

    fn instance(&self) -> &Instance {
        self.instance.get_or_init(|| Instance::new(self.machine, self.compared_states, self.techniques, self.bounds))
    }

    /// A search takes as much memory on one thread as on another. So the thread with this `rank`, from 1, runs one
    /// if that many fit. Equal shares could leave every thread with too little.
    fn local_search(&self, rank: usize, seed: u64) -> LocalSearch<'_> {
        LocalSearch::new(self.machine, &self.instance, self.techniques, self.local_memory / rank, seed)
    }

    fn raise_the_lower_bound(&self, helpers: usize) {
        let (bounds, is_alone) = (self.bounds, helpers == 0);
        // Merging is much faster with the conflicts, but those of a part would only delay it.
        if is_alone && self.compared_states < self.machine.len() {
            self.find_first_filter();
        }
        let instance = self.instance();
        if is_alone {
            self.find_first_filter();
        }

        let mut local_search = self.local_search(helpers + 1, 0);
        prove(instance, bounds, self.techniques, self.proof_memory, &self.tree, &mut |pauses| {
            if self.first_filter.is_completed() {
                local_search.advance(self.slices_in_a_pause(pauses, is_alone), bounds);
            }
        });

        self.find_first_filter();
        while local_search.advance(1, bounds) {}
    }

    /// How much local search the main thread does, after `pauses` earlier pauses with the same formula.
    fn slices_in_a_pause(&self, pauses: usize, is_alone: bool) -> usize {
        let (lower, upper) = (self.bounds.lower(), self.bounds.upper());
        if pauses > PATIENCE && upper >= 2 * lower {
            LARGE_SHARE
        } else if !is_alone {
            0
        } else if lower >= MANY_PINS {
            EQUAL_SHARE_IF_MANY
        } else if upper == lower + 1 {
            SMALL_SHARE
        } else {
            EQUAL_SHARE
        }
    }

    /// Once the bounds are close, this thread also takes branches of the tree that the main thread has begun.
    fn lower_the_upper_bound(&self, rank: usize) {
        let (bounds, mut local_search) = (self.bounds, self.local_search(rank, rank as u64));
        self.find_first_filter();

        // Repair can start at once. Regrouping has to wait for the pairs.
        while self.instance.get().is_none() && local_search.advance(1, bounds) {}
        self.instance();

        let mut backtrack = None;
        loop {
            let can_search_locally = local_search.advance(HELPERS_LOCAL_SHARE, bounds);
            if backtrack.is_none() && bounds.upper() <= bounds.lower() + CLOSE_BOUNDS {
                backtrack = self.join_the_tree();
            }
            let has_a_branch = backtrack.as_mut().is_some_and(|backtrack| {
                let slice = |_| !bounds.is_over() && backtrack.slice(bounds) == Progress::Searched;
                bounds.timed("backtrack", || (0..HELPERS_TREE_SHARE).all(slice))
            });
            if !can_search_locally && !has_a_branch {
                return;
            }
        }
    }

    fn join_the_tree(&self) -> Option<Backtrack<'_>> {
        let instance = self.instance.get().filter(|_| self.tree.is_begun())?;
        Backtrack::new(instance, &self.tree, self.local_memory / self.threads / PARTS_OF_MEMORY)
    }
}
