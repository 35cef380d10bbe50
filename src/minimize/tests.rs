//! Compares every engine with brute force, and has varisat-checker follow every refutation.
//!
//! These are unit tests because the solver keeps its formulas for the checker only in this build.

use fastrand::Rng;
use proptest::prop_oneof;
use proptest::sample::select;
use rustc_hash::FxHashSet;

use super::bounds::Bounds;
use super::instance::Instance;
use super::shrink::{budget_for, refine, separate};
use super::tuning::schedule::MANY_PINS;
use super::{Method, Minimized, Options, Techniques, minimize, minimize_with};
use crate::check::verify;
use crate::filter::{Filter, FilterBuilder};
use crate::property::{for_all, random};

/// States by number: their outputs, and their target on each observation.
fn filter_of(states: impl Iterator<Item = (Vec<usize>, Vec<Option<usize>>)>) -> Filter {
    let mut builder = FilterBuilder { initial: vec!["0".into()], ..FilterBuilder::default() };
    for (state, (outputs, targets)) in states.enumerate() {
        let next = targets.iter().enumerate().filter_map(|(y, target)| Some((y.to_string(), (*target)?.to_string())));
        builder.state(state.to_string(), outputs.iter().map(usize::to_string), next);
    }
    builder.build().unwrap()
}

fn some_outputs(random: &mut Rng, count: usize, sure: usize) -> Vec<usize> {
    let extra = 0.6 * random.f64();
    (0..count).filter(|&output| output == sure || random.f64() < extra).collect()
}

