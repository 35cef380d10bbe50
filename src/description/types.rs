//! The parts of a description, unchecked.

use std::str::FromStr;

use super::faults::Faults;
use super::landmarks::{Landmark, Landmarks, Odometer, Point};
use crate::base::names::{composed, unknown};

/// The number of a region in [`World::regions`](super::World::regions), and its index in the description.
pub type RegionId = u32;

/// An environment and its sensors. [`Self::into_world`] finds its errors.
///
/// The types that make it up may gain fields, so start from `default()` or `new`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// Where the robot can go.
    pub environment: Environment,
    /// What it observes as it goes. Leave it at its default if there are `sensors`.
    pub sensor_model: SensorModel,
    /// Named sensors, in place of `sensor_model`. Their observations are written `SENSOR:SYMBOL`.
    pub sensors: Vec<Sensor>,
    /// The faults to tolerate.
    pub faults: Faults,
}

impl Description {
    /// Joins the two halves.
    pub fn new(environment: Environment, sensor_model: SensorModel) -> Self {
        Self { environment, sensor_model, ..Self::default() }
    }

    /// Each of `sensors` with its name, or else the lone `sensor_model`, which has none.
    pub fn sensor_models(&self) -> impl Iterator<Item = (Option<&str>, &SensorModel)> {
        let lone = self.sensors.is_empty().then_some((None, &self.sensor_model));
        self.sensors.iter().map(|sensor| (Some(sensor.name.as_str()), &sensor.model)).chain(lone)
    }

    /// Every tag.
    pub(crate) fn landmarks(&self) -> impl Iterator<Item = &Landmark> + Clone {
        self.sensors.iter().flat_map(|sensor| &sensor.model.landmarks.places)
    }
}

/// Regions, the passages between them, and the modes that each allows.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Environment {
    /// Every mode, the most wanted first. Only [`Choose::Earliest`] makes a minimal filter keep to that order.
    pub modes: Vec<String>,
    /// Which of its safe modes a belief accepts.
    pub choose: Choose,
    /// The mode when no other is certain to be safe. It need not be among `modes`.
    pub fallback: Option<String>,
    /// Where the robot may be at first. Empty: anywhere.
    pub start: Vec<String>,
    /// With landmarks, in place of `start`: the point at which the robot is at first. `None`: anywhere.
    pub start_at: Option<Point>,
    /// With landmarks: how many metres before a zone its limit starts to hold. `None`: 1.
    pub margin: Option<f64>,
    /// Every region.
    pub regions: Vec<Region>,
    /// Every passage.
    pub connections: Vec<Connection>,
}

impl Environment {
    /// The region called `name`.
    pub fn region(&self, name: &str) -> Option<&Region> {
        let name = composed(name);
        self.regions.iter().find(|region| composed(&region.name) == name)
    }

    /// As [`Self::region`], to change it.
    pub fn region_mut(&mut self, name: &str) -> Option<&mut Region> {
        let name = composed(name);
        self.regions.iter_mut().find(|region| composed(&region.name) == name)
    }
}

/// Which of its safe modes a belief accepts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choose {
    /// All of them, so that the minimiser may give whichever makes the filter smallest.
    #[default]
    Smallest,
    /// Only the one that comes first in [`Environment::modes`].
    Earliest,
}

impl Choose {
    const ALL: [Self; 2] = [Self::Smallest, Self::Earliest];

    /// The word for it in files and parameters.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Smallest => "smallest",
            Self::Earliest => "earliest",
        }
    }
}

impl FromStr for Choose {
    type Err = UnknownChoice;

    /// Takes any letter case.
    fn from_str(word: &str) -> Result<Self, UnknownChoice> {
        let found = Self::ALL.into_iter().find(|choose| choose.keyword().eq_ignore_ascii_case(word.trim()));
        found.ok_or_else(|| UnknownChoice(word.into()))
    }
}

/// A word that is no [`Choose`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", unknown("choice", .0, Choose::ALL.map(Choose::keyword).into_iter()))]
pub struct UnknownChoice(String);

