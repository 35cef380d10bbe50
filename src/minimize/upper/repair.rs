//! Local search for a cover with one class fewer than the best so far, where classes are large.
//!
//! It drops a class, and then mends broken transitions one at a time: by moving or copying the target,
//! by moving or removing the source, or by changing the table. The cheapest move wins, give or take
//! some noise, and a transition that stays broken grows dearer for a while. The noise stays just below the
//! level at which the draft falls apart: there, with time, ever more transitions come to share their entries.

use super::draft::{BARRED, Class, Draft, Price};
use crate::filter::{Machine, StateId};
use crate::minimize::bounds::Bounds;
use crate::minimize::cover::ClassId;
use crate::minimize::tuning::repair::{
    BASE_WEIGHT, COPY_PRICE, FEWEST_NOISE_SAMPLES, FIFTHS_KEPT, FIRST_TRY, FIRST_WARMTH, HEAT, HEAVIEST, MOST_CLASSES,
    RAISES_PER_DECAY, SIZE_BLUR_AFTER_FAILURE, SIZE_BLUR_AFTER_SUCCESS, SLICE, TABU, TRY_GROWTH, WARMING, WEIGHT_STEP,
};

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

    /// Adds noise to `prices`, and returns the class that is then cheapest, with its price and its noise.
    /// `None` if all are barred.
    fn draw(&self, prices: &mut [Price], random: &mut fastrand::Rng) -> Option<(Class, i32, Price)> {
        let mut noise = self.stream(random);
        let mut least = Price::MAX;
        for (price, noise) in prices.iter_mut().zip(noise.clone()) {
            *price = price.saturating_add(noise);
            least = least.min(*price);
        }
        if least >= BARRED / 2 {
            return None;
        }

        let class = prices.iter().position(|&price| price == least)?;
        let noise = noise.nth(class)?;
        Some((class as Class, i32::from(least) - i32::from(noise), noise))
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

pub(super) struct Repair<'a> {
    machine: &'a Machine,
    draft: Draft<'a>,
    is_drafted: bool,
    random: fastrand::Rng,
    noise: Noise,
    step: usize,
    /// The step at which it gives this draft up, and drops another class instead.
    give_up_at: usize,
    /// For each state, the step from which it may move again.
    free_at: Vec<usize>,
    /// The transitions that weigh more than the base, and how many raises there were since they last decayed.
    heavy: Vec<usize>,
    raises: usize,
    prices: Vec<Price>,
}

impl<'a> Repair<'a> {
    pub fn new(machine: &'a Machine, bounds: &Bounds, seed: u64) -> Self {
        let draft = Draft::new(machine, bounds.input.observations.len());
        let mut random = fastrand::Rng::with_seed(seed);
        Self {
            machine,
            draft,
            is_drafted: false,
            noise: Noise::new(&mut random, bounds.upper().clamp(FEWEST_NOISE_SAMPLES, MOST_CLASSES)),
            random,
            step: 0,
            give_up_at: 0,
            free_at: vec![0; machine.len()],
            heavy: Vec::new(),
            raises: 0,
            prices: Vec::new(),
        }
    }

    /// Whether a filter of this many classes is small enough to work on.
    pub fn can_work(&self, classes: usize, memory: usize) -> bool {
        classes <= MOST_CLASSES && self.draft.size(classes) <= memory
    }

    pub fn slice(&mut self, bounds: &Bounds) {
        self.is_drafted &= self.step < self.give_up_at;
        if !self.is_drafted || self.draft.classes >= bounds.upper() {
            self.redraft(bounds);
        }
        self.noise.temperature = self.temperature();
        let mut effort = 0;
        while self.is_drafted && effort < SLICE {
            let Some((id, class)) = self.draft.pick_broken(&mut self.random) else {
                return bounds.offer(&self.draft.table());
            };
            effort += self.draft.effort(&self.draft.edges[id]);
            self.mend(id, class);
        }
        if self.is_drafted {
            self.draft.assert_invariants();
        }
    }

    fn temperature(&self) -> Price {
        let progress = (self.step as f64 / (WARMING * self.draft.edges.len().max(1)) as f64).min(1.0);
        let warmth = FIRST_WARMTH + (1.0 - FIRST_WARMTH) * progress;
        (warmth * HEAT / (self.draft.classes.max(6) as f64).ln()) as Price
    }

    /// Drops a small class of the best filter: after a success the smallest, after a failure another.
    fn redraft(&mut self, bounds: &Bounds) {
        let table = bounds.best_table();
        let Some(pairs) = table.walk(self.machine) else { return };
        let mut sizes = vec![0; table.rows.len()];
        pairs.iter().for_each(|&(_, class)| sizes[class] += 1);
        let blur = if self.is_drafted { SIZE_BLUR_AFTER_SUCCESS } else { SIZE_BLUR_AFTER_FAILURE };
        let dropped = ClassId::up_to(sizes.len()).min_by_key(|&class| sizes[class] * self.random.usize(blur.clone()));
        self.is_drafted = sizes.len() > 1 && dropped.is_some_and(|dropped| self.draft.reset(&table, &pairs, dropped));
        self.heavy.clear();
        self.give_up_at = TRY_GROWTH * self.step + FIRST_TRY * self.draft.edges.len();
    }

    fn mend(&mut self, id: usize, class: Class) {
        self.step += 1;
        let choice = self.choose(id, class);
        if choice.price >= 0 {
            self.raise_weight(id);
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
            choice.consider(price + COPY_PRICE, noise.next(), shift(None));
            for &home in &draft.homes[target as usize] {
                choice.consider(price - draft.price(target, home), noise.next(), shift(Some(home)));
            }
        }
        if self.free_at[source as usize] <= self.step {
            let (refund, shift) =
                (draft.price(source, class), |join| Move::Shift { state: source, leave: Some(class), join });
            if draft.homes[source as usize].len() > 1 {
                choice.consider(-refund - COPY_PRICE, noise.next(), shift(None));
            }
            draft.price_all(source, &mut self.prices);
            if let Some((home, price, noise)) = self.noise.draw(&mut self.prices, &mut self.random)
                && draft.fits(source, home)
            {
                choice.consider(price - refund, Some(noise), shift(Some(home)));
            }
        }
        choice
    }

    fn raise_weight(&mut self, id: usize) {
        let edges = &mut self.draft.edges;
        if edges[id].weight == BASE_WEIGHT {
            self.heavy.push(id);
        }
        edges[id].weight = (edges[id].weight + WEIGHT_STEP).min(HEAVIEST);
        self.raises += 1;
        if self.raises >= RAISES_PER_DECAY {
            self.raises = 0;
            self.heavy.retain(|&id| {
                edges[id].weight = BASE_WEIGHT + (edges[id].weight - BASE_WEIGHT) * FIFTHS_KEPT / 5;
                edges[id].weight > BASE_WEIGHT
            });
        }
    }
}
