//! The odometer and the landmark sensor. `tests/ros` has the detectors' real message types.

use std::time::Duration;

use super::value;
use crate::base::parameter::Value;
use crate::node::launch_values::LaunchValues;
use crate::node::observer::channel::Channel;
use crate::node::observer::clock::Now;
use crate::node::observer::plan::Settings;
use crate::node::observer::sensor::Effect;
use crate::node::observer::settings::ObserverSettings;
use crate::observe::message::layout::TypeError;
use crate::observe::rules::Sample;
use crate::observe::sightings::Sighting;

/// The stamp of the moment at which the observer starts.
const EPOCH: f64 = 1000.0;

fn definition(_: &str, kind: &str) -> Result<String, TypeError> {
    Ok(match kind {
        "Time" => "int32 sec\nuint32 nanosec",
        "Header" => "Time stamp",
        "Point" => "float32 x\nfloat32 y\nfloat32 z",
        "Turn" => "float32 x\nfloat32 y\nfloat32 z\nfloat32 w",
        "Pose" => "Point position",
        "Wheels" => "Header header\nPose pose\nTurn[] turns",
        "Tag" => "Header header\nint32 id\nfloat32 range\nPose pose",
        "Tags" => "Header header\nTag[] seen\nPose[] poses",
        _ => return Err(TypeError::UnknownType { name: kind.into(), known: Vec::new() }),
    }
    .into())
}

/// An observer with the two sensors.
pub(crate) struct Meters {
    channels: Vec<Channel>,
    pub now: Now,
}

impl Meters {
    /// `changes` are parameters such as `wheels.slip: 0`.
    pub fn new(changes: &str) -> Result<Self, String> {
        let usual = "sensors: [wheels, tags], wheels.topic: odom, wheels.type: lab/Wheels, wheels.field: pose.position,
            wheels.kind: odometer, tags.topic: seen, tags.type: lab/Tags, tags.field: seen.id, tags.range: seen.range,
            tags.kind: landmark";
        let parse = |yaml: &str| serde_yaml::from_str::<serde_yaml::Mapping>(&format!("{{{yaml}}}")).unwrap();
        let named =
            |(name, item): (serde_yaml::Value, serde_yaml::Value)| (name.as_str().unwrap().into(), value(&item));
        let values: Vec<(String, Value)> = parse(usual).into_iter().chain(parse(changes)).map(named).collect();

        let settings = ObserverSettings::at_launch(LaunchValues { values, ..LaunchValues::default() });
        let plans = settings.and_then(|settings| settings.plans(&definition)).map_err(|error| error.to_string())?;
        let channels = plans.into_iter().map(|plan| Channel::new(plan).unwrap()).collect();
        Ok(Self { channels, now: Now { stamp: Duration::from_secs_f64(EPOCH), ..Now::default() } })
    }

    pub fn stamp(&self) -> f64 {
        self.now.stamp.as_secs_f64()
    }

    pub fn pass(&mut self, time: Duration) {
        self.now = Now { wall: self.now.wall + time, world: self.now.world + time, stamp: self.now.stamp + time };
        self.channels.iter_mut().for_each(|channel| channel.sensor.tick(self.now));
    }

    pub fn wheels_at(&mut self, x: f64, y: f64) {
        let sample = Sample::Place { at: [x, y, 0.0], stamp: Some(self.stamp()) };
        self.channels[0].sensor.hear(Ok::<_, String>(sample), self.now);
    }

    pub fn see(&mut self, id: &str, range: f64, stamp: Option<f64>) {
        let sample = Sample::Sightings(vec![Sighting { id: id.into(), range: Some(range), stamp }]);
        self.channels[1].sensor.hear(Ok::<_, String>(sample), self.now);
    }

    /// With the name of each one's sensor.
    pub fn take_effects(&mut self) -> Vec<(String, Effect)> {
        let named = |channel: &mut Channel| {
            Vec::from_iter(channel.sensor.take_effects().into_iter().map(|effect| (channel.name.clone(), effect)))
        };
        self.channels.iter_mut().flat_map(named).collect()
    }

    fn said(&mut self) -> Vec<String> {
        let symbol = |(_, effect)| if let Effect::Observation { symbol, .. } = effect { Some(symbol) } else { None };
        self.take_effects().into_iter().filter_map(symbol).collect()
    }

    /// Along x at 1 m/s, with 20 samples a second. Returns how many steps that gave.
    fn drive(&mut self, from: f64, metres: f64) -> usize {
        self.wheels_at(from, 0.0);
        for sample in 1..=(metres * 20.0).round() as u32 {
            self.pass(Duration::from_millis(50));
            self.wheels_at(from + f64::from(sample) / 20.0, 0.0);
        }
        self.said().iter().filter(|symbol| *symbol == "wheels:0.25m").count()
    }