/// A place that the robot can be in.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// Its name.
    pub name: String,
    /// The modes that are allowed here. `None`: all of them.
    pub modes: Option<Vec<String>>,
    /// Where to draw it.
    pub position: Option<Point>,
    /// Its corners. May be empty. Without landmarks, they serve only pictures and simulation.
    pub outline: Vec<Point>,
    /// The corners of each area within the outline that is not part of it.
    pub holes: Vec<Vec<Point>>,
}

impl Region {
    /// A region that allows every mode.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The two ends of each side of its outline.
    pub fn sides(&self) -> impl Iterator<Item = [Point; 2]> {
        self.outline.iter().zip(self.outline.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
    }

    /// Its position, or else the mean of its corners.
    pub fn centre(&self) -> Option<Point> {
        let mean = |axis: usize| self.outline.iter().map(|corner| corner[axis] / self.outline.len() as f64).sum();
        self.position.or_else(|| (!self.outline.is_empty()).then(|| [mean(0), mean(1)]))
    }
}

/// A passage between two regions.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Connection {
    /// One end.
    pub source: String,
    /// The other end.
    pub target: String,
    /// Whether it leads from `source` to `target` only.
    pub one_way: bool,
}

impl Connection {
    /// A passage that leads both ways.
    pub fn between(source: impl Into<String>, target: impl Into<String>) -> Self {
        Self { source: source.into(), target: target.into(), one_way: false }
    }

    /// A passage that leads from `source` to `target` only.
    pub fn one_way(source: impl Into<String>, target: impl Into<String>) -> Self {
        Self { one_way: true, ..Self::between(source, target) }
    }
}

/// One of several sensors.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sensor {
    /// Its name, which has no colon.
    pub name: String,
    /// What it reports.
    pub model: SensorModel,
}

impl Sensor {
    /// A sensor whose observations are written `name:SYMBOL`.
    pub fn new(name: impl Into<String>, model: SensorModel) -> Self {
        Self { name: name.into(), model }
    }
}

/// Which observation each move gives.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SensorModel {
    /// How observations come about.
    pub kind: SensorKind,
    /// For `Level`, `Change` and `Sampled`: one for each region.
    pub readings: Vec<Reading>,
    /// For `Crossing`. A move with no entry goes unnoticed.
    pub crossings: Vec<Crossing>,
    /// Observations that the sensor never reports.
    pub silent: Vec<String>,
    /// For `Odometer`.
    pub odometer: Odometer,
    /// For `Landmark`.
    pub landmarks: Landmarks,
}

/// How a move gives an observation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SensorKind {
    /// One of the readings of the region that is entered.
    #[default]
    Level,
    /// `+`, `-` or `=`, as the reading rises, falls or stays.
    Change,
    /// One of the observations listed for the passage.
    Crossing,
    /// A reading of the present region, whenever that differs from the sensor's last report.
    Sampled,
    /// That the robot may have driven one more step.
    Odometer,
    /// That the robot is within some range of a tag.
    Landmark,
}

impl SensorKind {
    const ALL: [Self; 6] = [Self::Level, Self::Change, Self::Crossing, Self::Sampled, Self::Odometer, Self::Landmark];

    /// The word for it in files and messages.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Level => "level",
            Self::Change => "change",
            Self::Crossing => "crossing",
            Self::Sampled => "sampled",
            Self::Odometer => "odometer",
            Self::Landmark => "landmark",
        }
    }
}

impl FromStr for SensorKind {
    type Err = String;

    /// Takes any letter case.
    fn from_str(word: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|kind| kind.keyword().eq_ignore_ascii_case(word.trim()));
        found.ok_or_else(|| unknown("sensor kind", word, Self::ALL.map(Self::keyword).into_iter()))
    }
}

/// What the sensor may read in one region.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The region.
    pub region: String,
    /// Any of these may be read: names for `Level` and `Sampled`, numbers for `Change`.
    pub values: Vec<String>,
}

impl Reading {
    /// The sensor may read any of `values` in `region`.
    pub fn new(region: impl Into<String>, values: Vec<String>) -> Self {
        Self { region: region.into(), values }
    }
}

/// What the sensor reports in one passage.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// The moves that this holds for.
    pub passage: Connection,
    /// One of these is reported.
    pub emits: Vec<String>,
}

impl Crossing {
    /// A move along `passage` gives one of `emits`.
    pub fn new(passage: Connection, emits: Vec<String>) -> Self {
        Self { passage, emits }
    }
}
