//! Compares every engine with brute force, and has varisat-checker follow every refutation.
//!
//! These are unit tests because the solver keeps its formulas for the checker only in this build.

use super::board::Board;
use super::shrink::shrink;
use super::{Method, Options, Techniques, minimize};
use crate::check::verify;
use crate::filter::{Filter, FilterBuilder};

/// States by number: their outputs, and their target on each observation.
fn filter_of(states: impl Iterator<Item = (Vec<usize>, Vec<Option<usize>>)>) -> Filter {
    let mut builder = FilterBuilder { initial: vec!["0".into()], ..FilterBuilder::default() };
    for (state, (outputs, targets)) in states.enumerate() {
        let next = targets.iter().enumerate().filter_map(|(y, target)| Some((y.to_string(), (*target)?.to_string())));
        builder.state(state.to_string(), outputs.iter().map(usize::to_string), next);
    }
    builder.build().unwrap()
}

fn some_outputs(random: &mut fastrand::Rng, count: usize, sure: usize) -> Vec<usize> {
    let extra = 0.6 * random.f64();
    (0..count).filter(|&output| output == sure || random.f64() < extra).collect()
}

fn random_filter(random: &mut fastrand::Rng, states: usize, observations: usize) -> Filter {
    let (outputs, density) = (random.usize(2..=4), 0.5 + 0.45 * random.f64());
    filter_of((0..states).map(|state| {
        let sure = random.usize(..outputs);
        let mut targets: Vec<_> =
            (0..observations).map(|_| (random.f64() < density).then(|| random.usize(..states))).collect();
        targets[random.usize(..observations)] = (state + 1 < states).then_some(state + 1);
        (some_outputs(random, outputs, sure), targets)
    }))
}

/// Each state is a copy of one of the `classes` states of a random filter, with some transitions left out.
fn planted_filter(random: &mut fastrand::Rng, states: usize, classes: usize, observations: usize) -> Filter {
    let table: Vec<Vec<usize>> =
        (0..classes).map(|_| (0..observations).map(|_| random.usize(..classes)).collect()).collect();
    filter_of((0..states).map(|state| {
        let copy_of = |class: &usize| (random.f64() < 0.8).then(|| class + classes * random.usize(..states / classes));
        let targets = table[state % classes].iter().map(copy_of).collect();
        (some_outputs(random, 3, state % classes % 3), targets)
    }))
}

/// Whether some table of `classes` states stands in for `filter`. Tries every one.
fn some_table_fits(filter: &Filter, classes: usize) -> bool {
    let width = filter.observations().len();
    let accepted = |state: u32| filter.accepted(state).iter().fold(0u32, |mask, output| mask | 1 << output);
    (0..classes.pow((classes * width) as u32)).any(|table| {
        let (mut allowed, mut seen, mut open) = ([u32::MAX; 8], [0u32; 8], vec![(0, 0)]);
        while let Some((state, class)) = open.pop() {
            allowed[class] &= accepted(state);
            if allowed[class] == 0 {
                return false;
            }
            if seen[class] & 1 << state == 0 {
                seen[class] |= 1 << state;
                let target = |y: u32| table / classes.pow((class * width) as u32 + y) % classes;
                open.extend(filter.transitions(state).iter().map(|edge| (edge.target, target(edge.observation))));
            }
        }
        true
    })
}

/// All techniques; each switched off in turn; each with SAT alone; backtracking alone; and two threads.
fn auto_engines() -> Vec<Options> {
    let from_bits = |bits: u8| {
        let [shrink, merge, conflicts, clique, symmetry, repair, backtrack, sat] =
            std::array::from_fn(|bit| bits >> bit & 1 != 0);
        let techniques = Techniques { shrink, merge, conflicts, clique, symmetry, repair, backtrack, sat };
        Options { techniques, threads: 1, time_limit: None, ..Options::default() }
    };
    let bits = (0..8).flat_map(|bit| [!(1 << bit), 1 << 7 | 1 << bit]).chain([0xff, 0x40, 0x4c, 0x8c, 0x9c]);
    bits.map(from_bits).chain([Options { threads: 2, ..from_bits(0xff) }]).collect()
}

fn zipper() -> Options {
    Options { method: Method::Zipper, time_limit: None, ..Options::default() }
}

fn minimum(filter: &Filter, options: &Options, seed: u64) -> usize {
    let best = minimize(filter, options).unwrap_or_else(|error| panic!("seed {seed}: {error} with {options:?}"));
    assert!(best.is_optimal(), "seed {seed}: no proof with {options:?}");
    assert_eq!(verify(filter, &best.filter), Ok(()), "seed {seed}");
    best.filter.state_count()
}

