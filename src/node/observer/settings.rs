//! The parameters of the `observer` node.

use std::cell::RefCell;
use std::rc::Rc;

use super::meter::Meter;
use super::plan::{Plan, Settings};
use super::sensor::Timeouts;
use crate::base::names::{Names, quoted};
use crate::base::parameter::{
    Constraints, Listed, Parameter, ParameterError, Value, ValueError, constraints_of, field,
};
use crate::description::SensorKind;
use crate::node::launch_values::{LaunchValues, warn_of_strangers};
use crate::observe::light::LightError;
use crate::observe::message::field::{Field, FieldError, Reduce, Selection};
use crate::observe::message::layout::{Definitions, Layout, TypeError};
use crate::observe::odometer::Odometer;
use crate::observe::rules::{Quantity, Rules, RulesError};
use crate::observe::sightings::SightingRules;

/// The value of a parameter that is left to the observer.
const AUTO: &str = "auto";

/// As `field!`, for a field that is `None` while its parameter is [`AUTO`].
macro_rules! auto {
    ($name:literal, $($field:ident).+, $read:ident, $write:expr, $help:literal) => {
        Parameter {
            name: $name,
            help: $help,
            get: |sensor| sensor.$($field).+.map_or_else(|| Value::Text(AUTO.into()), $write),
            set: |sensor, value| unless_auto(value, Value::$read).map(|read| sensor.$($field).+ = read),
            constraints: Constraints { has_several_types: true, ..constraints_of!($read) },
        }
    };
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SettingsError {
    #[error(transparent)]
    Parameter(#[from] ParameterError),
    #[error("{0}: {1}")]
    SensorParameter(String, ParameterError),
    #[error("sensors: name at least one, as in `sensors: [roof]`, and give it a `topic`, `type`, `field` and `kind`")]
    NoSensors,
    #[error("sensors: {} will not do: names differ from each other, are not empty, and have no colon", quoted(.0))]
    Name(String),
    #[error("prefix: only a lone sensor can do without its name")]
    Prefix,
    #[error("{name}.type: {} reads the same topic as another type; a topic has only one", quoted(.other))]
    TwoTypes { name: String, other: String },
    #[error("sensors: one of the kind `landmark` needs exactly one of the kind `odometer` beside it")]
    Odometers,
    #[error("{0}: this can be set only at launch")]
    OnlyAtLaunch(String),
    #[error("{name}.{error}")]
    Sensor { name: String, error: SensorError },
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SensorError {
    #[error("{0}: it is missing")]
    Missing(&'static str),
    #[error("type: {0}")]
    Type(#[from] TypeError),
    #[error(transparent)]
    Field(#[from] FieldError),
    #[error(transparent)]
    Rules(#[from] RulesError),
    #[error(transparent)]
    Light(#[from] LightError),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ObserverSettings {
    names: Vec<String>,
    prefix: bool,
    use_sim_time: bool,
    /// One for each of the names.
    sensors: Vec<SensorSettings>,
}

#[derive(Clone, Debug, PartialEq)]
struct SensorSettings {
    topic: String,
    message_type: String,
    selection: Selection,
    kind: Option<SensorKind>,
    prefix: bool,
    /// All but its quantity, kind and debounce, which depend on the field.
    rules: Rules,
    debounce: Option<usize>,
    /// The path of a landmark's range. May be empty.
    range: String,
    confirm: Option<f64>,
    quiet_after: Option<f64>,
    settle_within: f64,
}

impl ObserverSettings {
    #[rustfmt::skip]
    const PARAMETERS: &[Parameter<Self>] = &[
        field!("sensors", names, names, |names: Vec<_>| Value::from_names(&names), "The names of the sensors, as in the description").only_at_launch(),
        field!("prefix", prefix, flag, Value::Bool, "Whether observations start with the sensor's name; false for a lone sensor_model").only_at_launch(),
        field!("use_sim_time", use_sim_time, flag, Value::Bool, "Take time from /clock"),
    ];

    /// The name, the topic and the type of each sensor that was given both.
    #[cfg(feature = "cli")]
    pub fn topics(&self) -> impl Iterator<Item = [&str; 3]> {
        let all =
            self.names.iter().zip(&self.sensors).map(|(name, sensor)| [name, &sensor.topic, &sensor.message_type]);
        all.map(|texts| texts.map(String::as_str)).filter(|texts| !texts.contains(&""))
    }

    /// The number of the sensor that the parameter `NAME.KEY` belongs to, and the key.
    fn sensor_of<'a>(&self, parameter: &'a str) -> Option<(usize, &'a str)> {
        let (name, key) = parameter.rsplit_once('.')?;
        Some((self.names.iter().position(|known| known == name)?, key))
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), SettingsError> {
        let Some((index, key)) = self.sensor_of(name) else {
            return Ok(Parameter::set_among(Self::PARAMETERS, self, name, value)?);
        };
        Parameter::set_among(SensorSettings::PARAMETERS, &mut self.sensors[index], key, value)
            .map_err(|error| SettingsError::SensorParameter(self.names[index].clone(), error))
    }
}

impl Settings for ObserverSettings {
    type Error = SettingsError;

    fn at_launch(LaunchValues { values, .. }: LaunchValues) -> Result<Self, SettingsError> {
        let mut settings = Self { names: Vec::new(), prefix: true, use_sim_time: false, sensors: Vec::new() };
        for (name, value) in values.iter().filter(|(name, _)| name == "sensors") {
            settings.set(name, value)?;
        }
        settings.sensors = vec![SensorSettings::default(); settings.names.len()];

        let mut strangers = Vec::new();
        for (name, value) in &values {
            if settings.sensor_of(name).is_some() || Self::PARAMETERS.iter().any(|ours| ours.name == name) {
                settings.set(name, value)?;
            } else {
                strangers.push(name.clone());
            }
        }
        warn_of_strangers(&strangers, "; a sensor has to be named in `sensors`");
        Ok(settings)
    }

    fn changed(&self, values: &[(String, Value)]) -> Result<Self, SettingsError> {
        let mut next = self.clone();
        let fixed: Vec<_> = self.listing().into_iter().filter(|listed| listed.constraints.is_read_only).collect();
        for (name, value) in values {
            let before = next.clone();
            next.set(name, value)?;
            // Its own value may be set again, as loading a parameter file does.
            if next != before && fixed.iter().any(|listed| listed.name == *name) {
                return Err(SettingsError::OnlyAtLaunch(name.clone()));
            }
        }
        Ok(next)
    }

    fn listing(&self) -> Vec<Listed> {
        let mut all: Vec<_> = Parameter::listing(Self::PARAMETERS, self, "").collect();
        for (name, sensor) in self.names.iter().zip(&self.sensors) {
            all.extend(Parameter::listing(SensorSettings::PARAMETERS, sensor, &format!("{name}.")));
        }
        all
    }

    fn use_sim_time(&self) -> bool {
        self.use_sim_time
    }

    fn plans(&self, definitions: Definitions) -> Result<Vec<Plan>, SettingsError> {
        if self.names.is_empty() {
            return Err(SettingsError::NoSensors);
        }
        let count = |kind| self.sensors.iter().filter(|sensor| sensor.kind == Some(kind)).count();
        if count(SensorKind::Landmark) > 0 && count(SensorKind::Odometer) != 1 {
            return Err(SettingsError::Odometers);
        }

        let shared = Rc::default();
        let (mut plans, mut seen) = (Vec::<Plan>::new(), Names::default());
        for (name, sensor) in self.names.iter().zip(&self.sensors) {
            let is_new = seen.intern(name) as usize == plans.len();
            if !is_new || name.is_empty() || name.contains(':') {
                return Err(SettingsError::Name(name.clone()));
            }
            let has_prefix = self.prefix && sensor.prefix;
            if !has_prefix && self.names.len() > 1 {
                return Err(SettingsError::Prefix);
            }
            let odometer = if count(SensorKind::Odometer) == 1 { Rc::clone(&shared) } else { Rc::default() };
            let plan = sensor.plan(name, has_prefix, definitions, &odometer);
            let plan = plan.map_err(|error| SettingsError::Sensor { name: name.clone(), error })?;
            let (topic, field) = &plan.sources[0];
            let clashes = |other: &&Plan| other.sources[0].0 == *topic && other.sources[0].1.layout != field.layout;
            if let Some(other) = plans.iter().find(clashes) {
                return Err(SettingsError::TwoTypes { name: name.clone(), other: other.name.clone() });
            }
            plans.push(plan);
        }
        Ok(plans)
    }
}

impl Default for SensorSettings {
    fn default() -> Self {
        Self {
            topic: String::new(),
            message_type: String::new(),
            selection: Selection::default(),
            kind: None,
            prefix: true,
            rules: Rules::default(),
            debounce: None,
            range: String::new(),
            confirm: None,
            quiet_after: None,
            settle_within: 1.0,
        }
    }
}

impl SensorSettings {
    #[rustfmt::skip]
    const PARAMETERS: &[Parameter<Self>] = &[
        field!("topic", topic, text, Value::Text, "The topic of its samples").only_at_launch(),
        field!("type", message_type, text, Value::Text, "The type of that topic, such as sensor_msgs/msg/Range").only_at_launch(),
        field!("field", selection.path, text, Value::Text, "A path into the message, such as pose.pose.orientation or ranges[10:20]").only_at_launch(),
        Parameter::<Self> {
            name: "kind",
            help: "odometer, landmark, sampled, crossing, level or change, as in the description",
            get: |sensor| Value::Text(sensor.kind.map_or("", SensorKind::keyword).into()),
            set: |sensor, value| value.word().map(|kind| sensor.kind = Some(kind)),
            constraints: Constraints::NONE,
        }.only_at_launch(),
        field!("prefix", prefix, flag, Value::Bool, "Whether observations start with the sensor's name").only_at_launch(),
        auto!("reduce", selection.reduce, reduction, |how: Reduce| Value::Text(how.keyword().into()), "How an array becomes one number: min, max, mean, median or auto"),
        field!("sector", selection.sector, numbers, Value::from_numbers, "The two angles of a scan between which its beams are used, going anticlockwise"),
        field!("degrees", selection.degrees, flag, Value::Bool, "Headings and sectors are in degrees, not radians").only_at_launch(),
        field!("thresholds", rules.thresholds, numbers, Value::from_numbers, "The edges between bands, rising"),
        field!("levels", rules.levels, names, |names: Vec<_>| Value::from_names(&names), "A name for each band, lowest first, or for false and true"),
        field!("markers", rules.markers, names, |names: Vec<_>| Value::from_names(&names), "The one or two levels that mark a doorway"),
        field!("silent", rules.silent, names, |names: Vec<_>| Value::from_names(&names), "Observations never to report"),
        auto!("hysteresis", rules.hysteresis, amount, Value::Double, "How far past a threshold the value must go, or auto"),
        field!("smoothing", rules.smoothing, count, Value::from_count, "How many samples the running median is taken over"),
        auto!("debounce", debounce, count, Value::from_count, "How many samples in a row a new level must hold, or auto"),
        field!("repeat_after", rules.repeat_after, amount, Value::Double, "Seconds after which the same tag is a new crossing"),
        auto!("quiet_after", quiet_after, amount, Value::Double, "Seconds with no usable sample before the sensor is down; 0 if it may be silent; or auto"),
        field!("settle_within", settle_within, amount, Value::Double, "Seconds for which samples may disagree before the sensor is down"),
        field!("step", rules.odometer.step, amount, Value::Double, "Odometer: metres in one report, as in the description").only_at_launch(),
        field!("slip", rules.odometer.slip, amount, Value::Double, "Odometer: the share by which the robot may go farther than its wheels say"),
        field!("top_speed", rules.odometer.top_speed, amount, Value::Double, "Odometer: metres a second, at which a gap in the odometry is charged"),
        field!("range", range, text, Value::Text, "Landmark: a path to each tag's range, or to a point or a pose whose length is that").only_at_launch(),
        field!("range_error", rules.sighting.range_error, amount, Value::Double, "Landmark: metres that are added to each range"),
        field!("within", rules.sighting.within, amount, Value::Double, "Landmark: the longest range that is believed, and that of a sighting with none"),
        auto!("confirm", confirm, amount, Value::Double, "Landmark: metres of driving between two sightings that vouch for each other, or auto"),
    ];

    fn plan(
        &self,
        name: &str,
        has_prefix: bool,
        definitions: Definitions,
        odometer: &Rc<RefCell<Odometer>>,
    ) -> Result<Plan, SensorError> {
        for (key, text) in [("topic", &self.topic), ("type", &self.message_type), ("field", &self.selection.path)] {
            if text.is_empty() {
                return Err(SensorError::Missing(key));
            }
        }
        let layout = Layout::of(&self.message_type, definitions)?;
        let field = match self.kind {
            Some(SensorKind::Landmark) => Field::of_sightings(layout, &self.selection.path, &self.range)?,
            Some(kind) if !self.range.is_empty() => return Err(RulesError::NotForKind("range", kind.keyword()).into()),
            Some(SensorKind::Odometer) => Field::of_place(layout, &self.selection.path)?,
            _ => Field::new(layout, &self.selection)?,
        };
        let kind = self.kind.ok_or(SensorError::Missing("kind"))?;

        // A name or a flag has no noise, and may be sent only once. So may a number, if its source may be silent.
        let quantity = field.quantity(!self.rules.thresholds.is_empty());
        let is_discrete = quantity.is_discrete();
        let may_be_silent = kind == SensorKind::Landmark || is_discrete && kind == SensorKind::Crossing;
        let quiet_after = self.quiet_after.unwrap_or(if may_be_silent { 0.0 } else { 1.0 });
        let debounce = self.debounce.unwrap_or(if is_discrete || quiet_after == 0.0 { 1 } else { 3 });

        // A reader with no range sees a tag only in passing, and does not mistake it.
        let confirm = self.confirm.unwrap_or(if self.range.is_empty() { 0.0 } else { self.rules.sighting.confirm });
        let sighting = SightingRules { confirm, ..self.rules.sighting };

        let rules = Rules { quantity, kind, debounce, sighting, ..self.rules.clone() };
        rules.check()?;
        Ok(Plan {
            name: name.into(),
            prefix: if has_prefix { name.into() } else { String::new() },
            sources: vec![(self.topic.clone(), field)],
            rules,
            timeouts: Timeouts { quiet_after, quiet_symbol: String::new(), settle_within: self.settle_within },
            meter: (quantity == Quantity::Motion).then(|| Meter::sharing(odometer)),
        })
    }
}

fn unless_auto<T>(value: &Value, read: fn(&Value) -> Result<T, ValueError>) -> Result<Option<T>, ValueError> {
    match value {
        Value::Text(word) if word.eq_ignore_ascii_case(AUTO) => Ok(None),
        _ => read(value).map(Some),
    }
}

impl Value {
    fn reduction(&self) -> Result<Reduce, ValueError> {
        let all = [Reduce::Min, Reduce::Max, Reduce::Mean, Reduce::Median];
        Ok(all[self.choice("reduction", &all.map(Reduce::keyword))?])
    }
}
