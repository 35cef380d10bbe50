//! Finds the states that behave identically, by partition refinement, and has two uses for that.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::bounds::{Bounds, StopCheck};
use super::tuning::shrink::{SPARE_WORK, WORK_PER_ITEM};
use crate::base::rows::Rows;
use crate::filter::{Machine, NONE, StateId, Transition, follow};

/// Merges them. The result follows the same sequences and accepts the same outputs after each, so exactly
/// the same filters simulate it: the minimum is unchanged.
pub(super) fn shrink(machine: &Machine, bounds: &Bounds) -> Option<Machine> {
    let (block, blocks) = refine(machine, budget_for(machine), bounds)?;
    (blocks < machine.len()).then(|| quotient(machine, &block, blocks))
}

/// Raises the lower bound with no look at pairs, if each state has one output and some observations are never
/// impossible, as the steps of an odometer. Two states that those observations tell apart conflict.
pub(super) fn separate(machine: &Machine, bounds: &Bounds) {
    if !machine.has_single_outputs() {
        return;
    }
    let mut always_possible: Vec<_> = machine.transitions[0].iter().map(|edge| edge.observation).collect();
    for (_, row) in machine.transitions.iter() {
        always_possible.retain(|&observation| follow(row, observation).is_some());
    }
    if always_possible.is_empty() {
        return;
    }

    let kept = |row| {
        let edge = move |&observation| Some(Transition { observation, target: follow(row, observation)? });
        always_possible.iter().filter_map(edge)
    };
    let transitions = machine.transitions.iter().map(|(_, row)| kept(row)).collect();
    let part = Machine { transitions, outputs: machine.outputs.clone() };
    if let Some((_, blocks)) = refine(&part, budget_for(machine), bounds) {
        bounds.prove(blocks);
    }
}

/// A state with very many transitions can be looked at again in every round, so the work has a limit.
pub(super) fn budget_for(machine: &Machine) -> usize {
    SPARE_WORK + WORK_PER_ITEM * (machine.len() + machine.transitions.items().len())
}

/// The block of each state, and how many blocks there are. Only states whose successors moved are looked at again.
/// `None` if the search ended first, or if the `budget` did.
pub(super) fn refine(machine: &Machine, mut budget: usize, bounds: &Bounds) -> Option<(Vec<u32>, usize)> {
    let sources: Vec<_> = machine.edges().map(|(source, edge)| (edge.target, source)).collect();
    let sources = Rows::grouped(machine.len(), &sources);
    let (mut by_outputs, mut block) = (IndexMap::<_, usize, FxBuildHasher>::default(), Vec::new());
    for (_, outputs) in machine.outputs.iter() {
        let size = by_outputs.entry(outputs);
        block.push(size.index() as u32);
        *size.or_default() += 1;
    }
    let mut sizes: Vec<_> = by_outputs.into_values().collect();

    let mut stale: Vec<StateId> = (0..machine.len() as StateId).collect();
    let mut is_stale = vec![false; machine.len()];
    let mut stop_check = StopCheck::new(bounds);
    while !stale.is_empty() {
        budget = budget.checked_sub(stale.iter().map(|&state| 1 + machine.transitions[state].len()).sum())?;
        let groups = group_by_signature(machine, &block, &stale, &mut stop_check)?;
        stale.drain(..).for_each(|state| is_stale[state as usize] = false);
        // A stale state leads into a block made last round, and no other does, so they must part.
        // Where a whole block is stale its largest group, which comes last, keeps the number.
        for group in groups {
            let old = block[group[0] as usize] as usize;
            if sizes[old] == group.len() {
                continue;
            }
            sizes[old] -= group.len();
            for &state in &group {
                block[state as usize] = sizes.len() as u32;
                for &source in &sources[state] {
                    if !is_stale[source as usize] {
                        is_stale[source as usize] = true;
                        stale.push(source);
                    }
                }
            }
            sizes.push(group.len());
        }
    }
    Some((block, sizes.len()))
}

/// The groups of `states` that share a block and lead to the same blocks, smallest first.
fn group_by_signature(
    machine: &Machine,
    block: &[u32],
    states: &[StateId],
    stop_check: &mut StopCheck,
) -> Option<Vec<Vec<StateId>>> {
    let mut signatures = Rows::default();
    for &state in states {
        let edges = machine.transitions[state].iter().flat_map(|edge| [edge.observation, block[edge.target as usize]]);
        signatures.push([block[state as usize]].into_iter().chain(edges));
    }
    let mut groups = IndexMap::<_, Vec<StateId>, FxBuildHasher>::default();
    for ((_, signature), &state) in signatures.iter().zip(states) {
        if stop_check.is_over_after(signature.len()) {
            return None;
        }
        groups.entry(signature).or_default().push(state);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(Vec::len);
    Some(groups)
}

/// Blocks are numbered by their first member, which keeps the order breadth first.
fn quotient(machine: &Machine, block: &[u32], blocks: usize) -> Machine {
    let mut number = vec![NONE; blocks];
    let mut firsts = Vec::new();
    for (state, &block) in (0..).zip(block) {
        if number[block as usize] == NONE {
            number[block as usize] = firsts.len() as u32;
            firsts.push(state);
        }
    }
    let renumbered = |edge: &Transition| Transition { target: number[block[edge.target as usize] as usize], ..*edge };
    Machine {
        transitions: firsts.iter().map(|&state| machine.transitions[state].iter().map(renumbered)).collect(),
        outputs: firsts.iter().map(|&state| machine.outputs[state].iter().copied()).collect(),
    }
}
