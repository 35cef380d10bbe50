//! The tracker's rules, one at a time.

use cover_filter::formats::{state_from_yaml, state_to_yaml};
use cover_filter::runtime::{BACKLOG, Lost, Observation, Restart, Stage, StepTable, Tracker};
use cover_filter::{Options, minimize};

use crate::support::{AWKWARD_NAMES, DRONE_HOUSE, assert_has, corridor, model, naive};

fn running(text: &str) -> Tracker {
    let mut tracker = Tracker::default();
    tracker.load(model(text));
    tracker
}

/// Whether the tracker tracks after each observation. `None`: it was ignored.
fn send(tracker: &mut Tracker, observations: &[(&str, u64)]) -> Vec<Option<bool>> {
    let answers =
        observations.iter().map(|&(symbol, sequence)| tracker.observe(Observation::numbered(symbol, sequence)));
    answers.map(|answer| Some(answer?.tracking)).collect()
}

#[test]
fn repeats_are_ignored_and_gaps_and_restarts_are_not() {
    let (yes, no) = (Some(true), Some(false));
    for (last, expected) in
        [(("=", 3), None), (("=", 2), None), (("-", 2), no), (("-", 1), no), (("=", 5), no), (("=", 4), yes)]
    {
        let mut tracker = running(DRONE_HOUSE);
        assert_eq!(
            send(&mut tracker, &[("-", 1), ("-", 1), ("=", 2), ("=", 3), last]),
            [yes, None, yes, yes, expected],
            "{last:?}"
        );
    }
    assert_eq!(send(&mut running(DRONE_HOUSE), &[("-", 2), ("-", u64::MAX), ("-", 1)]), [no; 3]);
}

#[test]
fn a_restarted_sender_is_noticed_even_if_its_first_report_is_lost() {
    let mut tracker = running(DRONE_HOUSE);
    send(&mut tracker, &[("-", 1), ("=", 2)]);
    let mut later = Observation::numbered("+", 2);
    later.stamp = 1;
    assert!(!tracker.observe(later).unwrap().tracking);
}

#[test]
fn a_copy_from_before_a_gap_is_still_a_repeat() {
    let answers = send(&mut running(DRONE_HOUSE), &[("-", 1), ("=", 2), ("=", 4), ("=", 2)]);
    assert_eq!(answers, [Some(true), Some(true), Some(false), None]);
}

#[test]
fn moves_made_before_any_description_void_the_saved_place() {
    let mut waiting = Tracker::restarted(Restart::Stationary(running(DRONE_HOUSE).saved_state().unwrap()));
    send(&mut waiting, &[("-", 0)]);
    assert!(
        !Tracker::restarted(Restart::Stationary(waiting.saved_state().unwrap())).load(model(DRONE_HOUSE))[0].tracking
    );
}

#[test]
fn a_lost_robot_rejoins_once_it_is_sure() {
    let mut tracker = running(&corridor(&["a", "b", "c"]));
    let lost = tracker.observe(Observation::unnumbered("c")).unwrap();
    assert_eq!((lost.mode.as_str(), lost.tracking, tracker.belief().len()), ("", false, 3));
    let found = tracker.observe(Observation::unnumbered("b")).unwrap();
    assert_eq!((found.mode.as_str(), found.tracking, found.observations), ("b", true, 2));
}

#[test]
fn early_observations_are_kept_up_to_the_limit() {
    for (count, tracking) in [(BACKLOG, true), (BACKLOG + 1, false)] {
        let mut tracker = Tracker::default();
        (0..count).for_each(|index| {
            assert_eq!(tracker.observe(Observation::unnumbered(if index == 0 { "-" } else { "=" })), None)
        });
        let answers = tracker.load(model(DRONE_HOUSE));
        assert_eq!((answers.len(), answers[0].tracking), (BACKLOG, tracking));
    }
}

