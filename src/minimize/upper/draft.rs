//! A cover in the making, which may break some transitions: the state of the local search.
//!
//! Every state is in at least one class, and every class has an output that all its members accept.
//! A transition is *broken* in a class if the class holds its source, and goes on its observation to a
//! class that lacks its target. A draft with nothing broken is a valid filter.

use rustc_hash::FxHashMap;

use crate::base::bits::BitMatrix;
use crate::base::rows::Rows;
use crate::filter::{Machine, NONE, StateId, Transition};
use crate::minimize::cover::Table;
use crate::minimize::palette::Palette;

/// Classes and prices are 16 bits wide, so that one instruction prices eight classes.
pub(super) type Class = u16;
pub(super) type Price = i16;

pub(super) const NO_CLASS: Class = Class::MAX;
/// The price of a class that a state may not join.
pub(super) const BARRED: Price = 16_000;
/// What a broken transition costs until its weight is raised.
pub(super) const BASE_WEIGHT: Price = 100;

/// What one more user of an entry pays. Shared entries are cheap, which leaves others free for later.
fn rent(users: usize) -> Price {
    [48, 11, 8, 6, 4, 3, 3, 2, 2, 1, 1].get(users).copied().unwrap_or(0)
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub source: StateId,
    pub observation: u32,
    pub target: StateId,
    pub weight: Price,
}

pub(super) struct Draft<'a> {
    machine: &'a Machine,
    observations: usize,
    pub edges: Vec<Edge>,
    incoming: Rows<u32>,
    /// The distinct palettes, and which of them each state has.
    kinds: Vec<Palette>,
    kind_of: Vec<u32>,

    pub classes: usize,
    member: BitMatrix,
    pub homes: Vec<Vec<Class>>,
    /// For each class, the kinds of its members, and how many there are of each.
    census: Vec<Vec<(u32, u32)>>,
    /// By kind and class: 0 or [`BARRED`].
    bars: Vec<Price>,
    /// The entries of the table, by observation and class. One with no users has no target.
    pub targets: Vec<Class>,
    users: Vec<Vec<u32>>,
    rents: Vec<Price>,
    /// Every broken transition with its class, and some that have since been mended.
    suspects: Vec<(u32, Class)>,
}

impl<'a> Draft<'a> {
    pub fn new(machine: &'a Machine, observations: usize) -> Self {
        let edge = |(source, edge): (_, Transition)| Edge {
            source,
            observation: edge.observation,
            target: edge.target,
            weight: BASE_WEIGHT,
        };
        let edges: Vec<_> = machine.edges().map(edge).collect();
        let incoming = Rows::grouped(machine.len(), &edges.iter().map(|edge| edge.target).zip(0..).collect::<Vec<_>>());
        let (mut kinds, mut index) = (Vec::new(), FxHashMap::default());
        let kind = |palette| {
            *index.entry(palette).or_insert_with(|| {
                kinds.push(palette);
                kinds.len() as u32 - 1
            })
        };
        let kind_of = Palette::of_states(machine).into_iter().map(kind).collect();
        Self {
            machine,
            observations,
            edges,
            incoming,
            kinds,
            kind_of,
            classes: 0,
            member: BitMatrix::default(),
            homes: vec![Vec::new(); machine.len()],
            census: Vec::new(),
            bars: Vec::new(),
            targets: Vec::new(),
            users: Vec::new(),
            rents: Vec::new(),
            suspects: Vec::new(),
        }
    }

    /// The bytes that a draft with this many classes takes.
    pub fn size(&self, classes: usize) -> usize {
        classes * (64 * self.observations + 2 * self.kinds.len() + self.machine.len() / 8) + 100 * self.machine.len()
    }

