//! Local search for a cover with one class fewer, where classes are small.
//!
//! It empties a class, and then takes one unmet need at a time. Some class takes in the group and lets go
//! of the members that conflict with it, or the class that has the need gives up a member. The change that
//! lowers the weight of the unmet needs most is made. If none does, give or take a little, that need's weight is raised.

use super::needs::Needs;
use crate::base::bits::has;
use crate::filter::StateId;
use crate::minimize::bounds::Bounds;
use crate::minimize::cover::ClassId;
use crate::minimize::instance::Instance;
use crate::minimize::outputs::OutputSet;
use crate::minimize::tuning::regroup::{
    ANY_HOSTS, BASE_WEIGHT, DECAY_STEPS_PER_PAIR, DROP_SAMPLES, EVICTIONS, HOSTS, MANY_CLASSES, PATIENCE_PER_CLASS,
    SLACK, SLACK_IF_MANY, SLICE, TABU, WEIGHT_SLOTS, WORK_PER_CHECKED_TRANSITION, WORK_PER_MEMBER,
};

/// The weight of each group of states. Two groups may share one by chance, which does no harm.
struct Weights(Vec<u32>);

impl Weights {
    /// The same for any order of the states.
    fn slot(group: &[StateId]) -> usize {
        let scrambled = |&state: &StateId| fastrand::Rng::with_seed(state.into()).u32(..);
        group.iter().map(scrambled).fold(0, u32::wrapping_add) as usize % WEIGHT_SLOTS
    }

    fn of(&self, group: &[StateId]) -> i64 {
        self.0[Self::slot(group)].into()
    }

    fn raise(&mut self, group: &[StateId]) {
        let weight = &mut self.0[Self::slot(group)];
        *weight = weight.saturating_add(1);
    }

    /// Each loses a quarter of its excess.
    fn decay(&mut self) {
        self.0.iter_mut().for_each(|weight| *weight -= (*weight - BASE_WEIGHT).div_ceil(4));
    }
}

/// The best change seen so far. To be made at all, one has to be cheaper than the first `price`.
struct Choice {
    price: i64,
    class: Option<ClassId>,
    members: Vec<StateId>,
}

pub(super) struct Regroup<'a> {
    instance: &'a Instance,
    output_sets: Vec<OutputSet>,
    dominated_pairs: usize,
    needs: Needs<'a>,
    /// The classes that have not been dropped, and for each class the step from which it may change again.
    in_use: Vec<ClassId>,
    free_at: Vec<usize>,
    weights: Weights,
    random: fastrand::Rng,
    step: usize,
    /// For how many steps per class it tries for one class fewer, and the step at which this try ends.
    patience: usize,
    give_up_at: usize,
    work: usize,
    /// The work from which the next valid cover is worth checking.
    offer_at: usize,
    /// If the last valid cover has not been offered: each class that has changed since, with what it had before.
    since_unoffered: Vec<(ClassId, Vec<StateId>)>,
}

impl<'a> Regroup<'a> {
    pub fn new(instance: &'a Instance, seed: u64) -> Self {
        Self {
            instance,
            output_sets: OutputSet::of_states(&instance.machine),
            dominated_pairs: instance.dominators.count(),
            needs: Needs::new(instance),
            in_use: Vec::new(),
            free_at: Vec::new(),
            weights: Weights(Vec::new()),
            random: fastrand::Rng::with_seed(seed),
            step: 0,
            patience: PATIENCE_PER_CLASS,
            give_up_at: 0,
            work: 0,
            offer_at: 0,
            since_unoffered: Vec::new(),
        }
    }

    /// About how many bytes it takes with this many classes.
    pub fn size(&self, classes: usize) -> usize {
        let machine = &self.instance.machine;
        machine.len() * (classes / 8 + 200) + 12 * self.dominated_pairs + 20 * machine.transitions.items().len()
    }

    pub fn slice(&mut self, bounds: &Bounds) {
        let is_overtaken = self.in_use.len() >= bounds.upper() && !self.needs.are_met();
        if self.step >= self.give_up_at || is_overtaken {
            self.restart(bounds);
        }

        let end = self.work + SLICE;
        while self.work < end && !self.in_use.is_empty() {
            match self.needs.pick_unmet(&mut self.random) {
                Some((group, owner)) => self.meet(&group, owner),
                None => self.drop_a_class(bounds),
            }
        }
        self.needs.assert_invariants();
        if self.work >= self.offer_at {
            self.offer_last_valid(bounds);
        }
    }

    /// Starts again from the best filter.
    fn restart(&mut self, bounds: &Bounds) {
        self.offer_last_valid(bounds);
        if self.step >= self.give_up_at {
            self.patience += self.patience / 4;
        }

        let table = bounds.best_table();
        let mut members = vec![Vec::new(); table.rows.len()];
        for (state, class) in table.walk(&self.instance.machine).unwrap_or_default() {
            self.instance.add_to_group(&mut members[class], state);
        }
        self.in_use = ClassId::up_to(members.len()).collect();
        self.free_at = vec![0; members.len()];
        self.weights = Weights(vec![BASE_WEIGHT; WEIGHT_SLOTS]);
        self.needs.reset(members);
        self.give_up_at = self.step + self.patience * self.in_use.len();
    }