#[test]
fn a_new_description_keeps_the_place_unless_it_lacks_it() {
    let mut tracker = running(DRONE_HOUSE);
    send(&mut tracker, &[("-", 1), ("=", 2)]);
    let answers = tracker.load(model(&DRONE_HOUSE.replace("kitchen: {", "kitchen: {modes: fly, ")));
    assert_eq!(
        (answers[0].mode.as_str(), answers[0].tracking, tracker.belief()),
        ("fly", true, vec!["kitchen".into()])
    );
    assert!(!tracker.load(model(&DRONE_HOUSE.replace("kitchen", "galley")))[0].tracking);
    assert_has(tracker.why_lost().unwrap(), &["`kitchen`"]);
}

#[test]
fn a_bare_table_misses_a_lie_that_it_has_an_entry_for_and_waits_for_a_reset() {
    let house = model(DRONE_HOUSE);
    let mut options = Options::default();
    options.threads = 1;
    let small = minimize(house.naive(), &options).unwrap();
    let has_entry = |lie: &&str| house.naive().step(0, lie).is_none() && small.filter.step(0, lie).is_some();
    let lie = ["+", "="].into_iter().find(has_entry).expect("the minimal filter follows more than the naive one");
    let mut tracker = Tracker::default();
    tracker.set_monitor(false);
    tracker.load(house.clone());
    tracker.swap(Stage::new(&house, small).into()).unwrap();
    assert_eq!(
        send(&mut tracker, &[(lie, 0), ("noise", 0), ("-", 0), ("-", 0)]),
        [true, false, false, false].map(Some)
    );
    assert_has(&tracker.reset(&["kitchn".into()]).unwrap_err(), &["did you mean `kitchen`"]);
    assert_eq!(tracker.reset(&["bedroom".into()]).unwrap().mode, "drive");
}

#[test]
fn a_restart_tracks_only_on_the_next_number() {
    let mut before = running(DRONE_HOUSE);
    send(&mut before, &[("-", 1), ("=", 2)]);
    for (text, sequence, tracking) in [
        (DRONE_HOUSE, 3, true),
        (DRONE_HOUSE, 4, false),
        (DRONE_HOUSE, 0, false),
        (DRONE_HOUSE, 1, false),
        (&DRONE_HOUSE.replace("pantry", "larder"), 3, false),
    ] {
        let mut tracker = Tracker::restarted(Restart::Moving(before.saved_state().unwrap()));
        assert!(!tracker.load(model(text))[0].tracking);
        assert_eq!(send(&mut tracker, &[("-", sequence)]), [Some(tracking)], "sequence {sequence}");
    }
}

#[test]
fn a_state_file_of_format_1_opens() {
    let stored = "format: 1\nstate:\n  fingerprint: fnv-284ec1562e2e6ff3\n  belief:\n  - pantry\n  tracking: true\n  sequence: 3\n...\n";
    let mut tracker = Tracker::restarted(Restart::Stationary(state_from_yaml(stored).unwrap()));
    assert!(tracker.load(model(DRONE_HOUSE))[0].tracking);
    assert_eq!(tracker.belief(), ["pantry"]);
    assert!((0..stored.len() - 1).all(|length| state_from_yaml(&stored[..length]).is_err()));
    assert_has(&state_from_yaml(&stored.replace("format: 1", "format: 2")).unwrap_err(), &["format 2"]);
}

#[test]
fn a_state_file_keeps_any_name() {
    let mut state = running(DRONE_HOUSE).saved_state().unwrap();
    state.belief = AWKWARD_NAMES.map(String::from).to_vec();
    assert_eq!(state_from_yaml(&state_to_yaml(&state).unwrap()), Ok(state));
}

#[test]
fn the_step_table_agrees_with_the_filter_whether_flat_or_not() {
    for rooms in [5, 1100] {
        let names: Vec<_> = (0..rooms).map(|room| room.to_string()).collect();
        let filter = naive(&corridor(&names.iter().map(String::as_str).collect::<Vec<_>>()));
        let table = StepTable::new(&filter);
        assert!((0..rooms).all(|state| (0..rooms + 3).all(|seen| table.step(state, seen) == filter.next(state, seen))));
    }
}

