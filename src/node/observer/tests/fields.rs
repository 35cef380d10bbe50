//! What the less common messages and definitions give.

use super::field;
use crate::observe::rules::Sample;

/// A `MultiEchoLaserScan` whose limits are 0.5 and 10, with the same echoes as its ranges and its intensities.
fn scan_of(beams: &[&[f32]]) -> Vec<u8> {
    let mut words = vec![0.5_f32.to_le_bytes(), 10.0_f32.to_le_bytes()];
    for _ in 0..2 {
        words.push((beams.len() as u32).to_le_bytes());
        for echoes in beams {
            words.push((echoes.len() as u32).to_le_bytes());
            words.extend(echoes.iter().map(|echo| echo.to_le_bytes()));
        }
    }
    [&[0, 1, 0, 0], words.as_flattened()].concat()
}

#[test]
fn the_echoes_of_a_scan_have_its_limits_and_its_intensities_do_not() {
    let scan = scan_of(&[&[0.0, 2.0], &[99.0, 4.0]]);
    for (path, expected) in [
        ("ranges.echoes", Some(2.0)),
        ("ranges.echoes, reduce: max", Some(4.0)),
        ("'ranges[1].echoes[0]'", None),
        ("intensities.echoes", Some(4.0)),
        ("intensities.echoes, reduce: max", Some(99.0)),
    ] {
        let sample = field(&format!("type: sensor_msgs/MultiEchoLaserScan, field: {path}")).read(&scan);
        assert_eq!(sample.ok(), expected.map(Sample::Number), "{path}");
    }
}

#[test]
fn an_optional_member_is_read_like_any_other() {
    for (name, value) in [("a", 7), ("b", 8), ("c", 9)] {
        let field = field(&format!("type: lab/Optional, field: {name}"));
        assert_eq!(field.read(&[0, 1, 0, 0, 7, 8, 9]), Ok(Sample::Whole(value)));
    }
}

#[test]
fn xcdr2_is_refused_by_name() {
    for encoding in 6..=11 {
        let error = field("type: lab/Mixed, field: a").read(&[&[0, encoding], &[0; 40][..]].concat()).unwrap_err();
        assert!(error.to_string().contains("XCDR2"), "{error}");
    }
}
