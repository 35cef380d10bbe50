//! Aids that several tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use cover_filter::description::Description;
use cover_filter::runtime::{Model, Tracker};
use cover_filter::{Cancel, Filter, Input, Limits};

pub const DRONE_HOUSE: &str = include_str!("../../config/drone_house.yaml");

/// Names that mean something in YAML, XML, DOT or C.
pub const AWKWARD_NAMES: [&str; 22] = [
    "Y",
    "no",
    "null",
    "~",
    "007",
    "1.10",
    "1e3",
    "0x10",
    "+",
    "-",
    "Küche",
    "int",
    "INT",
    "*/",
    "a\"b'c",
    "<b>&amp;",
    "back\\slash\\",
    "two\nlines",
    "??/",
    "# x: [y]",
    " lead",
    "@prefix@😀",
];

pub fn naive(text: &str) -> Filter {
    Input::parse(text).and_then(|input| input.naive_filter()).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

pub fn model(text: &str) -> Arc<Model> {
    Arc::new(Model::new(Input::parse(text).unwrap(), &Limits::default(), &Cancel::default()).unwrap())
}

pub fn description_of(text: &str) -> Description {
    Input::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}")).world().unwrap().description().clone()
}

pub fn tracker_of(model: Arc<Model>) -> Tracker {
    let mut tracker = Tracker::default();
    tracker.load(model);
    tracker
}

/// A corridor of rooms, in which each room, its only mode and its reading all have one of `names`.
pub fn corridor(names: &[&str]) -> String {
    let region = |(index, name): (usize, &&str)| {
        let x = 4 * index;
        (name.to_string(), serde_json::json!({"modes": [name], "outline": [[x, 0], [x + 4, 0], [x + 4, 4], [x, 4]]}))
    };
    let regions: serde_json::Map<_, _> = names.iter().enumerate().map(region).collect();
    let readings: serde_json::Map<_, _> = names.iter().map(|&name| (name.into(), name.into())).collect();
    let connections: Vec<_> = names.windows(2).collect();
    serde_json::json!({
        "environment": {"modes": names, "start": names[0], "regions": regions, "connections": connections},
        "sensor_model": {"kind": "level", "readings": readings},
    })
    .to_string()
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "expected all of {parts:?} in:\n{text}");
}

/// The folder `name` of the optional test data: under `COVER_FILTER_TEST_DATA`, or beside the checkout.
/// A test that needs it is `#[ignore]`d, and `scripts/test` runs those too when the data is there.
pub fn test_data(name: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let folder = std::env::var_os("COVER_FILTER_TEST_DATA").map_or_else(beside, PathBuf::from).join(name);
    assert!(folder.is_dir(), "the optional test data is not at {}", folder.display());
    folder
}

pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn finish(command: &mut Command, stdin: impl AsRef<[u8]>) -> Finished {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut pipe, stdin) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
    std::thread::spawn(move || pipe.write_all(&stdin));
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Finished { status: output.status.code().unwrap_or_else(|| panic!("killed: {stderr}")), stdout, stderr }
}

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_cover-filter");

pub fn cover_filter(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Finished {
    finish(Command::new(PROGRAM).args(arguments), stdin)
}
