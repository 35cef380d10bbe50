//! `cover-filter import` on an occupancy map.

use super::Site;
use crate::support::{assert_has, cover_filter};

const MAP: &str = "config/clinic/map.yaml";
const MASK: &str = "config/clinic/speed_mask.yaml";

fn import_with_warnings(flags: &str) -> Site {
    let finished = cover_filter(&Vec::from_iter(["import", MAP].into_iter().chain(flags.split_whitespace())), "");
    assert_eq!(finished.status, 0, "{}", finished.stderr);
    Site { warnings: finished.stderr, ..Site::parse(finished.stdout) }
}

fn import(flags: &str) -> Site {
    let site = import_with_warnings(flags);
    assert!(!site.warnings.contains("warning"), "{}", site.warnings);
    site
}

#[test]
fn each_flag_has_its_effect() {
    let masked = |flags: &str| import(&format!("--speed-mask {MASK} {flags}"));
    assert_eq!(masked("").names(), ["floor_1", "approach60_1", "approach25_1", "zone60_1", "zone25_1"]);
    assert_eq!(masked("--margin 0").names(), ["floor_1", "zone60_1", "zone25_1"]);
    assert_eq!(masked("--margin 0 --rooms").regions().len(), 6);
    assert_eq!(masked("--start 16,5").description.environment.start, ["zone25_1"]);
    assert_eq!(masked("--sensor zones").description.sensor_model.readings.len(), 5);

    let too_wide = import_with_warnings(&format!("--speed-mask {MASK} --start 16,5 --robot-radius 0.7"));
    assert_eq!(too_wide.names(), ["zone25_1"]);
    assert_has(&too_wide.warnings, &["left out", "--robot-radius"]);

    let only_grey = import_with_warnings(&format!("--keepout {MASK} --start 1,1"));
    assert_eq!(only_grey.regions().len(), 5);
    assert_has(&only_grey.warnings, &["keepout mask covers none"]);

    let rooms = import("--modes quick,quiet");
    assert_eq!(rooms.description.environment.modes, ["quick", "quiet"]);
    assert_eq!((rooms.regions().len(), rooms.description.sensor_model.crossings.len()), (5, 4));
}

#[test]
fn a_wrong_call_is_told_its_cause() {
    for (call, cause) in [
        ("import config/clinic/map.png".into(), "give the YAML file"),
        (format!("import {MAP} --speed-mask config/clinic/speed_mask.png"), "speed_mask.png: this is an image"),
        (format!("import {MAP} --keepout nowhere.yaml"), "nowhere.yaml: cannot be read"),
        (format!("import {MAP} --start -3,-1"), "from -0.5,-0.5 to 20.5,10.5"),
        (format!("import {MAP} --start 6.1,1"), "occupied"),
        (format!("import {MAP} --start 5.9,1"), "too close"),
        (format!("import {MAP} --start 1"), "two numbers"),
        (format!("import {MAP} --robot-radius 9"), "fits nowhere"),
        (format!("import {MAP} --margin -1"), "--margin is a length"),
        (format!("import {MAP} --max-cells 1000"), "420 by 220"),
        (format!("import {MAP} --max-regions 2"), "--max-regions"),
        (format!("import {MAP} --sensor compass"), "an occupancy map, and --sensor compass"),
        (format!("import {MAP} --speed-mask {MASK} --modes a,b"), "--modes"),
        (format!("import config/workshop.geojson --speed-mask {MASK}"), "a route graph, and --speed-mask"),
        (format!("minimize {MAP}"), "`cover-filter import`"),
    ] {
        let finished = cover_filter(&Vec::from_iter(call.split(' ')), "");
        assert_eq!((finished.status, finished.stdout.as_str()), (2, ""), "{call}");
        assert_has(&finished.stderr, &[cause]);
    }
    assert_has(&cover_filter(&["import", "-"], "P2\n2 1\n255\n0 0\n").stderr, &["give the YAML file"]);
}
