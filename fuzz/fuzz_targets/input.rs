//! Any bytes as a description or a filter file. What is accepted has to survive every writer.

#![no_main]

use cover_filter::formats::{Gazebo, Picture, filter_to_c, filter_to_yaml, read_text, world_to_sdf};
use cover_filter::{Cancel, Input, Limits, verify};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_alias_nodes) = (500, 10_000);
    let Ok(input) = read_text(bytes, &limits).and_then(|text| Input::parse_within(&text, &limits)) else { return };
    if let Some(world) = input.world() {
        drop(world_to_sdf(world, Gazebo::Harmonic));
        drop(Picture::of_map(world, 12).map(|picture| (picture.to_svg(), picture.to_dot())));
    }
    let Ok(filter) = input.naive_filter_within(&limits, &Cancel::default()) else { return };
    drop(filter_to_c(&filter, "fuzz"));
    let back = Input::parse(&filter_to_yaml(&filter)).and_then(|input| input.naive_filter()).unwrap();
    assert_eq!((verify(&filter, &back), verify(&back, &filter)), (Ok(()), Ok(())));
});