#[test]
fn every_engine_agrees_with_brute_force() {
    let mut sizes = [0; 6];
    for seed in 0..400 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (states, observations) = (random.usize(2..=6), 1 + seed as usize % 3);
        let filter = random_filter(&mut random, states, observations);
        let largest = [5, 4, 3][observations - 1];
        let expected = (1..=largest).find(|&classes| some_table_fits(&filter, classes));
        let by_zipper = minimum(&filter, &zipper(), seed);
        assert_eq!(Some(by_zipper).filter(|&size| size <= largest), expected, "seed {seed}");
        for options in auto_engines() {
            assert_eq!(minimum(&filter, &options, seed), by_zipper, "seed {seed} with {options:?}");
        }
        sizes[by_zipper.min(5)] += 1;
    }
    assert!(sizes[1..].iter().all(|&count| count >= 10), "the cases are not varied: {sizes:?}");
}

#[test]
fn every_engine_finds_what_was_planted() {
    for seed in 0..120 {
        let mut random = fastrand::Rng::with_seed(seed);
        let classes = random.usize(2..=5);
        let (states, observations) = (classes * random.usize(2..=7), random.usize(2..=3));
        let filter = planted_filter(&mut random, states, classes, observations);
        let zippers = (filter.state_count() <= 10).then(zipper);
        let sizes: Vec<_> =
            auto_engines().into_iter().chain(zippers).map(|options| minimum(&filter, &options, seed)).collect();
        assert!(
            sizes.iter().all(|&size| size == sizes[0] && size <= classes),
            "seed {seed}: {sizes:?}, planted {classes}"
        );
        assert!(
            sizes[0] > 4 || sizes[0] == 1 || filter.state_count() > 32 || !some_table_fits(&filter, sizes[0] - 1),
            "seed {seed}"
        );
    }
}

#[test]
fn pins_and_symmetry_keep_the_minimum_of_larger_filters() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let filter = random_filter(&mut random, 9, 2);
        let by_zipper = minimum(&filter, &zipper(), seed);
        for options in
            auto_engines().into_iter().filter(|options| options.techniques.clique && options.techniques.conflicts)
        {
            assert_eq!(minimum(&filter, &options, seed), by_zipper, "seed {seed} with {options:?}");
        }
    }
}

#[test]
fn shrinking_gives_up_on_a_hub_over_a_long_chain() {
    // The chain splits one state in each round, and the hub has to be looked at again every time.
    let shrinks = |spokes: usize| {
        let hub = (vec![0], (1..=spokes).map(Some).collect());
        let chain = (1..=2000).map(|state| (vec![0], vec![(state < 2000).then_some(state + 1)]));
        let (filter, mut ignore) = (filter_of([hub].into_iter().chain(chain)), |_: &_| {});
        let board = Board::new(&filter, &Options { time_limit: None, ..Options::default() }, &mut ignore).unwrap();
        shrink(&filter.machine, &board).is_some()
    };
    assert!(shrinks(2) && !shrinks(2000));
}

#[test]
fn more_than_64_outputs_are_exact() {
    // The 70 leaves share only the last output, which is in another word than the first of each.
    let root = (vec![100], (1..=70).map(Some).collect());
    let leaves = (0..70).map(|leaf| (if leaf < 69 { vec![leaf] } else { vec![leaf, 99] }, vec![]));
    let tail = (0..69).map(|leaf| (vec![leaf, 99], vec![]));
    let named_first = filter_of([root.clone()].into_iter().chain(leaves).chain(tail.clone()));
    assert_eq!(minimum(&named_first, &Options::default(), 0), 71);

    let unreachable = (0..70).map(|leaf| (vec![leaf], vec![]));
    let root = (vec![100], (71..140).map(Some).collect());
    let sharing = filter_of([root].into_iter().chain(unreachable).chain(tail));
    assert_eq!(minimum(&sharing, &Options::default(), 0), 2);
}

#[test]
fn little_memory_never_gives_a_false_bound() {
    for seed in 0..6 {
        let filter = planted_filter(&mut fastrand::Rng::with_seed(seed), 2400, 12, 3);
        let techniques = Techniques { repair: false, merge: false, shrink: false, ..Techniques::default() };
        let best =
            minimize(&filter, &Options { max_memory: 2, techniques, time_limit: None, ..Options::default() }).unwrap();
        assert!((2..=12).contains(&best.lower_bound), "seed {seed}: {}", best.lower_bound);
        assert!(best.notes.iter().any(|note| note.contains("too large for the exact search")), "seed {seed}");
    }
}
