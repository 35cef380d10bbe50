//! Which need to choose next: one with few options that has often been part of a dead end. No answer depends on it.

use super::partial::{MOST_CLASSES, Need, Partial};
use super::rules::Rules;
use crate::minimize::tuning::backtrack::{BLAME_OF_CHOSEN, BLAME_OF_FORCED, DECAY, OPTIONS_EXPONENT};

/// New blame grows instead of old blame fading. All is scaled down before it could overflow.
const MOST_BLAME: f32 = 1e15;

pub(super) struct Urgency {
    /// The blame of each state, and then of each entry.
    blame: Vec<f32>,
    unit_of_blame: f32,
    /// What so many options leave of a need's urgency.
    discounts: [f32; MOST_CLASSES + 1],
}

impl Urgency {
    pub fn new(partial: &Partial) -> Self {
        Self {
            blame: vec![1.0; partial.states.len() + partial.entries.len()],
            unit_of_blame: 1.0,
            discounts: std::array::from_fn(|options| (options.max(1) as f32).powf(-OPTIONS_EXPONENT)),
        }
    }

    /// `None` if nothing is left to choose: each maximal state is held, and the successors of each entry are.
    pub fn most_urgent(&self, rules: &Rules) -> Option<Need> {
        let Rules { graph, now, loads, .. } = rules;
        let (state_blame, entry_blame) = self.blame.split_at(now.states.len());
        let discount = |options: u64| self.discounts[(options & now.live).count_ones() as usize];
        let (mut best, mut most) = (None, -1.0);

        for &state in &graph.instance.maximal {
            let facts = now.states[state as usize];
            if facts.held == 0 {
                let urgency = state_blame[state as usize] * loads[state as usize] * discount(facts.options);
                if urgency > most {
                    (best, most) = (Some(Need::Home(state)), urgency);
                }
            }
        }
        for (index, (facts, blame)) in now.entries.iter().zip(entry_blame).enumerate() {
            if !facts.has_target && facts.load > 0.0 {
                let urgency = blame * facts.load * discount(facts.options);
                if urgency > most && now.holders(graph, now.entry_at(index)) == 0 {
                    (best, most) = (Some(Need::Target(now.entry_at(index))), urgency);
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
                Need::Target(entry) => rules.now.states.len() + rules.now.index(entry),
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
