//! A large set of mutually conflicting states, by tabu search.
//!
//! Every state lies in some class and no class holds two of these, so their number is a lower bound.
//! For the same reason the classes of any cover can be renumbered so that class `i` holds the `i`th.

use crate::base::bits::{BitMatrix, count, ones};
use crate::filter::StateId;
use crate::minimize::board::Board;

/// Among cliques of one size, prefers the one with the most conflicts: pinning it prunes the most.
pub(super) fn clique(conflicts: &BitMatrix, states: usize, seed: u64, board: &Board) -> Vec<StateId> {
    let steps = (4 * states).min(100 + 500_000 / states);
    let degree: Vec<usize> = (0..states as u32).map(|state| count(conflicts.row(state))).collect();
    let mut random = fastrand::Rng::with_seed(seed);
    let mut search = Search { conflicts, members: Vec::new(), missing: vec![0; states], free_at: vec![0; states] };
    let mut best = (0, 0, Vec::new());
    let mut step = 0;
    // Growing is never cut short, or a filter that cannot be reduced would not be seen to be so.
    let mut growing = true;
    while (growing || step < steps) && !board.is_over() {
        step += 1;
        let greedy = growing || random.bool();
        let mut choice = None;
        for (state, &missing) in search.missing.iter().enumerate() {
            if missing <= 1 && search.free_at[state] <= step {
                let rank = (1 - missing, if greedy { degree[state] } else { random.usize(..) }, state as StateId);
                choice = choice.max(Some(rank));
            }
        }
        growing &= choice.is_some_and(|(fits, ..)| fits == 1);
        let state = match choice {
            Some((fits, _, state)) if fits == 1 || step % 40 != 0 => state,
            _ => random.u32(..states as u32),
        };
        search.force(state, step + 3 + random.usize(..6));
        let score = (search.members.len(), search.members.iter().map(|&state| degree[state as usize]).sum());
        if score > (best.0, best.1) {
            best = (score.0, score.1, search.members.clone());
        }
        if best.0 >= board.upper() {
            break;
        }
    }
    best.2
}

struct Search<'a> {
    conflicts: &'a BitMatrix,
    members: Vec<StateId>,
    /// For each state, the members that it does not conflict with.
    missing: Vec<u32>,
    /// The step from which each state may join.
    free_at: Vec<usize>,
}

impl Search<'_> {
    /// Adds `state`, and bans until `ban_end` the members that it pushes out.
    fn force(&mut self, state: StateId, ban_end: usize) {
        for member in std::mem::take(&mut self.members) {
            if self.conflicts.get(state, member) {
                self.members.push(member);
            } else {
                self.count(member, u32::MAX);
                self.free_at[member as usize] = ban_end;
            }
        }
        self.members.push(state);
        self.count(state, 1);
        self.free_at[state as usize] = usize::MAX;
    }

    /// Adds `change`, wrapping, for every state that `member` does not conflict with.
    fn count(&mut self, member: StateId, change: u32) {
        let agreeing: Vec<u64> = self.conflicts.row(member).iter().map(|word| !word).collect();
        for state in ones(&agreeing) {
            if let Some(missing) = self.missing.get_mut(state as usize) {
                *missing = missing.wrapping_add(change);
            }
        }
    }
}
