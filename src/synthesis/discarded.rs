//! The warning that minimising has thrown a mode away.

use crate::base::names::{Names, listed};
use crate::description::{Choose, World};
use crate::filter::{Filter, StateId};

/// A warning if `reduced` never gives a mode that `choose: earliest` would give somewhere.
/// `naive` is the naive filter of `world`, and `reduced` stands in for it.
pub fn discarded_modes_warning(world: &World, naive: &Filter, reduced: &Filter) -> Option<String> {
    if world.description().environment.choose == Choose::Earliest {
        return None;
    }
    let (wanted, given) = (preferred_outputs(naive), preferred_outputs(reduced));
    let discarded: Vec<_> =
        naive.outputs().iter().filter(|mode| wanted.id(mode).is_some() && given.id(mode).is_none()).collect();
    if discarded.is_empty() {
        return None;
    }
    Some(format!(
        "the reduced filter never gives {}, since `choose: smallest` takes any safe mode; \
         for the first of `modes` that is safe, set `choose: earliest`",
        listed(discarded)
    ))
}

fn preferred_outputs(filter: &Filter) -> Names {
    (0..filter.state_count() as StateId).map(|state| filter.output(state)).collect()
}
