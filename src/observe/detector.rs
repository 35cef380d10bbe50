//! Turns one sensor's samples into observations.
//!
//! Each sample suggests a level. The sensor settles on a level that has held for several samples, and the
//! sensor's kind says what to report about that.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::time::Duration;

use super::bands::{Bands, median};
use super::rules::{Quantity, Rules, RulesError, Sample};
use crate::base::names::composed;
use crate::description::SensorKind;

/// A reader at the edge of its range misses a tag now and then. After this many misses in a row, the tag is gone.
const MISSES_OF_A_TAG: usize = 3;

/// How many of a floor's latest numbers are kept: half a minute of a camera's.
const NUMBERS_OF_A_FLOOR: usize = 1000;

#[derive(Clone, Debug)]
struct Level {
    name: String,
    /// 0 for a name, which is in no band.
    band: usize,
}

/// The numbers that were read on a floor. They say which level it has under other thresholds.
#[derive(Debug, Default)]
struct FloorNumbers {
    first: Option<f64>,
    latest: VecDeque<f64>,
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
    candidate: Option<(Level, usize)>,
    latest_number: Option<f64>,
    settled: Option<Level>,
    /// The last settled level that was no marker.
    floor: Option<Level>,
    floor_numbers: FloorNumbers,
    /// The first and the latest marker stripe since that floor, each counted from the lowest stripe.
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
            candidate: None,
            latest_number: None,
            settled: None,
            floor: None,
            floor_numbers: FloorNumbers::default(),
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
        self.reads_tags() || self.candidate.as_ref().is_some_and(|(_, held)| *held >= self.rules.debounce)
    }

    /// After a break in the samples, those before it say nothing about the present.
    pub fn unsettle(&mut self) {
        self.candidate = None;
        self.bands = Bands::new(&self.rules);
    }

    /// Adopts new rules. That makes no move, and loses none that is under way.
    ///
    /// Returns false if the levels before and after cannot be compared, so that it has had to start afresh.
    pub fn retune(&mut self, rules: Rules) -> Result<bool, RulesError> {
        let old = std::mem::replace(self, Self::new(rules)?);
        let is_comparable =
            old.rules.quantity == self.rules.quantity && old.rules.lacks_thresholds() == self.rules.lacks_thresholds();
        let last_reported = old.floor.as_ref().map(|floor| floor.name.clone());
        if is_comparable {
            self.go_on_from(old);
        }

        // A sampled sensor has to report its reading if that is no longer what it last reported.
        if self.rules.kind == SensorKind::Sampled
            && self.floor.as_ref().map(|floor| &floor.name) != last_reported.as_ref()
        {
            self.settled = None;
            self.floor = last_reported.map(|name| Level { name, band: 0 });
        }
        Ok(is_comparable)
    }

    /// Takes over all that `old` knows, in the levels of the present rules.
    fn go_on_from(&mut self, old: Self) {
        let keeps_bands = self.bands.count() == old.bands.count();
        let renamed = |level: Level| match self.rules.quantity {
            Quantity::Name => level,
            _ => self.level_of_band(level.band),
        };
        let level_at = |number: f64| self.level_of_band(self.bands.band_of(number, None));

        let candidate = old.candidate.and_then(|(level, held)| {
            Some((if keeps_bands { renamed(level) } else { level_at(old.latest_number?) }, held))
        });

        // A floor keeps its band while the robot's arrival still lies in that. If the number has since passed a new
        // threshold, that is a move. Otherwise the floor goes by its usual number: the latest may be half way out.
        let FloorNumbers { first, latest } = &old.floor_numbers;
        let floor = old.floor.and_then(|floor| {
            let has_same_arrival = keeps_bands && first.is_some_and(|first| level_at(first).band == floor.band);
            let is_kept = has_same_arrival || self.bands.has_edges_of(&old.bands);
            if is_kept { Some(renamed(floor)) } else { median(latest.iter().copied().collect()).map(level_at) }
        });

        let settled = match old.stripes {
            Some(_) => old.settled.filter(|_| keeps_bands).map(renamed).filter(|on| self.rules.is_marker(&on.name)),
            None if self.bands.has_edges_of(&old.bands) && old.rules.levels == self.rules.levels => old.settled,
            None => floor.clone(),
        };

        (self.candidate, self.settled, self.floor, self.stripes) = (candidate, settled, floor, old.stripes);
        (self.latest_number, self.floor_numbers, self.tag) = (old.latest_number, old.floor_numbers, old.tag);
        self.bands.go_on_from(old.bands);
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

        let before = self.candidate.take().filter(|(candidate, _)| candidate.name == level.name);
        let held = before.map_or(1, |(_, held)| held.saturating_add(1));
        (self.candidate, self.latest_number) = (Some((level.clone(), held)), number);
        if held < self.rules.debounce {
            return None;
        }

        let symbol = self.settle_on(level);
        if let Some(number) = number.filter(|_| self.stripes.is_none()) {
            self.floor_numbers.first.get_or_insert(number);
            self.floor_numbers.latest.push_front(number);
            self.floor_numbers.latest.truncate(NUMBERS_OF_A_FLOOR);
        }
        symbol.filter(|symbol| !self.rules.is_silent(symbol))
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
            let stripe = (0..level.band).filter(|&band| self.rules.is_marker(&self.rules.level_name(band))).count();
            self.stripes = Some((self.stripes.map_or(stripe, |(first, _)| first), stripe));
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
        self.floor_numbers = FloorNumbers::default();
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
