//! All that is known at one place in the search. It is copied before each choice, so nothing has to be undone.

use super::graph::Graph;
use crate::base::bits::{BitMatrix, full_row, ones};
use crate::filter::{ObservationId, StateId};
use crate::minimize::cover::{ClassId, Table};
use crate::minimize::outputs::OutputSet;

/// A set of classes, as the bits of a word.
pub(super) type Classes = u64;
pub(crate) const MOST_CLASSES: usize = Classes::BITS as usize;

/// The set that has `class` alone.
pub(super) fn only(class: ClassId) -> Classes {
    1 << class.0
}

pub(super) fn lowest(classes: Classes) -> ClassId {
    ClassId(classes.trailing_zeros())
}

/// The indices of the bits that are set, in rising order.
pub(super) fn each(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let index = (word != 0).then(|| word.trailing_zeros());
        word &= word.wrapping_sub(1);
        index
    })
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub class: ClassId,
    pub observation: ObservationId,
}

#[derive(Clone, Copy)]
pub(super) enum Need {
    /// Some class has to hold this state.
    Home(StateId),
    /// Some class has to hold all that this entry leads its members to.
    Target(Entry),
}

#[derive(Clone, Copy)]
pub(super) struct StateFacts {
    pub options: Classes,
    /// The classes that it has joined.
    pub joined: Classes,
    /// Those, and the classes that a state which dominates it has joined.
    pub held: Classes,
}

#[derive(Clone, Copy)]
pub(super) struct EntryFacts {
    pub options: Classes,
    /// How much the members that use the entry can contradict. Zero while there is none.
    pub load: f32,
    pub has_target: bool,
}

#[derive(Clone, Default)]
pub(super) struct Partial {
    pub classes: usize,
    observations: usize,
    /// The classes that are not empty, which come first, and one more if there is one.
    pub live: Classes,
    pub states: Vec<StateFacts>,
    /// In the order of [`Self::index`].
    pub entries: Vec<EntryFacts>,
    /// For a class and an observation, in the same order: the classes that it leads there.
    pub pointing_here: Vec<Classes>,
    /// For each class, the states that have it as an option, and those that have joined it.
    pub candidates: BitMatrix,
    pub members: BitMatrix,
    /// For each class, the outputs that all its members accept.
    pub output_sets: Vec<OutputSet>,
}

impl Partial {
    /// The bytes that one takes.
    pub fn size(graph: &Graph, classes: usize) -> usize {
        let row = graph.states().div_ceil(64) * size_of::<u64>();
        let entry = size_of::<EntryFacts>() + size_of::<Classes>();
        let class = graph.instance.observations * entry + 2 * row + size_of::<OutputSet>();
        size_of::<Self>() + graph.states() * size_of::<StateFacts>() + classes * class
    }

    /// Every class is empty.
    pub fn new(graph: &Graph, classes: usize) -> Self {
        let (states, observations) = (graph.states(), graph.instance.observations);
        let (options, all_states) = (Classes::MAX >> (MOST_CLASSES - classes), full_row(states));
        let mut candidates = BitMatrix::new(classes, states);
        (0..classes as u32).for_each(|class| candidates.row_mut(class).copy_from_slice(&all_states));
        Self {
            classes,
            observations,
            live: 1,
            states: vec![StateFacts { options, joined: 0, held: 0 }; states],
            entries: vec![EntryFacts { options, load: 0.0, has_target: false }; classes * observations],
            pointing_here: vec![0; classes * observations],
            candidates,
            members: BitMatrix::new(classes, states),
            output_sets: vec![OutputSet::ANY; classes],
        }
    }

    /// Becomes a copy of `other`, which has the same shape.
    pub fn copy_from(&mut self, other: &Self) {
        self.live = other.live;
        self.states.copy_from_slice(&other.states);
        self.entries.copy_from_slice(&other.entries);
        self.pointing_here.copy_from_slice(&other.pointing_here);
        self.candidates.copy_from(&other.candidates);
        self.members.copy_from(&other.members);
        self.output_sets.copy_from_slice(&other.output_sets);
    }

    pub fn index(&self, entry: Entry) -> usize {
        entry.class.0 as usize * self.observations + entry.observation as usize
    }

    pub fn entry_at(&self, index: usize) -> Entry {
        Entry { class: ClassId((index / self.observations) as u32), observation: (index % self.observations) as u32 }
    }

    /// Once `class` is spoken for, the next one stands for the empty classes.
    pub fn put_to_use(&mut self, class: ClassId) {
        if class.0 as usize + 1 < self.classes {
            self.live |= only(class) << 1;
        }
    }

    pub fn live_options(&self, need: Need) -> Classes {
        match need {
            Need::Home(state) => self.states[state as usize].options & self.live,
            Need::Target(entry) => self.entries[self.index(entry)].options & self.live,
        }
    }

    pub fn is_met(&self, need: Need) -> bool {
        match need {
            Need::Home(state) => self.states[state as usize].held != 0,
            Need::Target(entry) => self.entries[self.index(entry)].has_target,
        }
    }

    /// Where `entry` leads the members of its class.
    pub fn successors<'a>(&'a self, graph: &'a Graph, entry: Entry) -> impl Iterator<Item = StateId> {
        let (members, successors) = (self.members.row(entry.class.0), graph.successors(entry.observation));
        let users = members.iter().zip(graph.sources.row(entry.observation)).map(|(word, other)| word & other);
        ones(users).map(|member| successors[member as usize])
    }

    /// The classes that already hold all the successors of `entry`.
    pub fn holders(&self, graph: &Graph, entry: Entry) -> Classes {
        let narrow = |holders, state: StateId| Some(holders & self.states[state as usize].held).filter(|&set| set != 0);
        self.successors(graph, entry).try_fold(self.live, narrow).unwrap_or(0)
    }

    /// A valid filter, if every maximal state is held and every entry has a holder.
    pub fn table(&self, graph: &Graph) -> Table {
        let target = |index| Some(lowest(self.holders(graph, self.entry_at(index))));
        Table::dense(lowest(self.states[0].held), self.classes, self.observations, target)
    }
}
