//! Finds a clique, and chooses between the exact searches that start from it.

use super::backtrack::{Backtrack, MOST_CLASSES, Tree};
use super::by_size::BySize;
use super::clique::Pins;
use super::lazy;
use super::turn::Turn;
use crate::minimize::bounds::Bounds;
use crate::minimize::instance::Instance;
use crate::minimize::options::Techniques;
use crate::minimize::tuning::backtrack::PARTS_OF_MEMORY;
use crate::minimize::tuning::clique::WORK_PER_PAUSE;
use crate::minimize::tuning::schedule::{
    FIRST_TURN, LAZY_STATES_PER_PIN, LAZY_STATES_PER_PIN_IF_MANY, MANY_PINS, TURN_GROWTH,
};

/// Runs until the search is over, or has outgrown what can be proved. It calls `meanwhile` every few milliseconds.
pub(crate) fn prove(
    instance: &Instance,
    bounds: &Bounds,
    techniques: Techniques,
    memory: usize,
    tree: &Tree,
    meanwhile: &mut dyn FnMut(),
) {
    if bounds.is_over() {
        return;
    }
    let mut pins = Pins::new(instance, techniques, bounds);

    let tree_memory = memory / PARTS_OF_MEMORY;
    let uses_backtrack = techniques.backtrack && pins.states.len() <= MOST_CLASSES;
    let mut backtrack = uses_backtrack.then(|| Backtrack::new(instance, tree, tree_memory)).flatten();
    let memory = if backtrack.is_some() { memory - tree_memory } else { memory };

    // Each search is dropped once it has gone as far as it can. While both are left, they take turns.
    let (mut uses_lazy, mut uses_by_size) = (suits_lazy(instance, techniques, pins.states.len()), true);
    let mut pauses = FIRST_TURN;
    while !bounds.is_over() {
        if uses_lazy {
            let turn = Turn::new(bounds, pauses, meanwhile);
            lazy::search(instance, &pins.states, memory, &turn);
            uses_lazy = turn.is_over();
        }
        let is_left_to_lazy = uses_lazy && pins.states.len() >= MANY_PINS;
        if uses_by_size && !is_left_to_lazy {
            let turn = Turn::new(bounds, if uses_lazy { pauses } else { usize::MAX }, meanwhile);
            BySize { instance, pins: &mut pins, backtrack: backtrack.as_mut(), techniques, memory }.search(&turn);
            uses_by_size = turn.is_over();
        }
        if !uses_lazy && !uses_by_size {
            return bounds.note(format!(
                "the lower bound stays at {}: the filter is too large for the exact search, \
                 or --max-memory (node: max_memory) is too small",
                bounds.lower()
            ));
        }

        pauses = pauses.saturating_mul(TURN_GROWTH);
        pins.improve(pauses.saturating_mul(WORK_PER_PAUSE), bounds);
    }
}

fn suits_lazy(instance: &Instance, techniques: Techniques, pins: usize) -> bool {
    let states_per_pin = if pins >= MANY_PINS { LAZY_STATES_PER_PIN_IF_MANY } else { LAZY_STATES_PER_PIN };
    let has_small_classes = instance.maximal.len() as f64 <= states_per_pin * pins as f64;
    let is_the_only_search = !techniques.sat && !techniques.backtrack;
    techniques.lazy && (has_small_classes || is_the_only_search)
}
