//! A cover with no table: classes as short lists of states, and what they need of each other.
//!
//! A class holds its members and all that they dominate. A *need* is a group of states that some class
//! has to hold together: a maximal state, or the successors of one class on one observation. When every
//! need is met, the classes are a valid filter, in which each goes to any class that holds its successors.

use crate::base::bits::{BitMatrix, ones};
use crate::base::rows::Rows;
use crate::filter::{NONE, ObservationId, StateId};
use crate::minimize::cover::ClassId;
use crate::minimize::instance::Instance;

const NO_CLASS: ClassId = ClassId(NONE);

#[derive(Default)]
struct Need {
    group: Vec<StateId>,
    /// The class whose successors these are. A maximal state has none: it is always needed.
    owner: Option<ClassId>,
    /// Some class that holds the group, or [`NO_CLASS`].
    holder: ClassId,
}

pub(super) struct Needs<'a> {
    instance: &'a Instance,
    /// For each state, those that it dominates.
    dominated: Rows<StateId>,
    /// For each class, states that share an output, none of which dominates another.
    members: Vec<Vec<StateId>>,
    /// Row `s` has the classes that hold state `s`.
    holders: BitMatrix,
    /// The lists below are of indices into this.
    all: Vec<Need>,
    unused: Vec<u32>,
    /// For each class, the needs that it owns, and those that it is the `holder` of.
    owned: Vec<Vec<u32>>,
    met_by: Vec<Vec<u32>>,
    unmet: Vec<u32>,
    /// Scratch space: the successors on each observation, and the observations that have any.
    successors: Vec<Vec<StateId>>,
    observations: Vec<ObservationId>,
}

