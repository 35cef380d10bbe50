//! Every tuned number of the search, with its reason. None can change an answer, only how soon it comes.
//!
//! The names of inputs are those of `corpus/`. *Work* counts simple steps of a few nanoseconds each. A
//! *pause* is the solver's, every few milliseconds, and a *slice* is under a millisecond of local search.
//! No turn is measured in time, so that one thread always takes the same route.

use std::time::Duration;

/// The last filter has to be checked within the time limit too, so a search ends this much earlier.
pub(super) const TIME_TO_CHECK_A_TRANSITION: Duration = Duration::from_nanos(300);

/// A cancelled search should end within a millisecond or so, and not spend its time reading the clock.
pub(super) const WORK_BETWEEN_LOOKS: usize = 20_000;

/// Bytes that each state and each transition take in any search: the input, the best filter and the next.
pub(super) const BYTES_PER_STATE: usize = 200;
pub(super) const BYTES_PER_TRANSITION: usize = 64;

/// An observation that fewer than one in so many states can follow gets no index when pairs are compared.
pub(super) const RARE_BELOW_ONE_IN: usize = 16;

/// The most that the zipper method lists. Freeing many small sets takes time, which must fit in after the deadline.
pub(super) const ZIPPER_MEMORY: usize = 200 << 20;

/// Which search runs, and for how long.
pub(super) mod schedule {
    /// Each thread has a stack and a local search of its own, and past two they add little.
    pub const MOST_THREADS: usize = 64;
    /// A filter of this many states is done before a thread could start.
    pub const TINY: usize = 10;

    /// Comparing all pairs takes about 2 s at 20,000 states, and grows with the square.
    pub const MOST_STATES: usize = 32_768;
    /// Of a larger filter only the first states are compared, for a bound alone, so it should cost less.
    pub const STATES_OF_A_PART: usize = 16_384;

    /// A lone thread makes its first filter once the exact search has had about as much time as that takes.
    pub const STATES_MERGED_PER_PAUSE: usize = 100;
    /// With more maximal states, the first pause may be too far off to wait for.
    pub const MERGE_FIRST_ABOVE: usize = 3000;

    /// Slices of local search in each pause of an exact search: about as long as that works between them.
    pub const EQUAL_SHARE: usize = 6;
    /// The same from `MANY_PINS` classes, where slices are shorter and the lazy formula pauses less often.
    pub const EQUAL_SHARE_IF_MANY: usize = 24;
    /// With fewer classes and the bounds one apart, the best filter is mostly the minimum already. Local search then
    /// gets one slice in so many pauses.
    pub const PAUSES_PER_SLICE_IF_CLOSE: usize = 4;
    /// While the filter is twice the bound, as on the campuses, no proof will come.
    pub const LARGE_SHARE: usize = 96;
    /// Most proofs come within milliseconds, and find the minimum sooner than local search does. So its share starts
    /// at nothing, and gains a slice after so many pauses of backtracking, or so many slices in each pause of the solver.
    pub const TREE_PAUSES_PER_SLICE: usize = 32;
    pub const SLICES_PER_SOLVER_PAUSE: usize = 1;

    /// The lazy formula suits up to this many maximal states for each pin. It settles sites at 1.0 to 1.6 in
    /// milliseconds, and is 40 times slower than the full one on `sound_sampled4_crossing3`, at 3.2.
    pub const LAZY_STATES_PER_PIN: f64 = 2.5;
    /// The full formula grows with the square of the classes, and proves nothing in the corpus past 100.
    pub const MANY_PINS: usize = 100;
    /// With that many, the lazy formula is the only hope, and is tried on looser inputs too.
    pub const LAZY_STATES_PER_PIN_IF_MANY: f64 = 8.0;
    /// Pauses in the first turn of each formula: enough for most sites. Each later turn starts afresh, from a
    /// better clique, and is this many times longer, so that the earlier ones waste at most a third.
    pub const FIRST_TURN: usize = 16;
    pub const TURN_GROWTH: usize = 4;

    /// Maximal states for each class. Regrouping is far ahead up to 4 (sites, `level6` floors), repair from
    /// 7 (campuses, `crossing12` floors), and between those either may win, so they take turns.
    pub const REPAIR_FROM: usize = 4;
    pub const REGROUP_UP_TO: usize = 7;
}

pub(super) mod shrink {
    /// Prefix trees and floors look at each state and transition a few times. A hub over a long chain
    /// would be looked at once for each link, so the work is capped at this much for each, and a little more.
    pub const WORK_PER_ITEM: usize = 40;
    pub const SPARE_WORK: usize = 100_000;
}

