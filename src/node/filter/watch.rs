//! Follows the sensors' heartbeats, and tells the tracker when it may have missed a move.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::tracking::{Leeway, Lost, Tracker, sensor_called};

/// Heartbeats can come before the description that names their sensors. This bounds what is kept of them.
const MOST_SENSORS: usize = 1024;

/// The fields of the message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heartbeat {
    pub sensor: String,
    pub run: u64,
    pub sequence: u64,
    pub healthy: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Phase {
    /// It has not been healthy yet.
    Starting,
    /// It is healthy, and its count has yet to be compared with the tracker's.
    Found,
    /// It reported before the node could hear it, and those observations are still to come.
    CatchingUp,
    Up,
    Down(Lost),
}

struct Sensor {
    latest: Heartbeat,
    heard_at: Duration,
    phase: Phase,
    /// An observation that was announced and has not arrived, and since when.
    overdue: Option<(u64, Duration)>,
    /// It was down after its last observation. An observer skips a number then.
    may_skip: bool,
}

/// A sensor that the node waits for before it tracks.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Awaited {
    #[error("no heartbeat yet from {}", sensor_called(.0))]
    Unheard(String),
    #[error("{} is unhealthy, and has sent no healthy heartbeat yet", sensor_called(.0))]
    Starting(String),
    #[error("the heartbeats of {} are ahead of its observations", sensor_called(.0))]
    CatchingUp(String),
}

#[derive(Default)]
pub(super) struct Watch {
    /// `None`: watching is off.
    timeout: Option<Duration>,
    is_required: bool,
    /// The sensors of the running description.
    wanted: Vec<String>,
    heard: BTreeMap<String, Sensor>,
    /// From the state file, until each is compared with a heartbeat.
    saved_runs: BTreeMap<String, u64>,
    stood_still: bool,
    /// A sensor that was not heard when the robot moved, and when that was.
    unheard_at_move: Option<(String, Duration)>,
}

impl Watch {
    pub fn after_restart(saved_runs: BTreeMap<String, u64>, stood_still: bool) -> Self {
        Self { saved_runs, stood_still, ..Self::default() }
    }

    pub fn configure(&mut self, timeout: Option<Duration>, is_required: bool, tracker: &mut Tracker) {
        (self.timeout, self.is_required) = (timeout, is_required);
        if timeout.is_none() {
            for name in std::mem::take(&mut self.heard).keys() {
                let (last, leeway) = tracker.count_of(name);
                tracker.count_from(name, last, leeway);
            }
            self.unheard_at_move = None;
            tracker.set_blindness(None);
        }
    }

    /// Call this before the tracker loads a model with these sensors, since that applies the kept observations.
    pub fn want(&mut self, sensors: Vec<&str>, tracker: &mut Tracker) {
        self.wanted = sensors.into_iter().map(String::from).collect();
        tracker.set_blindness(self.outage());
    }

    pub fn hear(&mut self, heartbeat: Heartbeat, now: Duration) {
        let name = heartbeat.sensor.clone();
        let has_room = self.heard.len() < MOST_SENSORS || self.heard.contains_key(&name) || self.wanted.contains(&name);
        if self.timeout.is_none() || !has_room {
            return;
        }
        let sensor = self.heard.entry(name.clone()).or_insert_with(|| Sensor {
            latest: heartbeat.clone(),
            heard_at: now,
            phase: Phase::Starting,
            overdue: None,
            may_skip: false,
        });

        let is_new_run = heartbeat.run != sensor.latest.run;
        match sensor.phase {
            Phase::Starting if heartbeat.healthy => sensor.phase = Phase::Found,
            // One that has reported something has been healthy before.
            Phase::Starting if heartbeat.sequence == 0 => {}
            _ if is_new_run => sensor.phase = Phase::Down(Lost::SensorRestarted(name)),
            Phase::Down(Lost::SensorRestarted(_)) => {}
            _ if !heartbeat.healthy => sensor.phase = Phase::Down(Lost::SensorUnhealthy(name)),
            _ => {}
        }
        (sensor.latest, sensor.heard_at) = (heartbeat, now);
    }

