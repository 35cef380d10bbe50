//! The observer and the filter node, with each message of the one handed straight to the other.

use std::time::Duration;

use super::timeline::Timeline;
use crate::node::filter::{self, FilterNode};
use crate::node::observer::channel::Channel;
use crate::node::observer::clock::{CONNECT_PERIOD, Clock, Now, SPIN};
use crate::node::observer::sensor::Effect;
use crate::node::observer::source::Delivery;
use crate::tracking::{Heartbeat, Observation};

/// A bag does not say when a publisher came or went. One whose topic it has is taken to be there throughout.
const PUBLISHER: Delivery = Delivery { is_reliable: true, is_latched: false };

/// A round of a long silence lasts this share of it. A clock that is set in mid-drive may jump by decades.
const ROUNDS_IN_A_SILENCE: u32 = 500;

pub(super) struct Nodes {
    pub channels: Vec<Channel>,
    pub filter: FilterNode,
    pub timeline: Timeline,
    /// The latest message on `/clock`, if the observer follows that.
    pub simulated: Option<Duration>,
    /// The bag's time, since 1970, at the latest round.
    time: Duration,
    /// The same, at the latest round that was not a mere wait.
    heard_at: Duration,
    clock: Clock,
    connect_due: Duration,
    /// Since the filter node started. Long rounds count as short ones, or it would miss the heartbeats within them.
    filter_time: Duration,
}

impl Nodes {
    /// Both have found each other, and their publishers, at the time `start`.
    pub fn start(channels: Vec<Channel>, filter: FilterNode, start: Duration) -> Self {
        let mut nodes = Self {
            timeline: Timeline::new(start, &filter),
            channels,
            filter,
            simulated: None,
            time: start,
            heard_at: start,
            clock: Clock::default(),
            connect_due: Duration::ZERO,
            filter_time: Duration::ZERO,
        };
        nodes.round(start, |_, _| {});
        nodes.timeline = Timeline::new(start, &nodes.filter);
        nodes
    }

    /// What the observer's ROS clock reads when a message is `received`. Stamps are by that clock.
    pub fn ros_time(&self, received: Duration) -> Duration {
        self.simulated.unwrap_or(received)
    }

    /// Runs the rounds in which the observer waits in vain, up to just before `time`.
    pub fn wait_until(&mut self, time: Duration) {
        let since = self.heard_at;
        loop {
            let next = self.time + SPIN.max((self.time - since) / ROUNDS_IN_A_SILENCE);
            if next >= time {
                return;
            }
            self.round(next, |_, _| {});
            self.heard_at = since;
        }
    }

    /// One round of the live observer's loop, in which `hear` gives the channels what has come.
    pub fn round(&mut self, time: Duration, hear: impl FnOnce(&mut [Channel], Now)) {
        self.filter_time += SPIN.min(time - self.time);
        (self.time, self.heard_at) = (time, time);
        let now = Now { stamp: self.ros_time(time), ..self.clock.advance(time - self.timeline.start, self.simulated) };

        hear(&mut self.channels, now);
        let is_connect_due = now.wall >= self.connect_due;
        if is_connect_due {
            self.connect_due = now.wall + CONNECT_PERIOD;
        }
        for channel in &mut self.channels {
            for source in (0..channel.sources.len()).filter(|_| is_connect_due) {
                channel.connect(source, &[PUBLISHER]);
            }
            channel.sensor.tick(now);
        }

        for channel in 0..self.channels.len() {
            for effect in self.channels[channel].sensor.take_effects() {
                self.deliver(channel, effect);
            }
        }
        // The node's other ticks only publish again what it has said.
        if self.filter.tracker().sensors().next_deadline().is_some_and(|due| due <= self.filter_time) {
            self.filter.tick(self.filter_time, true);
            self.follow_filter();
        }
    }

    fn deliver(&mut self, channel: usize, effect: Effect) {
        match effect {
            Effect::Observation { symbol, sequence } => {
                self.filter.observe(Observation::numbered(symbol, sequence), self.filter_time);
            }
            Effect::Heartbeat { sequence, healthy } => {
                let sensor = self.channels[channel].sensor.prefix().into();
                self.filter.hear(Heartbeat { sensor, run: 1, sequence, healthy, stamp: 0 }, self.filter_time);
            }
        }
        self.follow_filter();
    }

    fn follow_filter(&mut self) {
        if self.filter.take_effects().iter().any(|effect| matches!(effect, filter::Effect::StatusChanged)) {
            self.timeline.follow(self.time, &self.filter);
        }
    }
}
