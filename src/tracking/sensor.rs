//! One sensor's run, count and health. Each event gets one verdict; what that costs is the tracker's business.
//!
//! The count always belongs to the run: a heartbeat of a new run replaces both. And the only observations
//! that are ignored are copies, and those that a heartbeat of that run has announced.

use std::time::Duration;

use super::count::{Count, Next, Observation};
use super::lost::{Lost, sensor_called};
use super::restart::{SavedHealth, SavedSensor};

/// The fields of the message.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Heartbeat {
    pub sensor: String,
    pub run: u64,
    pub sequence: u64,
    pub healthy: bool,
    /// In the unit of [`Observation::stamp`]. 0: none.
    pub stamp: i64,
}

#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    Observation(&'a Observation),
    Heartbeat(&'a Heartbeat),
    /// Time has passed, or may have. It also follows each other event.
    Time,
    /// The robot is placed, so what was announced so far no longer matters.
    Reset,
}

#[derive(Debug, PartialEq)]
pub(super) enum Verdict {
    Fine,
    /// The observation tells nothing.
    Stale,
    /// The sensor has reported nothing since the state was saved.
    UnchangedSinceSaved,
    /// A move may have been missed.
    Missed(Lost),
}

/// The time, and how long a sensor may take.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub(super) struct Clock {
    pub now: Duration,
    /// `None`: watching is off.
    pub timeout: Option<Duration>,
}

impl Clock {
    pub fn has_run_out(self, since: Duration) -> bool {
        self.timeout.is_some_and(|timeout| self.now.saturating_sub(since) >= timeout)
    }
}