    /// With every need met, notes the cover to offer it later, and empties a class that little depends on.
    fn drop_a_class(&mut self, bounds: &Bounds) {
        self.since_unoffered.clear();
        let mut cheapest = (i64::MAX, 0);
        for _ in 0..DROP_SAMPLES {
            let index = self.random.usize(..self.in_use.len());
            cheapest = cheapest.min((self.price(self.in_use[index], &[], i64::MAX / 2), index));
        }

        let is_new = self.in_use.len() < bounds.upper();
        let class = self.in_use.swap_remove(cheapest.1);
        if is_new {
            self.since_unoffered.push((class, self.needs.members(class).to_vec()));
        }
        self.needs.set_members(class, &[]);
        self.give_up_at = self.step + self.patience * self.in_use.len();
    }

    /// Offers the last valid cover, unless that has been done.
    fn offer_last_valid(&mut self, bounds: &Bounds) {
        if self.since_unoffered.is_empty() {
            return;
        }
        let mut classes: Vec<_> =
            ClassId::up_to(self.free_at.len()).map(|class| self.needs.members(class).to_vec()).collect();
        for (class, members) in self.since_unoffered.drain(..).rev() {
            classes[class] = members;
        }
        bounds.offer(&self.instance.table_of(&classes));
        self.offer_at = self.work + WORK_PER_CHECKED_TRANSITION * self.instance.machine.transitions.items().len();
    }

    /// One step, for the unmet need of `owner` that some class hold `group`.
    fn meet(&mut self, group: &[StateId], owner: Option<ClassId>) {
        self.step += 1;
        let classes = self.in_use.len();
        if self.step.is_multiple_of(DECAY_STEPS_PER_PAIR * classes * classes) {
            self.work += WEIGHT_SLOTS / 16;
            self.weights.decay();
        }

        let slack = self.random.i64(if classes >= MANY_CLASSES { SLACK_IF_MANY } else { SLACK });
        let mut choice = Choice { price: slack, class: None, members: Vec::new() };
        if let Some(owner) = owner {
            self.consider_removals(owner, &mut choice);
        }
        self.consider_hosts(group, &mut choice);

        let Some(class) = choice.class else { return self.weights.raise(group) };
        if !self.since_unoffered.is_empty() {
            self.since_unoffered.push((class, self.needs.members(class).to_vec()));
        }
        self.needs.set_members(class, &choice.members);
        self.free_at[class] = self.step + 1 + self.random.usize(TABU);
    }

    fn consider_removals(&mut self, class: ClassId, choice: &mut Choice) {
        let mut members = self.needs.members(class).to_vec();
        for index in 0..members.len() {
            let removed = members.remove(index);
            self.consider(class, &members, choice);
            members.insert(index, removed);
        }
    }

    fn consider_hosts(&mut self, group: &[StateId], choice: &mut Choice) {
        self.work += self.in_use.len() + 1;
        let mut output_sets = group.iter().map(|&state| self.output_sets[state as usize]);
        let Some(group_outputs) = output_sets.try_fold(OutputSet::ANY, OutputSet::shared_with) else { return };
        let barred = self.instance.conflicts_of(group);

        let keeps_a_member = |&class: &ClassId| self.needs.members(class).iter().any(|&member| !has(&barred, member));
        let mut hosts = self.random.choose_multiple(self.in_use.iter().copied().filter(keeps_a_member), HOSTS);
        self.random.shuffle(&mut hosts);
        hosts.extend((0..ANY_HOSTS).filter_map(|_| self.random.choice(&self.in_use)));

        let mut members = Vec::new();
        for class in hosts {
            group.clone_into(&mut members);
            let mut outputs = group_outputs;
            for &member in self.needs.members(class).iter().filter(|&&member| !has(&barred, member)) {
                if let Some(shared) = outputs.shared_with(self.output_sets[member as usize]) {
                    outputs = shared;
                    self.instance.add_to_group(&mut members, member);
                }
            }
            self.consider(class, &members, choice);
            self.consider_evictions(class, &mut members, group, choice);
        }
    }

    /// A member that conflicts with no state of `group` may still have successors that fit nowhere with theirs.
    fn consider_evictions(
        &mut self,
        class: ClassId,
        members: &mut Vec<StateId>,
        group: &[StateId],
        choice: &mut Choice,
    ) {
        if members.len() <= group.len() + 1 {
            return;
        }
        for _ in 0..EVICTIONS {
            let index = self.random.usize(..members.len());
            if !group.contains(&members[index]) {
                let evicted = members.remove(index);
                self.consider(class, members, choice);
                members.insert(index, evicted);
            }
        }
    }

    fn consider(&mut self, class: ClassId, members: &[StateId], choice: &mut Choice) {
        if self.free_at[class] > self.step {
            return;
        }
        let price = self.price(class, members, choice.price);
        if price < choice.price {
            (choice.price, choice.class) = (price, Some(class));
            members.clone_into(&mut choice.members);
        }
    }

    fn price(&mut self, class: ClassId, members: &[StateId], enough: i64) -> i64 {
        self.work += WORK_PER_MEMBER * (members.len() + 1);
        self.needs.price(class, members, enough, |group| self.weights.of(group))
    }
}
