//! Drives a sensor with samples and a time.

mod descriptors;
mod fields;
pub(crate) mod meters;
mod retuning;
mod sources;

use std::time::Duration;

use proptest::proptest;
use proptest::test_runner::{Config, RngSeed};

use super::clock::{Clock, Now};
use super::plan::{Plan, Settings};
use super::sensor::{Effect, Sensor, Timeouts, Trouble};
use super::settings::ObserverSettings;
use crate::base::parameter::Value;
use crate::node::launch_values::LaunchValues;
use crate::observe::LightSettings;
use crate::observe::message::field::Field;
use crate::observe::message::layout::TypeError;
use crate::observe::rules::Sample;

/// 20 samples a second.
const STEP: Duration = Duration::from_millis(50);

struct Bench {
    sensor: Sensor,
    now: Now,
    sent: Vec<Effect>,
}

impl Bench {
    fn new(sensor: Sensor) -> Self {
        Self { sensor, now: Now::default(), sent: Vec::new() }
    }

    fn light(change: impl FnOnce(&mut LightSettings)) -> Self {
        let mut settings = LightSettings::default();
        change(&mut settings);
        Self::new(Sensor::new("", settings.rules(), Timeouts::from(&settings)).unwrap())
    }

    fn observer(yaml: &str) -> Self {
        let plan = plan(yaml);
        Self::new(Sensor::new(&plan.prefix, plan.rules, plan.timeouts).unwrap())
    }

    /// `yaml` has all the sensor's settings.
    fn retune(&mut self, yaml: &str) {
        let plan = plan(yaml);
        self.sensor.retune(plan.rules, plan.timeouts).unwrap();
    }

    fn step(&mut self, sample: Option<Result<Sample, &str>>) {
        self.now = Now { wall: self.now.wall + STEP, world: self.now.world + STEP, ..self.now };
        if let Some(sample) = sample {
            self.sensor.hear(sample, self.now);
        }
        self.sensor.tick(self.now);
        self.sent.extend(self.sensor.take_effects());
    }

    fn wait(&mut self, steps: usize) {
        (0..steps).for_each(|_| self.step(None));
    }

    fn feed(&mut self, numbers: &[f64], times: usize) {
        numbers.repeat(times).into_iter().for_each(|number| self.step(Some(Ok(Sample::Number(number)))));
    }

    fn dwell(&mut self, numbers: &[f64]) {
        numbers.iter().for_each(|&number| self.feed(&[number], 5));
    }

    fn read(&mut self, texts: &[&str]) {
        texts.iter().for_each(|&text| self.step(Some(Ok(Sample::Text(text.into())))));
    }

    /// The observations with their numbers, and each change of health.
    fn story(&self) -> String {
        let (mut words, mut latest, mut was_healthy) = (Vec::new(), 0, false);
        for effect in &self.sent {
            match *effect {
                Effect::Observation { ref symbol, sequence } => {
                    assert!(
                        !was_healthy || sequence == latest + 1,
                        "a healthy sensor has announced any number that it skips"
                    );
                    latest = sequence;
                    words.push(format!("{symbol}#{sequence}"));
                }
                Effect::Heartbeat { sequence, healthy } => {
                    let is_back = healthy && !was_healthy;
                    assert!(sequence == latest || is_back && sequence > latest, "a heartbeat has the latest number");
                    latest = sequence;
                    if std::mem::replace(&mut was_healthy, healthy) != healthy {
                        words.push(if healthy { "up" } else { "down" }.into());
                    }
                }
            }
        }
        words.join(" ")
    }
}

