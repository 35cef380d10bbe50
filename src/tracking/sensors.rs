//! All the sensors that a tracker has heard of, and which of them the description has.

use std::collections::BTreeMap;
use std::time::Duration;

use super::lost::Lost;
use super::model::Model;
use super::restart::SavedState;
use super::sensor::{Awaited, Clock, Event, Sensor, Verdict};

/// Heartbeats can come before the description that names their sensors. This bounds what is kept of them.
const MOST_SENSORS: usize = 1024;

#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Sensors {
    by_name: BTreeMap<String, Sensor>,
    /// Those of the running description.
    wanted: Vec<String>,
    /// One of those, if its failure costs only speed.
    optional: Option<String>,
    /// What the others have missed. It counts once a description names them.
    missed_unwanted: BTreeMap<String, Lost>,
    pub(super) clock: Clock,
    is_required: bool,
    has_changed: bool,
}

impl Sensors {
    pub(super) fn resumed(saved: &SavedState, stood_still: bool) -> Self {
        let resume = |name: &str| (name.to_owned(), Sensor::resumed(name, saved.sensor(name), stood_still));
        Self { by_name: saved.sensor_names().map(resume).collect(), ..Self::default() }
    }

    pub(super) fn save_to(&self, state: &mut SavedState) {
        self.wanted().for_each(|(name, sensor)| state.set_sensor(name, sensor.saved()));
    }

    pub(super) fn watch(&mut self, timeout: Option<Duration>, is_required: bool) {
        (self.clock.timeout, self.is_required) = (timeout, is_required && timeout.is_some());
        self.forget_heartbeats_if_unwatched();
    }

    fn forget_heartbeats_if_unwatched(&mut self) {
        if self.clock.timeout.is_none() {
            self.by_name.values_mut().for_each(Sensor::stop_watching);
            self.missed_unwanted.clear();
        }
    }

    /// Follows the sensors of a new description. Returns what one of them had missed before.
    pub(super) fn want(&mut self, model: &Model) -> Option<Lost> {
        self.wanted = model.sensors().map(String::from).collect();
        self.optional = model.sensors().find(|name| model.can_do_without(name)).map(String::from);
        for name in &self.wanted {
            self.by_name.entry(name.clone()).or_insert_with(|| Sensor::new(name));
        }
        self.forget_heartbeats_if_unwatched();
        let missed = self.needed().find_map(|(name, _)| self.missed_unwanted.get(name)).cloned();
        self.missed_unwanted.retain(|name, _| !self.wanted.contains(name));
        missed
    }

    /// The verdict of the sensor `name`. One that the description lacks keeps its verdict for later.
    pub(super) fn judge(&mut self, name: &str, event: Event) -> Verdict {
        if !self.by_name.contains_key(name) && self.by_name.len() < MOST_SENSORS {
            self.by_name.insert(name.into(), Sensor::new(name));
        }
        let Some(sensor) = self.by_name.get_mut(name) else { return Verdict::Fine };
        let before = (sensor.saved().health, sensor.awaited(self.is_required));
        let verdict = sensor.judge(event, self.clock);

        if self.wanted.iter().any(|wanted| wanted == name) {
            let has_missed = matches!(verdict, Verdict::Missed(_));
            self.has_changed |= has_missed || before != (sensor.saved().health, sensor.awaited(self.is_required));
            return verdict;
        }
        if let Verdict::Missed(reason) = verdict {
            self.missed_unwanted.insert(name.into(), reason);
        }
        Verdict::Fine
    }

    /// Whether anything that the node publishes or saves may have changed since this was last called.
    pub(super) fn take_has_changed(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    fn wanted(&self) -> impl Iterator<Item = (&str, &Sensor)> {
        self.wanted.iter().map(|name| (name.as_str(), &self.by_name[name]))
    }

    fn needed(&self) -> impl Iterator<Item = (&str, &Sensor)> {
        self.wanted().filter(|(name, _)| !self.is_optional(name))
    }

    pub(super) fn is_optional(&self, name: &str) -> bool {
        self.optional.as_deref() == Some(name)
    }

    /// Why the sensor whose failure costs only speed is down, if it is.
    pub fn optional_outage(&self) -> Option<Lost> {
        self.by_name.get(self.optional.as_ref()?)?.outage()
    }

    /// Whether a sighting may earn steps: its sender does not doubt it, and an odometer is there to spend them.
    pub(super) fn may_earn(&self) -> bool {
        matches!(self.optional_outage(), None | Some(Lost::SensorSilent(_)))
            && self.awaited().all(|awaited| matches!(awaited, Awaited::CatchingUp(_)))
    }

    pub(super) fn are_calm(&self) -> bool {
        self.by_name.iter().all(|(name, sensor)| sensor.is_calm(self.clock) || !self.wanted.contains(name))
    }

    pub(super) fn has_missed_unwanted(&self) -> bool {
        !self.missed_unwanted.is_empty()
    }

    pub fn now(&self) -> Duration {
        self.clock.now
    }

    /// Why the robot could move unseen, if a sensor is down.
    pub fn outage(&self) -> Option<Lost> {
        self.needed().find_map(|(_, sensor)| sensor.outage())
    }

    pub fn awaited(&self) -> impl Iterator<Item = Awaited> {
        self.needed().filter_map(|(_, sensor)| sensor.awaited(self.is_required))
    }

    /// Whether a report that was already made may still come.
    pub(super) fn may_be_behind(&self) -> bool {
        self.awaited().next().is_some() || self.wanted().any(|(_, sensor)| sensor.next_missing().is_some())
    }

    /// Whether the observation `number` of `name` is the next of those that came before the node could hear them.
    pub(super) fn is_next_old(&self, name: &str, number: u64) -> bool {
        let is_catching_up = |sensor: &&Sensor| matches!(sensor.awaited(false), Some(Awaited::CatchingUp(_)));
        // A sighting is true only at the moment that it is sent.
        !self.is_optional(name)
            && self.by_name.get(name).filter(is_catching_up).and_then(Sensor::next_missing) == Some(number)
    }

    /// The first moment at which something could be late.
    pub fn next_deadline(&self) -> Option<Duration> {
        Some(self.wanted().filter_map(|(_, sensor)| sensor.waiting_since()).min()? + self.clock.timeout?)
    }

    /// The sensors that send heartbeats, and that the description lacks.
    pub fn strangers(&self) -> impl Iterator<Item = &str> {
        let is_sending = |sensor: &Sensor| sensor.heard_at().is_some_and(|at| !self.clock.has_run_out(at));
        let sending = self.by_name.iter().filter(move |(_, sensor)| is_sending(sensor));
        sending.filter(|(name, _)| !self.wanted.is_empty() && !self.wanted.contains(name)).map(|(name, _)| &**name)
    }
}
