//! Any bytes as a map.

#![no_main]

use cover_filter::Limits;
use cover_filter::formats::{ImportOptions, MapSensor, import_map, read_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut limits, mut options) = (Limits::default(), ImportOptions::default());
    limits.max_alias_nodes = 10_000;
    options.sensor = [MapSensor::Compass, MapSensor::Doors][bytes.len() % 2];
    drop(read_text(bytes, &limits).and_then(|text| import_map(&text, &options, &limits)));
});
