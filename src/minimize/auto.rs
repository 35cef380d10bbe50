//! The anytime search: each thread shares its time between raising the lower bound and lowering the upper.
//!
//! The two take turns by counts of work and never by the clock, so that a search with one thread
//! that finishes always gives the same filter.

use std::sync::{Once, OnceLock};

use super::bounds::Bounds;
use super::cover::Table;
use super::instance::Instance;
use super::lower::{Backtrack, Progress, Tree, prove};
use super::options::{Options, Techniques};
use super::shrink::shrink;
use super::tuning::backtrack::{PARTS_OF_MEMORY, SLICES_PER_PAUSE};
use super::tuning::schedule::{
    EQUAL_SHARE, EQUAL_SHARE_IF_MANY, LARGE_SHARE, MANY_PINS, MERGE_FIRST_ABOVE, MOST_STATES, MOST_THREADS,
    PAUSES_PER_SLICE_IF_CLOSE, SLICES_PER_SOLVER_PAUSE, STATES_MERGED_PER_PAUSE, STATES_OF_A_PART, TINY,
    TREE_PAUSES_PER_SLICE,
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
        let spawn = |rank| std::thread::Builder::new().spawn_scoped(scope, move || search.help(rank)).ok();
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

        if is_alone && instance.maximal.len() > MERGE_FIRST_ABOVE {
            self.find_first_filter();
        }

        // Many proofs end in less time than a first filter takes.
        let (mut local_search, mut pauses) = (self.local_search(helpers + 1, 0), 0);
        prove(instance, bounds, self.techniques, self.proof_memory, &self.tree, &mut || {
            if is_alone && pauses >= self.machine.len() / STATES_MERGED_PER_PAUSE {
                self.find_first_filter();
            }
            // All threads share a tree. Beside the solver, the others do all the local search that can help.
            let has_a_share = is_alone || self.has_a_tree() || bounds.upper() >= 2 * bounds.lower();
            if has_a_share && self.first_filter.is_completed() {
                local_search.advance(self.share_of_local_search(pauses), bounds);
            }
            pauses += 1;
        });

        self.find_first_filter();
        while local_search.advance(1, bounds) {}
    }

    fn has_a_tree(&self) -> bool {
        self.tree.is_open(self.bounds.lower())
    }

    /// In slices, for a thread that has made so many `pauses` in its exact search.
    fn share_of_local_search(&self, pauses: usize) -> usize {
        let (lower, upper) = (self.bounds.lower(), self.bounds.upper());
        let full_share = if upper >= 2 * lower {
            LARGE_SHARE
        } else if lower >= MANY_PINS {
            EQUAL_SHARE_IF_MANY
        } else if upper == lower + 1 {
            usize::from(pauses.is_multiple_of(PAUSES_PER_SLICE_IF_CLOSE))
        } else {
            EQUAL_SHARE
        };
        full_share.min(if self.has_a_tree() {
            pauses / TREE_PAUSES_PER_SLICE
        } else {
            pauses * SLICES_PER_SOLVER_PAUSE
        })
    }

    /// What the other threads do: local search, and branches of the tree if the main thread has begun one.
    fn help(&self, rank: usize) {
        let (bounds, mut local_search) = (self.bounds, self.local_search(rank, rank as u64));
        self.find_first_filter();

        // Repair can start at once. Regrouping has to wait for the pairs.
        while self.instance.get().is_none() && local_search.advance(1, bounds) {}
        self.instance();

        let (mut backtrack, mut pauses) = (None, 0);
        loop {
            if backtrack.is_none() && self.has_a_tree() {
                backtrack = self.join_the_tree();
            }
            let has_a_branch = backtrack.as_mut().is_some_and(|backtrack| {
                let slice = |_| !bounds.is_over() && backtrack.slice(bounds) == Progress::Searched;
                bounds.timed("backtrack", || (0..SLICES_PER_PAUSE).all(slice))
            });

            if has_a_branch {
                local_search.advance(self.share_of_local_search(pauses), bounds);
                pauses += 1;
            } else if !local_search.advance(1, bounds) {
                return;
            }
        }
    }

    fn join_the_tree(&self) -> Option<Backtrack<'_>> {
        Backtrack::new(self.instance(), &self.tree, self.local_memory / self.threads / PARTS_OF_MEMORY)
    }
}
