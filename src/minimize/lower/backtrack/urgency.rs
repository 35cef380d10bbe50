//! Which need to choose next: one with few options that has often been part of a dead end. No answer depends on it.

use super::classes::{Classes, MOST_CLASSES};
use super::partial::{Entry, Need, Partial};
use super::rules::Rules;
use crate::minimize::tuning::backtrack::{BLAME_OF_CHOSEN, BLAME_OF_FORCED, DECAY, ENTRY_LOAD, OPTIONS_EXPONENT};

/// New blame grows instead of old blame fading. All is scaled down before it could overflow.
const MOST_BLAME: f32 = 1e15;

pub(super) struct Urgency {
    /// The blame of each state, and then of each entry.
    blame: Vec<f32>,
    unit_of_blame: f32,
    /// What so many options leave of a need's urgency.
    discounts: [f32; MOST_CLASSES + 1],
    /// Scratch space for each entry: the classes that hold all its successors, and the load of its demands.
    sums: Vec<(Classes, f32)>,
}

impl Urgency {
    pub fn new(partial: &Partial) -> Self {
        Self {
            blame: vec![1.0; partial.options.len() + partial.targets.len()],
            unit_of_blame: 1.0,
            discounts: std::array::from_fn(|options| (options.max(1) as f32).powf(-OPTIONS_EXPONENT)),
            sums: vec![(0, 0.0); partial.targets.len()],
        }
    }

    /// `None` if nothing is left to choose: each maximal state is held, and the successors of each entry are.
    pub fn most_urgent(&mut self, rules: &Rules) -> Option<Need> {
        let Rules { graph, now, .. } = rules;
        let (state_blame, entry_blame) = self.blame.split_at(now.options.len());
        let discount = |options: Classes| self.discounts[(options & now.live).count_ones() as usize];
        let (mut best, mut most) = (None, -1.0);

        for &state in graph.instance.maximal.iter().filter(|&&state| now.held[state as usize] == 0) {
            let index = state as usize;
            let urgency = state_blame[index] * graph.loads[index] * discount(now.options[index]);
            if urgency > most {
                (best, most) = (Some(Need::Home(state)), urgency);
            }
        }

        // An entry's urgency only grows with each of its demands, so the last one counts.
        self.sums.fill((Classes::MAX, 0.0));
        for demand in &now.demands {
            let index = demand.entry.0 as usize;
            let (holders, load) = &mut self.sums[index];
            *holders &= now.held[demand.successor as usize];
            *load += demand.load;
            if *holders == 0 {
                let urgency = entry_blame[index] * ENTRY_LOAD * *load * discount(now.targets[index]);
                if urgency > most {
                    (best, most) = (Some(Need::Target(demand.entry)), urgency);
                }
            }
        }
        best
    }

    /// After the choice for one need, `chosen`, left no option for another, `failed`.
    pub fn blame(&mut self, failed: Need, chosen: Option<Need>, rules: &Rules) {
        let mut add = |need, share: f32| {
            let index = match need {
                Need::Home(state) => state as usize,
                Need::Target(Entry(entry)) => rules.now.options.len() + entry as usize,
            };
            self.blame[index] += share * self.unit_of_blame;
        };
        add(failed, 1.0);
        chosen.into_iter().for_each(|need| add(need, BLAME_OF_CHOSEN));
        rules.forced.iter().for_each(|&need| add(need, BLAME_OF_FORCED));

        self.unit_of_blame /= DECAY;
        if self.unit_of_blame > MOST_BLAME {
            self.blame.iter_mut().for_each(|blame| *blame = (*blame / MOST_BLAME).max(1.0 / MOST_BLAME));
            self.unit_of_blame /= MOST_BLAME;
        }
    }
}
