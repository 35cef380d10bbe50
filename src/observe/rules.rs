//! What a sensor measures, and how its samples become observations.

use std::fmt;

use super::odometer::OdometerRules;
use super::sightings::{Sighting, SightingRules};
use crate::base::names::{Names, composed, listed, shortened, unknown};
use crate::description::SensorKind;

/// One measurement.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Sample {
    /// Never NaN. An infinite one lies beyond every threshold.
    Number(f64),
    Whole(i128),
    Flag(bool),
    Text(String),
    /// Where the wheels say that the robot is. Its numbers are finite.
    Place {
        at: [f64; 3],
        stamp: Option<f64>,
    },
    Sightings(Vec<Sighting>),
}

impl fmt::Display for Sample {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Whole(number) => number.fmt(formatter),
            Self::Flag(flag) => flag.fmt(formatter),
            Self::Text(text) => shortened(text, 80).fmt(formatter),
            Self::Place { at: [x, y, _], .. } => write!(formatter, "{x:.2}, {y:.2}"),
            Self::Sightings(seen) => listed(seen.iter().map(|sighting| &sighting.id)).fmt(formatter),
        }
    }
}

/// The kind of thing that a sensor's samples are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    Number,
    /// An angle, from minus to plus half a `turn`.
    Heading {
        turn: f64,
    },
    Flag,
    /// Text, or a whole number that stands for something, such as the number of a tag.
    Name,
    /// Places or sightings, which fall in no level.
    Motion,
}

