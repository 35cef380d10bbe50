//! The subset construction, which serves both synthesis and determinisation.
//!
//! Sets are found breadth first, so following `parents` gives a shortest way to each. The cost is
//! linear in the moves that leave the members of all sets, and the limits bound it.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Machine, NONE, ObservationId, OutputId, StateId, Transition};
use crate::base::names::Names;
use crate::base::rows::{Rows, holds, into_set};
use crate::base::{Cancel, Error, LimitExceeded, Limits};

/// A non-deterministic graph, which may make its nodes as they are reached.
pub(crate) trait Graph {
    /// The observed moves that leave `node`.
    fn observed(&mut self, node: u32) -> Result<&[Transition], LimitExceeded>;

    /// Adds to `set` all that unnoticed moves reach, and sorts it. Returns the moves looked at.
    fn close(&mut self, set: &mut Vec<u32>) -> Result<usize, LimitExceeded>;

    /// Replaces each of `nodes` by one that has the same closure, so that more of them are equal.
    fn unify(&self, _nodes: &mut [u32]) {}

    /// How much it has made so far, as [`Limits::max_entries`] counts.
    fn entries(&self) -> usize {
        0
    }
}

/// A non-deterministic graph that is listed in full. Rows are sorted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moves {
    pub observed: Rows<Transition>,
    pub unnoticed: Rows<u32>,
}

impl Moves {
    /// Adds to `set` all that unnoticed moves reach, and sorts it. Returns the moves looked at.
    /// `seen` has a false flag for each node, before and after.
    fn close(&self, set: &mut Vec<u32>, seen: &mut [bool]) -> usize {
        set.retain(|&node| !std::mem::replace(&mut seen[node as usize], true));
        let (mut done, mut work) = (0, 0);
        while let Some(&node) = set.get(done) {
            let targets = &self.unnoticed[node];
            set.extend(targets.iter().filter(|&&target| !std::mem::replace(&mut seen[target as usize], true)));
            work += 1 + targets.len();
            done += 1;
        }
        set.iter().for_each(|&node| seen[node as usize] = false);
        set.sort_unstable();
        work
    }

    /// `nodes` and all that unnoticed moves reach from them, sorted.
    pub fn closed(&self, mut nodes: Vec<u32>) -> Vec<u32> {
        if self.unnoticed.items().is_empty() {
            return into_set(nodes);
        }
        self.close(&mut nodes, &mut vec![false; self.unnoticed.len()]);
        nodes
    }

    /// Where `observation` may lead from any of `nodes`, sorted.
    pub fn advance(&self, nodes: &[u32], observation: ObservationId) -> Vec<u32> {
        let moves = nodes.iter().flat_map(|&node| &self.observed[node]);
        self.closed(moves.filter(|edge| edge.observation == observation).map(|edge| edge.target).collect())
    }

    /// The moves, ready for [`Subsets::explore`].
    pub fn graph(&self) -> impl Graph {
        ListedGraph { moves: self, seen: vec![false; self.observed.len()], representative: self.representatives() }
    }

    /// For each node, the first of those that unnoticed moves join it to in both directions.
    fn representatives(&self) -> Vec<u32> {
        let mut first = vec![NONE; self.unnoticed.len()];
        for root in 0..first.len() as u32 {
            let mut stack = vec![root];
            while let Some(node) = stack.pop() {
                if first[node as usize] == NONE {
                    first[node as usize] = root;
                    let returns = |other: &&u32| holds(&self.unnoticed[**other], node);
                    stack.extend(self.unnoticed[node].iter().filter(returns));
                }
            }
        }
        first
    }
}

struct ListedGraph<'a> {
    moves: &'a Moves,
    seen: Vec<bool>,
    representative: Vec<u32>,
}

impl Graph for ListedGraph<'_> {
    fn observed(&mut self, node: u32) -> Result<&[Transition], LimitExceeded> {
        Ok(&self.moves.observed[node])
    }

    fn close(&mut self, set: &mut Vec<u32>) -> Result<usize, LimitExceeded> {
        Ok(self.moves.close(set, &mut self.seen))
    }

    fn unify(&self, nodes: &mut [u32]) {
        nodes.iter_mut().for_each(|node| *node = self.representative[*node as usize]);
    }
}

/// The sets found so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Subsets {
    pub members: Rows<u32>,
    pub machine: Machine,
    parents: Vec<(StateId, ObservationId)>,
    index: HashTable<StateId>,
}