pub(super) fn random_filter(random: &mut Rng, states: usize, observations: usize) -> Filter {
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
pub(super) fn planted_filter(random: &mut Rng, states: usize, classes: usize, observations: usize) -> Filter {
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

/// The beliefs of a robot that moves at random among `rooms`, as on a site: they overlap, and many dominate others.
/// A belief accepts the outputs that all its rooms allow, or just the first of those.
fn belief_filter(random: &mut Rng, rooms: usize, observations: usize) -> Filter {
    let density = (0.3 + 0.6 * random.f64()) / rooms as f64;
    let mut some_rooms = || (0..rooms).fold(0u32, |set, room| set | u32::from(random.f64() < density) << room);
    let moves: Vec<Vec<_>> = (0..observations).map(|_| (0..rooms).map(|_| some_rooms()).collect()).collect();
    let allowed: Vec<_> = (0..rooms).map(|_| some_outputs(random, 4, 3)).collect();
    let choices = random.usize(1..=2);

    let (mut beliefs, mut states) = (vec![(1u32 << rooms) - 1], Vec::new());
    while let Some(&belief) = beliefs.get(states.len()) {
        let members = || (0..rooms).filter(move |room| belief >> room & 1 != 0);
        let mut targets = Vec::new();
        for moves in &moves {
            let next = members().fold(0, |set, room| set | moves[room]);
            if next != 0 && !beliefs.contains(&next) {
                beliefs.push(next);
            }
            targets.push(beliefs.iter().position(|&other| other == next));
        }
        let safe = (0..4).filter(|output| members().all(|room| allowed[room].contains(output)));
        states.push((safe.take(choices).collect(), targets));
    }
    filter_of(states.into_iter())
}

const TECHNIQUES: [&str; 11] = [
    "shrink",
    "merge",
    "conflicts",
    "dominance",
    "clique",
    "symmetry",
    "repair",
    "regroup",
    "backtrack",
    "sat",
    "lazy",
];

fn engine(is_on: impl Fn(&str) -> bool) -> Options {
    let [shrink, merge, conflicts, dominance, clique, symmetry, repair, regroup, backtrack, sat, lazy] =
        TECHNIQUES.map(is_on);
    let techniques =
        Techniques { shrink, merge, conflicts, dominance, clique, symmetry, repair, regroup, backtrack, sat, lazy };
    Options { techniques, threads: 1, time_limit: None, ..Options::default() }
}

pub(super) fn only(names: &[&str]) -> Options {
    engine(|name| names.contains(&name))
}

/// All techniques; each switched off in turn; and each exact search alone, with each other technique, and with pins.
fn auto_engines() -> Vec<Options> {
    let mut engines = vec![engine(|_| true)];
    for technique in TECHNIQUES {
        engines.extend([engine(|name| name != technique), only(&["sat", technique]), only(&["lazy", technique])]);
    }
    for exact in ["backtrack", "sat", "lazy"] {
        engines.push(only(&[exact]));
        engines.push(only(&[exact, "conflicts", "clique"]));
        engines.push(only(&[exact, "conflicts", "clique", "dominance", "symmetry"]));
    }
    engines
}

/// Those that stay quick with more than a few classes.
fn engines_with_pins() -> impl Iterator<Item = Options> {
    auto_engines().into_iter().filter(|options| options.techniques.clique && options.techniques.conflicts)
}

fn zipper() -> Options {
    Options { method: Method::Zipper, time_limit: None, ..Options::default() }
}

pub(super) fn minimum(filter: &Filter, options: &Options) -> usize {
    let best = minimize(filter, options).unwrap_or_else(|error| panic!("{error} with {options:?}"));
    assert!(best.is_optimal(), "no proof with {options:?}");
    assert_eq!(verify(filter, &best.filter), Ok(()));
    best.filter.state_count()
}

#[test]
fn every_engine_agrees_with_brute_force() {
    let mut sizes = [0; 6];
    for_all(400, (2..=6usize, 1..=3usize, 0..4, random()), |(states, observations, kind, mut random)| {
        let filter = match kind {
            0 => belief_filter(&mut random, 3, observations),
            _ => random_filter(&mut random, states, observations),
        };
        let largest = [5, 4, 3][observations - 1];
        let expected = (1..=largest).find(|&classes| some_table_fits(&filter, classes));
        let by_zipper = minimum(&filter, &zipper());
        assert_eq!(Some(by_zipper).filter(|&size| size <= largest), expected);
        for options in auto_engines() {
            assert_eq!(minimum(&filter, &options), by_zipper, "{options:?}");
        }
        sizes[by_zipper.min(5)] += 1;
    });
    assert!(sizes[1..].iter().all(|&count| count >= 10), "the cases are not varied: {sizes:?}");
}

#[test]
fn every_engine_finds_what_was_planted() {
    for_all(120, (2..=5usize, 2..=7usize, 2..=3usize, random()), |(classes, copies, observations, mut random)| {
        let filter = planted_filter(&mut random, classes * copies, classes, observations);
        let zippers = (filter.state_count() <= 10).then(zipper);
        // With neither pins nor conflicts, the lazy formula has to list too many groups of a larger filter.
        let is_quick = |options: &Options| {
            let Techniques { sat, backtrack, conflicts, clique, .. } = options.techniques;
            sat || backtrack || (conflicts && clique) || filter.state_count() <= 10
        };
        let sizes: Vec<_> = auto_engines()
            .into_iter()
            .filter(is_quick)
            .chain(zippers)
            .map(|options| minimum(&filter, &options))
            .collect();
        assert!(sizes.iter().all(|&size| size == sizes[0] && size <= classes), "{sizes:?}, planted {classes}");
        assert!(sizes[0] > 4 || sizes[0] == 1 || filter.state_count() > 32 || !some_table_fits(&filter, sizes[0] - 1));
    });
}

#[test]
fn pins_and_symmetry_keep_the_minimum_of_larger_filters() {
    for_all(25, random(), |mut random| {
        let filter = random_filter(&mut random, 9, 2);
        let by_zipper = minimum(&filter, &zipper());
        for options in engines_with_pins() {
            assert_eq!(minimum(&filter, &options), by_zipper, "{options:?}");
        }
    });
}

#[test]
fn many_small_classes_are_found_where_they_were_planted() {
    let mut largest = 0;
    for_all(12, (prop_oneof![20..130usize, 130..150usize], random()), |(classes, mut random)| {
        let filter = planted_filter(&mut random, 2 * classes, classes, 3);
        let engines = [
            engine(|_| true),
            only(&["lazy", "conflicts", "clique"]),
            only(&["lazy", "conflicts", "clique", "dominance"]),
        ];
        let sizes = engines.map(|options| minimum(&filter, &options));
        assert!(sizes.iter().all(|&size| size == sizes[0] && size <= classes), "{sizes:?}, planted {classes}");
        largest = largest.max(sizes[0]);
    });
    assert!(largest >= MANY_PINS, "{largest}");
}

#[test]
fn the_exact_searches_agree_on_beliefs() {
    let mut above_the_clique = 0;
    for_all(500, random(), |mut random| {
        let filter = belief_filter(&mut random, 10, 4);
        let expected = minimum(&filter, &only(&["sat", "conflicts", "clique", "symmetry"]));
        let clique = minimize(&filter, &only(&["conflicts", "clique"])).unwrap().lower_bound;
        above_the_clique += usize::from(expected > clique);

        // Most need no refutation, and one engine is enough for those.
        let engines = engines_with_pins().filter(|options| options.techniques.lazy);
        for options in engines.take(if expected > clique { usize::MAX } else { 1 }) {
            assert_eq!(minimum(&filter, &options), expected, "{options:?}");
        }
    });
    assert!(above_the_clique >= 20, "too few cases need a refutation: {above_the_clique}");
}

/// The pairs of states that one sequence leads `first` and `second` to. `None` stands for a `second` that cannot follow.
fn pairs_reached(filter: &Filter, first: u32, second: u32) -> Vec<(u32, Option<u32>)> {
    let (mut pairs, mut done) = (vec![(first, Some(second))], 0);
    let mut seen: FxHashSet<_> = pairs.iter().copied().collect();
    while let Some(&(first, second)) = pairs.get(done) {
        for edge in filter.transitions(first).iter().filter(|_| second.is_some()) {
            let pair = (edge.target, second.and_then(|second| filter.next(second, edge.observation)));
            if seen.insert(pair) {
                pairs.push(pair);
            }
        }
        done += 1;
    }
    pairs
}

#[test]
fn conflicts_and_dominance_are_what_their_definitions_say() {
    for_all(40, (0..10, random()), |(kind, mut random)| {
        // Some have rows of two words, and observations that only a state or two can follow.
        let filter = if kind == 9 { planted_filter(&mut random, 160, 4, 2) } else { belief_filter(&mut random, 5, 4) };
        let (states, options, mut ignore) = (filter.state_count(), engine(|_| true), |_: &_| {});
        let bounds = Bounds::new(&filter, &options, &mut ignore);
        let instance = Instance::new(&filter.machine, states, options.techniques, &bounds);

        let accepts = |state, output: &u32| filter.accepted(state).contains(output);
        for (first, second) in
            (0..states as u32).flat_map(|first| (0..states as u32).map(move |second| (first, second)))
        {
            let (mut conflict, mut is_dominated) = (false, true);
            for (mine, theirs) in pairs_reached(&filter, first, second) {
                let outputs = theirs.map(|theirs| filter.accepted(theirs));
                conflict |= outputs.is_some_and(|outputs| !outputs.iter().any(|output| accepts(mine, output)));
                is_dominated &= outputs.is_some_and(|outputs| outputs.iter().all(|output| accepts(mine, output)));
            }
            let found = (instance.conflicts.get(first, second), instance.dominates(second, first));
            assert_eq!(found, (conflict, is_dominated), "{first} and {second}");
        }
    });
}

#[test]
fn each_local_search_reaches_the_minimum_by_itself() {
    for_all(40, (select(&["repair", "regroup"]), random()), |(local_search, mut random)| {
        let filter = random_filter(&mut random, 14, 3);
        let expected = minimum(&filter, &engine(|_| true));
        let options = only(&[local_search, "conflicts", "dominance"]);
        let stop_at_the_minimum = |best: &Minimized| {
            if best.filter.state_count() <= expected {
                options.cancel.cancel();
            }
        };
        let best = minimize_with(&filter, &options, stop_at_the_minimum).unwrap();
        assert_eq!(best.filter.state_count(), expected);
    });
}

#[test]
fn two_threads_both_report_and_agree_with_one() {
    let mut shared_searches = 0;
    // On a busy machine a search may end before the second thread starts.
    for_all(1000, random(), |mut random| {
        if shared_searches == 10 {
            return;
        }
        let filter = random_filter(&mut random, 30, 3);
        let mut reporters = FxHashSet::default();
        let options = Options { threads: 2, ..engine(|_| true) };
        let best = minimize_with(&filter, &options, |_| reporters.extend([std::thread::current().id()])).unwrap();
        assert!(best.is_optimal());
        assert_eq!(best.filter.state_count(), minimum(&filter, &engine(|_| true)));
        shared_searches += usize::from(reporters.len() == 2);
    });
    assert_eq!(shared_searches, 10, "the second thread found a filter in too few searches");
}

#[test]
fn observations_that_are_never_impossible_give_a_true_bound() {
    let (mut met, mut missed) = (0, 0);
    for_all(300, (3..=12usize, 0..3usize, random()), |(states, complete, mut random)| {
        // The first observations are the `complete` ones, and a few filters have a state with two outputs.
        let wavering = random.usize(..4 * states);
        let filter = filter_of((0..states).map(|state| {
            let outputs = if state == wavering { vec![0, 1] } else { vec![random.usize(..2)] };
            let target = |y| (y < complete || random.bool()).then(|| random.usize(..states));
            (outputs, (0..3).map(target).collect())
        }));
        let (options, mut ignore) = (engine(|_| true), |_: &_| {});
        let bounds = Bounds::new(&filter, &options, &mut ignore);
        separate(&filter.machine, &bounds);

        let expected = minimum(&filter, &only(&["sat", "backtrack", "conflicts"]));
        assert!(bounds.lower() <= expected);
        met += usize::from(bounds.lower() == expected && expected > 3);
        missed += usize::from(bounds.lower() < expected);
    });
    assert!(met >= 30 && missed >= 30, "the cases are not varied: {met} and {missed}");
}

#[test]
fn backtracking_agrees_with_the_lazy_formula_on_up_to_32_classes() {
    let mut refuted_above_16 = 0;
    for_all(400, (26..=44usize, random()), |(states, mut random)| {
        let filter = random_filter(&mut random, states, 6);
        let expected = minimum(&filter, &only(&["lazy", "conflicts", "clique"]));
        let best = minimize(&filter, &only(&["backtrack", "conflicts", "clique", "dominance"])).unwrap();
        assert!(best.lower_bound <= expected && (expected > 32 || best.is_optimal()), "{best}, not {expected}");

        let clique = minimize(&filter, &only(&["conflicts", "clique"])).unwrap().lower_bound;
        refuted_above_16 += usize::from(expected > clique.max(17) && expected <= 32);
    });
    assert!(refuted_above_16 >= 10, "too few cases need a refutation: {refuted_above_16}");
}

#[test]
fn shrinking_gives_up_on_a_hub_over_a_long_chain() {
    // The chain splits one state in each round, and the hub has to be looked at again every time.
    let shrinks = |spokes: usize| {
        let hub = (vec![0], (1..=spokes).map(Some).collect());
        let chain = (1..=2000).map(|state| (vec![0], vec![(state < 2000).then_some(state + 1)]));
        let (filter, mut ignore) = (filter_of([hub].into_iter().chain(chain)), |_: &_| {});
        let bounds = Bounds::new(&filter, &Options { time_limit: None, ..Options::default() }, &mut ignore);
        refine(&filter.machine, budget_for(&filter.machine), &bounds).is_some()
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
    assert_eq!(minimum(&named_first, &Options::default()), 71);

    let unreachable = (0..70).map(|leaf| (vec![leaf], vec![]));
    let root = (vec![100], (71..140).map(Some).collect());
    let sharing = filter_of([root].into_iter().chain(unreachable).chain(tail));
    assert_eq!(minimum(&sharing, &Options::default()), 2);
}

#[test]
fn little_memory_never_gives_a_false_bound() {
    for_all(6, random(), |mut random| {
        let filter = planted_filter(&mut random, 4800, 12, 3);
        let techniques =
            Techniques { repair: false, regroup: false, merge: false, shrink: false, ..Techniques::default() };
        let best =
            minimize(&filter, &Options { max_memory: 3, techniques, time_limit: None, ..Options::default() }).unwrap();
        assert!((2..=12).contains(&best.lower_bound), "{}", best.lower_bound);
        assert!(best.notes.iter().any(|note| note.contains("too large for the exact search")));
    });
}

#[test]
fn memory_for_one_local_search_is_used_however_many_threads_there_are() {
    let filter = random_filter(&mut Rng::with_seed(0), 2000, 3);
    for threads in [1, 8] {
        // Regrouping takes about 1 MB here, and all local searches together may take 3.
        let options = Options { threads, max_memory: 8, ..only(&["conflicts", "dominance", "regroup"]) };
        let stop_once_smaller = |best: &Minimized| {
            if best.filter.state_count() < filter.state_count() {
                options.cancel.cancel();
            }
        };
        let best = minimize_with(&filter, &options, stop_once_smaller).unwrap();
        assert!(best.filter.state_count() < filter.state_count(), "{threads} threads: {best}");
    }
}

#[test]
fn a_bound_from_a_part_of_the_filter_is_noted() {
    let filter = random_filter(&mut Rng::with_seed(0), 3000, 3);
    let is_noted = |max_memory| {
        let best = minimize(&filter, &Options { max_memory, ..only(&["conflicts", "clique"]) }).unwrap();
        best.notes.iter().any(|note| note.contains("of the 3000 states can be compared"))
    };
    assert!(is_noted(3) && !is_noted(64));
}
