//! Commands, modes and the time in, limited commands out.

use std::time::Duration;

use super::settings::GateSettings;
use crate::base::names::{composed, quoted};
use crate::base::speed_limit::SpeedLimit;
use crate::node::finding::Level;

/// The linear and the angular part of a command.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Velocity(pub [[f64; 3]; 2]);

struct Command {
    sent: Velocity,
    at: Duration,
}

struct Mode {
    name: String,
    is_fresh_until: Duration,
}

/// `speed_gate`, with no middleware or clock. Times are since it started.
pub(crate) struct Gate {
    pub settings: GateSettings,
    mode: Option<Mode>,
    /// The latest, until it has timed out.
    command: Option<Command>,
}

impl Gate {
    pub fn new(settings: GateSettings) -> Self {
        Self { settings, mode: None, command: None }
    }

    /// How long ago a mode was sent. A live one with no stamp, or one from a clock that is ahead, has only just been.
    /// Of a latched one, that says nothing.
    pub fn age_of(stamp: Duration, clock: Duration, is_latched: bool) -> Duration {
        let unknown = if is_latched { Duration::MAX } else { Duration::ZERO };
        clock.checked_sub(stamp).filter(|_| !stamp.is_zero()).unwrap_or(unknown)
    }

    /// `age` is how long ago the mode was sent.
    pub fn hear_mode(&mut self, name: &str, age: Duration, now: Duration) {
        let is_fresh_until = now + self.settings.mode_timeout.saturating_sub(age);
        self.mode = Some(Mode { name: composed(name).into(), is_fresh_until });
    }

    /// What to send for a command.
    pub fn pass(&mut self, asked: Velocity, now: Duration) -> Velocity {
        let sent = self.limited(asked, now);
        self.command = Some(Command { sent, at: now });
        sent
    }

    /// What to send unasked, because commands have stopped or the limit has fallen. It follows every other event.
    pub fn tick(&mut self, now: Duration) -> Option<Velocity> {
        if self.command.take_if(|command| now >= command.at + self.settings.command_timeout).is_some() {
            return Some(Velocity::default());
        }
        let slower = self.limited(self.command.as_ref()?.sent, now);
        let command = self.command.as_mut()?;
        // A limit that has risen waits for the next command: the gate never speeds the robot up by itself.
        (std::mem::replace(&mut command.sent, slower) != slower).then_some(slower)
    }

    /// When [`Self::tick`] is needed next, if no message comes before.
    pub fn next_tick(&self, now: Duration) -> Option<Duration> {
        let command_ends = self.command.as_ref()?.at + self.settings.command_timeout;
        let mode_ends = self.mode.as_ref().map(|mode| mode.is_fresh_until).filter(|&end| end > now);
        Some(mode_ends.map_or(command_ends, |end| end.min(command_ends)))
    }

    /// One factor for all six components keeps the shape of the path.
    fn limited(&self, Velocity(parts): Velocity, now: Duration) -> Velocity {
        if !parts.as_flattened().iter().all(|component| component.is_finite()) {
            return Velocity::default();
        }
        let [speed, turn] = parts.map(|[x, y, z]| x.hypot(y).hypot(z));
        let most_speed = self.limit(now);
        let most_turn = self.settings.max_turn * most_speed / self.settings.max_speed;

        // What was just scaled to the limit may lie a rounding error above it.
        let factor_for = |asked: f64, most: f64| if asked > most * (1.0 + 1e-12) { most / asked } else { 1.0 };
        let for_turn = if self.settings.max_turn > 0.0 { factor_for(turn, most_turn) } else { 1.0 };
        let factor = factor_for(speed, most_speed).min(for_turn);
        Velocity(parts.map(|part| part.map(|component| component * factor)))
    }

    /// In metres a second.
    pub fn limit(&self, now: Duration) -> f64 {
        let fallback = self.settings.fallback_speed;
        let limit = match self.mode.as_ref().and_then(|mode| Some((mode, self.limit_of(&mode.name)?))) {
            Some((mode, limit)) if now < mode.is_fresh_until => limit,
            // Silence never makes the robot faster, whatever the fallback is.
            Some((_, limit)) => limit.min(fallback),
            None => fallback,
        };
        limit.min(self.settings.max_speed)
    }

    fn limit_of(&self, mode: &str) -> Option<f64> {
        let own = self.settings.speed_limits.get(mode).copied().map(SpeedLimit::Percent);
        Some(match own.or_else(|| SpeedLimit::of_mode(mode))? {
            SpeedLimit::Percent(percent) => self.settings.max_speed * percent / 100.0,
            SpeedLimit::MetresPerSecond(speed) => speed,
        })
    }

    /// What limit holds, and why.
    pub fn finding(&self, now: Duration) -> (Level, String) {
        let (level, why) = match &self.mode {
            None => (Level::Warn, "no mode has come yet".into()),
            Some(mode) if now >= mode.is_fresh_until => {
                (Level::Error, "no mode is younger than mode_timeout: the filter is silent, or on another clock".into())
            }
            Some(Mode { name, .. }) if name.is_empty() => (Level::Warn, "the filter has no safe mode".into()),
            Some(Mode { name, .. }) if self.limit_of(name).is_none() => {
                (Level::Warn, format!("the mode {} has no limit; set speed_limits.MODE for it", quoted(name)))
            }
            Some(Mode { name, .. }) => (Level::Ok, format!("the mode is {}", quoted(name))),
        };
        (level, format!("the limit is {:.3} m/s, since {why}", self.limit(now)))
    }
}
