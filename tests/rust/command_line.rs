//! The `cover-filter` program, as a script would use it.

use std::fs;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use cover_filter::formats::filter_to_yaml;
use serde_json::Value;

use crate::search::tangle;
use crate::support::{DRONE_HOUSE, PROGRAM, assert_has, cover_filter, finish, naive};

const HOUSE: &str = "config/drone_house.yaml";

#[test]
fn minimize_reports_its_bounds_and_its_result_verifies() {
    let finished = cover_filter(&["minimize", HOUSE, "--json"], "");
    let report: Value = serde_json::from_str(&finished.stdout).unwrap();
    assert_eq!([&report["naive_states"], &report["states"], &report["lower_bound"]], [6, 3, 3]);
    assert_eq!((&report["optimal"], &report["filter"]["initial"]), (&true.into(), &"q0".into()));
    for reduced in [finished.stdout, cover_filter(&["minimize", "-", "--method", "Zipper"], DRONE_HOUSE).stdout] {
        assert_eq!(cover_filter(&["verify", HOUSE, "-"], reduced).status, 0);
    }
}

#[test]
fn verify_shows_a_shortest_difference() {
    let wrong =
        cover_filter(&["naive", "-"], DRONE_HOUSE.replace("pantry: {modes: [fly]", "pantry: {modes: [drive]")).stdout;
    let finished = cover_filter(&["verify", HOUSE, "-"], wrong);
    assert_eq!(finished.status, 1);
    assert_has(&finished.stdout, &["[-, =, -]", "`drive`", "`fly`"]);
    let finished = cover_filter(&["verify", HOUSE, "-", "--json"], "filter: {initial: a, states: {a: {outputs: fly}}}");
    assert_has(&finished.stdout, &[r#""observations":["-"]"#, "no transition"]);
}

#[test]
fn an_unsafe_description_shows_the_way_there_and_a_fallback_mends_it() {
    let blind = format!("{DRONE_HOUSE}  silent: '='\n");
    let finished = cover_filter(&["minimize", "-"], &blind);
    assert_eq!((finished.status, finished.stdout.as_str()), (1, ""));
    assert_has(&finished.stderr, &["[-, -]", "`bedroom` (allows `drive`)", "`pantry` (allows `fly`)"]);
    let mended = blind.replace("  start:", "  fallback: hover\n  start:");
    assert!(cover_filter(&["run", "-"], format!("{mended}...\n-\n-\n")).stdout.ends_with("\nhover\n"));
}

#[test]
fn run_prints_a_mode_a_line_until_an_impossible_observation() {
    let finished = cover_filter(&["run", HOUSE], "-\r\n\n - \n-\n+\n");
    let modes: Vec<_> = finished.stdout.lines().collect();
    assert_eq!((finished.status, modes.len(), modes[0], modes[2]), (1, 3, "fly", "drive"));
    assert_has(&finished.stderr, &["line 4", "impossible"]);
}

#[test]
fn a_wrong_call_has_status_2_and_names_the_cause() {
    for (arguments, cause) in [
        (&["minimize", "no such file.yaml"][..], "no such file.yaml"),
        (&["minimize", "config"], "directory"),
        (&["minimize", HOUSE, "--time-limit", "-1"], "time limit"),
        (&["minimize", HOUSE, "--time-limit", "nan"], "finite"),
        (&["minimize", HOUSE, "--threads", "0"], "'--threads <N>': expected a whole number from 1"),
        (&["minimize", HOUSE, "-o", "no/such/folder/out.yaml"], "cannot be written"),
        (&["verify", "-", "-"], "only one"),
        (&["draw", HOUSE, "-o", "house.png"], ".svg"),
        (&["export", HOUSE, "--to", "c", "--prefix", "9lives"], "prefix"),
        (&["export", "config/door_beams.yaml", "--to", "sdf"], "outline"),
        (&["naive", "config/workshop.geojson"], "cover-filter import"),
    ] {
        let finished = cover_filter(arguments, "");
        assert_eq!((finished.status, finished.stdout.as_str()), (2, ""), "{arguments:?}");
        assert_has(&finished.stderr, &[cause]);
    }
    assert_has(&cover_filter(&["--help"], "").stdout, &["Examples:"]);
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("my filter.yaml"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    let mut reader = fs::File::open(&file).unwrap();

    assert_eq!(cover_filter(&["minimize", "-", "-o", link.to_str().unwrap()], "broken: [").status, 2);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    assert_eq!(cover_filter(&["minimize", HOUSE, "-o", link.to_str().unwrap()], "").status, 0);
    assert_eq!(naive(&fs::read_to_string(&file).unwrap()).state_count(), 3);
    assert_eq!(std::io::read_to_string(&mut reader).unwrap(), "old");
    assert_eq!(
        (fs::metadata(&file).unwrap().permissions().mode() & 0o777, fs::read_dir(&folder).unwrap().count()),
        (0o640, 2)
    );
}

#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_not() {
    let shell =
        |script: &str, stdin: &str| finish(Command::new("bash").args(["-o", "pipefail", "-c", script, PROGRAM]), stdin);
    let full = shell("\"$0\" naive - >/dev/full", DRONE_HOUSE);
    assert_eq!(full.status, 2);
    assert_has(&full.stderr, &["No space left"]);
    assert_eq!(shell("\"$0\" minimize - 2>/dev/full", DRONE_HOUSE).status, 0);
    let closed = shell("\"$0\" naive - | head -c 1", &filter_to_yaml(&tangle(5000, 1)));
    assert_eq!((closed.status, closed.stderr.as_str()), (0, ""));
}

#[test]
fn the_time_limit_ends_a_search_and_a_read_that_never_would() {
    let hard = filter_to_yaml(&tangle(600, 1));
    assert_has(
        &cover_filter(&["minimize", "-", "--method", "zipper", "--max-memory", "8"], &hard).stderr,
        &["too many"],
    );
    assert_has(&cover_filter(&["minimize", "-", "--json", "--time-limit", "1"], hard).stdout, &["\"optimal\": false"]);

    // With any time at all the house is proved minimal. On a busy machine even reading it may be too late.
    let hurried = cover_filter(&["minimize", HOUSE, "--time-limit", "1e-9"], "");
    let expected = if hurried.status == 0 { "6 to 6 states, at least 1 needed" } else { "the time limit passed" };
    assert_has(&hurried.stderr, &[expected]);

    let mut stalled = Command::new(PROGRAM)
        .args(["minimize", "-", "--time-limit", "0.1"])
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let _open = stalled.stdin.take();
    assert_eq!(stalled.wait().unwrap().code(), Some(2));
}

#[test]
fn ctrl_c_prints_the_best_filter_so_far() {
    let (filter, file) = (tangle(600, 1), tempfile::NamedTempFile::new().unwrap());
    fs::write(&file, filter_to_yaml(&filter)).unwrap();
    let mut child = Command::new(PROGRAM)
        .args(["minimize", "--time-limit", "0"])
        .arg(file.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let catches_sigint = || {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        status
            .lines()
            .filter_map(|line| line.strip_prefix("SigCgt:\t"))
            .any(|mask| u64::from_str_radix(mask, 16).unwrap() & 2 != 0)
    };
    while !catches_sigint() {
        std::thread::yield_now();
    }
    // The handler is set up in two steps.
    finish(Command::new("sh").args(["-c", &format!("sleep 0.5; kill -INT {}", child.id())]), "");
    let mut printed = String::new();
    child.stdout.take().unwrap().read_to_string(&mut printed).unwrap();
    assert_eq!((child.wait().unwrap().code(), cover_filter::verify(&filter, &naive(&printed))), (Some(0), Ok(())));
}
