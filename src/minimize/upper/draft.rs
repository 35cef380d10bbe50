//! A cover in the making, which may break some transitions: the state of the local search.
//!
//! Every state is in at least one class, and every class has an output that all its members accept.
//! A transition is *broken* in a class if the class holds its source, and goes on its observation to a
//! class that lacks its target. A draft with nothing broken is a valid filter.

use indexmap::IndexSet;

use crate::base::bits::{BitMatrix, count};
use crate::base::rows::{Rows, into_set};
use crate::filter::{Machine, ObservationId, StateId, Transition};
use crate::minimize::cover::{ClassId, Table};
use crate::minimize::outputs::OutputSet;
use crate::minimize::tuning::repair::{BASE_WEIGHT, ENTRY_PRICES};

/// Classes and prices are 16 bits wide, so that one instruction prices eight classes.
pub(super) type Class = u16;
pub(super) type Price = i16;

pub(super) const NO_CLASS: Class = Class::MAX;
/// The price of a class that a state may not join.
pub(super) const BARRED: Price = 16_000;

/// What one more user pays for an entry that has this many.
fn entry_price(users: usize) -> Price {
    ENTRY_PRICES.get(users).copied().unwrap_or(0)
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub source: StateId,
    pub observation: ObservationId,
    pub target: StateId,
    pub weight: Price,
}

