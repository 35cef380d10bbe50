//! The commands of the README, the tutorial and other pages, run as they are written.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::support::{PROGRAM, assert_has, finish};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Runs each `sh` block that needs no ROS, in a new folder. A `text` block is how the output before it starts.
/// Returns the folder, and how many outputs were compared.
fn follow(page: &str) -> (TempDir, usize) {
    let folder = TempDir::new().unwrap();
    std::os::unix::fs::symlink(Path::new(env!("CARGO_MANIFEST_DIR")).join("config"), folder.path().join("config"))
        .unwrap();
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());

    let (mut output, mut compared) = (String::new(), 0);
    for (language, text) in blocks(page) {
        if language == "sh" && !text.starts_with("ros2 ") {
            let mut shell = Command::new("bash");
            shell.args(["-e", "-o", "pipefail", "-c", text]).current_dir(&folder).env("PATH", &path);
            let finished = finish(&mut shell, "");
            assert!(finished.status == 0 && !finished.stderr.contains("warning"), "{text}{}", finished.stderr);
            output = finished.stdout;
        } else if language == "text" {
            assert!(output.starts_with(text), "the page says\n{text}and the output is\n{output}");
            compared += 1;
        }
    }
    (folder, compared)
}

/// The map under the picture is left out, since another version of the encoder may pack it differently.
#[track_caller]
fn assert_draws(folder: &TempDir, file: &str, shown: &str) {
    let without_map =
        |svg: &str| Vec::from_iter(svg.lines().filter(|line| !line.starts_with("<image")).map(String::from));
    assert_eq!(without_map(&std::fs::read_to_string(folder.path().join(file)).unwrap()), without_map(shown));
}

#[test]
fn the_tutorial_prints_and_draws_what_it_shows() {
    let (folder, compared) = follow(TUTORIAL);
    assert_eq!(compared, 2);

    assert_draws(&folder, "drive.svg", include_str!("../../docs/images/hospital_drive.svg"));

    let (_, parameters) = blocks(TUTORIAL).find(|(language, _)| *language == "yaml").unwrap();
    assert_has(include_str!("../../config/hospital/robot.yaml"), &[parameters]);
}

#[test]
fn the_example_of_landmarks_prints_what_it_shows() {
    assert_eq!(follow(include_str!("../../docs/landmarks.md")).1, 1);
}

#[test]
fn the_readme_draws_the_drive() {
    let (first_steps, _) = include_str!("../../README.md").split_once("\n## ").unwrap();
    assert_draws(&follow(first_steps).0, "drive.svg", include_str!("../../docs/images/hospital_drive.svg"));
}

#[test]
fn the_examples_of_importing_print_what_they_show() {
    let (folder, compared) = follow(include_str!("../../docs/import.md"));
    assert_eq!(compared, 2);
    assert_draws(&folder, "clinic.svg", include_str!("../../docs/images/clinic.svg"));
}

#[test]
fn the_example_of_placing_gives_a_plan() {
    let (folder, _) = follow(include_str!("../../docs/place.md"));
    assert_has(&std::fs::read_to_string(folder.path().join("plan.svg")).unwrap(), &["3 zones, 10 tags"]);
}