    /// Acts on the heartbeats so far, and on their absence. Returns whether anything changed.
    pub fn check(&mut self, now: Duration, tracker: &mut Tracker) -> bool {
        let Some(timeout) = self.timeout else { return false };
        let is_late = |since: Duration| now.saturating_sub(since) >= timeout;
        let mut has_changed = false;

        for (name, sensor) in &mut self.heard {
            let is_noted = matches!(sensor.phase, Phase::Starting | Phase::Down(Lost::SensorSilent(_)));
            if is_late(sensor.heard_at) {
                sensor.latest.healthy = false;
                if !is_noted {
                    sensor.phase = Phase::Down(Lost::SensorSilent(name.clone()));
                }
            }
        }
        if let Some((name, _)) = self.unheard_at_move.take_if(|(_, moved_at)| is_late(*moved_at)) {
            tracker.lose(Lost::MovedTooEarly(name));
            has_changed = true;
        }

        // A sensor that is already back has still been down, so the tracker is told before and after.
        has_changed |= tracker.set_blindness(self.outage());
        for index in 0..self.wanted.len() {
            has_changed |= self.follow(index, now, timeout, tracker);
        }
        has_changed | tracker.set_blindness(self.outage())
    }

    /// Moves one wanted sensor on to its next phase, if it is ready for that.
    fn follow(&mut self, index: usize, now: Duration, timeout: Duration, tracker: &mut Tracker) -> bool {
        let name = &self.wanted[index];
        let Some(sensor) = self.heard.get_mut(name) else { return false };
        let before = std::mem::discriminant(&sensor.phase);
        match sensor.phase {
            Phase::Found => {
                self.unheard_at_move.take_if(|(unheard, _)| unheard == name);
                sensor.align(self.saved_runs.remove(name), self.stood_still, tracker);
            }
            Phase::Down(_) if sensor.latest.healthy => {
                self.saved_runs.remove(name);
                sensor.recover(tracker);
            }
            Phase::Starting | Phase::Down(_) => return false,
            Phase::CatchingUp | Phase::Up => {}
        }
        let has_missed = sensor.await_observations(now, timeout, tracker);
        has_missed || before != std::mem::discriminant(&sensor.phase)
    }

    /// Why no belief may narrow now, if a sensor is down.
    pub fn outage(&self) -> Option<Lost> {
        self.wanted.iter().find_map(|name| match &self.heard.get(name)?.phase {
            Phase::Down(reason) => Some(reason.clone()),
            _ => None,
        })
    }

    pub fn awaited(&self) -> impl Iterator<Item = Awaited> {
        let wanted = self.wanted.iter().filter(|_| self.timeout.is_some());
        wanted.filter_map(|name| match self.heard.get(name).map(|sensor| &sensor.phase) {
            None if self.is_required => Some(Awaited::Unheard(name.clone())),
            Some(Phase::Starting) => Some(Awaited::Starting(name.clone())),
            Some(Phase::Found | Phase::CatchingUp) => Some(Awaited::CatchingUp(name.clone())),
            _ => None,
        })
    }

    /// Whether the observation `number` of `sensor` is the next of those that came before the node could hear them.
    pub fn is_next_missing(&self, sensor: &str, number: u64, tracker: &Tracker) -> bool {
        let is_catching_up = self.heard.get(sensor).is_some_and(|sensor| sensor.phase == Phase::CatchingUp);
        is_catching_up && number.checked_sub(1) == Some(tracker.count_of(sensor).0)
    }

    /// Call this before the tracker takes an observation.
    pub fn expect(&mut self, name: &str, number: u64, tracker: &mut Tracker) {
        let Some(sensor) = self.heard.get_mut(name) else { return };
        let (last, leeway) = tracker.count_of(name);
        if leeway == Leeway::Any && sensor.overdue.is_some_and(|(announced, _)| number > announced) {
            // It cannot be the new base: a heartbeat has told of one before it.
            tracker.count_from(name, last, Leeway::None);
        }
        sensor.may_skip &= !sensor.latest.healthy;
    }

    /// The robot has moved, by the word of `reporter`. A sensor that is not running yet has missed that.
    pub fn note_move(&mut self, reporter: &str, now: Duration, tracker: &mut Tracker) {
        for awaited in self.awaited().collect::<Vec<_>>() {
            match awaited {
                Awaited::Starting(name) if name != reporter => tracker.lose(Lost::MovedTooEarly(name)),
                // Its heartbeat may only be on the way.
                Awaited::Unheard(name) if name != reporter => drop(self.unheard_at_move.get_or_insert((name, now))),
                _ => {}
            }
        }
    }

    /// The tracker was just reset. What the heartbeats have announced so far went before that.
    pub fn note_reset(&mut self, tracker: &mut Tracker) {
        self.saved_runs.clear();
        self.unheard_at_move = None;
        for (name, sensor) in &mut self.heard {
            if matches!(sensor.phase, Phase::Up | Phase::CatchingUp) {
                let last = sensor.latest.sequence.max(tracker.count_of(name).0);
                sensor.write_off(last, if sensor.may_skip { Leeway::Any } else { Leeway::None }, tracker);
            }
        }
    }

