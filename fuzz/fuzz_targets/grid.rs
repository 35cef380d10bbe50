//! Any bytes as the image of an occupancy map and of its speed mask, and as the YAML file of a small one,
//! and as Nav2's parameters.

#![no_main]

use cover_filter::formats::{GridOptions, GridSensor, MaskReading, OccupancyGrid, import_grid};
use cover_filter::{Input, Limits};

const YAML: &str =
    "{image: a, mode: scale, resolution: 0.1, origin: [0, 0, 0], negate: 0, free_thresh: 0.2, occupied_thresh: 0.9}";
const IMAGE: &[u8] = b"P2 3 2 4  4 4 0  3 2 4";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut limits, mut options) = (Limits::default(), GridOptions::default());
    (limits.max_cells, limits.max_alias_nodes) = (100_000, 10_000);
    drop(MaskReading::from_nav2_parameters(&String::from_utf8_lossy(bytes), &limits));
    let as_yaml = |_| OccupancyGrid::parse(&String::from_utf8_lossy(bytes), IMAGE, &limits);
    let Ok(grid) = OccupancyGrid::parse(YAML, bytes, &limits).or_else(as_yaml) else { return };

    let choice = |bit: usize| bytes.len() >> bit & 1;
    options.speed_mask = (choice(5) == 0).then(|| grid.clone());
    options.robot_radius = [0.0, 0.15][choice(0)];
    options.rooms = choice(1) == 1;
    options.ignore_copied = choice(3) == 1;
    options.unknown_as_wall = choice(4) == 1;
    options.sensor = [GridSensor::Borders, GridSensor::Zones][choice(2)];
    if let Ok(imported) = import_grid(&grid, &options, &limits) {
        Input::parse(&imported.yaml).expect("an imported description is valid");
    }
});
