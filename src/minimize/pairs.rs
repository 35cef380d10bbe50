//! Two relations on pairs of states: conflict and dominance.
//!
//! Say that a class *holds* a state if the filter, started in that class, output simulates the input
//! started in that state. Every proof in this folder may take "holds" in this widest sense.
//!
//! Two states **conflict** if they accept no common output, or if one observation leads them to states
//! that conflict. No class holds both: it would lead to a class that holds both of those. This needs
//! neither single outputs nor disjoint classes. The converse is false (three states may agree in pairs
//! and share nothing), so conflicts only ever prune, and an unfinished matrix is still true.
//!
//! A state **dominates** another if it follows every sequence that the other follows, and accepts after
//! each only outputs that the other accepts. A class that holds it then holds the other too, by the
//! definition above. Dominance is transitive, and a state has all the conflicts of those it dominates.

use rustc_hash::FxHashMap;

use super::bounds::{Bounds, StopCheck};
use super::tuning::RARE_BELOW_ONE_IN;
use crate::base::bits::{BitMatrix, full_row, has, ones, put};
use crate::base::rows::{Rows, holds};
use crate::filter::{Machine, ObservationId, StateId};

/// The transitions of a machine, arranged for following them backwards.
pub(super) struct Predecessors<'a> {
    machine: &'a Machine,
    /// For each state, the observation and the source of each transition into it. Sorted.
    incoming: Rows<(ObservationId, StateId)>,
    /// For each observation, the source and the target of each transition on it.
    by_observation: Rows<(StateId, StateId)>,
    /// For each observation that is common enough to be worth an index.
    ends: Vec<Option<Ends>>,
    all_states: Vec<u64>,
}

/// The states at either end of the transitions on one observation.
struct Ends {
    sources: Vec<u64>,
    targets: Vec<u64>,
    /// For each state, the sources of the transitions into it.
    leading_to: Rows<StateId>,
}

/// What follows for a pair if only its first state can follow an observation.
#[derive(Clone, Copy, PartialEq)]
enum IfSecondCannotFollow {
    Nothing,
    Mark,
}

impl<'a> Predecessors<'a> {
    pub fn new(machine: &'a Machine, observations: usize) -> Self {
        let labelled: Vec<_> =
            machine.edges().map(|(source, edge)| (edge.observation, (source, edge.target))).collect();
        let by_observation = Rows::grouped(observations, &labelled);
        let reversed = by_observation.iter().flat_map(|(observation, edges)| {
            edges.iter().map(move |&(source, target)| (target, (observation, source)))
        });
        let incoming = Rows::grouped(machine.len(), &reversed.collect::<Vec<_>>());

        let all_states = full_row(machine.len());
        let ends_of = |edges: &[(StateId, StateId)]| {
            let (mut sources, mut targets) = (vec![0; all_states.len()], vec![0; all_states.len()]);
            for &(source, target) in edges {
                put(&mut sources, source, true);
                put(&mut targets, target, true);
            }
            let reversed: Vec<_> = edges.iter().map(|&(source, target)| (target, source)).collect();
            Ends { sources, targets, leading_to: Rows::grouped(machine.len(), &reversed) }
        };
        let ends = by_observation
            .iter()
            .map(|(_, edges)| (edges.len() > machine.len() / RARE_BELOW_ONE_IN).then(|| ends_of(edges)));
        Self { machine, incoming, ends: ends.collect(), by_observation, all_states }
    }

    /// Row `u` has bit `v` if `u` and `v` conflict.
    pub fn conflicts(&self, bounds: &Bounds) -> BitMatrix {
        let are_disjoint = |first: &[u32], second: &[u32]| !first.iter().any(|&output| holds(second, output));
        let mut matrix = self.mark_by_outputs(are_disjoint, bounds);
        self.spread_backwards(&mut matrix, IfSecondCannotFollow::Nothing, bounds);
        matrix
    }