    /// Starts again from the valid `table`, whose reachable `pairs` are given, without the class `dropped`.
    /// False if some state then fits no class.
    pub fn reset(&mut self, table: &Table, pairs: &[(StateId, u32)], dropped: u32) -> bool {
        let classes = table.rows.len() - 1;
        let entries = classes * self.observations;
        self.classes = classes;
        self.member = BitMatrix::new(self.machine.len(), classes);
        self.homes.iter_mut().for_each(Vec::clear);
        self.census = vec![Vec::new(); classes];
        self.bars = vec![0; self.kinds.len() * classes];
        self.targets = vec![NO_CLASS; entries];
        self.users.iter_mut().for_each(Vec::clear);
        self.users.resize(entries, Vec::new());
        self.rents = vec![rent(0); entries];
        self.suspects.clear();
        self.edges.iter_mut().for_each(|edge| edge.weight = BASE_WEIGHT);

        // What led to the dropped class now leads to the one after it, and is mended like any break.
        let renumbered = |class: u32| (class - u32::from(class > dropped)).min(classes as u32 - 1) as Class;
        for (class, row) in table.rows.iter().filter(|&(class, _)| class != dropped) {
            for entry in row {
                self.targets[entry.observation as usize * classes + usize::from(renumbered(class))] =
                    renumbered(entry.target);
            }
        }
        for &(state, class) in pairs.iter().filter(|&&(_, class)| class != dropped) {
            if self.fits(state, renumbered(class)) {
                self.join(state, renumbered(class));
            }
        }
        let mut prices = Vec::new();
        for state in 0..self.machine.len() as StateId {
            if self.homes[state as usize].is_empty() {
                self.price_all(state, &mut prices);
                let fitting = (0..classes as Class).filter(|&class| self.fits(state, class));
                let Some(class) = fitting.min_by_key(|&class| prices[usize::from(class)]) else { return false };
                self.join(state, class);
            }
        }
        true
    }

    pub fn table(&self) -> Table {
        let target =
            |entry: usize| match self.targets[entry % self.observations * self.classes + entry / self.observations] {
                NO_CLASS => NONE,
                class => class.into(),
            };
        Table::dense(self.homes[0][0].into(), self.classes, self.observations, target)
    }

    pub fn entry(&self, edge: &Edge, class: Class) -> usize {
        edge.observation as usize * self.classes + usize::from(class)
    }

    fn holds(&self, class: Class, state: StateId) -> bool {
        self.member.get(state, class.into())
    }

    pub fn fits(&self, state: StateId, class: Class) -> bool {
        self.bars[self.kind_of[state as usize] as usize * self.classes + usize::from(class)] == 0
    }

    /// A random broken transition, and the class that it is broken in.
    pub fn pick_broken(&mut self, random: &mut fastrand::Rng) -> Option<(usize, Class)> {
        while !self.suspects.is_empty() {
            let index = random.usize(..self.suspects.len());
            let (id, class) = self.suspects[index];
            let edge = &self.edges[id as usize];
            if self.holds(class, edge.source) && !self.holds(self.targets[self.entry(edge, class)], edge.target) {
                return Some((id as usize, class));
            }
            self.suspects.swap_remove(index);
        }
        None
    }

    pub fn join(&mut self, state: StateId, class: Class) {
        self.member.set(state, class.into(), true);
        self.homes[state as usize].push(class);
        let (kind, census) = (self.kind_of[state as usize], &mut self.census[usize::from(class)]);
        if let Some((_, count)) = census.iter_mut().find(|(other, _)| *other == kind) {
            *count += 1;
        } else {
            census.push((kind, 1));
            self.update_bars(class);
        }
        for id in self.machine.transitions.span(state) {
            let (entry, target) = (self.entry(&self.edges[id], class), self.edges[id].target);
            if self.targets[entry] == NO_CLASS {
                self.targets[entry] = self.homes[target as usize].last().copied().unwrap_or(0);
            }
            self.users[entry].push(id as u32);
            self.rents[entry] = rent(self.users[entry].len());
            if !self.holds(self.targets[entry], target) {
                self.suspects.push((id as u32, class));
            }
        }
    }

    pub fn leave(&mut self, state: StateId, class: Class) {
        self.member.set(state, class.into(), false);
        self.homes[state as usize].retain(|&home| home != class);
        let (kind, census) = (self.kind_of[state as usize], &mut self.census[usize::from(class)]);
        if let Some(index) = census.iter().position(|(other, _)| *other == kind) {
            census[index].1 -= 1;
            if census[index].1 == 0 {
                census.swap_remove(index);
                self.update_bars(class);
            }
        }
        for id in self.machine.transitions.span(state) {
            let entry = self.entry(&self.edges[id], class);
            if let Some(index) = self.users[entry].iter().position(|&user| user as usize == id) {
                self.users[entry].swap_remove(index);
            }
            self.rents[entry] = rent(self.users[entry].len());
            if self.users[entry].is_empty() {
                self.targets[entry] = NO_CLASS;
            }
        }
        for &id in &self.incoming[state] {
            let edge = &self.edges[id as usize];
            for &home in &self.homes[edge.source as usize] {
                if self.targets[self.entry(edge, home)] == class {
                    self.suspects.push((id, home));
                }
            }
        }
    }

