//! Several searches share one tree, in a seeded order of short slices, and have to agree with the solver.

use proptest::prelude::{Strategy, prop_oneof};

use super::graph::Graph;
use super::{Backtrack, MOST_CLASSES, Progress, Tree};
use crate::filter::Filter;
use crate::minimize::Minimized;
use crate::minimize::bounds::Bounds;
use crate::minimize::instance::Instance;
use crate::minimize::tests::{minimum, only, planted_filter, random_filter};
use crate::property::{for_all, random};

const PLENTY: usize = 1 << 30;

/// A filter, and its minimum as the solver finds it.
fn solved_filters() -> impl Strategy<Value = (Filter, usize)> {
    let filter = prop_oneof![
        (30..=45usize, random()).prop_map(|(states, mut random)| random_filter(&mut random, states, 3)),
        (6..=9usize, random()).prop_map(|(classes, mut random)| planted_filter(&mut random, 7 * classes, classes, 3)),
    ];
    filter
        .prop_map(|filter| (filter.clone(), minimum(&filter, &only(&["sat", "conflicts", "clique", "symmetry"]))))
        .prop_filter("too many classes", |(_, minimum)| *minimum <= MOST_CLASSES)
}

/// One search for each of `memories`, until the first, which begins each tree, is done or unable.
/// Also counts the slices that the others searched.
fn search_together(filter: &Filter, memories: &[usize], random: &mut fastrand::Rng) -> (Minimized, usize) {
    let (options, mut ignore) = (only(&["conflicts", "dominance"]), |_: &_| {});
    let bounds = Bounds::new(filter, &options, &mut ignore);
    let (instance, tree) =
        (Instance::new(&filter.machine, filter.state_count(), options.techniques, &bounds), Tree::default());
    let mut searches: Vec<_> = memories
        .iter()
        .map(|&memory| Backtrack::new(&instance, &tree, Graph::size(&instance) + memory).unwrap())
        .collect();

    let (mut helped, mut idle_in_a_row) = (0, 0);
    while !bounds.is_over() {
        searches[0].begin(&[], bounds.lower());
        let turn = random.usize(..searches.len());
        match searches[turn].advance(random.usize(1..200), &bounds) {
            Progress::Searched => (helped, idle_in_a_row) = (helped + usize::from(turn > 0), 0),
            Progress::Unable if turn == 0 => break,
            _ => idle_in_a_row += 1,
        }
        assert!(idle_in_a_row < 200, "all wait for a branch that none has");
    }
    (bounds.finish().unwrap(), helped)
}

#[test]
fn searches_that_share_a_tree_find_the_minimum() {
    let mut shared = 0;
    for_all(900, (solved_filters(), random()), |((filter, expected), mut random)| {
        for searches in [1, 3] {
            let (best, helped) = search_together(&filter, &vec![PLENTY; searches], &mut random);
            assert_eq!((best.lower_bound, best.filter.state_count()), (expected, expected));
            shared += usize::from(helped > 0);
        }
    });
    assert!(shared >= 300, "too few trees were shared: {shared}");
}

#[test]
fn a_branch_that_outgrows_its_memory_is_neither_refuted_nor_waited_for() {
    let mut given_up = 0;
    for_all(900, (solved_filters(), 4_000..10_000usize, random()), |((filter, expected), little, mut random)| {
        for memories in [[little, PLENTY], [PLENTY, little]] {
            let (best, _) = search_together(&filter, &memories, &mut random);
            assert!(best.lower_bound <= expected, "{} above {expected}", best.lower_bound);
            given_up += usize::from(!best.is_optimal() && memories[0] == PLENTY);
        }
    });
    assert!(given_up >= 20, "too few helpers ran out of memory: {given_up}");
}