pub(super) mod merge {
    /// Merges that are tried in all: a few seconds. With many states, each tries only the newest classes.
    pub const TRIALS: usize = 60_000_000;
    pub const FEWEST_CANDIDATES: usize = 96;
    /// Above this many states a thorough pass takes over a second, so a pass with few candidates goes first.
    pub const HASTY_ABOVE: usize = 15_000;
    pub const HASTY_CANDIDATES: usize = 24;
    /// A merge scores this for each transition that coincides, less this for each entry that it adds to a
    /// class. Counting the second makes the first filter of a campus 2 to 3% smaller.
    pub const SHARED_SCORE: i64 = 10;
    pub const ADDED_PENALTY: i64 = 3;
}

pub(super) mod clique {
    /// The first search: steps for each maximal state, within this much work for each state.
    pub const FIRST_STEPS: usize = 4;
    pub const FIRST_WORK_PER_STATE: usize = 200;
    /// Each further pin about halves a tree. So after each tree, the clique gets one part in so many of its work.
    pub const PARTS_OF_A_TREE: usize = 32;
    /// Before each later turn, work for each of its pauses: about a quarter of the turn. This raises the
    /// clique of `missed_crossing64` from 460 to over 470.
    pub const WORK_PER_PAUSE: usize = 300_000;
    /// What adding or removing a member counts as, besides the states that it touches.
    pub const WORK_PER_CHANGE: usize = 20;
    /// Swaps with no gain, after which any state is forced in. A larger clique gets one for each member.
    pub const FORCE_AFTER: usize = 40;
    /// The best of this many leans towards states with many conflicts, and still wanders.
    pub const SAMPLES: usize = 3;
    /// Steps for which a state that was pushed out stays out. They vary, so that the search does not cycle.
    pub const TABU: std::ops::Range<usize> = 3..9;
}

/// Tuned on the floors, by the number of choices that their refutations take.
pub(super) mod backtrack {
    /// Work between looks at the bounds and at the shared tree.
    pub const SLICE: usize = 50_000;
    /// A choice copies all that is known and looks at every need. That counts as work for each so many bytes.
    pub const BYTES_PER_WORK: usize = 32;

    /// It takes one of so many parts of a thread's memory: by default, room for thousands of choices on a floor.
    pub const PARTS_OF_MEMORY: usize = 8;
    /// It makes a pause after so many slices, which take about as long as the solver does between its own.
    pub const SLICES_PER_PAUSE: usize = 8;

    /// With far more observations than classes, and up to this many transitions for each entry, the solver often
    /// wins: on a plan of 200 rooms with 30 kinds of tag, say.
    pub const SPARSE_UP_TO: usize = 2;
    /// Slices in each pause of the solver: half of the time there, and elsewhere nearly all.
    pub const SHARE_IF_SPARSE: usize = 8;
    pub const SHARE_IF_DENSE: usize = 128;
    /// It has this many such shares before a formula is written.
    pub const HEAD_START: usize = 24;

    /// Dead ends between jumps to the largest branch: this many, and one part in so many of those so far. The jumps
    /// leave the median as it is, and halve the number of floors that take ten times as long.
    pub const FIRST_JUMP: usize = 25;
    pub const JUMP_GROWTH: usize = 20;

    /// What a new member counts as, besides its transitions and its rows of bits.
    pub const WORK_PER_JOIN: usize = 16;
    /// Passes of rule 4 after each need that is met. A second saves a tenth of the choices, and costs more than that.
    pub const SWEEPS: usize = 1;

    /// The urgency of a need is its blame times its load, over its options to this power.
    pub const OPTIONS_EXPONENT: f32 = 2.0;
    /// The load of a state is its conflicts, and this for each of its transitions.
    pub const LOAD_OF_A_TRANSITION: usize = 12;
    /// An entry has this much of the load of each member that uses it, and of that member's successor.
    pub const ENTRY_LOAD: f32 = 0.55;
    /// At a dead end, the need that failed gets one unit of blame. The last choice, and each that it forced, get this.
    pub const BLAME_OF_CHOSEN: f32 = 0.3;
    pub const BLAME_OF_FORCED: f32 = 0.2;
    /// What each dead end leaves of earlier blame.
    pub const DECAY: f32 = 0.999;
}

pub(super) mod formula {
    /// The solver cannot be stopped while it propagates or is freed, and a larger formula would keep it too long.
    pub const MOST_CLAUSES: usize = 5_000_000;
    /// In varisat, with watches and room for what it learns.
    pub const BYTES_PER_CLAUSE: usize = 100;
    /// The lazy formula has a variable, and our own record of it, for every few clauses.
    pub const BYTES_PER_LAZY_CLAUSE: usize = 250;
    /// Clauses for conflicts, for each clause of an entry's transitions. Prefix trees would have a hundred.
    pub const CONFLICTS_PER_CLAUSE: usize = 2;
    /// Pairs that are looked at for each of those: about the time of writing a clause.
    pub const PAIRS_PER_CONFLICT: usize = 32;
    /// In the lazy formula a new member is set against this many earlier ones at once, which saves rounds,
    /// until the formula has this many clauses, or half of all that fit. All pairs would be millions on `missed_crossing64`.
    pub const EAGER_RIVALS: usize = 30;
    pub const EAGER_CLAUSES: usize = 400_000;
}

