//! Turns a stream of brightness samples into discrete observations.
//!
//! Thresholds cut brightness into bands. A band is left only by passing its edge by the hysteresis,
//! and a new one counts only after it has held for several samples.

use crate::base::names::{Names, composed, unknown};
use crate::base::parameter::{Parameter, Value, field};
use crate::description::SensorKind;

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
            use_sim_time: false,
        }
    }
}

impl LightSettings {
    /// Every parameter.
    #[rustfmt::skip]
    pub const PARAMETERS: &[Parameter<Self>] = &[
        Parameter {
            name: "kind",
            help: "level or change",
            get: |settings| Value::Text(settings.kind.keyword().into()),
            set: |settings, value| value.text()?.parse().map(|kind| settings.kind = kind),
        },
        Parameter {
            name: "thresholds",
            help: "The edges between bands of brightness, rising: 0 to 255 for images, lux for illuminance",
            get: |settings| Value::List(settings.thresholds.iter().copied().map(Value::Double).collect()),
            set: |settings, value| value.items().iter().map(Value::amount).collect::<Result<_, _>>().map(|all| settings.thresholds = all),
        },
        field!("levels", levels, names, |names: Vec<_>| Value::from_names(&names), "A name for each band, darkest first; by default 0, 1, 2 and so on"),
        field!("markers", markers, names, |names: Vec<_>| Value::from_names(&names), "The one or two levels that are doorway markers"),
        field!("silent", silent, names, |names: Vec<_>| Value::from_names(&names), "Observations never to report, as in the description"),
        field!("hysteresis", hysteresis, amount, Value::Double, "How far past a threshold the brightness must go"),
        field!("debounce", debounce, count, Value::from_count, "How many samples in a row a new band must hold"),
        field!("quiet_after", quiet_after, amount, Value::Double, "Seconds with no usable sample before the sensor counts as quiet; 0 for never"),
        field!("quiet_symbol", quiet_symbol, text, Value::Text, "If set, sent when the sensor goes quiet, so that the filter becomes lost"),
        field!("use_sim_time", use_sim_time, flag, Value::Bool, "Take time from /clock"),
    ];

    /// These settings with all of `values` changed, or why they cannot be.
    pub fn with(&self, values: &[(String, Value)]) -> Result<Self, String> {
        let mut next = self.clone();
        values.iter().try_for_each(|(name, value)| Parameter::set_among(Self::PARAMETERS, &mut next, name, value))?;
        next.check().map(|()| next)
    }

    fn level_names(&self) -> Names {
        if self.levels.is_empty() {
            (0..=self.thresholds.len()).map(|band| band.to_string()).collect()
        } else {
            self.levels.iter().collect()
        }
    }

    fn check(&self) -> Result<(), String> {
        let (names, bands) = (self.level_names(), self.thresholds.len() + 1);
        if !matches!(self.kind, SensorKind::Level | SensorKind::Change) {
            return Err("kind: a light sensor gives `level` or `change`".into());
        }
        if bands < 2 || !self.thresholds.is_sorted_by(|low, high| low < high) {
            return Err("thresholds: expected one or more numbers, each above the one before".into());
        }
        if self.thresholds.windows(2).any(|pair| pair[1] - pair[0] <= 2.0 * self.hysteresis) {
            return Err("hysteresis: must be less than half the gap between any two thresholds".into());
        }
        if names.len() != bands || names.len() < self.levels.len() {
            return Err(format!("levels: the thresholds make {bands} bands, which need {bands} different names"));
        }
        match self.markers.iter().find(|marker| names.id(marker).is_none()) {
            Some(marker) => Err(format!("markers: {}", unknown("level", marker, names.iter()))),
            None if self.markers.len() > 2 => Err("markers: a marker has one or two stripes".into()),
            None => Ok(()),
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
    names: Names,
    band: Option<usize>,
    /// Another band, and how many samples in a row it has held.
    candidate: (usize, usize),
    /// The last band that was no marker.
    floor: Option<usize>,
    floor_brightness: Option<f64>,
    /// The first and the latest marker stripe since that floor.
    stripes: Option<(usize, usize)>,
}

impl LightObserver {
    /// An observer that has seen nothing yet.
    pub fn new(settings: LightSettings) -> Result<Self, String> {
        settings.check()?;
        Ok(Self {
            names: settings.level_names(),
            settings,
            band: None,
            candidate: (0, 0),
            floor: None,
            floor_brightness: None,
            stripes: None,
        })
    }

    /// The settings in force.
    pub fn settings(&self) -> &LightSettings {
        &self.settings
    }

    /// Changes all of `values`, or none.
    pub fn configure(&mut self, values: &[(String, Value)]) -> Result<(), String> {
        let next = self.settings.with(values)?;
        if (&next.thresholds, &next.levels, &next.markers)
            == (&self.settings.thresholds, &self.settings.levels, &self.settings.markers)
        {
            self.settings = next;
        } else {
            // Seeing the last floor afresh gives no observation, and keeps a move that is under way.
            let floor_brightness = self.floor_brightness;
            *self = Self::new(next)?;
            if let Some(brightness) = floor_brightness {
                self.settle_on(self.band_of(brightness), brightness);
            }
        }
        Ok(())
    }

    /// The name of the band that the sensor has settled on.
    pub fn level(&self) -> Option<&str> {
        self.band.map(|band| self.names.name(band as u32))
    }

    /// Takes one sample, and returns the observation that it completes. One that is not finite is skipped.
    pub fn sample(&mut self, brightness: f64) -> Option<String> {
        if !brightness.is_finite() {
            return None;
        }
        let band = self.band_of(brightness);
        let held = if band == self.candidate.0 { self.candidate.1.saturating_add(1) } else { 1 };
        self.candidate = (band, held);
        if Some(band) == self.band || held < self.settings.debounce {
            return None;
        }
        self.settle_on(band, brightness)
            .filter(|symbol| !self.settings.silent.iter().any(|silent| composed(silent) == *symbol))
    }

    /// Each threshold is moved away from the present band by the hysteresis.
    fn band_of(&self, brightness: f64) -> usize {
        let is_passed = |&(index, &threshold): &(usize, &f64)| {
            let away = self.band.map_or(0.0, |band| if index < band { -1.0 } else { 1.0 });
            brightness >= threshold + away * self.settings.hysteresis
        };
        self.settings.thresholds.iter().enumerate().filter(is_passed).count()
    }

    fn settle_on(&mut self, band: usize, brightness: f64) -> Option<String> {
        self.band = Some(band);
        if self.settings.markers.iter().any(|marker| self.names.id(marker) == Some(band as u32)) {
            self.stripes = Some((self.stripes.map_or(band, |(first, _)| first), band));
            return None;
        }
        self.floor_brightness = Some(brightness);
        // Leaving a two-stripe marker by the stripe that it was entered by is turning back.
        let crossed =
            self.stripes.take().is_some_and(|(first, last)| first != last || self.settings.markers.len() == 1);
        let before = self.floor.replace(band).filter(|&before| before != band || crossed)?;
        Some(match self.settings.kind {
            SensorKind::Change => ["-", "=", "+"][(band.cmp(&before) as isize + 1) as usize].into(),
            _ => self.names.name(band as u32).into(),
        })
    }
}
