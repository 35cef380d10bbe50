//! How the values of a speed mask become limits: by flags, or by Nav2's own parameters.

use super::{Canvas, Folder, Site, ZONE};
use crate::support::{assert_has, naive};

const CALL: &str = "rooms.yaml --speed-mask mask.yaml";
const SERVERS: &str = "
keepout_info_server:
  ros__parameters: {type: 0, mask_topic: keepout, base: 0.0, multiplier: 1.0}
controller_server:
  ros__parameters: {type: 1, rate: 10, rate: 20}
";

/// With a mask of the values 0, 50 and 75.
fn folder() -> Folder {
    let folder = Folder::new();
    let mask = Canvas::new([10.0, 5.0], 0.05, 255).paint([1.0, 1.0, 3.0, 3.0], 128).paint([6.0, 1.0, 9.0, 4.0], ZONE);
    folder.mask("mask", &mask);
    folder
}

fn limits(site: &Site) -> [&str; 3] {
    [[4.5, 4.5], [2.0, 2.0], [7.5, 2.5]].map(|point| &*site.region_at(point).unwrap().modes.as_ref().unwrap()[0])
}

#[test]
fn the_reading_and_its_limits_are_always_printed() {
    let site = folder().import(CALL);
    for text in [&site.warnings, &site.yaml] {
        assert_has(text, &["100 - 1 × value, in per cent", "50% on 4 m², 25% on 9 m²"]);
    }
    assert_has(&site.warnings, &["usual set-up is assumed", "--nav2-params"]);
}

#[test]
fn flags_set_the_reading() {
    for (flags, expected) in [
        ("--mask-base 0 --mask-multiplier 1", ["100", "50", "75"]),
        ("--mask-multiplier -0.5", ["100", "75", "62.5"]),
        ("--mask-base 0 --mask-multiplier 1.5 --mask-unit percent", ["100", "75", "100"]),
        ("--mask-base 60", ["100", "10", "10"]),
        ("--mask-base 1 --mask-multiplier -0.01 --mask-unit m/s", ["100", "0.5m/s", "0.25m/s"]),
        ("--mask-base 0 --mask-multiplier 0.00333 --mask-unit m/s", ["100", "0.166m/s", "0.249m/s"]),
        ("--mask-base 0.3 --mask-multiplier 0 --mask-unit m/s", ["100", "0.3m/s", "0.3m/s"]),
    ] {
        assert_eq!(limits(&folder().import(&format!("{CALL} {flags}"))), expected, "{flags}");
    }
}

#[test]
fn limits_in_metres_a_second_are_modes_with_the_fastest_first() {
    let site = folder().import(&format!("{CALL} --mask-base 0 --mask-multiplier 0.02 --mask-unit m/s --start 7,2"));
    assert_eq!(site.description.environment.modes, ["100", "1.5m/s", "1m/s"]);
    assert_eq!(site.name_at([7.5, 2.5]), "zone1.5_1");
    assert_eq!(naive(&site.yaml).output(0), "1.5m/s");
    assert_has(&site.warnings, &["0 + 0.02 × value, in m/s", "1.5 m/s on 9 m²"]);
}

#[test]
fn nav2s_parameters_set_the_reading_and_flags_override_them() {
    let in_metres = ["100", "0.5m/s", "0.25m/s"];
    for (server, flags, expected) in [
        ("s: {ros__parameters: {type: 2, base: 1.0, multiplier: -0.01}}", "", in_metres),
        ("robot: {s: {ros__parameters: {type: 2, base: 1.0, multiplier: -0.01}}}", "", in_metres),
        ("/**: {ros__parameters: {base: 1.0}}\ns: {ros__parameters: {type: 2, multiplier: -0.01}}", "", in_metres),
        ("s: {ros__parameters: {type: 2}}\n/s: {ros__parameters: {base: 1.0, multiplier: -0.01}}", "", in_metres),
        ("s: {ros__parameters: {type: 2, base: 2.0, multiplier: -0.01}}", "--mask-base 1", in_metres),
        // Nav2's own defaults are a base of 0 and a multiplier of 1.
        ("costmap_filter_info_server: {ros__parameters: {type: 1}}", "", ["100", "50", "75"]),
    ] {
        let folder = folder();
        folder.write("nav2.yaml", format!("{SERVERS}{server}"));
        let site = folder.import(&format!("{CALL} --nav2-params nav2.yaml {flags}"));
        assert_eq!(limits(&site), expected, "{server}");
        assert_has(&site.warnings, &["nav2.yaml"]);
    }
}

#[test]
fn a_reading_that_is_in_doubt_is_refused() {
    let folder = folder();
    for (server, cause) in [
        ("", "no `costmap_filter_info_server`"),
        ("s: {ros__parameters: {type: 1, base: $(var base)}}", "line 6: s.ros__parameters.base"),
        ("s: {ros__parameters: {type: 1, base: 100.0, base: 50.0}}", "another value"),
        ("s: {ros__parameters: {type: 1, base: 9.0}}\nt: {ros__parameters: {type: 2, base: 9.0}}", "`s` and `t`"),
    ] {
        folder.write("nav2.yaml", format!("{SERVERS}{server}"));
        assert_has(&folder.refusal(&format!("{CALL} --nav2-params nav2.yaml")), &["nav2.yaml", cause]);
    }

    assert_has(&folder.refusal(&format!("{CALL} --mask-unit m/s")), &["needs --mask-base and --mask-multiplier"]);
    assert_has(&folder.refusal("rooms.yaml --mask-base 0"), &["--speed-mask <MASK>"]);
}
