//! The parameters of the filter node.

use std::collections::BTreeMap;

use crate::base::Limits;
use crate::base::limits::time_limit;
use crate::base::names::{composed, unknown};
use crate::base::parameter::{Parameter, Value, field};
use crate::minimize::{Method, Options};

const REGION_MODES: &str = "region_modes.";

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
        }
    }
}

impl Settings {
    /// Every parameter but `region_modes.REGION`.
    #[rustfmt::skip]
    pub const PARAMETERS: &[Parameter<Self>] = &[
        field!("description_file", description_file, text, Value::Text, "A description or a filter file"),
        field!("description", description, text, Value::Text, "A description or a filter, as text"),
        Parameter {
            name: "time_limit",
            help: "Seconds of search; 0 for no limit",
            get: |settings| Value::Double(settings.search.time_limit.map_or(0.0, |limit| limit.as_secs_f64())),
            set: |settings, value| time_limit(value.amount()?).map(|limit| settings.search.time_limit = limit),
        },
        Parameter {
            name: "method",
            help: "auto or zipper",
            get: |settings| Value::Text(if settings.search.method == Method::Zipper { "zipper" } else { "auto" }.into()),
            set: |settings, value| value.text()?.parse().map(|method| settings.search.method = method),
        },
        field!("threads", search.threads, count, Value::from_count, "Threads that may search"),
        field!("monitor", monitor, flag, Value::Bool, "Follow the belief beside the minimal filter"),
        field!("state_file", state_file, text, Value::Text, "Where to keep the belief across restarts"),
        field!("assume_stationary", assume_stationary, flag, Value::Bool, "The robot stands still while the node is down"),
        Parameter {
            name: "observation_reliability",
            help: "reliable or best_effort: the QoS of both observation topics",
            get: |settings| Value::Text(if settings.best_effort { "best_effort" } else { "reliable" }.into()),
            set: |settings, value| is_best_effort(&value.text()?).map(|flag| settings.best_effort = flag),
        },
        field!("frame_id", frame_id, text, Value::Text, "The frame of the markers"),
        field!("use_sim_time", use_sim_time, flag, Value::Bool, "Take time stamps from /clock"),
        field!("max_states", limits.max_states, count, Value::from_count, "The most states of the naive filter"),
        field!("max_regions", limits.max_regions, count, Value::from_count, "The most regions"),
        field!("max_file_size", limits.max_file_size, count, Value::from_count, "The largest description, in MB"),
        field!("max_depth", limits.max_depth, count, Value::from_count, "How deeply YAML may nest"),
        field!("max_alias_nodes", limits.max_alias_nodes, count, Value::from_count, "How many values YAML aliases may stand for"),
        field!("max_memory", search.max_memory, count, Value::from_count, "The memory that the search may take, in MB"),
    ];

    /// The region that a parameter called `region_modes.REGION` is about.
    pub fn region_of(name: &str) -> Option<&str> {
        name.strip_prefix(REGION_MODES)
    }

    /// Whether there is a parameter called `name`.
    pub fn has(name: &str) -> bool {
        Self::region_of(name).is_some() || Self::PARAMETERS.iter().any(|parameter| parameter.name == name)
    }

    /// Whether the parameter `name` is a part of the description.
    pub fn describes(name: &str) -> bool {
        Self::region_of(name).is_some() || ["description", "description_file"].contains(&name)
    }

    pub(super) fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let Some(region) = Self::region_of(name).map(composed) else {
            return Parameter::set_among(Self::PARAMETERS, self, name, value);
        };
        let modes = value.names().map_err(|reason| format!("{name}: {reason}"))?;
        if *value == Value::Unset {
            self.region_modes.remove(region.as_ref());
        } else if modes.is_empty() {
            return Err(format!(
                "{name}: the list of modes is empty; delete the parameter to restore the description's"
            ));
        } else {
            self.region_modes.insert(region.into(), modes);
        }
        Ok(())
    }
}

fn is_best_effort(word: &str) -> Result<bool, String> {
    let choices = ["reliable", "best_effort"];
    let index = choices.iter().position(|choice| choice.eq_ignore_ascii_case(word));
    index.map(|index| index == 1).ok_or_else(|| unknown("reliability", word, choices.into_iter()))
}
