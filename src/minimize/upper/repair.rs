//! Local search for a cover with one class fewer than the best so far.
//!
//! It drops a class, and then mends broken transitions one at a time: by moving or copying the target,
//! by moving or removing the source, or by changing the table. The cheapest move wins, give or take
//! some noise, and a transition that stays broken grows dearer for a while. The noise cools from hot
//! to cold in ever longer cycles: a hot draft melts, and slow cooling lets it set in a tighter shape.

use std::ops::Range;

use super::draft::{BARRED, BASE_WEIGHT, Class, Draft, Price};
use crate::filter::{Machine, StateId};
use crate::minimize::board::Board;

/// In units of [`Draft::effort`]: under a millisecond.
const SLICE: usize = 20_000;
/// More classes than this take too long to price.
const MOST_CLASSES: usize = 4096;

// Prices, against the 100 of a broken transition.
/// For one more class that holds a state.
const COPY: i32 = 30;
/// Added to a transition's weight when no move improves on it.
const BUMP: Price = 15;
const HEAVIEST: Price = 2000;
const BUMPS_PER_DECAY: usize = 100;
/// Temperatures from the start of a cycle to its end. A short cycle only warms the draft.
const WARMING: [f64; 2] = [36.0, 25.0];
const MELTING: [f64; 2] = [120.0, 35.0];

/// Steps for each transition.
const FIRST_CYCLE: usize = 30;
/// Steps for which a state that has moved stays put.
const TABU: usize = 2;

#[derive(Clone, Copy)]
enum Move {
    Shift { state: StateId, leave: Option<Class>, join: Option<Class> },
    Retarget { entry: usize, target: Class },
}

/// Gumbel noise: the least of prices plus such noise is a draw from the Boltzmann distribution.
struct Noise {
    /// In sixteenths.
    samples: Vec<Price>,
    temperature: Price,
}

impl Noise {
    fn new(random: &mut fastrand::Rng, length: usize) -> Self {
        let mut samples: Vec<_> =
            (0..length).map(|index| (16.0 * (-((index as f64 + 0.5) / length as f64).ln()).ln()) as Price).collect();
        random.shuffle(&mut samples);
        Self { samples: samples.repeat(2), temperature: 0 }
    }

    /// At least as many values as the length that it was made with.
    fn stream(&self, random: &mut fastrand::Rng) -> impl Iterator<Item = Price> + Clone + use<'_> {
        let temperature = self.temperature;
        self.samples[random.usize(..self.samples.len() / 2)..].iter().map(move |sample| (sample * temperature) >> 4)
    }
}

/// The best of the moves seen so far. Doing nothing is a choice too, at no price.
#[derive(Default)]
struct Choice {
    noisy_price: i32,
    price: i32,
    chosen: Option<Move>,
}

impl Choice {
    fn consider(&mut self, price: i32, noise: Option<Price>, candidate: Move) {
        let noisy_price = price + i32::from(noise.unwrap_or(0));
        if noisy_price < self.noisy_price {
            *self = Self { noisy_price, price, chosen: Some(candidate) };
        }
    }
}

pub(crate) struct Repair<'a> {
    machine: &'a Machine,
    memory: usize,
    draft: Draft<'a>,
    is_drafted: bool,
    random: fastrand::Rng,
    noise: Noise,
    step: usize,
    /// The steps of this cooling, and whether it has found a filter.
    cycle: Range<usize>,
    has_succeeded: bool,
    /// For each state, the step from which it may move again.
    free_at: Vec<usize>,
    /// The transitions that weigh more than the base, and how many bumps there were since they last decayed.
    heavy: Vec<usize>,
    bumps: usize,
    prices: Vec<Price>,
}

impl<'a> Repair<'a> {
    pub fn new(machine: &'a Machine, board: &Board, seed: u64, memory: usize) -> Self {
        let draft = Draft::new(machine, board.input.observations.len());
        let mut random = fastrand::Rng::with_seed(seed);
        Self {
            machine,
            memory,
            cycle: 0..FIRST_CYCLE * draft.edges.len() + 1,
            draft,
            is_drafted: false,
            noise: Noise::new(&mut random, board.upper().clamp(1024, MOST_CLASSES)),
            random,
            step: 0,
            has_succeeded: false,
            free_at: vec![0; machine.len()],
            heavy: Vec::new(),
            bumps: 0,
            prices: Vec::new(),
        }
    }

    /// Works for some `slices`. False if the best filter is too large to work on.
    pub fn advance(&mut self, slices: usize, board: &Board) -> bool {
        let is_feasible = board.upper() <= MOST_CLASSES && self.draft.size(board.upper()) <= self.memory;
        if is_feasible {
            board.timed("repair", || (0..slices).take_while(|_| !board.is_over()).for_each(|_| self.slice(board)));
        }
        is_feasible
    }