    /// Row `u` has bit `v` if `v` dominates `u`. `None` if the search ended first: this one is true only when finished.
    pub fn dominators(&self, bounds: &Bounds) -> Option<BitMatrix> {
        let second_accepts_more = |first: &[u32], second: &[u32]| second.iter().any(|&output| !holds(first, output));
        let mut matrix = self.mark_by_outputs(second_accepts_more, bounds);
        self.spread_backwards(&mut matrix, IfSecondCannotFollow::Mark, bounds);
        if bounds.is_over() {
            return None;
        }

        for state in 0..self.machine.len() as StateId {
            matrix.row_mut(state).iter_mut().zip(&self.all_states).for_each(|(word, all)| *word ^= all);
        }
        Some(matrix)
    }

    fn mark_by_outputs(&self, is_marked: impl Fn(&[u32], &[u32]) -> bool, bounds: &Bounds) -> BitMatrix {
        let mut matrix = BitMatrix::new(self.machine.len(), self.machine.len());
        let mut first_with: FxHashMap<&[u32], StateId> = FxHashMap::default();
        for (state, outputs) in self.machine.outputs.iter() {
            if let Some(&twin) = first_with.get(outputs) {
                matrix.copy_row(twin, state);
                continue;
            }
            if bounds.is_over() {
                break;
            }

            first_with.insert(outputs, state);
            for (other, others) in self.machine.outputs.iter() {
                matrix.set(state, other, is_marked(outputs, others));
            }
        }
        matrix
    }

    /// Marks every pair that some observation leads to a marked pair, until there are no more.
    fn spread_backwards(&self, matrix: &mut BitMatrix, rule: IfSecondCannotFollow, bounds: &Bounds) {
        let states = self.machine.len();
        let (mut has_grown, mut followed) = (vec![true; states], BitMatrix::new(states, states));
        let [mut marked, mut new, mut gained] = std::array::from_fn(|_| self.all_states.clone());
        let mut stop_check = StopCheck::new(bounds);
        while has_grown.contains(&true) {
            // States are in breadth-first order, so one backward pass settles a tree.
            for (target, incoming) in self.incoming.iter().rev() {
                if !std::mem::take(&mut has_grown[target as usize]) {
                    continue;
                }

                marked.copy_from_slice(matrix.row(target));
                for ((new, followed), &marked) in new.iter_mut().zip(followed.row_mut(target)).zip(&marked) {
                    *new = marked & !std::mem::replace(followed, marked);
                }
                for edges in incoming.chunk_by(|first, second| first.0 == second.0) {
                    let observation = edges[0].0;
                    self.find_sources(observation, &marked, &new, rule, &mut gained);
                    for &(_, source) in edges {
                        has_grown[source as usize] |= matrix.or_row(source, &gained);
                    }
                    if stop_check.is_over_after(self.by_observation[observation].len() + edges.len() * gained.len()) {
                        return;
                    }
                }
            }
        }
    }

    /// Writes to `found` states that `observation` leads into `marked`, at least those that it leads
    /// into `new`, and what `rule` adds.
    fn find_sources(
        &self,
        observation: ObservationId,
        marked: &[u64],
        new: &[u64],
        rule: IfSecondCannotFollow,
        found: &mut [u64],
    ) {
        match rule {
            IfSecondCannotFollow::Nothing => found.fill(0),
            IfSecondCannotFollow::Mark => found.copy_from_slice(&self.all_states),
        }
        let Some(Ends { sources, targets, leading_to }) = &self.ends[observation as usize] else {
            for &(source, target) in &self.by_observation[observation] {
                put(found, source, has(marked, target));
            }
            return;
        };

        // Mostly few targets are new, or else few are not marked. Only those few are visited.
        let new_targets = new.iter().zip(targets).map(|(new, targets)| new & targets);
        let unmarked_targets = marked.iter().zip(targets).map(|(marked, targets)| !marked & targets);
        if new_targets.clone().map(u64::count_ones).sum::<u32>() < unmarked_targets.clone().map(u64::count_ones).sum() {
            found.iter_mut().zip(sources).for_each(|(word, sources)| *word &= !sources);
            ones(new_targets).for_each(|target| leading_to[target].iter().for_each(|&source| put(found, source, true)));
        } else {
            found.iter_mut().zip(sources).for_each(|(word, sources)| *word |= sources);
            for target in ones(unmarked_targets) {
                leading_to[target].iter().for_each(|&source| put(found, source, false));
            }
        }
    }
}
