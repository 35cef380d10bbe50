//! The algorithm of Zhang and Shell (arXiv 2002.07153), step by step as they give it.
//!
//! It lists every group-compatible set and every zipper constraint, of which there can be
//! exponentially many. It shares nothing with `auto` but the solver and the final check.

use rustc_hash::{FxHashMap, FxHashSet};
use varisat::Lit;

use super::bounds::Bounds;
use super::cover::{ClassId, Table};
use super::lower::sat::{Answer, Sat};
use super::tuning::ZIPPER_MEMORY;
use crate::base::rows::{common, holds, into_set};
use crate::filter::{Filter, StateId};

/// Sorted.
type Set = Vec<StateId>;

/// Why the search ended with no proof.
struct TooMany;

/// Counts what has been listed against the time and the memory that there are.
struct Budget<'a, 'b> {
    bounds: &'a Bounds<'b>,
    bytes: usize,
}

impl Budget<'_, '_> {
    fn spend(&mut self, items: usize) -> Result<(), TooMany> {
        self.bytes = self
            .bytes
            .checked_sub(100 + 16 * items)
            .filter(|_| !self.bounds.is_over())
            .ok_or_else(|| self.give_up())?;
        Ok(())
    }

    /// Says so at once: freeing all that was listed may outlast the caller's patience.
    fn give_up(&self) -> TooMany {
        let cause = if self.bounds.is_over() { "in the time" } else { "in memory" };
        self.bounds.note(format!("the zipper constraints are too many to list and solve {cause}; try --method auto"));
        TooMany
    }
}

/// Step 1: the simplicial complex of group-compatible sets.
struct Complex {
    /// Those of two or more states.
    faces: Vec<Set>,
    /// The incompatible sets all of whose proper subsets are compatible.
    minimal_non_faces: Vec<Set>,
}

/// Step 2: if a class holds `from`, then some class holds `to`.
struct Zipper {
    from: Set,
    to: Set,
}

pub(super) fn search(bounds: &Bounds, memory: usize) {
    let mut budget = Budget { bounds, bytes: memory.min(ZIPPER_MEMORY) };
    if !bounds.is_over() && descend(bounds, &mut budget).is_ok() {
        bounds.prove(bounds.upper());
    }
}

/// Step 4: lowers the number of classes until the answer is no.
fn descend(bounds: &Bounds, budget: &mut Budget) -> Result<(), TooMany> {
    let filter = bounds.input;
    let complex = bounds.timed("compatibility", || complex(filter, budget))?;
    let zippers = bounds.timed("constraints", || zippers(filter, &complex, budget))?;
    while bounds.upper() > 1 {
        let classes = bounds.upper() - 1;
        let mut sat = Sat::new(|| !bounds.is_over());
        let mut budget = Budget { bounds, bytes: budget.bytes };
        let member = bounds.timed("formula", || formula(&mut sat, filter, classes, &complex, &zippers, &mut budget))?;
        match bounds.timed("sat", || sat.solve()) {
            Answer::Stopped => return Err(budget.give_up()),
            Answer::Refuted => break,
            Answer::Satisfiable(model) => {
                let class =
                    |member: &Vec<Lit>| (0..).zip(member).filter(|(_, x)| model.holds(**x)).map(|(v, _)| v).collect();
                bounds.offer(&induced(filter, &member.iter().map(class).collect::<Vec<Set>>()));
            }
        }
    }
    Ok(())
}

fn successors(filter: &Filter, set: &[StateId], observation: u32) -> Set {
    into_set(set.iter().filter_map(|&state| filter.next(state, observation)).collect())
}

/// The observations that some state of `set` can follow.
fn observations(filter: &Filter, set: &[StateId]) -> Vec<u32> {
    into_set(set.iter().flat_map(|&state| filter.transitions(state)).map(|edge| edge.observation).collect())
}

/// Whether, for every sequence, the states that it reaches from `set` share an output.
fn is_group_compatible(
    filter: &Filter,
    set: &Set,
    known: &FxHashSet<Set>,
    budget: &mut Budget,
) -> Result<bool, TooMany> {
    let mut walk = Budget { bounds: budget.bounds, bytes: budget.bytes };
    let mut seen = FxHashSet::from_iter([set.clone()]);
    let mut open = vec![set.clone()];
    while let Some(reached) = open.pop() {
        walk.spend(reached.len())?;
        if common(reached.iter().map(|&state| filter.accepted(state))).is_some_and(|shared| shared.is_empty()) {
            return Ok(false);
        }
        for observation in observations(filter, &reached) {
            let next = successors(filter, &reached, observation);
            if next.len() > 1 && !known.contains(&next) && seen.insert(next.clone()) {
                open.push(next);
            }
        }
    }
    Ok(true)
}

