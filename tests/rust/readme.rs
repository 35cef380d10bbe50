//! The README's first example gives what it shows.

use std::process::Command;

use crate::support::{PROGRAM, finish};

fn block(language: &str) -> &'static str {
    let (_, rest) = include_str!("../../README.md").split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
fn the_first_example_prints_what_the_readme_shows() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("ward.yaml"), block("yaml")).unwrap();
    let examples: Vec<_> = block("console").split("$ ").filter_map(|example| example.split_once('\n')).collect();
    assert_eq!(examples.len(), 2);
    for (command, shown) in examples {
        let script = command.replace("cover-filter", "\"$0\"");
        assert_eq!(finish(Command::new("sh").args(["-c", &script, PROGRAM]).current_dir(&folder), "").stdout, shown);
    }
}
