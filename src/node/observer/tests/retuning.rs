//! New settings while the robot is on its way.

use proptest::prelude::*;

use super::{Bench, seeded};
use crate::observe::rules::Sample;

const ROOMS: &str = "prefix: false, kind: level, hysteresis: 2";

fn rooms(more: &str) -> String {
    format!("{ROOMS}, {more}")
}

proptest! {
    #![proptest_config(seeded(300))]

    /// The rooms read 75, 125 and 175, and the stripes of a marker 25 and 225.
    #[test]
    fn thresholds_that_read_the_rooms_alike_can_be_changed_at_any_moment(
        doorways in prop::collection::vec((0..4usize, 0..3usize), 1..6),
        retunes in prop::collection::vec((0..70usize, -15.0..15.0, 0..3usize), 1..6),
    ) {
        let settings = |shift: f64, variant: usize| {
            let [a, b, c, d] = [50.0, 100.0, 150.0, 200.0].map(|threshold| threshold + shift);
            rooms(&match variant {
                0 => format!("thresholds: [{a}, {b}, {c}, {d}], levels: [dark, x, y, z, light], markers: [dark, light]"),
                1 => format!("thresholds: [{a}, {b}, {c}, {d}], levels: [black, x, y, z, white], markers: [white, black]"),
                _ => format!("thresholds: [-9, {a}, {b}, {c}, {d}], levels: [none, dark, x, y, z, light], markers: [dark, light]"),
            })
        };
        let mut samples = vec![75.0; 4];
        for (stripes, room) in doorways {
            let stripes: &[f64] = [&[][..], &[25.0], &[25.0, 225.0], &[225.0, 25.0]][stripes];
            samples.extend(stripes.iter().chain(&[75.0 + 50.0 * room as f64]).flat_map(|&sample| [sample; 3]));
        }

        let [mut left_alone, mut retuned] = [(); 2].map(|()| Bench::observer(&settings(0.0, 0)));
        left_alone.feed(&samples, 1);
        for (moment, &sample) in samples.iter().enumerate() {
            for &(_, shift, variant) in retunes.iter().filter(|retune| retune.0 % samples.len() == moment) {
                retuned.retune(&settings(shift, variant));
            }
            retuned.feed(&[sample], 1);
        }
        prop_assert_eq!(retuned.story(), left_alone.story());
    }
}

#[test]
fn a_threshold_that_is_moved_behind_the_robot_reports_the_move() {
    let hall_then_den = ["thresholds: 100, levels: [hall, den]", "thresholds: 70, levels: [hall, den]"];
    let with_a_new_level = [hall_then_den[0], "thresholds: [10, 70], levels: [cellar, hall, den]"];
    for (settings, samples) in [
        (hall_then_den, &[50.0, 50.0, 50.0, 80.0, 90.0][..]),
        (hall_then_den, &[50.0, 90.0, 90.0, 90.0]),
        (with_a_new_level, &[50.0, 50.0, 50.0, 80.0, 101.0]),
    ] {
        let mut bench = Bench::observer(&rooms(settings[0]));
        bench.dwell(samples);
        bench.retune(&rooms(settings[1]));
        bench.dwell(&[150.0]);
        assert_eq!(bench.story(), "up den#1", "{samples:?}");
    }
}

#[test]
fn a_threshold_that_is_moved_past_the_doorway_makes_no_move() {
    let mut bench = Bench::observer(&rooms("thresholds: 100"));
    bench.dwell(&[50.0, 110.0, 150.0, 150.0]);
    bench.retune(&rooms("thresholds: 120"));
    bench.dwell(&[150.0, 50.0]);
    assert_eq!(bench.story(), "up 1#1 0#2");
}

#[test]
fn new_names_for_a_flag_neither_make_a_move_nor_lose_one() {
    for (kind, then, story) in [("level", false, "up s:clear#1"), ("crossing", true, "s:true#1 up")] {
        let flag = format!("field: 'on', kind: {kind}, quiet_after: 9");
        let mut bench = Bench::observer(&flag);
        bench.step(Some(Ok(Sample::Flag(true))));
        bench.retune(&format!("{flag}, levels: [clear, beam]"));
        bench.step(Some(Ok(Sample::Flag(then))));
        assert_eq!(bench.story(), story);
    }
}

#[test]
fn a_sensor_that_has_to_start_afresh_leaves_a_gap() {
    let mut bench = Bench::observer(&rooms("thresholds: 100"));
    bench.dwell(&[50.0]);
    bench.retune(ROOMS);
    bench.dwell(&[150.0]);
    bench.retune(&rooms("thresholds: 100"));
    bench.dwell(&[150.0, 50.0]);
    assert_eq!(bench.story(), "up down up 0#2");

    // A whole number turns from a name into a measurement.
    let mut bench = Bench::observer(&rooms("field: id"));
    bench.step(Some(Ok(Sample::Whole(50))));
    bench.retune(&rooms("field: id, thresholds: 100, debounce: 1"));
    [150, 50].into_iter().for_each(|number| bench.step(Some(Ok(Sample::Whole(number)))));
    assert_eq!(bench.story(), "up down up 0#2");
}
