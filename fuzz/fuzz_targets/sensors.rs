//! A description, a line `...`, and then any bytes as things that happen to a tracker.
//! The table and the belief alone have to agree, and the state file has to bring the robot back.

#![no_main]

use std::sync::Arc;

use cover_filter::formats::{state_from_yaml, state_to_yaml};
use cover_filter::runtime::{Model, Observation, Restart, Tracker};
use cover_filter::{Cancel, Input, Limits};

const RESET: u8 = b'!';
const RESTART: u8 = b'#';
const MOST_EVENTS: usize = 40;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (description, events) = text.split_once("\n...\n").unwrap_or((text, "0123456789!012#345"));
    let mut limits = Limits::default();
    (limits.max_states, limits.max_alias_nodes) = (500, 10_000);
    let Ok(input) = Input::parse_within(description, &limits) else { return };
    let Some(world) = input.world().cloned() else { return };
    let listed = Model::new(input, &limits, &Cancel::default()).ok();
    let models: Vec<_> = listed.into_iter().chain(Model::unlisted(world.clone())).map(Arc::new).collect();

    let beliefs = models.iter().map(|model| {
        let mut tracker = Tracker::default();
        tracker.load(model.clone());
        let symbols = model.naive().observations();
        let mut beliefs = Vec::new();
        for (index, event) in events.bytes().take(MOST_EVENTS).enumerate() {
            match event {
                RESET => {
                    let region = world.regions().name((index % world.regions().len()) as u32);
                    tracker.reset(&[region.into()]).unwrap();
                }
                RESTART => {
                    let saved = state_to_yaml(&tracker.saved_state().unwrap()).and_then(|text| state_from_yaml(&text));
                    let before = tracker.belief();
                    tracker = Tracker::restarted(Restart::Stationary(saved.unwrap()));
                    tracker.load(model.clone());
                    let after = tracker.belief();
                    assert!(before.iter().all(|region| after.contains(region)));
                }
                _ => {
                    let symbol = symbols.iter().nth(usize::from(event) % symbols.len().max(1));
                    tracker.observe(Observation::unnumbered(symbol.unwrap_or_default()));
                }
            }
            beliefs.push(tracker.belief());
        }
        beliefs
    });
    if let [by_table, by_belief] = &beliefs.collect::<Vec<_>>()[..] {
        assert_eq!(by_table, by_belief);
    }
});
