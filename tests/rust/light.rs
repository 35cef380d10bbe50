//! From pixels to observations.

use cover_filter::runtime::{LightObserver, LightSettings, Value, median_brightness};

use crate::support::assert_has;

fn names(names: &[&str]) -> Value {
    Value::List(names.iter().map(|&name| Value::Text(name.into())).collect())
}

/// Bands 0 to 4, each 50 wide.
fn observer(values: &[(&str, Value)]) -> Result<LightObserver, String> {
    let thresholds = ("thresholds", Value::List([50, 100, 150, 200].map(Value::Integer).to_vec()));
    let values: Vec<_> =
        [thresholds].iter().chain(values).map(|(name, value)| (name.to_string(), value.clone())).collect();
    LightObserver::new(LightSettings::default().with(&values)?)
}

fn watch(values: &[(&str, Value)], samples: impl IntoIterator<Item = f64>) -> String {
    let mut observer = observer(values).unwrap();
    samples.into_iter().filter_map(|sample| observer.sample(sample)).collect()
}

fn dwelling_in(bands: &[u8]) -> Vec<f64> {
    bands.iter().flat_map(|&band| [25.0 + 50.0 * f64::from(band); 5]).collect()
}

#[test]
fn each_kind_reports_each_move() {
    assert_eq!(watch(&[], dwelling_in(&[2, 1, 3, 3, 0])), "-+-");
    let level = [
        ("kind", Value::Text("Level".into())),
        ("levels", names(&["a", "b", "c", "d", "e"])),
        ("silent", names(&["d"])),
    ];
    assert_eq!(watch(&level, dwelling_in(&[2, 1, 3, 0])), "ba");
}

#[test]
fn what_is_not_a_move_gives_nothing() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise_at_a_threshold: Vec<_> = (0..5000).map(|_| 96.0 + 8.0 * random.f64()).collect();
    assert_eq!(watch(&[], noise_at_a_threshold), "");
    assert_eq!(watch(&[], [vec![211.0], dwelling_in(&[1])].concat()), "");
    assert_eq!(
        watch(&[], [dwelling_in(&[1]), vec![f64::NAN; 9], vec![f64::INFINITY; 9], dwelling_in(&[1])].concat()),
        ""
    );
    assert_eq!(watch(&[], [dwelling_in(&[3]), vec![125.0, 125.0, 75.0], dwelling_in(&[0])].concat()), "-");
}

#[test]
fn turning_back_on_a_two_stripe_marker_gives_nothing() {
    let markers = [("markers", names(&["0", "4"]))];
    assert_eq!(watch(&markers, dwelling_in(&[2, 0, 4, 2, 4, 0, 2])), "==");
    assert_eq!(watch(&markers, dwelling_in(&[2, 0, 2, 0, 4, 0, 2, 1])), "-");
    assert_eq!(watch(&markers, dwelling_in(&[2, 0, 4, 0, 4, 2])), "=");
    assert_eq!(watch(&[("markers", names(&["0"]))], dwelling_in(&[2, 0, 2])), "=");
}

#[test]
fn new_thresholds_neither_make_a_move_nor_lose_one() {
    for (then, expected) in [(125.0, ""), (25.0, "-")] {
        let mut observer = observer(&[]).unwrap();
        assert!(dwelling_in(&[2]).into_iter().all(|sample| observer.sample(sample).is_none()));
        observer.configure(&[("thresholds".into(), Value::Integer(70))]).unwrap();
        assert_eq!([then; 5].into_iter().filter_map(|sample| observer.sample(sample)).collect::<String>(), expected);
    }
}

#[test]
fn settings_that_do_not_fit_are_refused() {
    for (name, value, reason) in [
        ("thresholds", Value::List(vec![Value::Integer(9), Value::Integer(3)]), "each above"),
        ("hysteresis", Value::Integer(30), "half the gap"),
        ("levels", names(&["a", "b"]), "5 different names"),
        ("markers", names(&["9"]), "unknown level"),
        ("kind", Value::Text("crossing".into()), "`level` or `change`"),
        ("debounce", Value::Integer(0), "at least 1"),
    ] {
        assert_has(&observer(&[(name, value)]).unwrap_err(), &[name, reason]);
    }
}

#[test]
fn images_are_read_by_their_encoding_and_without_their_padding() {
    assert_eq!(median_brightness("mono8", 1, 3, 4, &[7, 255, 255, 255, 9, 255, 255, 255, 8]), Ok(8.0));
    assert_eq!(median_brightness("rgb8", 1, 1, 3, &[255, 0, 0]), Ok(76.0));
    assert_eq!(median_brightness("bgr8", 1, 1, 3, &[255, 0, 0]), Ok(28.0));
    assert_eq!(median_brightness("rgb8", 1, 1, 3, &[255; 3]), Ok(255.0));
    assert_has(&median_brightness("yuv422", 1, 1, 2, &[0, 0]).unwrap_err(), &["yuv422"]);
    for (width, height, step) in [(0, 0, 0), (2, 2, 1), (2, 3, 2), (usize::MAX, usize::MAX, usize::MAX)] {
        assert_has(&median_brightness("mono8", width, height, step, &[0; 4]).unwrap_err(), &["4 bytes"]);
    }
}