impl Subsets {
    /// Finds every set that can be reached from `start`. `outputs_of` sees each set as it is found.
    pub fn explore<G: Graph>(
        graph: &mut G,
        start: &[u32],
        limits: &Limits,
        cancel: &Cancel,
        mut outputs_of: impl FnMut(&Self, &G, StateId) -> Result<Vec<OutputId>, Error>,
    ) -> Result<Self, Error> {
        let mut all = Self::default();
        let mut set = start.to_vec();
        let mut work = graph.close(&mut set)?;
        all.intern(&set, (NONE, NONE));

        // Many doors may open on one large unwatched area, which should be walked only once.
        let mut closures: FxHashMap<u32, StateId> = FxHashMap::default();
        let mut targets_of: Vec<Vec<u32>> = Vec::new();
        let (mut observations, mut row) = (Vec::new(), Vec::new());
        let mut state = 0;
        while (state as usize) < all.members.len() {
            let outputs = outputs_of(&all, graph, state)?;
            work += outputs.len() * all.members[state].len();
            all.machine.outputs.push(outputs);

            for &node in &all.members[state] {
                for edge in graph.observed(node)? {
                    let observation = edge.observation as usize;
                    if targets_of.len() <= observation {
                        targets_of.resize(observation + 1, Vec::new());
                    }
                    if targets_of[observation].is_empty() {
                        observations.push(edge.observation);
                    }
                    targets_of[observation].push(edge.target);
                }
            }

            observations.sort_unstable();
            for observation in observations.drain(..) {
                set.clear();
                set.append(&mut targets_of[observation as usize]);
                graph.unify(&mut set);
                work += set.len();
                let seed = set.iter().all(|&node| node == set[0]).then_some(set[0]);
                let target = match seed.and_then(|seed| closures.get(&seed)) {
                    Some(&known) => known,
                    None => {
                        work += 20 + 2 * graph.close(&mut set)?;
                        let target = all.intern(&set, (state, observation));
                        closures.extend(seed.map(|seed| (seed, target)));
                        target
                    }
                };
                row.push(Transition { observation, target });
                all.check(limits, work, graph)?;
            }
            all.machine.transitions.push(row.drain(..));
            all.check(limits, work, graph)?;
            if cancel.is_cancelled() {
                return Err(Error::Cancelled);
            }
            state += 1;
        }
        Ok(all)
    }

    /// The state whose members are the sorted `set`.
    pub fn find(&self, set: &[u32]) -> Option<StateId> {
        self.find_hashed(set, FxBuildHasher.hash_one(set))
    }

    fn find_hashed(&self, set: &[u32], hash: u64) -> Option<StateId> {
        self.index.find(hash, |&state| &self.members[state] == set).copied()
    }

    fn intern(&mut self, set: &[u32], parent: (StateId, ObservationId)) -> StateId {
        let hash = FxBuildHasher.hash_one(set);
        if let Some(state) = self.find_hashed(set, hash) {
            return state;
        }
        let state = self.members.len() as StateId;
        self.members.push(set.iter().copied());
        self.parents.push(parent);
        self.index.insert_unique(hash, state, |&state| FxBuildHasher.hash_one(&self.members[state]));
        state
    }

    fn check(&self, limits: &Limits, work: usize, graph: &impl Graph) -> Result<(), LimitExceeded> {
        let entries = graph.entries()
            + self.members.items().len()
            + self.machine.outputs.items().len()
            + 2 * self.machine.transitions.items().len();
        if self.members.len() > limits.max_states.min(NONE as usize - 1) {
            Err(LimitExceeded::States(limits.max_states))
        } else if entries > limits.max_entries() || work / 12 > limits.max_entries() {
            Err(LimitExceeded::StateSize(limits.max_states))
        } else {
            Ok(())
        }
    }

    /// A shortest sequence of observations that leads to `state`.
    pub fn way_to(&self, mut state: StateId) -> Vec<ObservationId> {
        let mut way = Vec::new();
        while state != 0 {
            let (parent, observation) = self.parents[state as usize];
            way.push(observation);
            state = parent;
        }
        way.reverse();
        way
    }
}

/// A distinct name for each of `sets`: that of its only member, or those of a few joined by `+`.
pub(crate) fn names_of_sets(sets: &Rows<u32>, nodes: &Names) -> Names {
    let mut names = Names::default();
    for (state, members) in sets.iter() {
        let parts = members.iter().map(|&node| nodes.name(node));
        let name = match members.len() {
            1 => nodes.name(members[0]).to_owned(),
            2..=4 if parts.clone().map(str::len).sum::<usize>() <= 60 => parts.collect::<Vec<_>>().join("+"),
            _ => format!("set{state}"),
        };
        names.add_distinct(&name);
    }
    names
}
