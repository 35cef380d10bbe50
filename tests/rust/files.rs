//! Descriptions and filter files as people save them, and what is said of wrong ones.

use cover_filter::formats::{filter_to_json, filter_to_yaml, read_text};
use cover_filter::{Input, Limits, verify};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::sample::{Index, select};

use crate::property::for_all;
use crate::support::{AWKWARD_NAMES, DRONE_HOUSE, assert_has, corridor, naive};

fn from_bytes(bytes: &[u8]) -> Result<String, String> {
    read_text(bytes, &Limits::default()).map(|text| filter_to_yaml(&naive(&text))).map_err(|error| error.to_string())
}

fn error(text: &str) -> String {
    Input::parse(text).map(drop).expect_err(text).to_string()
}

#[test]
fn other_ways_of_saving_give_the_same_filter() {
    let clean = DRONE_HOUSE.replace("kitchen", "Küche");
    let marked = format!("\u{feff}{clean}");
    let variants: [Vec<u8>; _] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', " \t \n").into(),
        format!("%YAML 1.1\n---\n{clean}...\n").into(),
        format!("{clean}---\n").into(),
        clean.replace("kind: change", "Kind: Change").replace("modes:", "MODES:").into(),
        clean.replacen("Küche", "Ku\u{308}che", 2).into(),
        clean
            .replace("front_yard: {", "front_yard: &yard {")
            .replace("back_yard: {modes: [fly],", "back_yard: {<<: *yard,")
            .into(),
        clean.replace("[front_yard]", "front_yard").replace("[fly]", "fly").replace(": 2,", ": '2.0',").into(),
    ];
    for variant in variants {
        assert_eq!(from_bytes(&variant), from_bytes(clean.as_bytes()), "{}", String::from_utf8_lossy(&variant));
    }
    let latin1: Vec<u8> = clean.chars().map(|letter| letter as u8).collect();
    assert_has(&from_bytes(&latin1).unwrap_err(), &["line 11", "0xFC", "Windows-1252"]);
}

#[test]
fn json_may_have_tabs_and_surrogate_pairs() {
    let filter = naive(
        "\n{\n\t\"filter\":\t{\"initial\":\"a\",\n\t\"states\": {\"a\": {\"outputs\": [\"\\ud83d\\ude00\\\\ud83d\\/\"]}}}\n}",
    );
    assert_eq!(filter.output(0), "😀\\ud83d/");
}

#[test]
fn bare_names_stay_as_typed() {
    let names = ["Y", "no", "null", "~", "007", "1.1", "1.10", "1e3", "0x10"];
    let states: String =
        names.iter().map(|name| format!("    {name}: {{outputs: {name}, next: {{{name}: Y}}}}\n")).collect();
    let entries: Vec<_> = names.iter().map(|name| format!("{name}: {name}")).collect();
    let filter = naive(&format!(
        "filter:\n  initial: s\n  states:\n    s: {{outputs: s, next: {{{}}}}}\n{states}",
        entries.join(", ")
    ));
    assert_eq!(names.map(|name| filter.output(filter.step(0, name).unwrap())), names);
}

#[test]
fn any_name_survives_a_round_trip() {
    let long = "long".repeat(400);
    let filter =
        naive(&corridor(&[&AWKWARD_NAMES[..], &[&long, "\u{85}\u{2028}\u{feff}\u{7}", "<<", "a-", "?"]].concat()));
    for text in [filter_to_yaml(&filter), format!("{{\"filter\": {}}}", filter_to_json(&filter))] {
        let back = naive(&text);
        assert_eq!(
            (verify(&filter, &back), verify(&back, &filter), back.state_count()),
            (Ok(()), Ok(()), filter.state_count())
        );
    }
}

