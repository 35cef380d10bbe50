//! Inputs whose minimum is known from other implementations.

use std::time::Duration;

use cover_filter::{Method, Options, minimize};

use crate::support::{naive, test_data};

#[test]
fn known_minima_are_found_and_no_known_bound_is_crossed() {
    let Some(corpus) = test_data("corpus") else { return };
    let table = std::fs::read_to_string(corpus.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let (file, [states, lower, upper]) = (row[0], [1, 2, 3].map(|column| row[column].parse::<usize>().unwrap()));
        let filter = naive(&std::fs::read_to_string(corpus.join(file)).unwrap());
        assert_eq!(filter.state_count(), states, "{file}");
        let mut options = Options::default();
        options.time_limit = (lower < upper).then_some(Duration::from_millis(300));
        let methods = [Method::Auto].into_iter().chain(file.starts_with("paper").then_some(Method::Zipper));
        for method in methods {
            options.method = method;
            let best = minimize(&filter, &options).unwrap();
            assert!(best.lower_bound <= upper && best.filter.state_count() >= lower, "{file}: {best}");
            assert!(lower < upper || best.is_optimal(), "{file}: {best}");
        }
    }
}
