//! The anytime search: its reports, its ends, and its repeatability.

use cover_filter::formats::filter_to_yaml;
use cover_filter::{Filter, FilterBuilder, Input, Method, Options, minimize, minimize_with, verify};

use crate::property::{for_all, random};

/// Sparse and random, so that many merges are possible and few are forced.
pub fn tangle(states: usize, seed: u64) -> Filter {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut builder = FilterBuilder::default();
    builder.initial.push("0".into());
    for state in 0..states {
        let first = random.usize(..8);
        let next = [(first, (state + 1) % states), ((first + random.usize(1..8)) % 8, random.usize(..states))];
        let outputs = [&["a"][..], &["b"], &["a", "b"]][random.usize(..3)].iter().map(|&name| name.into());
        builder.state(state.to_string(), outputs, next.map(|(seen, target)| (seen.to_string(), target.to_string())));
    }
    builder.build().unwrap()
}

fn unlimited() -> Options {
    let mut options = Options::default();
    options.time_limit = None;
    options
}

#[test]
fn bounds_only_close_and_a_cancelled_search_gives_its_best() {
    let (filter, options, mut bounds) = (tangle(600, 1), unlimited(), Vec::new());
    let best = minimize_with(&filter, &options, |best| {
        assert_eq!(verify(&filter, &best.filter), Ok(()));
        bounds.push((best.lower_bound, best.filter.state_count()));
        if bounds.len() > 6 && best.lower_bound > 1 {
            options.cancel.cancel();
        }
    });
    let best = best.unwrap();
    assert_eq!((bounds[0], bounds.last()), ((1, 600), Some(&(best.lower_bound, best.filter.state_count()))));
    assert!(
        bounds.windows(2).all(|pair| pair[0] != pair[1] && pair[0].0 <= pair[1].0 && pair[0].1 >= pair[1].1),
        "{bounds:?}"
    );
    assert!(!best.is_optimal() && best.filter.state_count() < 200);
}

#[test]
fn one_thread_gives_the_same_filter_every_time() {
    let mut options = unlimited();
    options.threads = 1;
    for_all(5, random(), |mut random| {
        let filter = tangle(36, random.u64(..));
        let [first, second] = [(); 2].map(|()| filter_to_yaml(&minimize(&filter, &options).unwrap().filter));
        assert_eq!(first, second);
    });
}

#[test]
fn every_class_of_a_state_can_take_over_from_it() {
    let filter = tangle(30, 7);
    let best = minimize(&filter, &unlimited()).unwrap();
    for state in 0..30 {
        assert!(!best.classes_of(state).is_empty());
        for &class in best.classes_of(state) {
            assert!(filter.accepted(state).contains(&best.filter.accepted(class)[0]));
            let stays_covered = |edge: &cover_filter::filter::Transition| {
                best.classes_of(edge.target).contains(&best.filter.next(class, edge.observation).unwrap())
            };
            assert!(filter.transitions(state).iter().all(stays_covered));
        }
    }
}

#[test]
fn zipper_says_when_its_constraints_are_too_many() {
    let mut options = unlimited();
    (options.method, options.max_memory) = (Method::Zipper, 8);
    let best = minimize(&tangle(200, 1), &options).unwrap();
    assert!(!best.is_optimal() && best.notes[0].contains("too many"), "{:?}", best.notes);
}

#[test]
fn a_site_gets_a_bound_past_its_clique_in_little_memory() {
    let site = Input::parse(include_str!("../../corpus/sites/faulty_level24_40rooms.yaml")).unwrap();
    let naive = site.naive_filter().unwrap();
    let bound = |lazy| {
        let mut options = unlimited();
        (options.threads, options.max_memory) = (1, 24);
        // Without local search, it ends when the formula is full.
        (options.techniques.repair, options.techniques.regroup, options.techniques.lazy) = (false, false, lazy);
        minimize(&naive, &options).unwrap().lower_bound
    };
    assert!(bound(true) > bound(false));
}
