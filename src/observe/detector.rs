//! Turns one sensor's samples into observations.
//!
//! Each sample suggests a level. The sensor settles on a level that has held for several samples, and the
//! sensor's kind says what to report about that.

use std::cmp::Ordering;
use std::time::Duration;

use super::bands::Bands;
use super::rules::{Quantity, Rules, RulesError, Sample};
use crate::base::names::composed;
use crate::description::SensorKind;

/// A reader at the edge of its range misses a tag now and then. After this many misses in a row, the tag is gone.
const MISSES_OF_A_TAG: usize = 3;

#[derive(Clone, Debug)]
struct Level {
    name: String,
    /// 0 for a name, which is in no band.
    band: usize,
}

#[derive(Debug)]
struct Tag {
    name: String,
    last_read: Duration,
    misses: usize,
}

#[derive(Debug)]
pub(crate) struct Detector {
    rules: Rules,
    bands: Bands,
    /// The level of the latest sample, and how many samples in a row it has held.
    candidate: (String, usize),
    settled: Option<Level>,
    /// The last settled level that was no marker, and the latest number that was read there.
    floor: Option<Level>,
    floor_value: Option<f64>,
    /// The first and the latest marker stripe since that floor.
    stripes: Option<(usize, usize)>,
    /// What a reader of tags has in view.
    tag: Option<Tag>,
}

impl Detector {
    pub fn new(rules: Rules) -> Result<Self, RulesError> {
        rules.check()?;
        Ok(Self {
            bands: Bands::new(&rules),
            rules,
            candidate: (String::new(), 0),
            settled: None,
            floor: None,
            floor_value: None,
            stripes: None,
            tag: None,
        })
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The name of the level that the sensor has settled on, or of the tag that it last read.
    pub fn level(&self) -> Option<&str> {
        self.settled.as_ref().map(|level| level.name.as_str()).or(self.tag.as_ref().map(|tag| tag.name.as_str()))
    }

    /// Whether the latest samples agree.
    pub fn is_settled(&self) -> bool {
        self.reads_tags() || self.candidate.1 >= self.rules.debounce
    }

    /// After a break in the samples, those before it say nothing about the present.
    pub fn unsettle(&mut self) {
        self.candidate.1 = 0;
        self.bands = Bands::new(&self.rules);
    }

    /// Adopts new rules. That makes no move, and loses none that is under way.
    pub fn retune(&mut self, rules: Rules) -> Result<(), RulesError> {
        let next = Self::new(rules)?;
        let (old, new) = (&self.rules, &next.rules);
        if (&old.thresholds, &old.levels, &old.markers) == (&new.thresholds, &new.levels, &new.markers) {
            (self.rules, self.bands) = (next.rules, next.bands);
            return Ok(());
        }

        let before = std::mem::replace(self, next);
        if self.rules.kind == SensorKind::Sampled {
            // It has to report its reading if that is no longer what it last reported.
            self.floor = before.floor;
        } else if let Some(value) = before.floor_value.filter(|_| !self.rules.thresholds.is_empty()) {
            self.settle_on(self.level_of_band(self.bands.band_of(value, None)));
            self.floor_value = Some(value);
        }
        Ok(())
    }

    /// Takes one sample, and returns the observation that it completes.
    pub fn take(&mut self, sample: &Sample, now: Duration) -> Option<String> {
        if self.rules.lacks_thresholds() {
            return None;
        }
        let number = match *sample {
            Sample::Number(number) => Some(number),
            Sample::Whole(number) if self.rules.quantity == Quantity::Number => Some(number as f64),
            _ => None,
        };
        let level = self.level_of(sample, number);
        if self.reads_tags() {
            return self.read_tag(level.name, now);
        }

        let held = if level.name == self.candidate.0 { self.candidate.1.saturating_add(1) } else { 1 };
        self.candidate = (level.name.clone(), held);
        if held < self.rules.debounce {
            return None;
        }
        if !self.rules.is_marker(&level.name) {
            self.floor_value = number;
        }
        self.settle_on(level).filter(|symbol| !self.rules.is_silent(symbol))
    }

    pub fn reads_tags(&self) -> bool {
        (self.rules.kind, self.rules.quantity) == (SensorKind::Crossing, Quantity::Name)
    }

    fn level_of(&mut self, sample: &Sample, number: Option<f64>) -> Level {
        let band = match (number, sample) {
            (Some(number), _) => self.bands.take(number, self.settled.as_ref().map(|level| level.band)),
            (None, Sample::Flag(flag)) => usize::from(*flag),
            (None, Sample::Text(text)) => return Level { name: composed(text).into_owned(), band: 0 },
            (None, whole) => return Level { name: whole.to_string(), band: 0 },
        };
        self.level_of_band(band)
    }

    fn level_of_band(&self, band: usize) -> Level {
        Level { name: self.rules.level_name(band), band }
    }

    fn settle_on(&mut self, level: Level) -> Option<String> {
        let before = self.settled.replace(level.clone());
        if before.as_ref().is_none_or(|before| before.band != level.band) {
            self.bands.note_move();
        }
        if before.is_some_and(|before| before.name == level.name) {
            return None;
        }
        if self.rules.is_marker(&level.name) {
            self.stripes = Some((self.stripes.map_or(level.band, |(first, _)| first), level.band));
            return None;
        }

        // Leaving a two-stripe marker by the stripe that it was entered by is turning back.
        let has_crossed_marker =
            self.stripes.take().is_some_and(|(first, last)| first != last || self.rules.markers.len() == 1);
        let floor = self.floor.replace(level.clone());
        let is_same_floor = floor.as_ref().is_some_and(|floor| floor.name == level.name);
        if is_same_floor && !has_crossed_marker {
            return None;
        }
        self.report(floor, level)
    }

    /// What the sensor says of a move to the level `to`. Its very first level has no `from`.
    fn report(&self, from: Option<Level>, to: Level) -> Option<String> {
        match (self.rules.kind, self.rules.quantity) {
            (SensorKind::Sampled, _) => Some(to.name),
            (SensorKind::Crossing, Quantity::Flag) => (to.band == 1).then_some(to.name),
            (SensorKind::Change, _) => from.map(|from| match to.band.cmp(&from.band) {
                Ordering::Less => "-".into(),
                Ordering::Equal => "=".into(),
                Ordering::Greater => "+".into(),
            }),
            _ => from.map(|_| to.name),
        }
    }

    /// A reader repeats a tag for as long as it is in view. An empty or a silent name means that none is.
    fn read_tag(&mut self, name: String, now: Duration) -> Option<String> {
        if name.is_empty() || self.rules.is_silent(&name) {
            if let Some(tag) = &mut self.tag {
                tag.misses = tag.misses.saturating_add(1);
            }
            return None;
        }

        let is_repeat = self.tag.as_ref().is_some_and(|tag| {
            let pause = now.saturating_sub(tag.last_read).as_secs_f64();
            tag.name == name && tag.misses < MISSES_OF_A_TAG && pause < self.rules.repeat_after
        });
        self.tag = Some(Tag { name: name.clone(), last_read: now, misses: 0 });
        (!is_repeat).then_some(name)
    }
}
