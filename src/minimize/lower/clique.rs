//! A large set of mutually conflicting states, by tabu search.
//!
//! Every state lies in some class and no class holds two of these, so their number is a lower bound.
//! For the same reason the classes of any cover can be renumbered so that class `i` holds the `i`th:
//! they are then called *pins*. Only maximal states are tried, as the others have no more conflicts.

use std::cmp::Reverse;

use crate::base::bits::{count, ones, put};
use crate::filter::StateId;
use crate::minimize::bounds::{Bounds, StopCheck};
use crate::minimize::instance::Instance;
use crate::minimize::options::Techniques;
use crate::minimize::tuning::clique::{FIRST_STEPS, FIRST_WORK_PER_STATE, FORCE_AFTER, SAMPLES, TABU, WORK_PER_CHANGE};

/// The best clique so far, and the search that may find a better one.
pub(super) struct Pins<'a> {
    /// Sorted.
    pub states: Vec<StateId>,
    search: Option<CliqueSearch<'a>>,
}

impl<'a> Pins<'a> {
    pub fn new(instance: &'a Instance, techniques: Techniques, bounds: &Bounds) -> Self {
        let search = techniques.clique.then(|| bounds.timed("clique", || CliqueSearch::new(instance)));
        let mut pins = Self { states: Vec::new(), search };
        pins.advance(FIRST_STEPS * instance.maximal.len(), FIRST_WORK_PER_STATE * instance.machine.len(), bounds);
        pins
    }

    pub fn improve(&mut self, work: usize, bounds: &Bounds) {
        self.advance(usize::MAX, work, bounds);
    }

    fn advance(&mut self, steps: usize, work: usize, bounds: &Bounds) {
        let Some(search) = &mut self.search else { return };
        bounds.timed("clique", || search.advance(steps, work, bounds));
        self.states = ones(&search.best).collect();
        debug_assert!(search.are_in_conflict(&self.states));
    }
}

struct CliqueSearch<'a> {
    instance: &'a Instance,
    random: fastrand::Rng,
    /// The maximal states and the members, as rows of bits.
    candidates: Vec<u64>,
    members: Vec<u64>,
    /// For each state, how many states it conflicts with.
    degree: Vec<usize>,
    /// For each state, the members that it does not conflict with. A member counts itself twice.
    obstacles: Vec<u32>,
    /// The states with no obstacle, which can join, and those with one, which can swap with it.
    with_obstacles: [StateList; 2],
    /// For each state, the step from which it may join again.
    free_at: Vec<usize>,
    step: usize,
    swaps_in_a_row: usize,
    /// The members' number, and the sum of their degrees: pins with more conflicts prune more.
    score: (usize, usize),
    best_score: (usize, usize),
    best: Vec<u64>,
    work: usize,
}

impl<'a> CliqueSearch<'a> {
    /// Starts from a greedy clique, so a filter whose states all conflict is seen at once to be minimal.
    fn new(instance: &'a Instance) -> Self {
        let states = instance.machine.len();
        let no_states = vec![0; states.div_ceil(64)];
        let mut search = Self {
            instance,
            random: fastrand::Rng::with_seed(0),
            candidates: no_states.clone(),
            members: no_states.clone(),
            degree: (0..states as StateId).map(|state| count(instance.conflicts.row(state))).collect(),
            obstacles: vec![0; states],
            with_obstacles: [StateList::new(states), StateList::new(states)],
            free_at: vec![0; states],
            step: 0,
            swaps_in_a_row: 0,
            score: (0, 0),
            best_score: (0, 0),
            best: no_states,
            work: 0,
        };
        for &state in &instance.maximal {
            put(&mut search.candidates, state, true);
            search.with_obstacles[0].insert(state);
        }

        let mut order = instance.maximal.clone();
        order.sort_by_key(|&state| Reverse(search.degree[state as usize]));
        for state in order {
            if search.obstacles[state as usize] == 0 {
                search.set_member(state, true);
            }
        }
        search.keep_if_best();
        search
    }

    fn are_in_conflict(&self, states: &[StateId]) -> bool {
        let conflicts = |state, others: &[_]| others.iter().all(|&other| self.instance.conflicts.get(state, other));
        states.iter().enumerate().all(|(index, &state)| conflicts(state, &states[..index]))
    }

