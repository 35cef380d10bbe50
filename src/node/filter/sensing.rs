//! The events that tell where the robot is: observations, heartbeats, resets, and time itself.

use std::time::Duration;

use super::effect::{Effect, Reply, Ticket};
use super::lifecycle::State;
use super::state::{FilterNode, TagsSeen};
use crate::base::names::composed;
use crate::description::counter::{Meaning, STEP};
use crate::tracking::{Answer, Awaited, Heartbeat, Observation};

/// How often a bond's partner expects to hear from us.
pub(crate) const BOND_PERIOD: Duration = Duration::from_millis(100);

impl FilterNode {
    /// Comes before every event, so that a node that was stalled does not take old messages for fresh ones.
    pub(super) fn advance_to(&mut self, now: Duration) {
        if self.tracker.advance_to(now) {
            self.update();
        }
    }

    pub fn observe(&mut self, observation: Observation, now: Duration) {
        self.advance_to(now);
        if self.tags_seen != TagsSeen::Ours {
            self.note_sighting(&observation.symbol);
        }
        match self.tracker.observe(observation) {
            Some(answer) => self.announce_change(answer),
            None if self.tracker.model().is_none() => self.save(),
            None => {}
        }
    }

    fn note_sighting(&mut self, symbol: &str) {
        let with_landmarks = self.tracker.model().filter(|model| model.counter().is_some());
        match with_landmarks.map(|model| model.meaning(symbol)) {
            Some(Meaning::Nothing) if self.tags_seen == TagsSeen::None => {
                self.tags_seen = TagsSeen::OnlyOthers(symbol.into())
            }
            Some(Meaning::Observation(observation)) if observation != STEP => self.tags_seen = TagsSeen::Ours,
            _ => {}
        }
    }

    /// Whether observations from before the node started should be fetched, and given to [`Self::observe_old`].
    pub fn wants_old_observations(&self) -> bool {
        self.tracker.sensors().awaited().any(|awaited| matches!(awaited, Awaited::CatchingUp(_)))
    }

    /// A sampled sensor reports even while the robot is at rest, and so before the node may have started.
    pub fn observe_old(&mut self, observation: Observation, now: Duration) {
        self.advance_to(now);
        if let Some(answer) = self.tracker.observe_old(observation) {
            self.announce_change(answer);
        }
    }

    fn announce_change(&mut self, answer: Answer) {
        self.announce(answer);
        self.note_change();
    }

    pub fn hear(&mut self, mut heartbeat: Heartbeat, now: Duration) {
        self.advance_to(now);
        heartbeat.sensor = composed(&heartbeat.sensor).into();
        if self.tracker.hear(&heartbeat) {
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
        let answer = self.tracker.reset(regions)?;
        self.announce_change(answer);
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
            return self.now();
        }
        [self.bond_is_due_at(), self.tracker.sensors().next_deadline()]
            .into_iter()
            .flatten()
            .fold(self.current_is_due_at(), Duration::min)
    }
}