    fn update_bars(&mut self, class: Class) {
        let mut kinds = self.census[usize::from(class)].iter().map(|&(kind, _)| self.kinds[kind as usize]);
        let shared = kinds.try_fold(Palette::ANY, Palette::with);
        for (kind, &palette) in self.kinds.iter().enumerate() {
            let fits = shared.and_then(|shared| shared.with(palette)).is_some();
            self.bars[kind * self.classes + usize::from(class)] = if fits { 0 } else { BARRED };
        }
    }

    pub fn retarget(&mut self, entry: usize, target: Class) {
        let old = std::mem::replace(&mut self.targets[entry], target);
        for &id in &self.users[entry] {
            let state = self.edges[id as usize].target;
            if self.holds(old, state) && !self.holds(target, state) {
                self.suspects.push((id, (entry % self.classes) as Class));
            }
        }
    }

    /// What it costs that `state` is in `class`, against its not being there.
    pub fn price(&self, state: StateId, class: Class) -> i32 {
        let own = usize::from(self.holds(class, state));
        let mut price = 0;
        for edge in &self.edges[self.machine.transitions.span(state)] {
            let entry = self.entry(edge, class);
            let breaks = self.targets[entry] != NO_CLASS && !self.holds(self.targets[entry], edge.target);
            price += i32::from(rent(self.users[entry].len() - own) + if breaks { edge.weight } else { 0 });
        }
        for edge in self.incoming[state].iter().map(|&id| &self.edges[id as usize]) {
            let asking =
                self.homes[edge.source as usize].iter().filter(|&&home| self.targets[self.entry(edge, home)] == class);
            price -= asking.count() as i32 * i32::from(edge.weight);
        }
        price
    }

    /// [`Self::price`] for every class that `state` could join; [`BARRED`] or more for the others.
    pub fn price_all(&self, state: StateId, prices: &mut Vec<Price>) {
        let classes = self.classes;
        prices.clear();
        prices.extend_from_slice(&self.bars[self.kind_of[state as usize] as usize * classes..][..classes]);
        for edge in &self.edges[self.machine.transitions.span(state)] {
            let entries = self.entry(edge, 0)..self.entry(edge, 0) + classes;
            let (targets, homes) = (&self.targets[entries.clone()], &self.homes[edge.target as usize]);
            let first_home = homes.first().copied().unwrap_or(NO_CLASS);
            for ((price, &target), &rent) in prices.iter_mut().zip(targets).zip(&self.rents[entries]) {
                let breaks = (target != NO_CLASS) & (target != first_home);
                *price = price.saturating_add(rent + Price::from(breaks) * edge.weight);
            }
            for &home in homes.iter().skip(1) {
                for (price, &target) in prices.iter_mut().zip(targets) {
                    *price = price.saturating_sub(Price::from(target == home) * edge.weight);
                }
            }
        }
        for edge in self.incoming[state].iter().map(|&id| &self.edges[id as usize]) {
            for &home in &self.homes[edge.source as usize] {
                let price = &mut prices[usize::from(self.targets[self.entry(edge, home)])];
                *price = price.saturating_sub(edge.weight);
            }
        }
        self.homes[state as usize].iter().for_each(|&home| prices[usize::from(home)] = Price::MAX);
    }

    /// What it costs to make `entry` go to `target`.
    pub fn price_of_retarget(&self, entry: usize, target: Class) -> i32 {
        let change = |edge: &Edge| {
            i32::from(self.holds(self.targets[entry], edge.target)) - i32::from(self.holds(target, edge.target))
        };
        self.users[entry]
            .iter()
            .map(|&id| &self.edges[id as usize])
            .map(|edge| i32::from(edge.weight) * change(edge))
            .sum()
    }

    /// About how many steps it takes to price moves of the ends of `edge`.
    pub fn effort(&self, edge: &Edge) -> usize {
        let degree = |state| self.machine.transitions[state].len() + self.incoming[state].len();
        (degree(edge.source) + degree(edge.target)) * (2 + self.classes / 128)
    }
}
