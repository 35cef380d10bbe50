//! The output-simulation check: a breadth-first walk over pairs of states.
//!
//! It matches observations and outputs by name, and shares no code with the search.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::base::names::{Names, after, listed, quoted};
use crate::base::rows::holds;
use crate::base::{LimitExceeded, Limits};
use crate::filter::{Filter, ObservationId, StateId};

/// How a reduced filter goes wrong at the end of a [`Counterexample`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mismatch {
    /// It cannot follow the last observation.
    NoTransition,
    /// It may give an output that the original does not accept.
    Output {
        /// That output.
        given: String,
        /// What the original accepts.
        accepted: Vec<String>,
    },
}

/// A shortest sequence on which one filter fails to stand in for another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The observations, in order.
    pub observations: Vec<String>,
    /// What goes wrong.
    pub mismatch: Mismatch,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, the reduced filter ", after(&self.observations))?;
        match &self.mismatch {
            Mismatch::NoTransition => write!(f, "has no transition for the last observation"),
            Mismatch::Output { given, accepted } => {
                write!(f, "outputs {}, and the original accepts only {}", quoted(given), listed(accepted))
            }
        }
    }
}

impl std::error::Error for Counterexample {}

struct Visit {
    original: StateId,
    reduced: StateId,
    parent: u32,
    observation: ObservationId,
}

/// Checks that `reduced` output simulates `original`: it follows every sequence that `original`
/// follows, and outputs only what `original` accepts there.
///
/// ```
/// use cover_filter::{Input, verify};
///
/// let read = |text| Input::parse(text)?.naive_filter();
/// let lamp = read("filter: {initial: a, states: {a: {outputs: dark, next: {flip: b}}, b: {outputs: lit}}}")?;
/// let stuck = read("filter: {initial: a, states: {a: {outputs: dark, next: {flip: a}}}}")?;
/// assert_eq!(verify(&lamp, &stuck).unwrap_err().observations, ["flip"]);
/// # Ok::<(), cover_filter::Error>(())
/// ```
pub fn verify(original: &Filter, reduced: &Filter) -> Result<(), Counterexample> {
    walk(original, reduced, usize::MAX).map(drop)
}

/// As [`verify`], for filters from strangers: two of modest size can have billions of pairs of states.
pub fn verify_within(
    original: &Filter,
    reduced: &Filter,
    limits: &Limits,
) -> Result<Result<(), Counterexample>, LimitExceeded> {
    let most = limits.max_entries() / 4;
    match walk(original, reduced, most) {
        Ok(None) => Err(LimitExceeded::Pairs(most)),
        verdict => Ok(verdict.map(drop)),
    }
}

/// For each state of `original`, the first state of `reduced` that the walk meets with it. `None` if [`verify`] fails.
pub(crate) fn stand_ins(original: &Filter, reduced: &Filter) -> Option<Vec<StateId>> {
    // Every state of a filter can be reached, so each has met one.
    walk(original, reduced, usize::MAX).ok()??.first_met.into_iter().collect()
}

/// `Ok(None)` if it gave up after `most_pairs`.
fn walk(original: &Filter, reduced: &Filter, most_pairs: usize) -> Result<Option<Reached>, Counterexample> {
    let translate = |from: &Names, to: &Names| from.iter().map(|name| to.id(name)).collect::<Vec<_>>();
    let reduced_observation = translate(&original.observations, &reduced.observations);
    let original_output = translate(&reduced.outputs, &original.outputs);
    let wrong_output = |visit: &Visit| {
        let accepted = original.accepted(visit.original);
        let is_wrong = |output: &&u32| !original_output[**output as usize].is_some_and(|id| holds(accepted, id));
        let &given = reduced.accepted(visit.reduced).iter().find(is_wrong)?;
        Some(Mismatch::Output {
            given: reduced.outputs.name(given).into(),
            accepted: original.outputs.names_of(accepted),
        })
    };

    let mut visits = vec![Visit { original: Filter::INITIAL, reduced: Filter::INITIAL, parent: 0, observation: 0 }];
    if let Some(mismatch) = wrong_output(&visits[0]) {
        return Err(Counterexample { observations: Vec::new(), mismatch });
    }
    let mut seen = Reached { first_met: vec![None; original.state_count()], later: FxHashSet::default() };
    seen.insert(Filter::INITIAL, Filter::INITIAL);
    let mut index = 0;
    while let Some(&Visit { original: from, reduced: reduced_from, .. }) = visits.get(index) {
        for edge in original.transitions(from) {
            let next = reduced_observation[edge.observation as usize].and_then(|id| reduced.next(reduced_from, id));
            let visit = Visit {
                original: edge.target,
                reduced: next.unwrap_or(0),
                parent: index as u32,
                observation: edge.observation,
            };
            let mismatch = match next {
                None => Some(Mismatch::NoTransition),
                Some(next) if seen.insert(edge.target, next) => wrong_output(&visit),
                Some(_) => continue,
            };
            visits.push(visit);
            if let Some(mismatch) = mismatch {
                return Err(Counterexample {
                    observations: original.observations.names_of(&way_to_last(&visits)),
                    mismatch,
                });
            }
        }
        if visits.len() > most_pairs {
            return Ok(None);
        }
        index += 1;
    }
    Ok(Some(seen))
}

fn way_to_last(visits: &[Visit]) -> Vec<ObservationId> {
    let mut way = Vec::new();
    let mut index = visits.len() - 1;
    while index != 0 {
        way.push(visits[index].observation);
        index = visits[index].parent as usize;
    }
    way.reverse();
    way
}

/// The pairs that the walk has reached. Most original states meet only one reduced state, which needs no hashing.
struct Reached {
    first_met: Vec<Option<StateId>>,
    later: FxHashSet<(StateId, StateId)>,
}

impl Reached {
    /// Whether the pair is new.
    fn insert(&mut self, original: StateId, reduced: StateId) -> bool {
        match self.first_met[original as usize] {
            None => {
                self.first_met[original as usize] = Some(reduced);
                true
            }
            Some(first) if first == reduced => false,
            Some(_) => self.later.insert((original, reduced)),
        }
    }
}