/// Grows sets one state at a time. Only a set whose every subset is a face need be looked at.
fn complex(filter: &Filter, budget: &mut Budget) -> Result<Complex, TooMany> {
    let states = filter.state_count() as StateId;
    let mut faces: Vec<Set> = (0..states).map(|state| vec![state]).collect();
    let mut known: FxHashSet<Set> = faces.iter().cloned().collect();
    let mut minimal_non_faces = Vec::new();
    let mut done = 0;
    while let Some(face) = faces.get(done).cloned() {
        budget.spend(face.len())?;
        for state in face[face.len() - 1] + 1..states {
            let set = [&face[..], &[state]].concat();
            if !(0..face.len()).all(|gap| known.contains(&[&set[..gap], &set[gap + 1..]].concat())) {
                continue;
            }
            budget.spend(set.len())?;
            if is_group_compatible(filter, &set, &known, budget)? {
                known.insert(set.clone());
                faces.push(set);
            } else {
                minimal_non_faces.push(set);
            }
        }
        done += 1;
    }
    Ok(Complex { faces: faces.split_off(states as usize), minimal_non_faces })
}

fn zippers(filter: &Filter, complex: &Complex, budget: &mut Budget) -> Result<Vec<Zipper>, TooMany> {
    let mut zippers = Vec::new();
    for from in &complex.faces {
        for observation in observations(filter, from) {
            let to = successors(filter, from, observation);
            // Otherwise a smaller set has the same successors, and its constraint implies this one.
            let is_needed = to.len() == from.len();
            budget.spend(if is_needed { 2 * to.len() } else { 0 })?;
            if is_needed {
                zippers.push(Zipper { from: from.clone(), to });
            }
        }
    }
    Ok(zippers)
}

/// Step 3: is there a cover by `classes` compatible sets that meets every zipper constraint?
/// Returns the variables `member[class][state]`.
fn formula(
    sat: &mut Sat,
    filter: &Filter,
    classes: usize,
    complex: &Complex,
    zippers: &[Zipper],
    budget: &mut Budget,
) -> Result<Vec<Vec<Lit>>, TooMany> {
    let mut member: Vec<Vec<Lit>> = Vec::new();
    for _ in 0..classes {
        budget.spend(10 * filter.state_count())?;
        member.push((0..filter.state_count()).map(|_| sat.variable()).collect());
    }
    for state in 0..filter.state_count() {
        sat.add(member.iter().map(|class| class[state]));
    }
    let lacks = |class: &[Lit], set: &Set| set.iter().map(|&state| !class[state as usize]).collect::<Vec<_>>();
    for set in &complex.minimal_non_faces {
        budget.spend(classes * set.len())?;
        member.iter().for_each(|class| sat.add(lacks(class, set)));
    }
    // For each set of successors, a helper for each class, which says that the class holds them all.
    let mut helpers: FxHashMap<&Set, Vec<Lit>> = FxHashMap::default();
    for Zipper { from, to } in zippers {
        budget.spend(classes * (classes / 2 + 3 * to.len()))?;
        let holders = helpers.entry(to).or_insert_with(|| {
            let helper = |class: &Vec<Lit>| {
                let holds_all = sat.variable();
                to.iter().for_each(|&state| sat.add([!holds_all, class[state as usize]]));
                holds_all
            };
            member.iter().map(helper).collect()
        });
        member.iter().for_each(|class| sat.add(lacks(class, from).into_iter().chain(holders.iter().copied())));
    }
    Ok(member)
}

/// Step 5: a state for each class, which goes to a class that holds all of its successors.
fn induced(filter: &Filter, cover: &[Set]) -> Table {
    let holder = |set: &[StateId]| {
        let class = cover.iter().position(|class| set.iter().all(|&state| holds(class, state)));
        class.map(|class| ClassId(class as u32))
    };
    let width = filter.observations.len();
    let target = |entry: usize| holder(&successors(filter, &cover[entry / width], (entry % width) as u32));
    Table::dense(holder(&[Filter::INITIAL]).unwrap_or_default(), cover.len(), width, target)
}