    fn slice(&mut self, board: &Board) {
        if self.step >= self.cycle.end {
            self.cycle = self.step..self.step + 3 * self.cycle.len();
            self.is_drafted &= std::mem::take(&mut self.has_succeeded);
        }
        if !self.is_drafted || self.draft.classes >= board.upper() {
            self.has_succeeded |= self.is_drafted;
            self.redraft(board);
        }
        self.noise.temperature = self.temperature();
        let mut effort = 0;
        while self.is_drafted && effort < SLICE {
            let Some((id, class)) = self.draft.pick_broken(&mut self.random) else {
                return board.offer(&self.draft.table());
            };
            effort += self.draft.effort(&self.draft.edges[id]);
            self.mend(id, class);
        }
    }

    fn temperature(&self) -> Price {
        let has_time_to_set = self.cycle.len() / self.draft.edges.len().max(1) >= FIRST_CYCLE * self.draft.classes;
        let [hot, cold] = if has_time_to_set { MELTING } else { WARMING };
        (hot + (cold - hot) * (self.step - self.cycle.start) as f64 / self.cycle.len() as f64) as Price
    }

    /// Drops a small class of the best filter: after a success the smallest, after a failure another.
    fn redraft(&mut self, board: &Board) {
        let table = board.best_table();
        let Some(pairs) = table.walk(self.machine) else { return };
        let mut sizes = vec![0; table.rows.len()];
        pairs.iter().for_each(|&(_, class)| sizes[class as usize] += 1);
        let spread = if self.is_drafted { 110 } else { 1000 };
        let dropped = (0..sizes.len()).min_by_key(|&class| sizes[class] * self.random.usize(100..spread)).unwrap_or(0);
        self.is_drafted = sizes.len() > 1 && self.draft.reset(&table, &pairs, dropped as u32);
        self.heavy.clear();
    }

    fn mend(&mut self, id: usize, class: Class) {
        self.step += 1;
        let choice = self.choose(id, class);
        if choice.price >= 0 {
            self.weigh_down(id);
        }
        match choice.chosen {
            Some(Move::Shift { state, leave, join }) => {
                self.free_at[state as usize] = self.step + TABU + 1;
                join.into_iter().for_each(|class| self.draft.join(state, class));
                leave.into_iter().for_each(|class| self.draft.leave(state, class));
            }
            Some(Move::Retarget { entry, target }) => self.draft.retarget(entry, target),
            None => {}
        }
    }

    fn choose(&mut self, id: usize, class: Class) -> Choice {
        let (draft, mut choice) = (&self.draft, Choice::default());
        let (source, target, entry) =
            (draft.edges[id].source, draft.edges[id].target, draft.entry(&draft.edges[id], class));
        let (wanted, mut noise) = (draft.targets[entry], self.noise.stream(&mut self.random));
        for &home in &draft.homes[target as usize] {
            choice.consider(draft.price_of_retarget(entry, home), noise.next(), Move::Retarget { entry, target: home });
        }
        if self.free_at[target as usize] <= self.step && draft.fits(target, wanted) {
            let (price, shift) =
                (draft.price(target, wanted), |leave| Move::Shift { state: target, leave, join: Some(wanted) });
            choice.consider(price + COPY, noise.next(), shift(None));
            for &home in &draft.homes[target as usize] {
                choice.consider(price - draft.price(target, home), noise.next(), shift(Some(home)));
            }
        }
        if self.free_at[source as usize] <= self.step {
            let (refund, shift) =
                (draft.price(source, class), |join| Move::Shift { state: source, leave: Some(class), join });
            if draft.homes[source as usize].len() > 1 {
                choice.consider(-refund - COPY, noise.next(), shift(None));
            }
            draft.price_all(source, &mut self.prices);
            let mut noise = self.noise.stream(&mut self.random);
            let mut least = Price::MAX;
            for (price, noise) in self.prices.iter_mut().zip(noise.clone()) {
                *price = price.saturating_add(noise);
                least = least.min(*price);
            }
            if least < BARRED / 2
                && i32::from(least) - refund < choice.noisy_price
                && let Some(home) = self.prices.iter().position(|&price| price == least)
                && draft.fits(source, home as Class)
            {
                let noise = noise.nth(home);
                choice.consider(
                    i32::from(least) - i32::from(noise.unwrap_or(0)) - refund,
                    noise,
                    shift(Some(home as Class)),
                );
            }
        }
        choice
    }

    fn weigh_down(&mut self, id: usize) {
        let edges = &mut self.draft.edges;
        if edges[id].weight == BASE_WEIGHT {
            self.heavy.push(id);
        }
        edges[id].weight = (edges[id].weight + BUMP).min(HEAVIEST);
        self.bumps += 1;
        if self.bumps >= BUMPS_PER_DECAY {
            self.bumps = 0;
            self.heavy.retain(|&id| {
                edges[id].weight = BASE_WEIGHT + (edges[id].weight - BASE_WEIGHT) * 3 / 5;
                edges[id].weight > BASE_WEIGHT
            });
        }
    }
}