/// On the refutations of floors these take under half the time of varisat's defaults.
pub(super) mod solver {
    pub const VSIDS_DECAY: f32 = 0.995;
    pub const RESTART_SCALE: u64 = 64;
    pub const REDUCE_INTERVAL: u64 = 1000;
    /// Bytes of proof from one pause to the next. The native format says far more about each conflict.
    pub const DRAT_BYTES_PER_PAUSE: usize = 8_000;
    pub const NATIVE_BYTES_PER_PAUSE: usize = 64_000;
}

/// Tuned together, on floors and campuses.
pub(super) mod repair {
    /// In units of `Draft::effort`.
    pub const SLICE: usize = 20_000;
    /// More classes than this take too long to price.
    pub const MOST_CLASSES: usize = 4096;

    /// What a broken transition costs until its weight is raised. The other prices are relative to it.
    pub const BASE_WEIGHT: i16 = 100;
    /// What a new user of an entry pays, by the users that it has. Sharing leaves other entries free for later.
    pub const ENTRY_PRICES: [i16; 11] = [48, 11, 8, 6, 4, 3, 3, 2, 2, 1, 1];
    /// For one more class that holds a state. Free copies would fill every class.
    pub const COPY_PRICE: i32 = 50;
    /// Added to a transition's weight when no move improves on it, up to a weight that 16-bit sums can bear.
    pub const WEIGHT_STEP: i16 = 15;
    pub const HEAVIEST: i16 = 2000;
    /// After this many raises, each weight keeps this many fifths of its excess, so old trouble is forgotten.
    pub const RAISES_PER_DECAY: usize = 100;
    pub const FIFTHS_KEPT: i16 = 3;

    /// The temperature is this over the logarithm of the classes: 56 for a campus of 400 rooms, which falls
    /// apart at 70. After 2 s, cooling in cycles leaves them about two states larger; after 10 s, no larger.
    pub const HEAT: f64 = 200.0;
    /// Heat pays only with time, so it starts at this share and is full after so many steps for each transition.
    pub const FIRST_WARMTH: f64 = 0.6;
    pub const WARMING: usize = 300;
    /// A draft gets so many steps for each transition, and may go on until all steps have grown by this factor.
    pub const FIRST_TRY: usize = 30;
    pub const TRY_GROWTH: usize = 4;
    /// Steps for which a state that has moved stays put, so that a move is not undone at once.
    pub const TABU: usize = 2;
    /// The class to drop has the least size times a random percentage: after a success nearly the smallest,
    /// and after a failure perhaps quite another.
    pub const SIZE_BLUR_AFTER_SUCCESS: std::ops::Range<usize> = 100..110;
    pub const SIZE_BLUR_AFTER_FAILURE: std::ops::Range<usize> = 100..1000;
    /// Fewer samples of noise would repeat too plainly.
    pub const FEWEST_NOISE_SAMPLES: usize = 1024;
}

/// Tuned on the open sites and the floors.
pub(super) mod regroup {
    /// In states that were priced or looked at.
    pub const SLICE: usize = 40_000;
    /// What pricing a class counts as, for each of its members.
    pub const WORK_PER_MEMBER: usize = 12;

    /// What an unmet need costs until its weight is raised, by one at a time.
    pub const BASE_WEIGHT: u32 = 5;
    /// A change is made if its price is below a draw from this. Moving sideways helps on floors, and with
    /// this many classes it undoes more than it mends.
    pub const SLACK: std::ops::RangeInclusive<i64> = 0..=3;
    pub const SLACK_IF_MANY: std::ops::RangeInclusive<i64> = 0..=1;
    pub const MANY_CLASSES: usize = 100;
    /// Weights decay every so many steps for each pair of classes: floors gain from forgetting, and sites lose.
    pub const DECAY_STEPS_PER_PAIR: usize = 3;
    /// Groups share weights by their hash. A few thousand are in play at once.
    pub const WEIGHT_SLOTS: usize = 1 << 14;

    /// Classes that are priced for a group: of those in which some member could stay, and of all.
    pub const HOSTS: usize = 30;
    pub const ANY_HOSTS: usize = 2;
    /// For each of those, members that it also tries to do without.
    pub const EVICTIONS: usize = 2;
    /// The class to drop is the cheapest of this many.
    pub const DROP_SAMPLES: usize = 20;
    /// Steps for which a class that has changed stays as it is.
    pub const TABU: std::ops::RangeInclusive<usize> = 0..=2;
    /// Steps with no success for each class, after which it starts again from the best filter, with a quarter more.
    pub const PATIENCE_PER_CLASS: usize = 150;
    /// Checking a filter costs about this much work for each transition. Smaller filters may come faster
    /// than that, so one is offered only once as much has gone into the search.
    pub const WORK_PER_CHECKED_TRANSITION: usize = 30;
}
