//! Any text as a state file. What is accepted has to be written back the same.

#![no_main]

use cover_filter::formats::{state_from_yaml, state_to_yaml};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(state) = state_from_yaml(text) {
        assert_eq!(state_to_yaml(&state).and_then(|text| state_from_yaml(&text)), Ok(state));
    }
});
