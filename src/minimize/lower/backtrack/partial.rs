//! All that is known at one place in the search. It is copied before each choice, so nothing has to be undone.

use super::classes::{BLOCK, Classes, MOST_CLASSES, lowest, only};
use super::graph::Graph;
use crate::base::bits::{BitMatrix, ones};
use crate::filter::{ObservationId, StateId};
use crate::minimize::cover::{ClassId, Table};
use crate::minimize::outputs::OutputSet;

/// A class and an observation, as their place in [`Partial::targets`].
#[derive(Clone, Copy)]
pub(super) struct Entry(pub u32);

#[derive(Clone, Copy)]
pub(super) enum Need {
    /// Some class has to hold this state.
    Home(StateId),
    /// Some class has to hold all that this entry leads its members to.
    Target(Entry),
}

/// That the target of `entry` has to hold `successor`, because a member leads there.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub entry: Entry,
    pub successor: StateId,
    /// Of the member and its successor together.
    pub load: f32,
}

#[derive(Clone, Default)]
pub(super) struct Partial {
    pub classes: usize,
    /// The entries that each observation has: one for each class, and padding.
    pub width: usize,
    /// The classes that are not empty, which come first, and one more if there is one.
    pub live: Classes,
    /// For each state, the classes that may hold it, and those that do: it, or one that dominates it, has joined them.
    pub options: Vec<Classes>,
    pub held: Vec<Classes>,
    /// For each entry, the classes that it may go to. Once there is only one, its members' successors join that.
    pub targets: Vec<Classes>,
    /// All those on entries that have several options, and perhaps some others.
    pub demands: Vec<Demand>,
    /// For each class, the states that have joined it, those that they dominate, and those that they conflict with.
    pub members: BitMatrix,
    pub dominated: BitMatrix,
    pub rivals: BitMatrix,
    /// For each class, the outputs that all its members accept.
    pub output_sets: Vec<OutputSet>,
}

impl Partial {
    /// The bytes that one takes, without its demands.
    pub fn least_size(graph: &Graph, classes: usize) -> usize {
        let sets = 2 * graph.states() + graph.instance.observations * classes.next_multiple_of(BLOCK);
        let class = 3 * graph.states().div_ceil(64) * size_of::<u64>() + size_of::<OutputSet>();
        size_of::<Self>() + sets * size_of::<Classes>() + classes * class
    }

    /// Every class is empty.
    pub fn new(graph: &Graph, classes: usize) -> Self {
        let (states, width) = (graph.states(), classes.next_multiple_of(BLOCK));
        let all = Classes::MAX >> (MOST_CLASSES - classes);
        // The padding needs no home.
        let mut held = vec![0; states];
        held.resize(states.next_multiple_of(BLOCK), all);
        Self {
            classes,
            width,
            live: 1,
            options: vec![all; held.len()],
            held,
            targets: vec![all; graph.instance.observations * width],
            demands: Vec::new(),
            members: BitMatrix::new(classes, states),
            dominated: BitMatrix::new(classes, states),
            rivals: BitMatrix::new(classes, states),
            output_sets: vec![OutputSet::ANY; classes],
        }
    }

    /// Becomes a copy of `other`, which has the same shape.
    pub fn copy_from(&mut self, other: &Self) {
        self.live = other.live;
        self.options.copy_from_slice(&other.options);
        self.held.copy_from_slice(&other.held);
        self.targets.copy_from_slice(&other.targets);
        self.demands.clone_from(&other.demands);
        self.members.copy_from(&other.members);
        self.dominated.copy_from(&other.dominated);
        self.rivals.copy_from(&other.rivals);
        self.output_sets.copy_from_slice(&other.output_sets);
    }

    pub fn entry(&self, class: ClassId, observation: ObservationId) -> Entry {
        Entry(observation * self.width as u32 + class.0)
    }

    /// Once `class` is spoken for, the next one stands for the empty classes.
    pub fn put_to_use(&mut self, class: ClassId) {
        if class.0 as usize + 1 < self.classes {
            self.live |= only(class) << 1;
        }
    }

    pub fn live_options(&self, need: Need) -> Classes {
        match need {
            Need::Home(state) => self.options[state as usize] & self.live,
            Need::Target(entry) => self.targets[entry.0 as usize] & self.live,
        }
    }

    /// Where `entry` leads the members of its class.
    pub fn successors<'a>(&'a self, graph: &'a Graph, Entry(entry): Entry) -> impl Iterator<Item = StateId> {
        // The width is a power of two, and a division would be slow here.
        let (observation, class) = (entry >> self.width.trailing_zeros(), entry & (self.width as u32 - 1));
        let (members, successors) = (self.members.row(class), graph.successors(observation));
        let users = members.iter().zip(graph.sources.row(observation)).map(|(word, other)| word & other);
        ones(users).map(|member| successors[member as usize])
    }

    /// A valid filter, if every maximal state is held, and so are the successors of each entry together.
    pub fn table(&self, graph: &Graph) -> Table {
        let observations = graph.instance.observations;
        let target = |index: usize| {
            let entry = self.entry(ClassId((index / observations) as u32), (index % observations) as u32);
            let successors = self.successors(graph, entry);
            Some(lowest(successors.fold(self.live, |holders, state| holders & self.held[state as usize])))
        };
        Table::dense(lowest(self.held[0]), self.classes, observations, target)
    }

    /// In debug builds, checks what the rules keep true between choices.
    pub fn assert_invariants(&self, graph: &Graph) {
        if !cfg!(debug_assertions) {
            return;
        }
        let first_empty = ClassId(self.live.ilog2());
        for &options in self.options.iter().chain(&self.targets) {
            let later = options & !self.live;
            let are_alike = later == 0 || (later.count_ones() + self.live.count_ones()) as usize == self.classes;
            assert!(are_alike && (later == 0 || options & only(first_empty) != 0), "empty classes are interchangeable");
        }

        for class in ClassId::up_to(self.classes) {
            for state in 0..graph.states() as StateId {
                let (options, held) = (self.options[state as usize], self.held[state as usize]);
                let is_held = self.members.get(class.0, state) || self.dominated.get(class.0, state);
                assert_eq!(held & only(class) != 0, is_held);
                assert!(held & !(options & self.live) == 0);
                assert!(!self.rivals.get(class.0, state) || options & only(class) == 0);
            }
            for member in ones(self.members.row(class.0)) {
                for edge in &graph.instance.machine.transitions[member] {
                    let entry = self.entry(class, edge.observation);
                    let is_met = self.targets[entry.0 as usize] & !self.held[edge.target as usize] == 0;
                    let is_listed = |demand: &Demand| (demand.entry.0, demand.successor) == (entry.0, edge.target);
                    assert!(is_met || self.demands.iter().any(is_listed), "a member's transition is forgotten");
                }
            }
        }
    }
}