#[test]
fn each_mistake_gets_its_line_and_its_cause() {
    for (old, new, expected) in [
        ("bedroom: {modes", "bedroom: {mdoes", &["line 13", "did you mean `modes`"][..]),
        ("  start:", "  modes: [fly]\n  start:", &["line 6", "`modes` is repeated"]),
        ("  start:", "  Modes: [fly]\n  start:", &["line 6", "`Modes` is repeated"]),
        ("    pantry: {", "    kitchen: {", &["line 14", "`kitchen` is repeated"]),
        ("[kitchen, pantry]", "[kitchen, pantri]", &["line 20", "did you mean `pantry`"]),
        ("[kitchen, pantry]", "[kitchen]", &["line 20", "two regions"]),
        ("bedroom: {modes: [drive]", "bedroom: {modes: [driv]", &["line 13", "did you mean `drive`"]),
        ("bedroom: {modes: [drive]", "bedroom: {modes: []", &["line 13", "empty"]),
        ("bedroom: {modes: [drive]", "bedroom: {modes: ", &["line 13", "empty"]),
        ("modes: [drive, fly]", "modes: []", &["line 5", "empty"]),
        (", pantry: 0", "", &["line 23", "`pantry` is missing"]),
        ("pantry: 0", "pantry: 0,5", &["line 23", "decimal point"]),
        ("pantry: 0", "pantry: '0,5'", &["line 23", "`0,5` is not a finite number"]),
        ("pantry: 0", "pantry: .nan", &["line 23", "not a finite number"]),
        ("pantry: 0", "pantry: 1e999", &["line 23", "not a finite number"]),
        ("kind: change", "kind: chnage", &["line 22", "did you mean `change`"]),
        ("    bedroom: {", "\tbedroom: {", &["line 13", "tab"]),
        ("format: 1", "format:\u{a0}1", &["line 4", "no-break space"]),
        ("format: 1", "format: 4\nnovelty: 1", &["line 3", "newer"]),
        ("start: [front_yard]", "start: !front_yard", &["line 6", "in quotes"]),
        ("start: [front_yard]", "start: [front_yard", &["line ", "not valid YAML"]),
        ("start: [front_yard]", "start: front\0_yard", &["line 6", "0x00"]),
        ("sensor_model:", "---\nsensor_model:", &["line 22", "second YAML document"]),
    ] {
        assert!(DRONE_HOUSE.contains(old), "{old}");
        assert_has(&error(&DRONE_HOUSE.replacen(old, new, 1)), expected);
    }
    assert_has(&error(""), &["empty"]);
    assert_has(
        &error("filter:\n  initial: a\n  states:\n    a: {outputs: [], next: {x: b}}"),
        &["line 4", "outputs is empty", "unknown state `b`"],
    );
}

#[test]
fn all_errors_come_at_once_and_each_only_once() {
    let broken = DRONE_HOUSE
        .replace("[living_room, kitchen]", "[living_room]")
        .replace("[kitchen, pantry]", "[kitchen, cellar]");
    let message = error(&broken.replace("bedroom: {modes", "bedroom: {mode").replace("pantry: 0", "pantry: dark"));
    let lines: Vec<_> = message.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(lines, ["line 13", "line 17", "line 20", "line 23"], "{message}");
}

#[test]
fn what_is_probably_not_meant_gets_a_warning() {
    let warnings = |text: &str| Input::parse(text).unwrap().world().unwrap().warnings().to_string();
    assert_eq!(warnings(DRONE_HOUSE), "");
    let odd = DRONE_HOUSE.replace("    - [kitchen, pantry]\n", "") + "  silent: [beep]\n";
    assert_has(
        &warnings(&odd),
        &["line 14", "`pantry` cannot be reached", "line 23", "nothing emits the silent observation `beep`"],
    );
}

#[test]
fn damaged_files_cause_no_panic() {
    let mut refused = 0;
    let files = select(&[DRONE_HOUSE, include_str!("../../config/door_beams.yaml")]);
    let damage = (any::<Index>(), select(&b"[]{}:,&*!|>'\"\n\t -?#<0a\xc3"[..]));
    for_all(3000, (files, vec(damage, 1..4)), |(file, damages)| {
        let mut bytes = file.as_bytes().to_vec();
        damages.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        let filter = read_text(&bytes[..], &Limits::default()).and_then(|text| Input::parse(&text)?.naive_filter());
        refused += usize::from(filter.is_err());
    });
    assert!(refused > 0);
}
