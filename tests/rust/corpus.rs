//! The inputs in `corpus/`, whose minimum is known or bounded by other implementations.

use std::path::Path;
use std::time::Duration;

use cover_filter::{Method, Options, minimize};

use crate::support::naive;

/// Minimises each input of `family`: to the end where the minimum is known, and otherwise for a moment.
fn check(family: &str, method: Method) {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let table = std::fs::read_to_string(corpus.join("expected.tsv")).unwrap();
    let rows: Vec<_> = table.lines().filter(|line| line.starts_with(family)).collect();
    assert!(!rows.is_empty());

    for row in rows {
        let cells: Vec<_> = row.split('\t').collect();
        let (file, [states, lower, upper]) =
            (cells[0], [1, 2, 3].map(|column| cells[column].parse::<usize>().unwrap()));
        let filter = naive(&std::fs::read_to_string(corpus.join(file)).unwrap());
        assert_eq!(filter.state_count(), states, "{file}");

        let is_known = lower == upper;
        let mut options = Options::default();
        options.method = method;
        options.time_limit = (!is_known).then_some(Duration::from_millis(300));
        let best = minimize(&filter, &options).unwrap();
        assert!(best.lower_bound <= upper && best.filter.state_count() >= lower, "{file}: {best}");
        assert!(!is_known || best.is_optimal(), "{file}: {best}");
    }
}

#[test]
fn both_methods_give_the_sizes_of_the_paper() {
    check("paper", Method::Auto);
    check("paper", Method::Zipper);
}

#[test]
fn beams_and_houses_meet_their_known_bounds() {
    check("beams", Method::Auto);
    check("houses", Method::Auto);
}

#[test]
fn floors_and_campuses_meet_their_known_bounds() {
    check("floors", Method::Auto);
    check("campuses", Method::Auto);
}

#[test]
fn sites_meet_their_known_bounds() {
    check("sites", Method::Auto);
}
