//! The events that tell where the robot is: observations, heartbeats, resets, and time itself.

use std::time::Duration;

use super::effect::{Effect, Reply, Ticket};
use super::lifecycle::State;
use super::state::FilterNode;
use super::watch::{Awaited, Heartbeat};
use crate::base::names::composed;
use crate::tracking::{Lost, Observation};

/// How often a bond's partner expects to hear from us.
pub(crate) const BOND_PERIOD: Duration = Duration::from_millis(100);

impl FilterNode {
    /// Comes before every event, so that a node that was stalled does not take old messages for fresh ones.
    pub(super) fn advance_to(&mut self, now: Duration) {
        self.now = now;
        if self.watch.check(now, &mut self.tracker) {
            self.update();
        }
    }

    pub fn observe(&mut self, observation: Observation, now: Duration) {
        self.advance_to(now);
        self.take(observation, false);
    }

    /// Whether observations from before the node started should be fetched, and given to [`Self::observe_old`].
    pub fn wants_old_observations(&self) -> bool {
        self.watch.awaited().any(|awaited| matches!(awaited, Awaited::CatchingUp(_)))
    }

    /// A sampled sensor reports even while the robot is at rest, and so before the node may have started.
    pub fn observe_old(&mut self, observation: Observation, now: Duration) {
        self.advance_to(now);
        let sensor = self.tracker.model().and_then(|model| model.sensor_of(&observation.symbol));
        if sensor.is_some_and(|sensor| self.watch.is_next_missing(sensor, observation.sequence, &self.tracker)) {
            self.take(observation, true);
        }
    }

    fn take(&mut self, observation: Observation, is_old: bool) {
        let Some(model) = self.tracker.model().cloned() else {
            self.tracker.observe(observation);
            return self.save();
        };
        let sensor = model.sensor_of(&observation.symbol).unwrap_or_default();
        let places_while_waiting = self.watch.awaited().next().map(|_| self.tracker.places());
        self.watch.expect(sensor, observation.sequence, &mut self.tracker);
        let Some(mut answer) = self.tracker.observe(observation) else { return };

        if let Some(before) = places_while_waiting {
            self.notice_early_move(&before, sensor, is_old);
            self.watch.check(self.now, &mut self.tracker);
            answer = self.tracker.answer().unwrap_or(answer);
        }
        self.announce(answer);
        self.note_change();
    }

    /// While the node waits for a sensor, it relies on the robot being at rest.
    fn notice_early_move(&mut self, places_before: &[String], reporter: &str, is_old: bool) {
        let before: rustc_hash::FxHashSet<_> = places_before.iter().collect();
        if self.tracker.places().iter().any(|place| before.contains(place)) {
            return;
        }
        if is_old {
            self.tracker.lose(Lost::MovedTooEarly(reporter.into()));
            self.watch.give_up_on_old(&mut self.tracker);
        } else {
            self.watch.note_move(reporter, self.now, &mut self.tracker);
        }
    }

    pub fn hear(&mut self, mut heartbeat: Heartbeat, now: Duration) {
        self.advance_to(now);
        heartbeat.sensor = composed(&heartbeat.sensor).into();
        let awaited_before = self.watch.awaited().next();
        self.watch.hear(heartbeat, now);
        let has_changed = self.watch.check(now, &mut self.tracker);
        if has_changed || awaited_before != self.watch.awaited().next() {
            self.update();
        }
    }

    /// The robot is in one of `regions`. This takes effect once the messages ahead of it are taken.
    pub fn reset(&mut self, ticket: Ticket, regions: Vec<String>) {
        self.resets.push((ticket, regions));
    }

    /// Ends each round of events. `is_drained`: no observation or heartbeat came, so none is waiting.
    pub fn tick(&mut self, now: Duration, is_drained: bool) {
        self.advance_to(now);
        if is_drained {
            for (ticket, regions) in std::mem::take(&mut self.resets) {
                let placed = self.place(&regions);
                let (success, message) = (placed.is_ok(), placed.unwrap_or_else(|refusal| refusal));
                self.effects.push(Effect::Reply(ticket, Reply::Outcome { success, message }));
            }
        }

        self.publish_current(self.current_is_due_at() <= now);
        if self.bond_is_due_at().is_some_and(|due| due <= now) {
            self.published.bond_at = Some(now);
            self.effects.push(Effect::Bond(true));
        }
    }

    fn place(&mut self, regions: &[String]) -> Result<String, String> {
        if let Some(outage) = self.watch.outage() {
            return Err(format!("the robot could move unseen: {outage}"));
        }
        let answer = self.tracker.reset(regions)?;
        self.watch.note_reset(&mut self.tracker);
        self.announce(answer);
        self.note_change();
        Ok(self.trouble().map_or("tracking".into(), |(kind, reason)| format!("still {kind}: {reason}")))
    }

    fn current_is_due_at(&self) -> Duration {
        self.published.current_at.map_or(Duration::ZERO, |sent| sent + self.settings.heartbeat_period)
    }

    fn bond_is_due_at(&self) -> Option<Duration> {
        let due = self.published.bond_at.map_or(Duration::ZERO, |sent| sent + BOND_PERIOD);
        (self.lifecycle == State::Active).then_some(due)
    }

    /// When [`Self::tick`] is needed next, if no message comes before.
    pub fn next_tick(&self) -> Duration {
        if !self.resets.is_empty() {
            return self.now;
        }
        [self.bond_is_due_at(), self.watch.next_deadline()]
            .into_iter()
            .flatten()
            .fold(self.current_is_due_at(), Duration::min)
    }
}