    fn said_of(&mut self, range: f64, age: Option<f64>) -> String {
        self.see("7", range, age.map(|age| self.stamp() - age));
        self.said().concat()
    }

    fn findings(&mut self) -> String {
        format!("{:?}", self.channels[1].findings(self.now, std::iter::empty()))
    }
}

fn meters(changes: &str) -> Meters {
    Meters::new(changes).unwrap()
}

#[test]
fn the_steps_cover_the_way_with_its_slip() {
    assert_eq!(meters("wheels.slip: 0").drive(3.0, 10.0), 40);
    assert_eq!(meters("").drive(3.0, 10.0), 42);
}

#[test]
fn a_gap_is_charged_at_top_speed_while_it_lasts() {
    let mut meters = meters("wheels.slip: 0");
    meters.drive(0.0, 1.0);
    meters.pass(Duration::from_millis(500));
    assert_eq!(meters.said().len(), 4);
    meters.pass(Duration::from_millis(3500));
    assert_eq!((meters.said().len(), meters.drive(2.0, 0.0)), (28, 0));

    // The same, where only the stamps show it.
    meters.now.stamp += Duration::from_secs(1);
    assert_eq!(meters.drive(2.0, 0.0), 8);
}

#[test]
fn a_jump_is_driving_and_one_too_long_to_report_makes_the_odometer_unhealthy() {
    let mut meters = meters("wheels.slip: 0, tags.confirm: 0");
    meters.drive(4.0, 1.0);
    assert_eq!(meters.drive(0.0, 0.0), 20);

    for far in [1e256, -1.7e308, 1.7e308, 0.0] {
        meters.pass(Duration::from_millis(50));
        meters.wheels_at(far, far);
        let effects = meters.take_effects();
        assert!(effects.len() < 210 && matches!(effects[0].1, Effect::Observation { .. } | Effect::Heartbeat { .. }));
        let of_wheels = effects.iter().rfind(|(sensor, _)| sensor == "wheels");
        assert!(matches!(of_wheels, Some((_, Effect::Heartbeat { healthy: false, .. }))), "{far}");
    }
    assert_eq!(meters.drive(0.0, 1.0), 4);
    assert_eq!((meters.said_of(1.0, Some(0.0)), meters.said_of(1.0, Some(1.1))), ("tags:7@1.5m".into(), "".into()));
}

#[test]
fn a_silence_of_any_length_gives_a_bounded_number_of_steps() {
    let mut meters = meters("");
    meters.drive(0.0, 1.0);
    (0..1000).for_each(|_| meters.pass(Duration::from_secs(1)));
    assert_eq!(meters.said().len(), 200);
}

#[test]
fn a_late_sighting_is_as_much_farther_as_the_robot_has_driven_since() {
    let mut meters = meters("wheels.slip: 0, tags.confirm: 0");
    meters.drive(0.0, 12.0);
    for (range, age, said) in [
        (2.0, Some(0.0), "tags:7@2.5m"),
        (2.1, Some(0.0), "tags:7@3m"),
        (1.9, Some(0.9), "tags:7@3.5m"),
        (1.9, None, "tags:7@3.5m"),
        (2.0, Some(-0.05), "tags:7@2.5m"),
        (5.1, Some(0.0), ""),
    ] {
        assert_eq!(meters.said_of(range, age), said, "{range} {age:?}");
    }
    for (age, finding) in [(-3.0, "3.0 s ahead"), (11.0, "11.0 s behind")] {
        assert_eq!(meters.said_of(1.0, Some(age)), "");
        assert!(meters.findings().contains(finding), "{}", meters.findings());
    }

    meters.pass(Duration::from_millis(300));
    meters.said();
    assert_eq!(meters.said_of(1.0, Some(0.0)), "");
    assert!(meters.findings().contains("no fresh odometry"));
}

#[test]
fn a_sighting_is_no_nearer_than_an_earlier_one_allows() {
    let mut meters = meters("wheels.slip: 0");
    meters.drive(0.0, 1.0);
    // A burst vouches for nothing, however many frames it has.
    for from in [1.0, 1.1, 1.2, 1.3] {
        assert_eq!(meters.said_of(1.0, Some(0.0)), "");
        meters.drive(from, 0.1);
    }
    meters.drive(1.4, 0.1);
    assert_eq!(meters.said_of(3.0, Some(0.0)), "tags:7@3.5m");

    // A false one, 6 m on, is reported as what the true ones come to.
    meters.drive(1.5, 6.0);
    assert_eq!(meters.said_of(0.5, Some(0.0)), "tags:7@8m");
}