impl Quantity {
    /// A name or a flag has no noise, and may be sent only once.
    pub fn is_discrete(self) -> bool {
        matches!(self, Self::Flag | Self::Name)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rules {
    pub quantity: Quantity,
    pub kind: SensorKind,
    pub thresholds: Vec<f64>,
    pub levels: Vec<String>,
    pub markers: Vec<String>,
    pub silent: Vec<String>,
    /// `None`: whatever suits the thresholds.
    pub hysteresis: Option<f64>,
    /// How many samples the running median is taken over.
    pub smoothing: usize,
    /// How many samples in a row a level has to hold.
    pub debounce: usize,
    /// Seconds after which the tag that was last read counts as a new crossing.
    pub repeat_after: f64,
    pub odometer: OdometerRules,
    pub sighting: SightingRules,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum RulesError {
    #[error("thresholds: expected one or more numbers, each above the one before")]
    Thresholds,
    #[error("thresholds: a heading lies between -{0:.4} and {0:.4}; for degrees, set `degrees`")]
    BeyondHalfTurn(f64),
    #[error("hysteresis: must be less than half the gap between any two thresholds")]
    Hysteresis,
    #[error("levels: the thresholds make {0} bands, which need {0} names")]
    Levels(usize),
    #[error("levels: expected two different names, for false and for true")]
    FlagLevels,
    #[error("{0}: only a number takes this; text, and a whole number without `thresholds`, is reported as it is")]
    NotForNames(&'static str),
    #[error("thresholds: the field is true or false, and no number")]
    ThresholdsForFlag,
    #[error("kind: `change` needs readings that rise and fall, and a name or a heading does not")]
    Unordered,
    #[error("{0}: a `sampled` sensor reports every change of its reading, and takes none")]
    NotForSampled(&'static str),
    #[error("markers: {0}")]
    UnknownMarker(String),
    #[error("markers: a marker has one or two stripes")]
    Stripes,
    #[error("{0}: a sensor of the kind `{1}` does not take this")]
    NotForKind(&'static str, &'static str),
    #[error("{0}: expected at least 0.01")]
    TooSmall(&'static str),
    #[error("kind: a light sensor is `change`, `level` or `sampled`")]
    NoMotion,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            quantity: Quantity::Number,
            kind: SensorKind::Sampled,
            thresholds: Vec::new(),
            levels: Vec::new(),
            markers: Vec::new(),
            silent: Vec::new(),
            hysteresis: None,
            smoothing: 1,
            debounce: 1,
            // Longer than the pauses of a reader that repeats once a second.
            repeat_after: 1.5,
            odometer: OdometerRules::DEFAULT,
            sighting: SightingRules::DEFAULT,
        }
    }
}

impl Rules {
    /// Such a sensor can show its value, so that thresholds can be chosen, and observes nothing.
    pub fn lacks_thresholds(&self) -> bool {
        matches!(self.quantity, Quantity::Number | Quantity::Heading { .. }) && self.thresholds.is_empty()
    }

    /// The name of the band numbered `band`, lowest first. For a flag, false is 0 and true is 1.
    pub fn level_name(&self, band: usize) -> String {
        match (self.levels.get(band), self.quantity) {
            (Some(name), _) => composed(name).into_owned(),
            (None, Quantity::Flag) => (band == 1).to_string(),
            (None, _) => band.to_string(),
        }
    }

    /// Whether the lowest and the highest band of a heading are one, which goes on past the half turn.
    pub fn wraps(&self) -> bool {
        let last = self.thresholds.len();
        self.levels.len() <= last || self.level_name(0) == self.level_name(last)
    }

    pub fn is_silent(&self, symbol: &str) -> bool {
        self.silent.iter().any(|silent| composed(silent) == symbol)
    }

    pub fn is_marker(&self, level: &str) -> bool {
        self.markers.iter().any(|marker| composed(marker) == level)
    }

    pub fn check(&self) -> Result<(), RulesError> {
        match self.quantity {
            Quantity::Motion => return self.check_motion(),
            _ if matches!(self.kind, SensorKind::Odometer | SensorKind::Landmark) => return Err(RulesError::NoMotion),
            Quantity::Number => self.check_bands(None)?,
            Quantity::Heading { turn } => self.check_bands(Some(turn))?,
            Quantity::Flag => self.check_flag()?,
            Quantity::Name => self.check_name()?,
        }
        self.check_kind()?;
        self.check_markers()
    }

    fn check_motion(&self) -> Result<(), RulesError> {
        let unused = [
            ("thresholds", !self.thresholds.is_empty()),
            ("levels", !self.levels.is_empty()),
            ("markers", !self.markers.is_empty()),
            ("silent", !self.silent.is_empty() && self.kind == SensorKind::Odometer),
        ];
        if let Some((key, _)) = unused.into_iter().find(|(_, is_given)| *is_given) {
            return Err(RulesError::NotForKind(key, self.kind.keyword()));
        }
        let sizes =
            [("step", self.odometer.step), ("top_speed", self.odometer.top_speed), ("within", self.sighting.within)];
        sizes.into_iter().find(|(_, size)| *size < 0.01).map_or(Ok(()), |(key, _)| Err(RulesError::TooSmall(key)))
    }

    fn check_bands(&self, turn: Option<f64>) -> Result<(), RulesError> {
        let (Some(&first), Some(&last)) = (self.thresholds.first(), self.thresholds.last()) else { return Ok(()) };
        if !self.thresholds.is_sorted_by(|low, high| low < high) {
            return Err(RulesError::Thresholds);
        }

        let mut gaps: Vec<f64> = self.thresholds.windows(2).map(|pair| pair[1] - pair[0]).collect();
        if let Some(turn) = turn {
            let half = turn / 2.0;
            if first <= -half || last >= half {
                return Err(RulesError::BeyondHalfTurn(half));
            }
            gaps.extend(if self.wraps() { vec![first + turn - last] } else { vec![first + half, half - last] });
        }
        if gaps.iter().any(|&gap| gap <= 2.0 * self.hysteresis.unwrap_or(0.0)) {
            return Err(RulesError::Hysteresis);
        }

        let bands = self.thresholds.len() + 1;
        let closes_circle = turn.is_some() && self.levels.len() == bands - 1;
        if self.levels.is_empty() || self.levels.len() == bands || closes_circle {
            Ok(())
        } else {
            Err(RulesError::Levels(bands))
        }
    }

    fn check_flag(&self) -> Result<(), RulesError> {
        if !self.thresholds.is_empty() {
            return Err(RulesError::ThresholdsForFlag);
        }
        let are_two = self.levels.len() == 2 && self.level_name(0) != self.level_name(1);
        if self.levels.is_empty() || are_two { Ok(()) } else { Err(RulesError::FlagLevels) }
    }

    fn check_name(&self) -> Result<(), RulesError> {
        let given = [
            ("thresholds", !self.thresholds.is_empty()),
            ("levels", !self.levels.is_empty()),
            ("markers", !self.markers.is_empty()),
        ];
        given.into_iter().find(|&(_, is_given)| is_given).map_or(Ok(()), |(key, _)| Err(RulesError::NotForNames(key)))
    }

    fn check_kind(&self) -> Result<(), RulesError> {
        let is_ordered = matches!(self.quantity, Quantity::Number | Quantity::Flag);
        match self.kind {
            SensorKind::Change if !is_ordered => Err(RulesError::Unordered),
            SensorKind::Sampled if !self.silent.is_empty() => Err(RulesError::NotForSampled("silent")),
            SensorKind::Sampled if !self.markers.is_empty() => Err(RulesError::NotForSampled("markers")),
            _ => Ok(()),
        }
    }

    fn check_markers(&self) -> Result<(), RulesError> {
        let names: Names = (0..=self.thresholds.len().max(1)).map(|band| self.level_name(band)).collect();
        match self.markers.iter().find(|marker| names.id(marker).is_none()) {
            Some(marker) => Err(RulesError::UnknownMarker(unknown("level", marker, names.iter()))),
            None if self.markers.len() > 2 => Err(RulesError::Stripes),
            None => Ok(()),
        }
    }
}