    /// Searches for at most `steps` steps or about `work`, and raises the lower bound to the clique's size.
    fn advance(&mut self, steps: usize, work: usize, bounds: &Bounds) {
        let last_step = self.step.saturating_add(steps);
        self.work = 0;
        bounds.prove(self.best_score.0);
        let mut stop_check = StopCheck::new(bounds);
        while self.step < last_step && self.work < work && self.best_score.0 < bounds.upper() {
            let work_before = self.work;
            self.step += 1;
            let state = self.choose();
            self.force_in(state);
            self.keep_if_best();
            if stop_check.is_over_after(self.work - work_before) {
                break;
            }
        }
        bounds.prove(self.best_score.0);
    }

    /// A state that can join, or else one that can swap. After too many swaps, any state.
    fn choose(&mut self) -> StateId {
        if let Some(state) = self.sample(0) {
            self.swaps_in_a_row = 0;
            return state;
        }
        if self.swaps_in_a_row < FORCE_AFTER.max(self.score.0)
            && let Some(state) = self.sample(1)
        {
            self.swaps_in_a_row += 1;
            return state;
        }
        self.swaps_in_a_row = 0;
        self.instance.maximal[self.random.usize(..self.instance.maximal.len())]
    }

    /// Of a few states with this many `obstacles`, the one with the most conflicts that may join.
    fn sample(&mut self, obstacles: usize) -> Option<StateId> {
        let states = &self.with_obstacles[obstacles].states;
        let drawn = (0..SAMPLES).filter_map(|_| self.random.choice(states).copied());
        drawn
            .filter(|&state| self.free_at[state as usize] <= self.step)
            .max_by_key(|&state| self.degree[state as usize])
    }

    /// Adds `state`, and for a while bans the members that it pushes out.
    fn force_in(&mut self, state: StateId) {
        let conflicts = self.instance.conflicts.row(state);
        let in_the_way: Vec<_> = ones(self.members.iter().zip(conflicts).map(|(word, other)| word & !other)).collect();
        for member in in_the_way {
            self.set_member(member, false);
            self.free_at[member as usize] = self.step + self.random.usize(TABU);
        }
        self.set_member(state, true);
    }

    fn set_member(&mut self, member: StateId, is_in: bool) {
        put(&mut self.members, member, is_in);
        let (size, degrees, degree) = (self.score.0, self.score.1, self.degree[member as usize]);
        self.score = if is_in { (size + 1, degrees + degree) } else { (size - 1, degrees - degree) };

        let conflicts = self.instance.conflicts.row(member);
        self.work += conflicts.len() + WORK_PER_CHANGE;
        for state in ones(self.candidates.iter().zip(conflicts).map(|(word, other)| word & !other)).chain([member]) {
            let obstacles = &mut self.obstacles[state as usize];
            if let Some(list) = self.with_obstacles.get_mut(*obstacles as usize) {
                list.remove(state);
            }
            *obstacles = if is_in { *obstacles + 1 } else { *obstacles - 1 };
            if let Some(list) = self.with_obstacles.get_mut(*obstacles as usize) {
                list.insert(state);
            }
            self.work += 1;
        }
    }

    fn keep_if_best(&mut self) {
        if self.score > self.best_score {
            self.best_score = self.score;
            self.best.copy_from_slice(&self.members);
        }
    }
}

/// A set of states to draw from at random.
struct StateList {
    states: Vec<StateId>,
    position: Vec<u32>,
}

impl StateList {
    fn new(states: usize) -> Self {
        Self { states: Vec::new(), position: vec![0; states] }
    }

    fn insert(&mut self, state: StateId) {
        self.position[state as usize] = self.states.len() as u32;
        self.states.push(state);
    }

    fn remove(&mut self, state: StateId) {
        let position = self.position[state as usize];
        debug_assert_eq!(self.states[position as usize], state);
        self.states.swap_remove(position as usize);
        if let Some(&moved) = self.states.get(position as usize) {
            self.position[moved as usize] = position;
        }
    }
}