/// `COVER_FILTER_SEED` chooses other cases.
pub(crate) fn seeded(cases: u32) -> Config {
    let seed = std::env::var("COVER_FILTER_SEED").map_or(0, |seed| seed.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

fn definition(package: &str, kind: &str) -> Result<String, TypeError> {
    Ok(match (package, kind) {
        ("lab", "Probe") => "float64 x\nbool on\nstring tag\nint16 id\nfloat32[2] pair\ngeometry_msgs/Quaternion q",
        ("lab", "Mixed") => "int8 A = 1\nint8 a 3 # b=2\nfloat64[] none\nstring<=5 s \"x=y\"\nint32[<=4] some",
        ("lab", "Optional") => "@optional int8 a\n@optional # The next one too.\nint8 b\n@optional\tint8 c 3",
        ("sensor_msgs", "MultiEchoLaserScan") => {
            "float32 range_min\nfloat32 range_max\nLaserEcho[] ranges\nLaserEcho[] intensities"
        }
        ("sensor_msgs", "LaserEcho") => "float32[] echoes",
        ("sensor_msgs", "Illuminance") => "float64 illuminance",
        ("sensor_msgs", "Image") => "uint8[] data",
        ("lab", "Loop") => "Loop inner",
        ("geometry_msgs", "Quaternion") => "float64 x\nfloat64 y\nfloat64 z\nfloat64 w",
        _ => return Err(TypeError::UnknownType { name: kind.into(), known: vec!["Probe".into()] }),
    }
    .into())
}

pub(crate) fn value(yaml: &serde_yaml::Value) -> Value {
    match yaml {
        serde_yaml::Value::Bool(flag) => Value::Bool(*flag),
        serde_yaml::Value::Sequence(items) => Value::List(items.iter().map(value).collect()),
        serde_yaml::Value::String(text) => Value::Text(text.clone()),
        number => number.as_i64().map_or_else(|| Value::Double(number.as_f64().unwrap()), Value::Integer),
    }
}

/// Parameters of the sensor `s`.
fn values(yaml: &str) -> Vec<(String, Value)> {
    let keys: serde_yaml::Mapping = serde_yaml::from_str(&format!("{{{yaml}}}")).unwrap();
    keys.iter().map(|(key, item)| (format!("s.{}", key.as_str().unwrap()), value(item))).collect()
}

fn settings(yaml: &str) -> Result<ObserverSettings, String> {
    let sensors = vec![("sensors".into(), Value::Text("s".into()))];
    let all = [values("topic: t, type: lab/Probe, field: x, kind: sampled"), values(yaml), sensors].concat();
    ObserverSettings::at_launch(LaunchValues { values: all, ..LaunchValues::default() })
        .map_err(|error| error.to_string())
}

fn plan(yaml: &str) -> Plan {
    settings(yaml).unwrap().plans(&definition).unwrap().remove(0)
}

fn field(yaml: &str) -> Field {
    plan(yaml).sources.remove(0).1
}

#[test]
fn heartbeats_come_ten_times_a_second_and_are_unhealthy_until_the_samples_settle() {
    let mut bench = Bench::light(|_| {});
    bench.wait(200);
    assert_eq!(bench.sent, vec![Effect::Heartbeat { sequence: 0, healthy: false }; 100]);
    bench.feed(&[100.0], 2);
    assert_eq!(bench.story(), "");
    bench.feed(&[100.0], 1);
    assert_eq!(bench.story(), "up");
}

#[test]
fn a_quiet_sensor_leaves_one_gap_in_the_sequence() {
    for (symbol, story) in [("", "up -#1 down -#3 up +#4"), ("blind", "up -#1 blind#2 down -#4 up +#5")] {
        let mut bench = Bench::light(|settings| settings.quiet_symbol = symbol.into());
        bench.dwell(&[200.0, 100.0]);
        bench.wait(20);
        assert_eq!(bench.sensor.trouble(), None);
        bench.wait(200);
        bench.dwell(&[20.0, 100.0]);
        assert_eq!(bench.story(), story);
    }
}

#[test]
fn unusable_samples_and_a_stall_of_the_observer_are_silences() {
    let mut bench = Bench::light(|_| {});
    bench.dwell(&[100.0]);
    (0..21).for_each(|_| bench.step(Some(Err("broken"))));
    bench.dwell(&[100.0]);
    bench.now.world += Duration::from_secs(3);
    bench.dwell(&[100.0]);
    assert_eq!(bench.story(), "up down up down up");
}

#[test]
fn samples_that_never_settle_are_unhealthy() {
    let mut bench = Bench::light(|_| {});
    bench.dwell(&[100.0]);
    bench.feed(&[40.0, 40.0, 75.0], 8);
    assert_eq!(bench.sensor.trouble(), Some(Trouble::Unsettled));
    bench.feed(&[40.0, 40.0, 75.0], 100);
    bench.dwell(&[40.0]);
    assert_eq!(bench.story(), "up down -#2 up");
}

#[test]
fn doorways_and_markers_are_healthy_at_any_rate_of_samples() {
    let doorway = [100.0, 100.0, 100.0, 20.0, 100.0, 20.0, 20.0, 20.0, 100.0, 230.0, 230.0, 230.0, 100.0, 100.0, 100.0];
    for pause in [0, 15] {
        let mut bench = Bench::light(|settings| settings.markers = vec!["0".into(), "2".into()]);
        for sample in doorway {
            bench.feed(&[sample], 1);
            bench.wait(pause);
        }
        assert_eq!(bench.story(), "up =#1");
    }
}

#[test]
fn silence_is_measured_in_simulated_time_once_there_is_any() {
    let mut clock = Clock::default();
    let mut world = |wall, simulated| {
        clock.advance(Duration::from_secs(wall), Some(Duration::from_secs(simulated))).world.as_secs()
    };
    // No clock yet; its first jump; a pause; a slow second; a reset; one more second.
    let times = [world(2, 0), world(2, 500), world(9, 500), world(20, 501), world(21, 1), world(22, 2)];
    assert_eq!(times, [2, 2, 2, 3, 3, 4]);
}

#[test]
fn a_sampled_sensor_reports_its_first_reading_and_never_the_same_twice() {
    let mut bench = Bench::observer("thresholds: [2.5, 5, 9], levels: [low, high, high, sky]");
    bench.dwell(&[1.0, 3.0, 6.0]);
    bench.wait(30);
    bench.dwell(&[6.0, f64::INFINITY, f64::NEG_INFINITY]);
    assert_eq!(bench.story(), "s:low#1 up s:high#2 down up s:sky#4 s:low#5");
}

#[test]
fn the_default_hysteresis_suits_any_scale() {
    for (low, high) in [(0.002, 0.004), (10.0, 1000.0), (101_300.0, 101_400.0), (-30.0, 0.0)] {
        let mut bench = Bench::observer(&format!("thresholds: [{low}, {high}], prefix: false"));
        let scale = f64::min(high - low, f64::abs(low));
        bench.dwell(&[low - 0.2 * scale]);
        (0..20).for_each(|_| bench.dwell(&[low + 0.02 * scale, low - 0.02 * scale]));
        bench.dwell(&[low + 0.2 * scale, low - 0.2 * scale]);
        assert_eq!(bench.story(), "0#1 up 1#2 0#3", "{low}");
    }
}

#[test]
fn only_a_hysteresis_that_was_asked_for_holds_against_a_steady_reading() {
    for (hysteresis, story) in [("auto", "s:0#1 up s:1#2"), ("500", "s:0#1 up")] {
        let mut bench = Bench::observer(&format!("thresholds: 101325, hysteresis: {hysteresis}"));
        bench.dwell(&[101_300.0]);
        bench.feed(&[101_350.0], 40);
        assert_eq!(bench.story(), story);
    }
}

#[test]
fn smoothing_settles_what_debounce_alone_cannot() {
    let mut bench = Bench::observer("thresholds: [1, 2], smoothing: 5");
    bench.feed(&[0.5, 0.5, 9.0], 30);
    bench.feed(&[9.0], 8);
    assert_eq!(bench.story(), "s:0#1 up s:2#2");
}

#[test]
fn a_heading_goes_round() {
    for levels in ["[W, S, E, N]", "[W, S, E, N, W]"] {
        let compass =
            format!("field: q, degrees: true, smoothing: 3, thresholds: [-135, -45, 45, 135], levels: {levels}");
        let mut bench = Bench::observer(&compass);
        bench.feed(&[179.0, -179.0], 20);
        bench.dwell(&[134.0, -134.0, 90.0, 136.0, -170.0, -90.0, 0.0, 180.0]);
        assert_eq!(bench.story(), "s:W#1 up s:N#2 s:W#3 s:S#4 s:E#5 s:W#6");
    }

    // With two names for the ends, the half turn is an edge like the others.
    let mut bench = Bench::observer("field: q, degrees: true, thresholds: 0, levels: [right, left]");
    bench.dwell(&[170.0, -179.0, 179.0, -160.0, 179.0, 20.0]);
    assert_eq!(bench.story(), "s:left#1 up s:right#2 s:left#3");
}

#[test]
fn a_repeated_tag_is_one_crossing_until_it_has_been_out_of_view() {
    let mut bench = Bench::observer("field: tag, kind: crossing, silent: none");
    bench.sensor.set_has_publisher(true);
    bench.read(&["t7"; 100]);
    bench.read(&["", "t7", "t8", "", "none", "", "t8"]);
    bench.wait(1000);
    bench.read(&["t8", "t8"]);
    bench.sensor.set_has_publisher(false);
    bench.wait(1);
    assert_eq!(bench.story(), "up s:t7#1 s:t8#2 s:t8#3 s:t8#4 down");
}

#[test]
fn a_flag_fires_on_its_rising_edge() {
    let mut bench = Bench::observer("field: 'on', kind: crossing, levels: [clear, beam]");
    bench.sensor.set_has_publisher(true);
    for flag in [false, true, true, true, false, false, true] {
        bench.step(Some(Ok(Sample::Flag(flag))));
    }
    assert_eq!(bench.story(), "up s:beam#1 s:beam#2");
}

#[test]
fn a_state_that_is_sent_only_on_change_is_unhealthy_until_it_is_known() {
    let mut bench = Bench::observer("field: tag, quiet_after: 0");
    bench.sensor.set_has_publisher(true);
    bench.wait(5);
    bench.read(&["hall"]);
    bench.wait(1000);
    bench.read(&["", "hall"]);
    assert_eq!(bench.story(), "s:hall#1 up down up");
}

#[test]
fn thresholds_can_be_set_by_eye() {
    let (mut bench, launched) = (Bench::observer(""), settings("").unwrap());
    bench.dwell(&[3.0]);
    assert_eq!(
        (bench.sensor.trouble(), bench.sensor.value()),
        (Some(Trouble::NoThresholds), Some(&Sample::Number(3.0)))
    );

    for thresholds in ["thresholds: 2", "thresholds: 2.5", "thresholds: 4"] {
        let plan = launched.changed(&values(thresholds)).unwrap().plans(&definition).unwrap().remove(0);
        bench.sensor.retune(plan.rules, plan.timeouts).unwrap();
        bench.dwell(&[3.0]);
    }
    assert_eq!(bench.story(), "s:1#1 up s:0#2");

    let own_values: Vec<_> = launched.listing().into_iter().map(|listed| (listed.name, listed.value)).collect();
    assert_eq!(launched.changed(&own_values).unwrap(), launched);
    assert!(launched.changed(&values("topic: other")).unwrap_err().to_string().contains("only at launch"));
}

#[test]
fn wrong_settings_are_named() {
    for (yaml, reason) in [
        ("treshold: 1", "did you mean `thresholds`"),
        ("topic: ''", "s.topic: it is missing"),
        ("type: Probe", "s.type: expected a name such as"),
        ("type: lab/../x", "s.type: expected a name such as"),
        ("type: lab/msg/Prob", "did you mean `Probe`"),
        ("type: lab/Loop", "cannot read"),
        ("field: tga", "s.field: in lab/msg/Probe: unknown field `tga`; did you mean `tag`"),
        ("field: x.y", "has no members"),
        ("field: 'x[0]'", "no array"),
        ("field: 'pair[2]'", "always has 2 items"),
        ("field: 'pair[1:1]'", "always has 2 items"),
        ("field: 'pair[a]'", "expected a path"),
        ("reduce: min", "s.reduce"),
        ("field: pair, sector: [0, 1]", "s.sector"),
        ("thresholds: [2, 1]", "each above"),
        ("thresholds: [1, 2], levels: [a, b]", "need 3 names"),
        ("thresholds: [1, 2], hysteresis: 0.5", "half the gap"),
        ("thresholds: 1, silent: a", "s.silent"),
        ("field: q, thresholds: [45, 135]", "set `degrees`"),
        ("field: tag, thresholds: 1", "only a number"),
        ("field: tag, kind: change", "rise and fall"),
    ] {
        let plans = settings(yaml).and_then(|settings| settings.plans(&definition).map_err(|error| error.to_string()));
        let error = plans.unwrap_err();
        assert!(error.contains(reason), "{yaml}: {error}");
    }
}

#[test]
fn messages_are_read_in_both_byte_orders_and_no_damage_to_them_panics() {
    let little = b"\0\x01\0\0\xfe\0\0\0\0\0\0\0\x03\0\0\0 k\0\0\x02\0\0\0\x01\0\0\0\xfd\xff\xff\xff";
    let big = b"\0\0\0\0\xfe\0\0\0\0\0\0\0\0\0\0\x03 k\0\0\0\0\0\x02\0\0\0\x01\xff\xff\xff\xfd";
    for (path, expected) in [
        ("a", Sample::Whole(-2)),
        ("s", Sample::Text("k".into())),
        ("'some[-1]'", Sample::Whole(-3)),
        ("some, reduce: mean", Sample::Number(-1.0)),
    ] {
        let field = field(&format!("type: lab/Mixed, field: {path}"));
        for message in [little, big] {
            assert_eq!(field.read(message).as_ref(), Ok(&expected));
            assert!((0..message.len()).all(|length| field.read(&message[..length]).is_err()));
            proptest!(seeded(1000), |(place in 0..message.len(), byte in 0..=u8::MAX)| {
                let mut damaged = *message;
                damaged[place] = byte;
                drop(field.read(&damaged));
            });
        }
    }
}
