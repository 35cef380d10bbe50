//! The exported header, under a real C and C++ compiler.

use std::process::Command;

use cover_filter::formats::filter_to_c;
use cover_filter::{Filter, Options, minimize};

use crate::search::tangle;
use crate::support::{AWKWARD_NAMES, DRONE_HOUSE, assert_has, corridor, finish, naive};

/// Reads observations by number. After each it prints the result, the observation's name and the mode's.
const DRIVER: &str = r#"
#include "filter.h"
#include "filter.h"
#include <stdio.h>
int main(void) {
    my_state state = MY_INITIAL_STATE;
    int seen;
    while (scanf("%d", &seen) == 1) {
        int result = my_step(&state, seen);
        const char *name = my_observation_name(seen);
        printf("%d|%s|%s\n", result, name ? name : "?", my_mode_name(my_mode_of(state)));
    }
    return 0;
}
"#;

pub fn replay(filter: &Filter) {
    let (mut random, mut state) = (fastrand::Rng::with_seed(1), Filter::INITIAL);
    let (mut input, mut expected) = (String::new(), String::new());
    let count = filter.observations().len() as i32;
    for _ in 0..5000 {
        let possible = random.choice(filter.transitions(state)).filter(|_| random.f64() < 0.8);
        let seen = possible.map_or_else(|| random.i32(-2..count + 2), |edge| edge.observation as i32);
        let name = (0..count).contains(&seen).then(|| filter.observations().name(seen as u32));
        let next = name.and_then(|name| filter.step(state, name));
        state = next.unwrap_or(state);
        input += &format!("{seen}\n");
        expected += &format!(
            "{}|{}|{}\n",
            usize::from(next.is_none()) + usize::from(name.is_none()),
            name.unwrap_or("?"),
            filter.output(state)
        );
    }

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("filter.h"), filter_to_c(filter, "my").unwrap()).unwrap();
    std::fs::write(folder.path().join("driver.c"), DRIVER).unwrap();
    std::fs::write(folder.path().join("unused.c"), "#include \"filter.h\"\n").unwrap();
    for (compiler, standard) in [("cc", "-std=c99"), ("c++", "-std=c++11")] {
        let flags = [
            standard,
            "-Wall",
            "-Wextra",
            "-Werror",
            "-pedantic",
            "-Wconversion",
            "-O2",
            "driver.c",
            "unused.c",
            "-o",
            "driver",
        ];
        let compiled = finish(Command::new(compiler).args(flags).current_dir(&folder), "");
        assert_eq!(compiled.status, 0, "{}", compiled.stderr);
        assert!(
            finish(&mut Command::new(folder.path().join("driver")), &input).stdout == expected,
            "{compiler} disagrees"
        );
    }
}

#[test]
fn the_header_replays_random_walks_mode_for_mode() {
    replay(&minimize(&naive(DRONE_HOUSE), &Options::default()).unwrap().filter);
    replay(&naive("filter: {initial: a, states: {a: {outputs: idle}}}"));
    for (states, narrowest) in [(255, "typedef uint8_t"), (256, "typedef uint16_t")] {
        replay(&tangle(states, 1));
        assert_has(&filter_to_c(&tangle(states, 1), "my").unwrap(), &[narrowest]);
    }
}

#[test]
fn any_names_become_distinct_identifiers_and_keep_their_text() {
    let long = "ä".repeat(3000);
    let filter = naive(&corridor(
        &[&AWKWARD_NAMES[..], &["Kuche", "plus", "count", "of", "name", "__x__", "厨房", &long]].concat(),
    ));
    replay(&filter);
    assert_has(
        &filter_to_c(&filter, "my").unwrap(),
        &["MY_OBSERVATION_PLUS,", "MY_OBSERVATION_MINUS,", "MY_MODE_KUCHE,", "MY_MODE_INT,"],
    );
}
