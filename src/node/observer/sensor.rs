//! One sensor: samples and the time in, numbered observations and heartbeats out.

use std::time::Duration;

use super::clock::Now;
use super::meter::{Meter, Reports};
use crate::base::names::quoted;
use crate::description::SensorKind;
use crate::observe::LightSettings;
use crate::observe::detector::Detector;
use crate::observe::rules::{Rules, RulesError, Sample};

/// Twice the promised rate, which a busy machine then still keeps.
const HEARTBEAT_PERIOD: Duration = Duration::from_millis(100);

/// A doorway unsettles a sensor for up to two runs of `debounce` samples, however slowly they come.
const UNSETTLED_RUNS: usize = 3;

/// When a sensor counts as down.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Timeouts {
    /// Seconds without a usable sample. With 0 the source may be silent, and has to have a publisher.
    pub quiet_after: f64,
    /// Reported when the sensor goes quiet, unless it is empty.
    pub quiet_symbol: String,
    /// Seconds for which samples may disagree.
    pub settle_within: f64,
}

impl From<&LightSettings> for Timeouts {
    fn from(settings: &LightSettings) -> Self {
        let LightSettings { quiet_after, settle_within, .. } = *settings;
        Self { quiet_after, quiet_symbol: settings.quiet_symbol.clone(), settle_within }
    }
}

/// A message to send. They have to go out in order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Effect {
    Observation { symbol: String, sequence: u64 },
    Heartbeat { sequence: u64, healthy: bool },
}

/// Why a sensor is not healthy.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Trouble {
    #[error("waiting: no usable, settled samples yet")]
    Waiting,
    #[error("waiting: it has no thresholds; choose them by its value")]
    NoThresholds,
    #[error("quiet: the sensor has stopped giving usable samples")]
    Quiet,
    #[error("unsettled: the samples do not agree on a level")]
    Unsettled,
}

#[derive(Debug)]
pub(crate) struct Sensor {
    /// What stands before the colon of its observations. Empty: they have no colon.
    prefix: String,
    detector: Detector,
    /// If there is one, it takes the samples in place of the detector, which only holds the rules.
    meter: Option<Meter>,
    timeouts: Timeouts,
    trouble: Option<Trouble>,
    has_publisher: bool,
    /// The latest usable sample, and when it came.
    latest: Option<(Sample, Duration)>,
    /// What was wrong with the latest message.
    fault: Option<String>,
    /// Since when the samples have disagreed, and how many did.
    unsettled: Option<(Duration, usize)>,
    last_sequence: u64,
    next_sequence: u64,
    heartbeat_due: Duration,
    effects: Vec<Effect>,
}

impl Sensor {
    pub fn new(prefix: &str, rules: Rules, timeouts: Timeouts) -> Result<Self, RulesError> {
        Ok(Self {
            prefix: prefix.into(),
            trouble: Some(if rules.lacks_thresholds() { Trouble::NoThresholds } else { Trouble::Waiting }),
            detector: Detector::new(rules)?,
            meter: None,
            timeouts,
            has_publisher: false,
            latest: None,
            fault: None,
            unsettled: None,
            last_sequence: 0,
            next_sequence: 1,
            heartbeat_due: Duration::ZERO,
            effects: Vec::new(),
        })
    }

    pub fn with_meter(self, meter: Option<Meter>) -> Self {
        Self { meter, ..self }
    }

    pub fn rules(&self) -> &Rules {
        self.detector.rules()
    }

    pub fn meter(&self) -> Option<&Meter> {
        self.meter.as_ref()
    }

    pub fn prefix(&self) -> &str {
        &self.prefix
    }

    pub fn trouble(&self) -> Option<Trouble> {
        self.trouble
    }

    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    pub fn value(&self) -> Option<&Sample> {
        self.latest.as_ref().map(|(sample, _)| sample)
    }

    pub fn level(&self) -> Option<&str> {
        self.detector.level()
    }

    pub fn last_sequence(&self) -> u64 {
        self.last_sequence
    }

    pub fn may_be_silent(&self) -> bool {
        self.timeouts.quiet_after == 0.0
    }

    /// Whether the next sample makes up for one that is dropped, as with numbers that keep coming.
    pub fn is_a_stream(&self) -> bool {
        self.meter.is_some() || !self.may_be_silent() && !self.detector.rules().quantity.is_discrete()
    }

