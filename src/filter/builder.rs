//! A filter as a file states it, and its determinisation.

use std::sync::Arc;

use super::subsets::{Moves, Subsets, names_of_sets};
use super::{Filter, Transition};
use crate::base::names::{Names, quoted};
use crate::base::problem::Problems;
use crate::base::problem::Step::{Item, Key};
use crate::base::rows::{Rows, into_set};
use crate::base::{Cancel, Error, Limits};

/// One state of a [`FilterBuilder`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StateSpec {
    /// Its name.
    pub name: String,
    /// The outputs that it accepts.
    pub outputs: Vec<String>,
    /// Pairs of an observation and a state that it may lead to.
    pub next: Vec<(String, String)>,
}

/// A filter by name: unchecked, and perhaps not deterministic.
///
/// ```
/// use cover_filter::{Filter, FilterBuilder};
///
/// let mut spec = FilterBuilder::default();
/// spec.initial.push("start".into());
/// spec.state("start", ["red"], [("a", "left"), ("a", "right")]);
/// spec.state("left", ["red"], []);
/// spec.state("right", ["green"], []);
/// let filter = spec.build()?;
///
/// // A set of states accepts the outputs of any of its members.
/// let both = filter.step(Filter::INITIAL, "a").unwrap();
/// assert_eq!(filter.accepted(both).len(), 2);
/// # Ok::<(), cover_filter::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FilterBuilder {
    /// The states that it may start in.
    pub initial: Vec<String>,
    /// Every state. Outputs are ranked in the order in which they are first named here. A minimal filter may give any
    /// output that a state accepts.
    pub states: Vec<StateSpec>,
}

/// A [`FilterBuilder`] with its names resolved.
struct Resolved {
    states: Names,
    observations: Names,
    outputs: Names,
    initial: Vec<u32>,
    accepted: Rows<u32>,
    moves: Moves,
}

impl FilterBuilder {
    /// Adds a state.
    pub fn state<S: Into<String>>(
        &mut self,
        name: S,
        outputs: impl IntoIterator<Item = S>,
        next: impl IntoIterator<Item = (S, S)>,
    ) {
        self.states.push(StateSpec {
            name: name.into(),
            outputs: outputs.into_iter().map(Into::into).collect(),
            next: next.into_iter().map(|(observation, target)| (observation.into(), target.into())).collect(),
        });
    }

    /// Checks and determinises the filter within the default [`Limits`], and drops unreachable states.
    pub fn build(&self) -> Result<Filter, Error> {
        self.build_within(&Limits::default(), &Cancel::default())
    }

    /// As [`Self::build`], with limits of your own and a way to cancel.
    pub fn build_within(&self, limits: &Limits, cancel: &Cancel) -> Result<Filter, Error> {
        let resolved = self.resolve()?;
        let sets =
            Subsets::explore(&mut resolved.moves.graph(), &resolved.initial, limits, cancel, |sets, _, state| {
                Ok(into_set(
                    sets.members[state].iter().flat_map(|&member| &resolved.accepted[member]).copied().collect(),
                ))
            })?;
        let filter = Filter {
            states: Arc::new(names_of_sets(&sets.members, &resolved.states)),
            machine: Arc::new(sets.machine),
            observations: Arc::new(resolved.observations),
            outputs: Arc::new(resolved.outputs),
        };
        Ok(filter.within(limits)?)
    }

    /// Finds the errors that [`Self::build`] would, without determinising.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.resolve().map(drop)
    }

    fn resolve(&self) -> Result<Resolved, Error> {
        let mut errors = Problems::default();
        let [mut states, mut observations, mut outputs] = <[Names; 3]>::default();
        for state in &self.states {
            let path = [Key("filter"), Key("states"), Key(&state.name)];
            if states.id(&state.name).is_some() {
                errors.at(&path, || format!("the state {} is repeated", quoted(&state.name)));
            }
            errors.declare(&path, &state.name, &mut states);
        }
        if self.initial.is_empty() {
            errors.at(&[Key("filter"), Key("initial")], || "needs at least one state".into());
        }
        let initial = self.initial.iter().enumerate().filter_map(|(index, name)| {
            errors.look_up(&[Key("filter"), Key("initial"), Item(index)], "state", name, &states)
        });
        let initial = initial.collect();

        let (mut accepted, mut moves) = (Rows::default(), Moves::default());
        for state in &self.states {
            let path = [Key("filter"), Key("states"), Key(&state.name), Key("outputs")];
            if state.outputs.is_empty() {
                errors.at(&path, || "the list of outputs is empty; a state needs at least one".into());
            }
            accepted.push(state.outputs.iter().map(|name| errors.declare(&path, name, &mut outputs)));
            let row = state.next.iter().filter_map(|(observation, target)| {
                let path = [Key("filter"), Key("states"), Key(&state.name), Key("next"), Key(observation)];
                let observation = errors.declare(&path, observation, &mut observations);
                Some(Transition { observation, target: errors.look_up(&path, "state", target, &states)? })
            });
            moves.observed.push(into_set(row.collect()));
            moves.unnoticed.push([]);
        }
        errors.or_ok(Resolved { states, observations, outputs, initial, accepted, moves })
    }
}
