//! Turns a stream of brightness samples into discrete observations.
//!
//! Thresholds cut brightness into bands. A band is left only by passing its edge by the hysteresis,
//! and a new one counts only after it has held for several samples.

use std::time::Duration;

use super::detector::Detector;
use super::rules::{Rules, RulesError, Sample};
use crate::base::names::Names;
use crate::base::parameter::{Parameter, ParameterError, Value, field};
use crate::description::SensorKind;

#[derive(Debug, thiserror::Error)]
pub(crate) enum LightError {
    #[error(transparent)]
    Parameter(#[from] ParameterError),
    #[error("kind: a light sensor gives `sampled`, `level` or `change`")]
    Crossing,
    #[error("levels: the thresholds make {0} bands, which need {0} different names")]
    Levels(usize),
    #[error(transparent)]
    Rules(#[from] RulesError),
}

/// The parameters of the light observer. [`LightSettings::PARAMETERS`] says what they mean.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct LightSettings {
    pub kind: SensorKind,
    pub thresholds: Vec<f64>,
    pub levels: Vec<String>,
    pub markers: Vec<String>,
    pub silent: Vec<String>,
    pub hysteresis: f64,
    pub debounce: usize,
    pub quiet_after: f64,
    pub quiet_symbol: String,
    pub settle_within: f64,
    pub use_sim_time: bool,
}

impl Default for LightSettings {
    fn default() -> Self {
        Self {
            kind: SensorKind::Change,
            thresholds: vec![64.0, 166.0],
            levels: Vec::new(),
            markers: Vec::new(),
            silent: Vec::new(),
            hysteresis: 5.0,
            debounce: 3,
            quiet_after: 1.0,
            quiet_symbol: String::new(),
            settle_within: 1.0,
            use_sim_time: false,
        }
    }
}

impl LightSettings {
    /// Every parameter.
    #[rustfmt::skip]
    pub const PARAMETERS: &[Parameter<Self>] = &[
        field!("kind", kind, word, |kind: SensorKind| Value::Text(kind.keyword().into()), "level, change or sampled"),
        field!("thresholds", thresholds, amounts, Value::from_numbers, "The edges between bands of brightness, rising: 0 to 255 for images, lux for illuminance"),
        field!("levels", levels, names, |names: Vec<_>| Value::from_names(&names), "A name for each band, darkest first; by default 0, 1, 2 and so on"),
        field!("markers", markers, names, |names: Vec<_>| Value::from_names(&names), "The one or two levels that are doorway markers"),
        field!("silent", silent, names, |names: Vec<_>| Value::from_names(&names), "Observations never to report, as in the description"),
        field!("hysteresis", hysteresis, amount, Value::Double, "How far past a threshold the brightness must go"),
        field!("debounce", debounce, count, Value::from_count, "How many samples in a row a new band must hold"),
        field!("quiet_after", quiet_after, amount, Value::Double, "Seconds with no usable sample before the sensor counts as quiet; 0 for never"),
        field!("quiet_symbol", quiet_symbol, text, Value::Text, "If set, sent when the sensor goes quiet, so that the filter becomes lost"),
        field!("settle_within", settle_within, amount, Value::Double, "Seconds for which samples may disagree before the sensor counts as unsettled"),
        field!("use_sim_time", use_sim_time, flag, Value::Bool, "Take time from /clock"),
    ];

    /// These settings with all of `values` changed, or why they cannot be.
    pub fn with(&self, values: &[(String, Value)]) -> Result<Self, String> {
        self.with_values(values).map_err(|error| error.to_string())
    }

    pub(crate) fn with_values(&self, values: &[(String, Value)]) -> Result<Self, LightError> {
        let mut next = self.clone();
        values.iter().try_for_each(|(name, value)| Parameter::set_among(Self::PARAMETERS, &mut next, name, value))?;
        next.check().map(|()| next)
    }

    pub(crate) fn rules(&self) -> Rules {
        let Self { kind, thresholds, levels, markers, silent, hysteresis, debounce, .. } = self.clone();
        Rules { kind, thresholds, levels, markers, silent, hysteresis: Some(hysteresis), debounce, ..Rules::default() }
    }

    fn check(&self) -> Result<(), LightError> {
        let has_twins = self.levels.iter().collect::<Names>().len() < self.levels.len();
        let wrong_levels = LightError::Levels(self.thresholds.len() + 1);
        match self.rules().check() {
            _ if self.kind == SensorKind::Crossing => Err(LightError::Crossing),
            _ if self.thresholds.is_empty() => Err(RulesError::Thresholds.into()),
            Err(RulesError::Levels(_)) => Err(wrong_levels),
            Ok(()) if has_twins => Err(wrong_levels),
            verdict => Ok(verdict?),
        }
    }
}

/// Follows the brightness under the robot.
///
/// ```
/// use cover_filter::runtime::{LightObserver, LightSettings};
///
/// let mut observer = LightObserver::new(LightSettings::default())?;
/// let samples = [230.0, 231.0, 229.0, 100.0, 25.0, 24.0, 26.0];
/// let seen: Vec<_> = samples.into_iter().filter_map(|sample| observer.sample(sample)).collect();
/// assert_eq!(seen, ["-"]);
/// # Ok::<(), String>(())
/// ```
#[derive(Debug)]
pub struct LightObserver {
    settings: LightSettings,
    detector: Detector,
}

impl LightObserver {
    /// An observer that has seen nothing yet.
    pub fn new(settings: LightSettings) -> Result<Self, String> {
        settings.check().map_err(|error| error.to_string())?;
        let detector = Detector::new(settings.rules()).map_err(|error| error.to_string())?;
        Ok(Self { settings, detector })
    }

    /// The settings in force.
    pub fn settings(&self) -> &LightSettings {
        &self.settings
    }

    /// Changes all of `values`, or none.
    pub fn configure(&mut self, values: &[(String, Value)]) -> Result<(), String> {
        let next = self.settings.with(values)?;
        self.detector.retune(next.rules()).map_err(|error| error.to_string())?;
        self.settings = next;
        Ok(())
    }

    /// The name of the band that the sensor has settled on.
    pub fn level(&self) -> Option<&str> {
        self.detector.level()
    }

    /// Takes one sample, and returns the observation that it completes. One that is not finite is skipped.
    pub fn sample(&mut self, brightness: f64) -> Option<String> {
        if !brightness.is_finite() {
            return None;
        }
        // Only a reader of tags minds the time.
        self.detector.take(&Sample::Number(brightness), Duration::ZERO)
    }
}
