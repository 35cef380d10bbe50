//! Any text as a file of zones, and as a file of tags.

#![no_main]

use cover_filter::formats::{GridOptions, LandmarkOptions, OccupancyGrid, Site, ZoneFile, import_grid};
use cover_filter::{Error, Input, Limits};

const MAP: &str = "{image: a, resolution: 2, origin: [0, 0, 0], negate: 0, free_thresh: 0.2, occupied_thresh: 0.9}";
const IMAGE: &[u8] = b"P2 4 3 1  1 1 0 1  1 1 1 1  1 0 1 1";
const ZONES: &str = "zones: [{name: ward, limit: 25, corners: [[0, 0], [2, 0], [2, 2]]}]";
const TAGS: &str = "landmarks: [{id: 7, at: [6, 4]}]";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (mut limits, mut options) = (Limits::default(), GridOptions::default());
    limits.max_alias_nodes = 10_000;
    let grid = OccupancyGrid::parse(MAP, IMAGE, &limits).expect("the map is valid");
    let map = text.len().is_multiple_of(2).then_some(&grid);

    let (zones, tags) = match ZoneFile::parse(text, map, &limits) {
        Ok(zones) => (zones, TAGS),
        Err(_) => (ZoneFile::parse(ZONES, map, &limits).expect("the zones are valid"), text),
    };
    options.zones = Some(zones);
    if let Ok(imported) = import_grid(&grid, &options, &limits) {
        Input::parse(&imported.yaml).expect("an imported description is valid");
    }

    let imported = Site::new(map, &options, &limits)
        .and_then(|site| site.with_landmarks(tags, &LandmarkOptions::default(), &limits));
    if let Err(Error::Invalid(problems)) = imported {
        let is_ours = |key: String| key.starts_with("environment.") || key.starts_with("sensors.");
        assert!(!problems.iter().any(|problem| is_ours(problem.key()) && !text.contains(&problem.key())), "{problems}");
    }
});