    /// The old observations have shown that the robot moved, and the rest of them cannot mend that.
    pub fn give_up_on_old(&mut self, tracker: &mut Tracker) {
        for sensor in self.heard.values_mut().filter(|sensor| sensor.phase == Phase::CatchingUp) {
            sensor.write_off(sensor.latest.sequence, Leeway::None, tracker);
        }
    }

    /// The first moment at which [`Self::check`] could find something late.
    pub fn next_deadline(&self) -> Option<Duration> {
        let running = self.wanted.iter().filter_map(|name| self.heard.get(name)).filter(|sensor| sensor.latest.healthy);
        let since =
            running.map(|sensor| sensor.overdue.map_or(sensor.heard_at, |(_, since)| since.min(sensor.heard_at)));
        Some(since.min()? + self.timeout?)
    }

    /// For the state file.
    pub fn runs(&self) -> BTreeMap<String, u64> {
        let heard = self.wanted.iter().filter_map(|name| Some((name, self.heard.get(name)?)));
        let followed = heard.filter(|(_, sensor)| !matches!(sensor.phase, Phase::Starting | Phase::Found));
        let mut runs = self.saved_runs.clone();
        runs.extend(followed.map(|(name, sensor)| (name.clone(), sensor.latest.run)));
        runs
    }

    /// The sensors that send heartbeats, and that the description lacks.
    pub fn strangers(&self, now: Duration) -> impl Iterator<Item = &str> {
        let is_recent = move |sensor: &Sensor| Some(now.saturating_sub(sensor.heard_at)) <= self.timeout;
        let recent = self.heard.iter().filter(move |(_, sensor)| is_recent(sensor));
        recent
            .map(|(name, _)| name)
            .filter(|name| !self.wanted.is_empty() && !self.wanted.contains(name))
            .map(String::as_str)
    }
}

impl Sensor {
    /// Decides, at the first healthy heartbeat, from which number this run's observations count.
    fn align(&mut self, saved_run: Option<u64>, stood_still: bool, tracker: &mut Tracker) {
        let Heartbeat { sensor: name, run, sequence, .. } = &self.latest;
        let (last, leeway) = tracker.count_of(name);
        let is_new_run = saved_run.map(|saved| saved != *run);
        match leeway {
            Leeway::Any => tracker.count_from(name, *sequence, Leeway::Any),
            Leeway::Lower if is_new_run.unwrap_or(*sequence < last) => tracker.count_from(name, 0, Leeway::None),
            Leeway::Lower => tracker.count_from(name, last, Leeway::None),
            Leeway::None if is_new_run == Some(true) && !stood_still => {
                tracker.lose(Lost::SensorRestarted(name.clone()));
                tracker.count_from(name, *sequence, Leeway::None);
            }
            Leeway::None if is_new_run == Some(false) && *sequence == last => tracker.confirm_quiet(name),
            Leeway::None => {}
        }
        self.phase = Phase::CatchingUp;
    }

    /// What it reported while it was down may have been followed by moves that it did not see.
    fn recover(&mut self, tracker: &mut Tracker) {
        let is_new_run = matches!(self.phase, Phase::Down(Lost::SensorRestarted(_)));
        let heard_of = if is_new_run { 0 } else { tracker.count_of(&self.latest.sensor).0 };
        self.write_off(self.latest.sequence.max(heard_of), Leeway::None, tracker);
        self.may_skip = !is_new_run;
        if !is_new_run {
            tracker.lose(Lost::SensorWasDown(self.latest.sensor.clone()));
        }
    }

    fn write_off(&mut self, last: u64, leeway: Leeway, tracker: &mut Tracker) {
        tracker.write_off(&self.latest.sensor, last, leeway);
        (self.phase, self.overdue) = (Phase::Up, None);
    }

    /// Gives announced observations `timeout` to arrive. Returns whether one did not.
    fn await_observations(&mut self, now: Duration, timeout: Duration, tracker: &mut Tracker) -> bool {
        let (last, _) = tracker.count_of(&self.latest.sensor);
        self.overdue.take_if(|(announced, _)| *announced <= last);
        if self.overdue.is_none() && self.latest.sequence <= last {
            self.phase = Phase::Up;
            return false;
        }

        let (_, since) = *self.overdue.get_or_insert((self.latest.sequence, now));
        if now.saturating_sub(since) < timeout {
            return false;
        }
        tracker.lose(Lost::SensorAhead(self.latest.sensor.clone()));
        self.write_off(self.latest.sequence, Leeway::None, tracker);
        true
    }
}
