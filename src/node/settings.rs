//! The parameters of the filter node.

use std::collections::BTreeMap;
use std::time::Duration;

use super::overrides::{OVERRIDES, Overrides};
use crate::base::Limits;
use crate::base::limits::time_limit;
use crate::base::names::composed;
use crate::base::parameter::{Constraints, Listed, Parameter, ParameterError, Range, Value, ValueError, field};
use crate::minimize::{Method, Options};

const REGION_MODES: &str = "region_modes.";
pub(super) const SPEED_LIMITS: &str = "speed_limits.";
const RELIABILITIES: [&str; 2] = ["reliable", "best_effort"];

/// In seconds. Below this range the node would do nothing else, and above it nothing would be watched.
const SHORTEST_PERIOD: f64 = 0.001;
const LONGEST_PERIOD: f64 = 86_400.0;
pub(super) const PERIODS: Range = Range::Real(SHORTEST_PERIOD, LONGEST_PERIOD);

/// With a wrong value for one of these, the default serves and no mode can be wrong for it.
const HARMLESS: [&str; 11] = [
    "time_limit",
    "method",
    "threads",
    "frame_id",
    "use_sim_time",
    "max_states",
    "max_regions",
    "max_file_size",
    "max_depth",
    "max_alias_nodes",
    "max_memory",
];

/// The present value of each parameter. [`Settings::PARAMETERS`] says what they mean.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Settings {
    pub description_file: String,
    pub description: String,
    pub region_modes: BTreeMap<String, Vec<String>>,
    pub search: Options,
    pub limits: Limits,
    pub monitor: bool,
    pub state_file: String,
    pub assume_stationary: bool,
    pub best_effort: bool,
    pub frame_id: String,
    pub use_sim_time: bool,
    pub(crate) overrides: Overrides,
    pub(crate) heartbeat_period: Duration,
    pub(crate) sensor_timeout: Option<Duration>,
    pub(crate) require_heartbeat: bool,
    pub(crate) assume_start: bool,
    pub(crate) autostart: bool,
    pub(crate) publish_speed_limit: bool,
    pub(crate) speed_limits: BTreeMap<String, f64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            description_file: String::new(),
            description: String::new(),
            region_modes: BTreeMap::new(),
            search: Options::default(),
            limits: Limits::default(),
            monitor: true,
            state_file: String::new(),
            assume_stationary: false,
            best_effort: false,
            frame_id: "map".into(),
            use_sim_time: false,
            overrides: Overrides::default(),
            heartbeat_period: Duration::from_millis(200),
            sensor_timeout: Some(Duration::from_secs(1)),
            require_heartbeat: false,
            assume_start: true,
            autostart: true,
            publish_speed_limit: false,
            speed_limits: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// Every parameter that always has a value: all but `region_modes.*`, `speed_limits.*`, `choose` and `faults.*`.
    #[rustfmt::skip]
    pub const PARAMETERS: &[Parameter<Self>] = &[
        field!("description_file", description_file, text, Value::Text, "A description or a filter file"),
        field!("description", description, text, Value::Text, "A description or a filter, as text"),
        field!("time_limit", search.time_limit, time_limit, Value::from_time, "Seconds of search; 0 for no limit").within(Range::Real(0.0, f64::MAX)),
        field!("method", search.method, word, |method| Value::Text(if method == Method::Zipper { "zipper" } else { "auto" }.into()), "auto or zipper"),
        field!("threads", search.threads, count, Value::from_count, "Threads that may search"),
        field!("monitor", monitor, flag, Value::Bool, "Follow the belief beside the minimal filter"),
        field!("state_file", state_file, text, Value::Text, "Where to keep the belief across restarts"),
        field!("assume_stationary", assume_stationary, flag, Value::Bool, "The robot stands still while the node is down"),
        field!("observation_reliability", best_effort, is_best_effort, |flag| Value::Text(RELIABILITIES[usize::from(flag)].into()), "reliable or best_effort: the QoS of both observation topics"),
        field!("frame_id", frame_id, text, Value::Text, "The frame of the markers"),
        field!("use_sim_time", use_sim_time, flag, Value::Bool, "Take time stamps from /clock"),
        field!("max_states", limits.max_states, count, Value::from_count, "The most states of the naive filter"),
        field!("max_regions", limits.max_regions, count, Value::from_count, "The most regions"),
        field!("max_file_size", limits.max_file_size, count, Value::from_count, "The largest description, in MB"),
        field!("max_depth", limits.max_depth, count, Value::from_count, "How deeply YAML may nest"),
        field!("max_alias_nodes", limits.max_alias_nodes, count, Value::from_count, "How many values YAML aliases may stand for"),
        field!("max_memory", search.max_memory, count, Value::from_count, "The memory that the search may take, in MB"),
        field!("heartbeat_period", heartbeat_period, period, Value::from_time, "Seconds between two messages on current_mode").within(PERIODS),
        field!("sensor_timeout", sensor_timeout, period_or_none, Value::from_time, "Seconds without a sensor's heartbeat before the node is lost; 0 turns watching off").within(Range::Real(0.0, LONGEST_PERIOD)),
        field!("require_heartbeat", require_heartbeat, flag, Value::Bool, "Do not track before each sensor's first healthy heartbeat"),
        field!("assume_start", assume_start, flag, Value::Bool, "With no state file, the robot is at the description's start"),
        field!("autostart", autostart, flag, Value::Bool, "If false, wait in the lifecycle state unconfigured"),
        field!("publish_speed_limit", publish_speed_limit, flag, Value::Bool, "Send each mode's limit on speed_limit, for Nav2"),
    ];

    /// The region that a parameter called `region_modes.REGION` is about.
    pub fn region_of(name: &str) -> Option<&str> {
        name.strip_prefix(REGION_MODES)
    }

    /// Whether there is a parameter called `name`.
    pub fn has(name: &str) -> bool {
        Self::overrides_description(name)
            || name.starts_with(SPEED_LIMITS)
            || Self::PARAMETERS.iter().any(|parameter| parameter.name == name)
    }

    /// Whether the parameter `name` is a part of the description.
    pub fn describes(name: &str) -> bool {
        Self::names_a_description(name) || Self::overrides_description(name)
    }

    pub(super) fn names_a_description(name: &str) -> bool {
        ["description", "description_file"].contains(&name)
    }

    pub(super) fn overrides_description(name: &str) -> bool {
        Self::region_of(name).is_some() || OVERRIDES.iter().any(|(known, ..)| *known == name)
    }

    pub(super) fn overrides_unlike(&self, other: &Self) -> bool {
        self.region_modes != other.region_modes || self.overrides != other.overrides
    }

    pub(super) fn set(&mut self, name: &str, value: &Value) -> Result<(), ParameterError> {
        let result = if let Some(region) = Self::region_of(name) {
            set_entry(&mut self.region_modes, region, value, Value::modes)
        } else if let Some(mode) = name.strip_prefix(SPEED_LIMITS) {
            set_entry(&mut self.speed_limits, mode, value, Value::percentage)
        } else if Self::overrides_description(name) {
            self.overrides.set(name, value)
        } else {
            return Parameter::set_among(Self::PARAMETERS, self, name, value);
        };
        result.map_err(|error| ParameterError::Wrong(name.into(), error))
    }
}

