//! Inputs past a limit end with status 2 and their own message, under a cap of 1 GB on memory.

use std::process::Command;

use crate::support::{DRONE_HOUSE, Finished, PROGRAM, assert_has, cover_filter, finish};

fn capped(arguments: &[&str], stdin: &str) -> Finished {
    finish(Command::new("sh").args(["-c", "ulimit -v 1048576 && exec \"$0\" \"$@\"", PROGRAM]).args(arguments), stdin)
}

#[track_caller]
fn assert_refused(finished: Finished, parts: &[&str]) {
    assert_eq!((finished.status, finished.stdout.as_str()), (2, ""), "{}", finished.stderr);
    assert_has(&finished.stderr, parts);
}

/// The belief remembers which of the last `regions` observations were `a`.
fn exponential(regions: usize) -> String {
    let names: Vec<_> = (0..regions).map(|region| format!("r{region}: {{}}")).collect();
    let ways: Vec<_> = (1..regions).map(|to| format!("[r{}, r{to}]", to - 1)).collect();
    let crossings: Vec<_> = (2..regions).map(|to| format!("{{from: r{}, to: r{to}, emits: [a, b]}}", to - 1)).collect();
    format!(
        "environment: {{modes: go, start: r0, regions: {{{}}}, one_way: [[r0, r0], {}]}}\nsensor_model: {{kind: crossing, crossings: \
         [{{from: r0, to: r0, emits: [a, b]}}, {{from: r0, to: r1, emits: a}}, {}]}}",
        names.join(", "),
        ways.join(", "),
        crossings.join(", ")
    )
}

#[test]
fn an_exponential_naive_filter_is_refused() {
    assert_refused(
        capped(&["minimize", "-", "--time-limit", "0"], &exponential(40)),
        &["1000000 states", "--max-states"],
    );
    assert_refused(capped(&["naive", "-", "--max-states", "511"], &exponential(10)), &["511 states", "--max-states"]);
    assert_eq!(capped(&["naive", "-", "--max-states", "512"], &exponential(10)).status, 0);
}

#[test]
fn yaml_bombs_are_refused() {
    let laughs: String =
        (1..12).map(|level| format!("l{level}: &l{level} [{}]\n", format!("*l{}, ", level - 1).repeat(9))).collect();
    assert_refused(capped(&["naive", "-"], &format!("l0: &l0 [ha]\n{laughs}")), &["aliases", "--max-alias-nodes"]);
    let tower: String = (1..100).map(|level| format!("l{level}: &l{level} [*l{}]\n", level - 1)).collect();
    for deep in ["[".repeat(100_000), "- ".repeat(100_000), "{a: ".repeat(100), format!("l0: &l0 []\n{tower}")] {
        assert_refused(capped(&["naive", "-"], &deep), &["nested", "--max-depth"]);
    }
    assert_refused(capped(&["naive", "-"], "a: &a [*a]"), &["line 1", "alias"]);
}

#[test]
fn large_files_are_refused() {
    assert_refused(capped(&["naive", "/dev/zero"], ""), &["32 MB", "--max-file-size"]);
    for (opening, cause) in
        [("[", "--max-file-size"), ("a: [", "--max-file-size"), ("[[", "too large"), ("- [", "too large")]
    {
        assert_refused(capped(&["naive", "-"], &format!("{opening}{}", "a,".repeat(15_000_000))), &[cause]);
    }
    assert_refused(capped(&["naive", "-", "--max-regions", "5"], DRONE_HOUSE), &["5 regions", "--max-regions"]);
}

#[test]
fn a_long_name_in_many_states_is_refused() {
    let input = exponential(12).replace("modes: go", &format!("modes: {}", "go".repeat(200_000)));
    assert_refused(capped(&["naive", "-"], &input), &["more memory", "--max-states"]);
}

#[test]
fn a_hub_over_a_long_chain_is_still_reduced() {
    let chain: String =
        (0..30_000).map(|state| format!("    s{state}: {{outputs: go, next: {{a: s{}}}}}\n", state + 1)).collect();
    let spokes: String = (0..30_000).map(|state| format!("to{state}: s{state}, ")).collect();
    let input = format!(
        "filter:\n  initial: hub\n  states:\n    hub: {{outputs: stop, next: {{{spokes}}}}}\n{chain}    s30000: {{outputs: go}}"
    );
    // Two outputs, or the first hasty merge would reach one state and end the search before `shrink`.
    let finished = cover_filter(&["minimize", "-", "--time-limit", "0", "--phases"], input);
    assert_has(&finished.stderr, &["shrink", "to 2 states, proved minimal"]);
}

#[test]
fn a_search_with_too_little_memory_is_refused_and_one_with_little_still_reduces() {
    assert_refused(cover_filter(&["minimize", "-", "--max-memory", "1"], exponential(16)), &["1 MB", "--max-memory"]);
    assert_has(
        &cover_filter(&["minimize", "-", "--max-memory", "12", "--json"], exponential(16)).stdout,
        &["\"states\": 1,"],
    );
}