#[test]
fn a_stage_whose_filter_was_replaced_by_a_wrong_one_never_runs() {
    let house = model(DRONE_HOUSE);
    let mut tampered = minimize(house.naive(), &Options::default()).unwrap();
    tampered.filter = naive("filter: {initial: a, states: {a: {outputs: fly, next: {'+': a, '-': a, '=': a}}}}");
    let of_another_house = minimize(&naive(&DRONE_HOUSE.replace("[drive]", "[fly]")), &Options::default()).unwrap();
    for wrong in [tampered, of_another_house] {
        let mut tracker = Tracker::default();
        tracker.load(house.clone());
        assert_eq!(tracker.swap(Stage::new(&house, wrong).into()), None);
        send(&mut tracker, &[("-", 1), ("-", 2)]);
        assert_eq!(tracker.answer().unwrap().mode, "drive");
    }
}

#[test]
fn a_right_filter_runs_however_it_numbers_its_states_and_observations() {
    let house = model(&corridor(&["a", "b", "c"]).replace(r#""modes":["c"]"#, r#""modes":["a"]"#));
    let mut best = minimize(house.naive(), &Options::default()).unwrap();
    best.filter =
        naive("filter: {initial: x, states: {y: {outputs: b, next: {c: x, a: x}}, x: {outputs: a, next: {b: y}}}}");
    let mut tracker = Tracker::default();
    tracker.load(house.clone());
    tracker.swap(Stage::new(&house, best).into()).unwrap();
    let modes = ["b", "c", "b", "a"].map(|symbol| tracker.observe(Observation::unnumbered(symbol)).unwrap().mode);
    assert_eq!(modes, ["b", "a", "b", "a"]);
}

#[test]
fn the_mode_stays_while_the_robot_is_at_rest_unless_it_has_to_change() {
    let with_living_room =
        |modes: &str| model(&DRONE_HOUSE.replace("living_room: {", &format!("living_room: {{{modes}")));
    let mut tracker = Tracker::default();
    tracker.load(with_living_room("modes: fly, "));
    send(&mut tracker, &[("-", 1)]);

    // Here the naive filter prefers to drive.
    assert_eq!(tracker.load(with_living_room(""))[0].mode, "fly");
    assert_eq!(tracker.reset(&["living_room".into()]).unwrap().mode, "fly");
    assert_eq!(tracker.load(with_living_room("modes: drive, "))[0].mode, "drive");

    let house = with_living_room("");
    tracker.load(house.clone());
    let smallest = minimize(house.naive(), &Options::default()).unwrap();
    assert_eq!(tracker.swap(Stage::new(&house, smallest).into()).unwrap().mode, "drive");
    assert_eq!(tracker.observe(Observation::numbered("+", 2)).unwrap().mode, "fly");
}

#[test]
fn after_a_reset_the_next_number_is_the_new_base() {
    for (before, next) in [(1, 1), (3, 1), (3, 2), (3, 4), (3, 90)] {
        let mut tracker = running(DRONE_HOUSE);
        send(&mut tracker, &[("-", 1), ("=", 2), ("=", 3)][..before]);
        tracker.reset(&["kitchen".into()]).unwrap();
        assert_eq!(send(&mut tracker, &[("-", next), ("+", next + 1)]), [Some(true); 2], "{next} after {before}");
        send(&mut tracker, &[("-", next + 3)]);
        assert_eq!(tracker.lost(), Some(&Lost::Gap { number: next + 3, last: next + 1 }));
    }
}

#[test]
fn a_robot_that_stood_still_survives_a_restart_of_its_sender_but_not_a_gap() {
    let mut before = running(DRONE_HOUSE);
    send(&mut before, &[("-", 1), ("=", 2)]);
    for (next, tracking) in [(1, true), (2, false), (3, true), (4, false)] {
        let mut tracker = Tracker::restarted(Restart::Stationary(before.saved_state().unwrap()));
        tracker.load(model(DRONE_HOUSE));
        assert_eq!(send(&mut tracker, &[("-", next)]), [Some(tracking)], "sequence {next}");
    }
}