    /// Whether it tells of events, and not of a state that lasts.
    pub fn tells_of_events(&self) -> bool {
        let rules = self.detector.rules();
        rules.kind == SensorKind::Landmark || rules.kind == SensorKind::Crossing && rules.quantity.is_discrete()
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub fn retune(&mut self, rules: Rules, timeouts: Timeouts) -> Result<(), RulesError> {
        let has_kept_its_place = self.detector.retune(rules)?;
        self.timeouts = timeouts;
        if !has_kept_its_place {
            if self.trouble.is_none() {
                self.skip_a_number();
            }
            let lacks_thresholds = self.detector.rules().lacks_thresholds();
            self.set_trouble(Some(if lacks_thresholds { Trouble::NoThresholds } else { Trouble::Waiting }));
        }
        Ok(())
    }

    /// Takes what one message held, or what was wrong with it.
    pub fn hear(&mut self, message: Result<Sample, impl ToString>, now: Now) {
        // If this process was stalled, the silence came before the sample.
        self.watch_for_silence(now);
        match message {
            Ok(Sample::Text(text)) if text.is_empty() && !self.detector.reads_tags() => {
                self.skip("the text is empty".into());
            }
            Ok(sample) if self.meter.is_some() => self.measure(sample, now),
            Ok(sample) => self.take(sample, now),
            Err(fault) => self.skip(fault.to_string()),
        }
    }

    /// Takes the news that a publisher which can be heard is there, or that none is.
    pub fn set_has_publisher(&mut self, has_publisher: bool) {
        self.has_publisher = has_publisher;
        if !self.may_be_silent() {
            return;
        }
        if !has_publisher {
            self.go_quiet();
        } else if self.tells_of_events() && self.fault.is_none() && self.unsettled.is_none() {
            self.set_trouble(None);
        }
    }

    pub fn tick(&mut self, now: Now) {
        if let Some(reports) = self.meter.as_mut().map(|meter| meter.wait(self.detector.rules(), now)) {
            self.relay(reports);
        }
        self.watch_for_silence(now);
        if now.wall >= self.heartbeat_due {
            self.heartbeat_due = now.wall + HEARTBEAT_PERIOD;
            self.beat();
        }
    }

    fn measure(&mut self, sample: Sample, now: Now) {
        let Some(meter) = &mut self.meter else { return };
        let was_timely = meter.untimely.is_none();
        let reports = meter.take(&sample, self.detector.rules(), now);
        if let Some(why) = meter.untimely.filter(|_| was_timely) {
            log::warn!("{}{why}", self.label());
        }

        (self.latest, self.fault) = (Some((sample, now.world)), None);
        self.set_trouble(None);
        self.relay(reports);
    }

    fn relay(&mut self, Reports { symbols, is_cut_short }: Reports) {
        symbols.iter().for_each(|symbol| self.report(symbol));
        if is_cut_short {
            self.go_quiet();
        }
    }

    fn take(&mut self, sample: Sample, now: Now) {
        if let Some(symbol) = self.detector.take(&sample, now.world) {
            self.report(&symbol);
        }
        self.latest = Some((sample, now.world));
        self.fault = None;
        if self.detector.rules().lacks_thresholds() {
            return;
        }

        if self.detector.is_settled() {
            self.unsettled = None;
            if self.has_publisher || !self.may_be_silent() {
                self.set_trouble(None);
            }
            return;
        }
        let (since, samples) = self.unsettled.get_or_insert((now.world, 0));
        *samples = samples.saturating_add(1);
        let is_too_long = (now.world - *since).as_secs_f64() > self.timeouts.settle_within;
        if is_too_long && *samples > UNSETTLED_RUNS.saturating_mul(self.detector.rules().debounce) {
            if self.trouble.is_none() {
                self.skip_a_number();
            }
            self.set_trouble(Some(Trouble::Unsettled));
        }
    }

    fn skip(&mut self, fault: String) {
        log::warn!("{}a sample was skipped: {fault}", self.label());
        self.fault = Some(fault);
        // A source that may be silent does not say it again.
        if self.may_be_silent() {
            self.go_quiet();
        }
    }

    fn watch_for_silence(&mut self, now: Now) {
        let silence = self.latest.as_ref().map_or(0.0, |(_, when)| (now.world - *when).as_secs_f64());
        if !self.may_be_silent() && silence > self.timeouts.quiet_after {
            self.go_quiet();
        }
    }

    /// Samples may have been missed.
    pub fn go_quiet(&mut self) {
        self.detector.unsettle();
        self.unsettled = None;
        if !matches!(self.trouble, None | Some(Trouble::Unsettled)) {
            return;
        }
        if !self.timeouts.quiet_symbol.is_empty() {
            self.report(&self.timeouts.quiet_symbol.clone());
        }
        self.skip_a_number();
        self.set_trouble(Some(Trouble::Quiet));
    }

    /// Moves may be missed from here on. The gap says so to a filter that is not watching the heartbeats just now.
    fn skip_a_number(&mut self) {
        self.next_sequence += 1;
    }

    fn set_trouble(&mut self, trouble: Option<Trouble>) {
        let before = std::mem::replace(&mut self.trouble, trouble);
        match trouble {
            _ if trouble == before => return,
            Some(trouble) => log::warn!("{}{trouble}", self.label()),
            None if before == Some(Trouble::Waiting) => log::info!("{}observing", self.label()),
            None => log::info!("{}the sensor is back", self.label()),
        }
        if trouble.is_none() {
            // Its heartbeats now tell of a skipped number, also to a filter that heard none of the outage.
            self.last_sequence = self.next_sequence - 1;
        }
        if trouble.is_some() != before.is_some() {
            self.beat();
        }
    }

    fn report(&mut self, symbol: &str) {
        let symbol = if self.prefix.is_empty() { symbol.into() } else { format!("{}:{symbol}", self.prefix) };
        self.last_sequence = self.next_sequence;
        self.next_sequence += 1;
        self.effects.push(Effect::Observation { symbol, sequence: self.last_sequence });
    }

    fn beat(&mut self) {
        self.effects.push(Effect::Heartbeat { sequence: self.last_sequence, healthy: self.trouble.is_none() });
    }

    /// Starts a line of the log.
    fn label(&self) -> String {
        if self.prefix.is_empty() { String::new() } else { format!("{}: ", quoted(&self.prefix)) }
    }
}
