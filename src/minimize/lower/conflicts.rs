//! Pairs of states that can share no class.
//!
//! Two states conflict if they accept no common output, or if one observation leads them to states
//! that conflict: a class that held both would lead to a class that holds both of those. This needs
//! neither single outputs nor disjoint classes. The converse is false (three states may agree in pairs
//! and share nothing), so conflicts only ever prune, and an unfinished matrix is still true.
//!
//! A pass costs the sum, over observations, of the square of the number of transitions on each.

use rustc_hash::FxHashMap;

use crate::base::bits::{BitMatrix, has};
use crate::base::rows::{Rows, holds};
use crate::filter::Machine;
use crate::minimize::board::Board;

/// Row `u` has bit `v` if `u` and `v` conflict.
pub(super) fn conflicts(machine: &Machine, observations: usize, board: &Board) -> BitMatrix {
    let mut matrix = output_conflicts(machine, board);
    let labelled: Vec<_> = machine.edges().map(|(source, edge)| (edge.observation, (source, edge.target))).collect();
    let by_observation = Rows::grouped(observations, &labelled);

    // When each row last grew, and when it last took in its successors' rows.
    let mut grew = vec![1u64; machine.len()];
    let mut pulled = vec![0u64; machine.len()];
    let (mut clock, mut work) = (1, 0);
    let mut gained = vec![0u64; machine.len().div_ceil(64)];
    loop {
        let clock_before = clock;
        // States are in breadth-first order, so one backward pass settles a tree.
        for (state, edges) in machine.transitions.iter().rev() {
            let since = std::mem::replace(&mut pulled[state as usize], clock);
            let mut changed = edges.iter().filter(|edge| grew[edge.target as usize] > since).peekable();
            if changed.peek().is_none() {
                continue;
            }
            gained.copy_from_slice(matrix.row(state));
            for edge in changed {
                let successors = matrix.row(edge.target);
                for &(source, target) in &by_observation[edge.observation] {
                    gained[source as usize / 64] |= u64::from(has(successors, target)) << (source % 64);
                }
                work += by_observation[edge.observation].len() + gained.len();
            }
            if gained != matrix.row(state) {
                matrix.row_mut(state).copy_from_slice(&gained);
                clock += 1;
                grew[state as usize] = clock;
            }
            if work > 200_000 {
                work = 0;
                if board.is_over() {
                    return matrix;
                }
            }
        }
        if clock == clock_before {
            return matrix;
        }
    }
}

fn output_conflicts(machine: &Machine, board: &Board) -> BitMatrix {
    let mut matrix = BitMatrix::new(machine.len(), machine.len());
    let mut first_with: FxHashMap<&[u32], u32> = FxHashMap::default();
    for (state, outputs) in machine.outputs.iter() {
        if let Some(&twin) = first_with.get(outputs) {
            let row = matrix.row(twin).to_vec();
            matrix.or_row(state, &row);
            continue;
        }
        if board.is_over() {
            break;
        }
        first_with.insert(outputs, state);
        for (other, others) in machine.outputs.iter() {
            matrix.set(state, other, !outputs.iter().any(|&output| holds(others, output)));
        }
    }
    matrix
}
