//! Any bytes as a bag: its records or pages, its definitions and its messages, through a whole replay.

#![no_main]

use std::fs;
use std::sync::LazyLock;

use tempfile::TempDir;

const SITE: &str = "
environment:
  modes: [fast, slow]
  choose: earliest
  regions: {yard: {}, ward: {modes: slow, outline: [[4, 0], [12, 0], [12, 2], [4, 2]]}}
  connections: [[yard, ward]]
sensors: {wheels: {kind: level, readings: {yard: near, ward: far}}}
";

const PARAMETERS: &str = "
observer:
  ros__parameters:
    sensors: [wheels]
    wheels: {topic: odom, type: nav_msgs/msg/Odometry, field: pose.pose.position.x, kind: level,
             thresholds: [4.0], levels: [near, far], debounce: 1}
";

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("site.yaml"), SITE).unwrap();
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let bag = FOLDER.path().join("bag");
    fs::write(&bag, bytes).unwrap();
    cover_filter::cli::can_replay(&FOLDER.path().join("site.yaml"), &bag, PARAMETERS);
    assert!(fs::read(&bag).unwrap() == bytes, "the bag was written to");
});