/// A sensor that the node waits for before it tracks.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Awaited {
    #[error("no heartbeat yet from {}", sensor_called(.0))]
    Unheard(String),
    #[error("{} is unhealthy, and has sent no healthy heartbeat yet", sensor_called(.0))]
    Starting(String),
    #[error("the heartbeats of {} are ahead of its observations, or behind them", sensor_called(.0))]
    CatchingUp(String),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Health {
    /// No heartbeat of it has come.
    #[default]
    Unwatched,
    /// It has not been healthy yet.
    Starting,
    /// It is healthy, and its heartbeats have yet to agree with the count.
    CatchingUp,
    Up,
    Down(Outage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Outage {
    Unhealthy,
    Silent,
    Restarted,
}

/// The number of an observation, and when we learnt of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Dated {
    number: u64,
    at: Duration,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Sensor {
    name: String,
    run: Option<u64>,
    count: Count,
    health: Health,
    /// It was watched before the node restarted, and so has one timeout to be heard again.
    is_expected: bool,
    /// By the latest heartbeat.
    announced: Option<Dated>,
    /// What either the heartbeats or the observations have reached, and the other not yet.
    disputed: Option<Dated>,
    /// When the run changed, and the stamp of that heartbeat, for as long as an observation of the old run could be in the count.
    restarted: Option<(Duration, i64)>,
}

impl Sensor {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Goes on from a state file. `stood_still` is the user's word that the robot has not moved since.
    pub fn resumed(name: &str, saved: SavedSensor, stood_still: bool) -> Self {
        // An observation that was announced and never came is a move that the saved belief lacks.
        let is_at_rest = stood_still && saved.health != Some(SavedHealth::Behind);
        let health = match saved.health {
            Some(SavedHealth::Down) => Health::Down(Outage::Silent),
            Some(SavedHealth::Up | SavedHealth::Behind) if !is_at_rest => Health::CatchingUp,
            Some(SavedHealth::Starting) => Health::Starting,
            _ => Health::Unwatched,
        };
        let next = if is_at_rest { Next::FollowingOrRestart } else { Next::Following };
        let is_expected = saved.health.is_some();
        Self { run: saved.run, count: Count::at(saved.count, next), health, is_expected, ..Self::new(name) }
    }

    pub fn saved(&self) -> SavedSensor {
        let health = match self.health {
            Health::Unwatched if !self.is_expected => None,
            Health::Unwatched | Health::Starting => Some(SavedHealth::Starting),
            Health::Down(_) => Some(SavedHealth::Down),
            _ if self.restarted.is_some() => Some(SavedHealth::Down),
            Health::Up if self.disputed.is_none() => Some(SavedHealth::Up),
            Health::Up | Health::CatchingUp => Some(SavedHealth::Behind),
        };
        // With no count, a heartbeat of the same run cannot show that nothing was missed.
        let count = self.count.checkpoint();
        SavedSensor { run: self.run.filter(|_| count.is_some()), count: count.unwrap_or(0), health }
    }

    /// Forgets all that heartbeats have said.
    pub fn stop_watching(&mut self) {
        *self = Self { count: std::mem::take(&mut self.count), ..Self::new(&self.name) };
    }

    pub fn judge(&mut self, event: Event, clock: Clock) -> Verdict {
        match event {
            Event::Observation(observation) => self.take(observation),
            Event::Heartbeat(heartbeat) => self.hear(heartbeat, clock),
            Event::Time if self.has_gone_silent(clock) => self.go_down(Outage::Silent),
            Event::Time if self.health == Health::Unwatched => {
                if self.is_expected && clock.has_run_out(Duration::ZERO) {
                    self.health = Health::Starting;
                }
                Verdict::Fine
            }
            Event::Time => self.compare_counts(clock),
            Event::Reset => self.reset(),
        }
    }

    fn take(&mut self, observation: &Observation) -> Verdict {
        let is_stale = self.count.is_stale(observation);
        self.count.remember(observation);
        if is_stale {
            return Verdict::Stale;
        }
        // An observation does not name its run, but one from before the new run's first heartbeat is not of that.
        if self.restarted.is_some_and(|(_, stamp)| (1..stamp).contains(&observation.stamp)) {
            return Verdict::Missed(Lost::SensorRestarted(self.name.clone()));
        }
        if self.announced.is_none() && self.count.next != Next::Following {
            // The count starts anew here, perhaps with a run that we have not heard yet.
            self.run = None;
        }
        self.count.take(observation).map_or_else(Verdict::Missed, |()| Verdict::Fine)
    }

    fn hear(&mut self, heartbeat: &Heartbeat, clock: Clock) -> Verdict {
        if self.has_gone_silent(clock) {
            self.health = Health::Down(Outage::Silent);
        }
        let is_as_saved = self.announced.is_none()
            && self.health != Health::Starting
            && (self.run, self.count.last()) == (Some(heartbeat.run), heartbeat.sequence);
        let restart = self.follow_run(heartbeat, clock);

        match (self.health, heartbeat.healthy) {
            (Health::Down(outage), true) => self.recover(outage, heartbeat.sequence),
            (Health::Down(Outage::Restarted), false) => restart,
            // One that has reported something has been healthy before.
            (Health::Unwatched | Health::Starting, false) if heartbeat.sequence == 0 => {
                self.health = Health::Starting;
                Verdict::Fine
            }
            (_, false) => self.go_down(Outage::Unhealthy),
            (Health::Up, true) => Verdict::Fine,
            (Health::Unwatched | Health::Starting | Health::CatchingUp, true) => {
                (self.health, self.count.next) = (Health::CatchingUp, Next::Following);
                if is_as_saved { Verdict::UnchangedSinceSaved } else { Verdict::Fine }
            }
        }
    }

    /// Makes the run and the count those of `heartbeat`'s sender.
    fn follow_run(&mut self, heartbeat: &Heartbeat, clock: Clock) -> Verdict {
        // Older state files have no run, or the wrong one. But no run counts backwards.
        let is_behind_the_file =
            self.announced.is_none() && self.count.has_taken_none() && heartbeat.sequence < self.count.last();
        let is_new_run = is_behind_the_file || self.run.is_some_and(|run| run != heartbeat.run);
        self.run = Some(heartbeat.run);
        self.announced = Some(Dated { number: heartbeat.sequence, at: clock.now });

        match self.count.next {
            Next::Any => {
                // This heartbeat may be older than an observation that was taken, so only a saved count is given up.
                if self.count.has_taken_none() {
                    self.count.start_over(0, Next::FollowingOrRestart);
                } else {
                    self.count.next = Next::Following;
                }
                self.count.pass_over(heartbeat.sequence);
            }
            _ if !is_new_run => {}
            Next::FollowingOrRestart => self.count.start_over(0, Next::FollowingOrRestart),
            Next::Following => {
                self.count.start_over(0, Next::Following);
                self.disputed = None;
                self.restarted = Some((clock.now, heartbeat.stamp));
                return self.go_down(Outage::Restarted);
            }
        }
        Verdict::Fine
    }

    /// Whether [`Event::Time`] is sure to change nothing, which is nearly always so.
    pub fn is_calm(&self, clock: Clock) -> bool {
        let is_settled = self.health == Health::Up && self.disputed.is_none() && self.restarted.is_none();
        is_settled && self.next_missing().is_none() && !self.has_gone_silent(clock)
    }

    fn has_gone_silent(&self, clock: Clock) -> bool {
        let was_heard_last = self.announced.filter(|_| self.health != Health::Starting);
        self.health != Health::Down(Outage::Silent) && was_heard_last.is_some_and(|last| clock.has_run_out(last.at))
    }

    fn go_down(&mut self, outage: Outage) -> Verdict {
        let is_news = std::mem::replace(&mut self.health, Health::Down(outage)) != self.health;
        self.outage().filter(|_| is_news).map_or(Verdict::Fine, Verdict::Missed)
    }

    /// What it reported while it was down may have been followed by moves that it did not see.
    fn recover(&mut self, outage: Outage, announced: u64) -> Verdict {
        self.count.pass_over(announced);
        (self.health, self.count.next, self.disputed) = (Health::Up, Next::Following, None);
        Verdict::Missed(match outage {
            Outage::Restarted => Lost::SensorRestarted(self.name.clone()),
            Outage::Unhealthy | Outage::Silent => Lost::SensorWasDown(self.name.clone()),
        })
    }

    /// No order holds between the two topics, so heartbeats and observations get one timeout to agree.
    fn compare_counts(&mut self, clock: Clock) -> Verdict {
        let (Health::CatchingUp | Health::Up, Some(announced)) = (self.health, self.announced) else {
            return Verdict::Fine;
        };
        let last = self.count.last();
        // Heartbeats that trail are harmless, unless the count may be that of another run.
        let is_count_ours = self.health == Health::Up && self.restarted.is_none();
        let announced = if is_count_ours { announced.number.max(last) } else { announced.number };

        self.disputed.take_if(|disputed| disputed.number <= announced.min(last) || announced == last);
        if announced == last {
            self.health = Health::Up;
            self.restarted.take_if(|(since, _)| clock.has_run_out(*since));
            return Verdict::Fine;
        }
        let disputed = self.disputed.get_or_insert(Dated { number: announced.max(last), at: clock.now });
        if !clock.has_run_out(disputed.at) {
            return Verdict::Fine;
        }

        (self.health, self.disputed) = (Health::Up, None);
        if announced > last {
            self.count.pass_over(announced);
            return Verdict::Missed(Lost::SensorAhead(self.name.clone()));
        }
        self.count.start_over(announced, Next::Following);
        Verdict::Missed(Lost::CountWentBack { number: announced, last })
    }

    fn reset(&mut self) -> Verdict {
        match self.announced {
            Some(announced) => self.count.pass_over(announced.number),
            None => {
                (self.run, self.count.next) = (None, Next::Any);
                if self.health == Health::CatchingUp {
                    self.health = Health::Starting;
                }
            }
        }
        Verdict::Fine
    }

    /// Why it can see no move just now, if it cannot.
    pub fn outage(&self) -> Option<Lost> {
        let Health::Down(outage) = self.health else { return None };
        Some(match outage {
            Outage::Unhealthy => Lost::SensorUnhealthy(self.name.clone()),
            Outage::Silent => Lost::SensorSilent(self.name.clone()),
            Outage::Restarted => Lost::SensorRestarted(self.name.clone()),
        })
    }

    /// `is_required`: a sensor that has never sent a heartbeat is waited for too.
    pub fn awaited(&self, is_required: bool) -> Option<Awaited> {
        let awaited = match self.health {
            Health::Up | Health::Down(_) => return None,
            Health::Unwatched if !is_required => return None,
            _ if self.announced.is_none() => Awaited::Unheard,
            Health::CatchingUp => Awaited::CatchingUp,
            _ => Awaited::Starting,
        };
        Some(awaited(self.name.clone()))
    }

    /// The number of the next observation that was announced and has not come.
    pub fn next_missing(&self) -> Option<u64> {
        self.announced.filter(|announced| announced.number > self.count.last()).map(|_| self.count.last() + 1)
    }

    pub fn heard_at(&self) -> Option<Duration> {
        self.announced.map(|announced| announced.at)
    }

    /// The start of the timeout that would run out first.
    pub fn waiting_since(&self) -> Option<Duration> {
        let heard_at = self.heard_at().filter(|_| matches!(self.health, Health::CatchingUp | Health::Up))?;
        Some(self.disputed.map_or(heard_at, |disputed| disputed.at.min(heard_at)))
    }
}
