//! The released commands, flags, exit statuses and keys of `--json`.

use crate::support::{Finished, assert_has, cover_filter};

const HOUSE: &str = "tests/rust/release/stored/drone_house.yaml";
const BEAMS: &str = "tests/rust/release/stored/door_beams.yaml";
const WARD: &str = "tests/rust/release/stored/ward.yaml";
const CLINIC: &str = "tests/rust/release/stored/clinic.yaml";
const GRID: &str = "config/clinic/map.yaml";
const MASK: &str = "config/clinic/speed_mask.yaml";
const LIMITS: &str =
    "--max-states 99 --max-regions 99 --max-file-size 1 --max-depth 20 --max-alias-nodes 99 --max-cells 999999";
const SEARCH: &str = "--time-limit 5 --method zipper --threads 1 --max-memory 256";
const MAP: &str = "levels: {L1: {vertices: [[0, 0, {}], [0, 4, {}]], lanes: [[0, 1, {door_name: hatch}]]}}";

fn run(line: &str, stdin: &str) -> Finished {
    cover_filter(&line.split_whitespace().collect::<Vec<_>>(), stdin)
}

#[test]
fn every_command_takes_its_flags() {
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("cost.svg");
    let calls = [
        (format!("naive {HOUSE} -o -"), "", "filter:"),
        (format!("minimize {HOUSE} --output - --phases {SEARCH}"), "", "filter:"),
        (format!("minimise {HOUSE} --method auto --time-limit 0"), "", "filter:"),
        (format!("verify {HOUSE} {HOUSE} --json"), "", "true"),
        (format!("run {HOUSE} {SEARCH}"), "", "fly\n"),
        ("import - -o -".into(), MAP, "modes: [drive, fly]"),
        ("import -".into(), MAP, "emits: \"N\""),
        ("import - --graph 0 --sensor compass --modes slow,fast".into(), MAP, "modes: [slow, fast]"),
        ("import - --sensor doors --output -".into(), MAP, "emits: hatch"),
        (format!("draw {HOUSE} -o -"), "", "<svg"),
        (format!("draw {HOUSE} --view map --to svg --max-nodes 50"), "", "<svg"),
        (format!("draw {HOUSE} --view naive --to dot"), "", "digraph"),
        (format!("draw {HOUSE} --view minimal --to gv --output - {SEARCH}"), "", "digraph"),
        (format!("export {HOUSE} --to c -o -"), "", "cover_filter_step"),
        (format!("export {HOUSE} --to c --prefix house {SEARCH}"), "", "house_step"),
        (format!("export {HOUSE} --to sdf --gazebo harmonic --output -"), "", "<sdf"),
        (format!("export {HOUSE} --to sdf --gazebo classic"), "", "<sdf"),
        (format!("export {HOUSE} --to observer"), "", "ros__parameters"),
        // The second release.
        (format!("run {WARD}"), "tags:t1\nfloor:grey\ntags:t7\n", "slow\n"),
        (format!("assess {WARD} --moves 50 --seed 2 --missed 1% --misread 0.01 --spurious 0 {SEARCH}"), "", "50 moves"),
        (format!("assess {WARD} --moves 50 --picture {} --max-nodes 50", picture.display()), "", "50 moves"),
        ("import - --floors L1".into(), MAP, "modes: [drive, fly]"),
        (format!("import {GRID} --speed-mask {MASK} --sensor borders --margin 0.5"), "", "kind: crossing"),
        (format!("import {GRID} --keepout {MASK} --robot-radius 0.1 --start 1,1"), "", "start:"),
        (format!("import {GRID} --rooms --sensor zones --modes slow,fast"), "", "kind: sampled"),
        (format!("draw {CLINIC} --map {GRID}"), "", "<image"),
        (format!("export {WARD} --to c"), "", "COVER_FILTER_OBSERVATION_TAGS_T7"),
    ];
    for (call, stdin, expected) in calls {
        let finished = run(&format!("{call} {LIMITS}"), stdin);
        assert_eq!(finished.status, 0, "{call}: {}", finished.stderr);
        assert_has(&finished.stdout, &[expected]);
    }
    assert!(picture.is_file());
    assert_has(&run("--version", "").stdout, &["cover-filter "]);
}

#[test]
fn json_has_its_keys_and_the_status_its_meaning() {
    let calls: [(String, i32, &[&str]); 5] = [
        (format!("naive {HOUSE}"), 0, &["naive_states", "filter"]),
        (
            format!("minimize {HOUSE} --phases"),
            0,
            &["naive_states", "states", "lower_bound", "optimal", "seconds", "phases", "filter"],
        ),
        (format!("verify {HOUSE} {HOUSE}"), 0, &["simulates"]),
        (format!("verify {HOUSE} {BEAMS}"), 1, &["simulates", "observations", "message"]),
        (format!("run {HOUSE}"), 0, &["mode"]),
    ];
    for (call, status, keys) in calls {
        let finished = run(&format!("{call} --json"), "");
        assert_eq!(finished.status, status, "{call}");
        let printed: serde_json::Value = serde_json::from_str(&finished.stdout).unwrap();
        assert!(keys.iter().all(|key| printed.get(key).is_some()), "{call}: {printed}");
    }
    assert_eq!(run(&format!("run {HOUSE}"), "+\n").status, 1);
    assert_eq!(run(&format!("naive {HOUSE} --max-regions 2"), "").status, 2);
}

#[test]
fn an_assessment_has_its_keys() {
    let finished = run(&format!("assess {WARD} --moves 200 --missed 10% --json"), "");
    let printed: serde_json::Value = serde_json::from_str(&finished.stdout).unwrap();
    for (object, keys) in [
        ("", "moves seed forbidden lost cautious recovers stays_lost_in"),
        ("/rates", "missed misread spurious"),
        ("/counts", "forbidden forbidden_while_tracking lost cautious"),
        ("/regions/0", "region moves counts observations route mode reason"),
    ] {
        for key in keys.split(' ') {
            assert!(printed.pointer(&format!("{object}/{key}")).is_some(), "{object}/{key}: {printed}");
        }
    }
}