/// What only the running node asks.
#[cfg_attr(not(feature = "ros"), allow(dead_code))]
impl Settings {
    pub(super) fn region_modes_of(region: &str) -> String {
        format!("{REGION_MODES}{region}")
    }

    pub(super) fn bears_on_safety(name: &str) -> bool {
        !HARMLESS.contains(&name)
    }

    /// What stands before the first dot of each parameter's name.
    pub(super) fn families() -> impl Iterator<Item = &'static str> {
        Self::PARAMETERS.iter().map(|parameter| parameter.name).chain([
            "region_modes",
            "speed_limits",
            "choose",
            "faults",
        ])
    }

    pub(super) fn searches_unlike(&self, other: &Self) -> bool {
        let choices = |search: &Options| (search.time_limit, search.method, search.threads, search.max_memory);
        choices(&self.search) != choices(&other.search)
    }

    /// Each parameter that has a value.
    pub(crate) fn listing(&self) -> Vec<Listed> {
        let fixed = Parameter::listing(Self::PARAMETERS, self, "");
        let overrides = OVERRIDES.iter().filter_map(|&(name, help, constraints)| {
            Some(Listed { name: name.into(), help, constraints, value: self.overrides.get(name)?.clone() })
        });
        let regions = self.region_modes.iter().map(|(region, modes)| Listed {
            name: Self::region_modes_of(region),
            help: "Replaces this region's modes",
            constraints: Constraints::NONE,
            value: Value::from_names(modes),
        });
        let limits = self.speed_limits.iter().map(|(mode, percent)| Listed {
            name: format!("{SPEED_LIMITS}{mode}"),
            help: "This mode's speed limit, in per cent",
            constraints: Constraints::within(Range::Real(f64::MIN_POSITIVE, 100.0)),
            value: Value::Double(*percent),
        });
        fixed.chain(overrides).chain(regions).chain(limits).collect()
    }
}

fn set_entry<T>(
    entries: &mut BTreeMap<String, T>,
    key: &str,
    value: &Value,
    read: fn(&Value) -> Result<T, ValueError>,
) -> Result<(), ValueError> {
    let key = composed(key).into_owned();
    match value {
        Value::Unset => entries.remove(&key),
        _ => entries.insert(key, read(value)?),
    };
    Ok(())
}

/// The kinds of value that only the filter node has.
impl Value {
    /// No time is 0.
    pub(super) fn from_time(time: impl Into<Option<Duration>>) -> Self {
        Self::Double(time.into().unwrap_or_default().as_secs_f64())
    }

    fn modes(&self) -> Result<Vec<String>, ValueError> {
        Some(self.names()?).filter(|modes| !modes.is_empty()).ok_or(ValueError::NoModes)
    }

    fn percentage(&self) -> Result<f64, ValueError> {
        match self.amount()? {
            0.0 => self.expected("a small percentage such as 0.1, since Nav2 takes 0 for no limit"),
            percent @ ..=100.0 => Ok(percent),
            _ => self.expected("a percentage of at most 100"),
        }
    }

    fn time_limit(&self) -> Result<Option<Duration>, ValueError> {
        self.amount().map(time_limit)
    }

    pub(super) fn period(&self) -> Result<Duration, ValueError> {
        match self.amount()? {
            seconds @ SHORTEST_PERIOD..=LONGEST_PERIOD => Ok(Duration::from_secs_f64(seconds)),
            _ => self.expected("from 0.001 to 86400 seconds"),
        }
    }

    fn period_or_none(&self) -> Result<Option<Duration>, ValueError> {
        if self.amount()? == 0.0 { Ok(None) } else { self.period().map(Some) }
    }

    fn is_best_effort(&self) -> Result<bool, ValueError> {
        Ok(self.choice("reliability", &RELIABILITIES)? == 1)
    }
}