pub(super) struct Draft<'a> {
    machine: &'a Machine,
    observations: usize,
    pub edges: Vec<Edge>,
    incoming: Rows<u32>,
    /// The distinct sets of outputs, and which of them each state accepts: its *kind*.
    kinds: Vec<OutputSet>,
    kind_of: Vec<u32>,

    pub classes: usize,
    member: BitMatrix,
    /// For each state, the classes that it is in.
    pub homes: Vec<Vec<Class>>,
    /// For each class, the kinds of its members, and how many there are of each.
    kind_counts: Vec<Vec<(u32, u32)>>,
    /// By kind and class: 0 or [`BARRED`].
    output_prices: Vec<Price>,
    /// The entries of the table, by observation and class. One with no users has no target.
    pub targets: Vec<Class>,
    /// For each entry, the transitions that leave a member of its class on its observation.
    users: Vec<Vec<u32>>,
    entry_prices: Vec<Price>,
    /// Every broken transition with its class, and some that have since been mended.
    maybe_broken: Vec<(u32, Class)>,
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
        let mut kinds = IndexSet::new();
        let kind_of = OutputSet::of_states(machine).into_iter().map(|set| kinds.insert_full(set).0 as u32).collect();
        Self {
            machine,
            observations,
            edges,
            incoming,
            kinds: kinds.into_iter().collect(),
            kind_of,
            classes: 0,
            member: BitMatrix::default(),
            homes: vec![Vec::new(); machine.len()],
            kind_counts: Vec::new(),
            output_prices: Vec::new(),
            targets: Vec::new(),
            users: Vec::new(),
            entry_prices: Vec::new(),
            maybe_broken: Vec::new(),
        }
    }

    /// The bytes that a draft with this many classes takes.
    pub fn size(&self, classes: usize) -> usize {
        classes * (64 * self.observations + 2 * self.kinds.len() + self.machine.len() / 8) + 100 * self.machine.len()
    }

    /// Starts again from the valid `table`, whose reachable `pairs` are given, without the class `dropped`.
    /// False if some state then fits no class.
    pub fn reset(&mut self, table: &Table, pairs: &[(StateId, ClassId)], ClassId(dropped): ClassId) -> bool {
        let classes = table.rows.len() - 1;
        let entries = classes * self.observations;
        self.classes = classes;
        self.member = BitMatrix::new(self.machine.len(), classes);
        self.homes.iter_mut().for_each(Vec::clear);
        self.kind_counts = vec![Vec::new(); classes];
        self.output_prices = vec![0; self.kinds.len() * classes];
        self.targets = vec![NO_CLASS; entries];
        self.users.iter_mut().for_each(Vec::clear);
        self.users.resize(entries, Vec::new());
        self.entry_prices = vec![entry_price(0); entries];
        self.maybe_broken.clear();
        self.edges.iter_mut().for_each(|edge| edge.weight = BASE_WEIGHT);

        // What led to the dropped class now leads to the one after it, and is mended like any break.
        let renumbered = |class: u32| (class - u32::from(class > dropped)).min(classes as u32 - 1) as Class;
        for (class, row) in table.rows.iter().filter(|&(class, _)| class != dropped) {
            for entry in row {
                self.targets[entry.observation as usize * classes + usize::from(renumbered(class))] =
                    renumbered(entry.target);
            }
        }
        for &(state, ClassId(class)) in pairs.iter().filter(|(_, class)| class.0 != dropped) {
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

    /// In debug builds, compares all that is kept up to date with what `homes` and `targets` imply.
    pub fn assert_invariants(&self) {
        if !cfg!(debug_assertions) {
            return;
        }
        let maybe_broken = into_set(self.maybe_broken.clone());
        let (mut users, mut sizes) = (vec![0; self.targets.len()], vec![0; self.classes]);
        let mut shared = vec![Some(OutputSet::ANY); self.classes];
        for (state, homes) in (0..).zip(&self.homes) {
            assert!(!homes.is_empty() && homes.len() == count(self.member.row(state)));
            for &class in homes {
                assert!(self.holds(class, state));
                let (index, outputs) = (usize::from(class), self.kinds[self.kind_of[state as usize] as usize]);
                shared[index] = shared[index].and_then(|shared| shared.shared_with(outputs));
                sizes[index] += 1;

                for id in self.machine.transitions.span(state) {
                    let entry = self.entry(&self.edges[id], class);
                    users[entry] += 1;
                    let is_whole = self.holds(self.targets[entry], self.edges[id].target);
                    assert!(is_whole || maybe_broken.binary_search(&(id as u32, class)).is_ok());
                }
            }
        }

        for (entry, users) in users.into_iter().enumerate() {
            assert_eq!((self.users[entry].len(), self.entry_prices[entry]), (users, entry_price(users)));
        }
        for (class, shared) in shared.into_iter().enumerate() {
            let shared = shared.expect("the members of a class share an output");
            assert_eq!(self.kind_counts[class].iter().map(|&(_, count)| count).sum::<u32>(), sizes[class]);
            for (kind, &outputs) in self.kinds.iter().enumerate() {
                assert_eq!(self.output_prices[kind * self.classes + class] == 0, shared.shared_with(outputs).is_some());
            }
        }
    }

    pub fn table(&self) -> Table {
        let target = |entry: usize| {
            let class = self.targets[entry % self.observations * self.classes + entry / self.observations];
            (class != NO_CLASS).then_some(ClassId(class.into()))
        };
        Table::dense(ClassId(self.homes[0][0].into()), self.classes, self.observations, target)
    }

    pub fn entry(&self, edge: &Edge, class: Class) -> usize {
        edge.observation as usize * self.classes + usize::from(class)
    }

    fn holds(&self, class: Class, state: StateId) -> bool {
        self.member.get(state, class.into())
    }

    /// Whether all users of `entry`, which has some, lead to one state. The entry then follows that state
    /// wherever it moves, at no price.
    fn has_one_successor(&self, entry: usize) -> bool {
        let successor = |&id: &u32| self.edges[id as usize].target;
        let users = &self.users[entry];
        users[1..].iter().all(|user| successor(user) == successor(&users[0]))
    }

    pub fn fits(&self, state: StateId, class: Class) -> bool {
        self.output_prices[self.kind_of[state as usize] as usize * self.classes + usize::from(class)] == 0
    }

    /// A random broken transition, and the class that it is broken in.
    pub fn pick_broken(&mut self, random: &mut fastrand::Rng) -> Option<(usize, Class)> {
        while !self.maybe_broken.is_empty() {
            let index = random.usize(..self.maybe_broken.len());
            let (id, class) = self.maybe_broken[index];
            let edge = &self.edges[id as usize];
            if self.holds(class, edge.source) && !self.holds(self.targets[self.entry(edge, class)], edge.target) {
                return Some((id as usize, class));
            }
            self.maybe_broken.swap_remove(index);
        }
        None
    }

    pub fn join(&mut self, state: StateId, class: Class) {
        self.member.set(state, class.into(), true);
        self.homes[state as usize].push(class);
        let (kind, kind_counts) = (self.kind_of[state as usize], &mut self.kind_counts[usize::from(class)]);
        if let Some((_, count)) = kind_counts.iter_mut().find(|(other, _)| *other == kind) {
            *count += 1;
        } else {
            kind_counts.push((kind, 1));
            self.update_output_prices(class);
        }
        for id in self.machine.transitions.span(state) {
            let (entry, target) = (self.entry(&self.edges[id], class), self.edges[id].target);
            if self.targets[entry] == NO_CLASS {
                self.targets[entry] = self.homes[target as usize].last().copied().unwrap_or(0);
            }
            self.users[entry].push(id as u32);
            self.entry_prices[entry] = entry_price(self.users[entry].len());
            if !self.holds(self.targets[entry], target) {
                self.maybe_broken.push((id as u32, class));
            }
        }
    }

    /// `state` has to be in another class too.
    pub fn leave(&mut self, state: StateId, class: Class) {
        self.member.set(state, class.into(), false);
        self.homes[state as usize].retain(|&home| home != class);
        let (kind, kind_counts) = (self.kind_of[state as usize], &mut self.kind_counts[usize::from(class)]);
        if let Some(index) = kind_counts.iter().position(|(other, _)| *other == kind) {
            kind_counts[index].1 -= 1;
            if kind_counts[index].1 == 0 {
                kind_counts.swap_remove(index);
                self.update_output_prices(class);
            }
        }
        for id in self.machine.transitions.span(state) {
            let entry = self.entry(&self.edges[id], class);
            if let Some(index) = self.users[entry].iter().position(|&user| user as usize == id) {
                self.users[entry].swap_remove(index);
            }
            self.entry_prices[entry] = entry_price(self.users[entry].len());
            if self.users[entry].is_empty() {
                self.targets[entry] = NO_CLASS;
            }
        }
        for &id in &self.incoming[state] {
            let edge = &self.edges[id as usize];
            for &home in &self.homes[edge.source as usize] {
                let entry = self.entry(edge, home);
                if self.targets[entry] != class {
                    continue;
                }
                if self.has_one_successor(entry) {
                    self.targets[entry] = self.homes[state as usize][0];
                } else {
                    self.maybe_broken.push((id, home));
                }
            }
        }
    }

    fn update_output_prices(&mut self, class: Class) {
        let mut kinds = self.kind_counts[usize::from(class)].iter().map(|&(kind, _)| self.kinds[kind as usize]);
        let shared = kinds.try_fold(OutputSet::ANY, OutputSet::shared_with);
        for (kind, &output_set) in self.kinds.iter().enumerate() {
            let fits = shared.and_then(|shared| shared.shared_with(output_set)).is_some();
            self.output_prices[kind * self.classes + usize::from(class)] = if fits { 0 } else { BARRED };
        }
    }

    pub fn retarget(&mut self, entry: usize, target: Class) {
        let old = std::mem::replace(&mut self.targets[entry], target);
        for &id in &self.users[entry] {
            let state = self.edges[id as usize].target;
            if self.holds(old, state) && !self.holds(target, state) {
                self.maybe_broken.push((id, (entry % self.classes) as Class));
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
            price += i32::from(entry_price(self.users[entry].len() - own) + if breaks { edge.weight } else { 0 });
        }
        for edge in self.incoming[state].iter().map(|&id| &self.edges[id as usize]) {
            let entries = self.homes[edge.source as usize].iter().map(|&home| self.entry(edge, home));
            let asking = entries.filter(|&entry| self.targets[entry] == class && !self.has_one_successor(entry));
            price -= asking.count() as i32 * i32::from(edge.weight);
        }
        price
    }

    /// [`Self::price`] for every class that `state` could join; [`BARRED`] or more for the others.
    pub fn price_all(&self, state: StateId, prices: &mut Vec<Price>) {
        let classes = self.classes;
        prices.clear();
        prices.extend_from_slice(&self.output_prices[self.kind_of[state as usize] as usize * classes..][..classes]);
        for edge in &self.edges[self.machine.transitions.span(state)] {
            let entries = self.entry(edge, 0)..self.entry(edge, 0) + classes;
            let (targets, homes) = (&self.targets[entries.clone()], &self.homes[edge.target as usize]);
            let first_home = homes.first().copied().unwrap_or(NO_CLASS);
            for ((price, &target), &entry_price) in prices.iter_mut().zip(targets).zip(&self.entry_prices[entries]) {
                let breaks = (target != NO_CLASS) & (target != first_home);
                *price = price.saturating_add(entry_price + Price::from(breaks) * edge.weight);
            }
            for &home in homes.iter().skip(1) {
                for (price, &target) in prices.iter_mut().zip(targets) {
                    *price = price.saturating_sub(Price::from(target == home) * edge.weight);
                }
            }
        }
        for edge in self.incoming[state].iter().map(|&id| &self.edges[id as usize]) {
            let entries = self.homes[edge.source as usize].iter().map(|&home| self.entry(edge, home));
            for entry in entries.filter(|&entry| !self.has_one_successor(entry)) {
                let price = &mut prices[usize::from(self.targets[entry])];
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