/// Words of four bytes, after the header of CDR.
fn message(words: &[f32]) -> Vec<u8> {
    // Negative numbers stand for whole ones.
    let word = |&word: &f32| if word.is_sign_negative() { (-word as u32).to_le_bytes() } else { word.to_le_bytes() };
    [0, 1, 0, 0].into_iter().chain(words.iter().flat_map(word)).collect()
}

#[test]
fn ids_pair_with_ranges_of_each_shape_and_take_the_nearest_stamp() {
    let tags = [[-0.0, -0.0, -7.0, 2.0, 0.0, 3.0, 0.0], [-999.0, -0.0, -8.0, f32::NAN, 0.0, 0.0, 4.0]].concat();
    let poses = [-2.0, 0.6, 0.8, 0.0, 0.0, 0.0, 0.0];
    let both = message(&[&[-1000.0, -0.0, -2.0], &tags[..], &poses].concat());
    let seen = |id: &str, range, stamp| Sighting { id: id.into(), range, stamp: Some(stamp) };
    for (changes, expected) in [
        ("", vec![seen("7", Some(2.0), 1000.0)]),
        (
            "tags.range: 'seen[].pose', tags.field: 'seen[].id'",
            vec![seen("7", Some(3.0), 1000.0), seen("8", Some(4.0), 999.0)],
        ),
        ("tags.range: poses", vec![seen("7", Some(f64::from(0.6_f32).hypot(0.8_f32.into())), 1000.0)]),
        ("tags.range: ''", vec![seen("7", None, 1000.0), seen("8", None, 999.0)]),
    ] {
        assert_eq!(
            meters(changes).channels[1].sources[0].field.read(&both),
            Ok(Sample::Sightings(expected)),
            "{changes}"
        );
    }

    let unpaired = message(&[&[-1000.0, -0.0, -2.0], &tags[..], &[-0.0]].concat());
    let error = meters("tags.range: poses").channels[1].sources[0].field.read(&unpaired).unwrap_err();
    assert!(error.to_string().contains("2 ids and 0 ranges"));
}

#[test]
fn a_place_is_a_point_a_pose_or_a_number() {
    let wheels = message(&[-1000.0, -500_000_000.0, 1.0, 2.0, 3.0, -1.0, 4.0, 5.0, 6.0, 7.0]);
    for (field, at) in
        [("pose", [1.0, 2.0, 3.0]), ("pose.position.y", [2.0, 0.0, 0.0]), ("'turns[0].z'", [6.0, 0.0, 0.0])]
    {
        let meters = meters(&format!("wheels.field: {field}"));
        let field = &meters.channels[0].sources[0].field;
        assert_eq!(field.read(&wheels), Ok(Sample::Place { at, stamp: Some(1000.5) }));
        assert!(field.read(&wheels[..wheels.len() - 1]).is_err());
    }
    let broken = message(&[-1000.0, -0.0, 1.0, f32::NAN, 3.0, -0.0]);
    assert!(meters("").channels[0].sources[0].field.read(&broken).is_err());
}

#[test]
fn an_empty_array_is_healthy_and_a_reader_with_no_range_needs_no_second_sighting() {
    let mut meters = meters("tags.range: '', tags.within: 0.3");
    meters.drive(0.0, 0.5);
    meters.channels[1].hear(0, &message(&[-1000.0, -0.0, -0.0, -0.0]), meters.now);
    assert_eq!(meters.channels[1].sensor.trouble(), None);

    let tag = [-1000.0, -500_000_000.0, -1.0, -0.0, -0.0, -7.0, 0.0, 0.0, 0.0, 0.0, -0.0];
    meters.channels[1].hear(0, &message(&tag), meters.now);
    assert_eq!(meters.said(), ["tags:7@1m"]);
}

#[test]
fn wrong_settings_name_their_key() {
    for (changes, cause) in [
        ("wheels.kind: sampled, wheels.field: pose.position.x", "exactly one of the kind `odometer`"),
        ("wheels.field: 'turns[0]'", "wheels.field: an odometer reads"),
        ("wheels.field: turns.x", "wheels.field: an odometer reads"),
        ("wheels.field: twist.twist.linear", "this is a velocity"),
        ("wheels.step: 0", "wheels.step: expected at least"),
        ("wheels.slip: -0.1", "slip"),
        ("wheels.range: pose", "wheels.range: a sensor of the kind `odometer`"),
        ("tags.field: seen.range", "tags.field: a landmark's id"),
        ("tags.range: seen.rang", "tags.range: in lab/msg/Tag"),
        ("tags.range: seen.header", "tags.range: expected a number"),
        ("tags.thresholds: 1", "tags.thresholds: a sensor of the kind `landmark`"),
    ] {
        let error = Meters::new(changes).err().unwrap_or_default();
        assert!(error.contains(cause), "{changes}: {error}");
    }
}
