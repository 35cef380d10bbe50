//! The parameters of `speed_gate`.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::base::names::{composed, nearest};
use crate::base::parameter::{Constraints, Listed, Parameter, ParameterError, Range, Value, field};
use crate::node::launch_values::LaunchValues;
use crate::node::settings::{PERIODS, SPEED_LIMITS};

#[derive(Debug, thiserror::Error)]
pub(crate) enum GateError {
    #[error(transparent)]
    Parameter(#[from] ParameterError),
    #[error("max_speed: give the robot's speed at 100%, in m/s")]
    NoMaxSpeed,
    #[error("{0}: there is no such parameter; did you mean `{1}`?")]
    Misspelt(String, &'static str),
    #[error("{0}: expected a percentage from 0 to 100")]
    NoPercentage(String),
    #[error("{0}: this can be set only at launch")]
    OnlyAtLaunch(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GateSettings {
    pub max_speed: f64,
    /// 0: none.
    pub max_turn: f64,
    pub speed_limits: BTreeMap<String, f64>,
    pub fallback_speed: f64,
    pub mode_timeout: Duration,
    pub command_timeout: Duration,
    pub stamped: bool,
    pub stamped_out: bool,
    pub use_sim_time: bool,
}

impl GateSettings {
    #[rustfmt::skip]
    const PARAMETERS: &[Parameter<Self>] = &[
        field!("max_speed", max_speed, amount, Value::Double, "Metres a second at 100%").within(Range::Real(f64::MIN_POSITIVE, f64::MAX)),
        field!("max_turn", max_turn, amount, Value::Double, "Radians a second at 100%; 0 leaves turning on the spot unlimited"),
        field!("fallback_speed", fallback_speed, amount, Value::Double, "Metres a second while there is no mode, or it has no limit"),
        field!("mode_timeout", mode_timeout, period, Value::from_time, "Seconds after which a mode is no mode").within(PERIODS),
        field!("command_timeout", command_timeout, period, Value::from_time, "Seconds with no command before zero is sent").within(PERIODS),
        field!("stamped", stamped, flag, Value::Bool, "cmd_vel_in is TwistStamped, not Twist").only_at_launch(),
        field!("stamped_out", stamped_out, flag, Value::Bool, "cmd_vel_out is TwistStamped, not Twist; by default as stamped").only_at_launch(),
        field!("use_sim_time", use_sim_time, flag, Value::Bool, "Take time from /clock"),
    ];

    pub fn at_launch(given: LaunchValues) -> Result<Self, GateError> {
        let is_ours =
            |name: &str| name.starts_with(SPEED_LIMITS) || Self::PARAMETERS.iter().any(|ours| ours.name == name);
        let (values, strangers) = given.split(is_ours);
        // A limit that is misspelt would just not hold.
        let names = || Self::PARAMETERS.iter().map(|ours| ours.name).chain(["speed_limits"]);
        for stranger in &strangers {
            if let Some(meant) = nearest(stranger.split('.').next().unwrap_or_default(), names()) {
                return Err(GateError::Misspelt(stranger.clone(), meant));
            }
        }
        let defaults = Self {
            max_speed: 0.0,
            max_turn: 0.0,
            speed_limits: BTreeMap::new(),
            fallback_speed: 0.0,
            mode_timeout: Duration::from_millis(600),
            command_timeout: Duration::from_millis(500),
            stamped: false,
            stamped_out: false,
            use_sim_time: false,
        };
        let mut settings = defaults.with(&values)?;
        if !values.iter().any(|(name, _)| name == "stamped_out") {
            settings.stamped_out = settings.stamped;
        }
        Ok(settings)
    }

    /// These settings with all of `values` changed, while the gate runs.
    pub fn changed(&self, values: &[(String, Value)]) -> Result<Self, GateError> {
        let next = self.clone().with(values)?;
        match (next.stamped == self.stamped, next.stamped_out == self.stamped_out) {
            (true, true) => Ok(next),
            (false, _) => Err(GateError::OnlyAtLaunch("stamped".into())),
            (_, false) => Err(GateError::OnlyAtLaunch("stamped_out".into())),
        }
    }

    fn with(mut self, values: &[(String, Value)]) -> Result<Self, GateError> {
        for (name, value) in values {
            match name.strip_prefix(SPEED_LIMITS).map(composed) {
                Some(mode) if *value == Value::Unset => drop(self.speed_limits.remove(&*mode)),
                Some(mode) => {
                    let percent = value.amount().ok().filter(|percent| *percent <= 100.0);
                    self.speed_limits
                        .insert(mode.into(), percent.ok_or_else(|| GateError::NoPercentage(name.clone()))?);
                }
                None => Parameter::set_among(Self::PARAMETERS, &mut self, name, value)?,
            }
        }
        if self.max_speed > 0.0 { Ok(self) } else { Err(GateError::NoMaxSpeed) }
    }

    pub fn listing(&self) -> Vec<Listed> {
        let limits = self.speed_limits.iter().map(|(mode, &percent)| Listed {
            name: format!("{SPEED_LIMITS}{mode}"),
            help: "This mode's speed limit, in per cent",
            constraints: Constraints::within(Range::Real(0.0, 100.0)),
            value: Value::Double(percent),
        });
        Parameter::listing(Self::PARAMETERS, self, "").chain(limits).collect()
    }
}