impl<'a> Needs<'a> {
    /// With no classes. It takes its memory at the first [`Self::reset`].
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            dominated: Rows::default(),
            members: Vec::new(),
            holders: BitMatrix::default(),
            all: Vec::new(),
            unused: Vec::new(),
            owned: Vec::new(),
            met_by: Vec::new(),
            unmet: Vec::new(),
            successors: vec![Vec::new(); instance.observations],
            observations: Vec::new(),
        }
    }

    /// Starts again, with a class for each list of `members`.
    pub fn reset(&mut self, members: Vec<Vec<StateId>>) {
        let (instance, states, classes) = (self.instance, self.instance.machine.len(), members.len());
        if self.dominated.len() == 0 {
            let pairs_of = |state| ones(instance.dominators.row(state)).map(move |dominator| (dominator, state));
            self.dominated = Rows::grouped(states, &(0..states as StateId).flat_map(pairs_of).collect::<Vec<_>>());
        }

        self.members = members;
        self.holders = BitMatrix::new(states, classes);
        self.unused = (0..self.all.len() as u32).collect();
        self.owned = vec![Vec::new(); classes];
        self.met_by = vec![Vec::new(); classes];
        self.unmet.clear();

        ClassId::up_to(classes).for_each(|class| self.mark_held(class, true));
        instance.maximal.iter().for_each(|&state| self.add_need(&[state], None));
        ClassId::up_to(classes).for_each(|class| self.add_needs_of(class));
    }

    pub fn members(&self, class: ClassId) -> &[StateId] {
        &self.members[class]
    }

    pub fn are_met(&self) -> bool {
        self.unmet.is_empty()
    }

    /// The group and the owner of a random unmet need.
    pub fn pick_unmet(&self, random: &mut fastrand::Rng) -> Option<(Vec<StateId>, Option<ClassId>)> {
        let need = &self.all[*random.choice(&self.unmet)? as usize];
        Some((need.group.clone(), need.owner))
    }

    /// In debug builds, compares what is kept up to date with what the members imply.
    pub fn assert_invariants(&self) {
        if !cfg!(debug_assertions) {
            return;
        }
        let holds = |class: ClassId, group: &[StateId]| self.instance.holds_all(self.members(class), group);
        for (class, needs) in (0..).map(ClassId).zip(&self.met_by) {
            for need in needs.iter().map(|&id| &self.all[id as usize]) {
                assert!(need.holder == class && holds(class, &need.group));
                assert!(need.group.iter().all(|&state| self.holders.get(state, class.0)));
            }
        }
        for need in self.unmet.iter().map(|&id| &self.all[id as usize]) {
            assert!(!ClassId::up_to(self.members.len()).any(|class| holds(class, &need.group)));
        }

        let listed = self.unmet.len() + self.met_by.iter().map(Vec::len).sum::<usize>();
        assert_eq!(listed, self.instance.maximal.len() + self.owned.iter().map(Vec::len).sum::<usize>());
        assert_eq!(listed + self.unused.len(), self.all.len());
    }

    /// A class other than `except` that holds all of `group`.
    fn holder(&self, group: &[StateId], ClassId(except): ClassId) -> Option<ClassId> {
        for (index, &first) in self.holders.row(group[0]).iter().enumerate() {
            if first == 0 {
                continue;
            }
            let mut word = group[1..].iter().fold(first, |word, &state| word & self.holders.row(state)[index]);
            if index == except as usize / 64 {
                word &= !(1 << (except % 64));
            }
            if word != 0 {
                return Some(ClassId(64 * index as u32 + word.trailing_zeros()));
            }
        }
        None
    }

    /// By how much the weight of the unmet needs would grow if `class` had these `members` instead.
    /// Any answer of `enough` or more may be too low.
    pub fn price(
        &mut self,
        class: ClassId,
        members: &[StateId],
        enough: i64,
        weight: impl Fn(&[StateId]) -> i64,
    ) -> i64 {
        let instance = self.instance;
        let mut price = 0;
        for need in self.unmet.iter().map(|&id| &self.all[id as usize]) {
            if need.owner == Some(class) || instance.holds_all(members, &need.group) {
                price -= weight(&need.group);
            }
        }

        let is_unmet = |needs: &Self, group: &[StateId]| {
            needs.holder(group, class).is_none() && !instance.holds_all(members, group)
        };
        if !instance.holds_all(members, &self.members[class]) {
            for need in self.met_by[class].iter().map(|&id| &self.all[id as usize]) {
                if need.owner != Some(class) && is_unmet(self, &need.group) {
                    price += weight(&need.group);
                }
                if price >= enough {
                    return price;
                }
            }
        }

        self.find_successors(members);
        for &observation in &self.observations {
            let group = &self.successors[observation as usize];
            if group.len() > 1 && is_unmet(self, group) {
                price += weight(group);
            }
            if price >= enough {
                break;
            }
        }
        price
    }

    pub fn set_members(&mut self, class: ClassId, members: &[StateId]) {
        for id in std::mem::take(&mut self.owned[class]) {
            let list = self.list_of(self.all[id as usize].holder);
            list.retain(|&other| other != id);
            self.unused.push(id);
        }

        self.mark_held(class, false);
        members.clone_into(&mut self.members[class]);
        self.mark_held(class, true);

        let mut in_doubt = std::mem::take(&mut self.met_by[class]);
        in_doubt.append(&mut self.unmet);
        in_doubt.into_iter().for_each(|id| self.find_holder(id));
        self.add_needs_of(class);
    }

    fn mark_held(&mut self, class: ClassId, is_held: bool) {
        for &member in &self.members[class] {
            self.dominated[member].iter().for_each(|&state| self.holders.set(state, class.0, is_held));
        }
    }

    fn add_needs_of(&mut self, class: ClassId) {
        self.find_successors(&self.members[class].clone());
        for index in 0..self.observations.len() {
            let group = &self.successors[self.observations[index] as usize];
            // A single state is held once the maximal states are.
            if group.len() > 1 {
                self.add_need(&group.clone(), Some(class));
            }
        }
    }

    fn add_need(&mut self, group: &[StateId], owner: Option<ClassId>) {
        let id = self.unused.pop().unwrap_or_else(|| {
            self.all.push(Need::default());
            self.all.len() as u32 - 1
        });
        let need = &mut self.all[id as usize];
        group.clone_into(&mut need.group);
        need.owner = owner;
        if let Some(class) = owner {
            self.owned[class].push(id);
        }
        self.find_holder(id);
    }

    fn find_holder(&mut self, id: u32) {
        let holder = self.holder(&self.all[id as usize].group, NO_CLASS).unwrap_or(NO_CLASS);
        self.all[id as usize].holder = holder;
        self.list_of(holder).push(id);
    }

    fn list_of(&mut self, holder: ClassId) -> &mut Vec<u32> {
        self.met_by.get_mut(holder.0 as usize).unwrap_or(&mut self.unmet)
    }

    fn find_successors(&mut self, members: &[StateId]) {
        self.observations.drain(..).for_each(|observation| self.successors[observation as usize].clear());
        for &member in members {
            for edge in &self.instance.machine.transitions[member] {
                let group = &mut self.successors[edge.observation as usize];
                if group.is_empty() {
                    self.observations.push(edge.observation);
                }
                self.instance.add_to_group(group, edge.target);
            }
        }
    }
}
