//! The filter node's publishers.

use std::time::{Duration, Instant};

use r2r::cover_filter::msg::{Mode, Status};
use r2r::qos::LivelinessPolicy;
use r2r::std_msgs::msg::{Header, String as Text};
use r2r::visualization_msgs::msg::MarkerArray;
use r2r::{Node, Publisher};

use super::markers::markers;
use super::messages;
use super::topics::{LATCHED, header, send};
use crate::node::filter::FilterNode;
use crate::tracking::{Answer, BACKLOG};

/// How many modes are kept for a subscriber that is behind. With fewer, DDS drops some in a burst.
/// The price is that a late subscriber is sent the old ones first.
const MODE_DEPTH: usize = BACKLOG + 384;

/// Publishes a change at once, or when `period` has passed since the last.
struct Throttle {
    period: Duration,
    free_at: Instant,
    is_stale: bool,
}

impl Throttle {
    fn new(period: Duration) -> Self {
        Self { period, free_at: Instant::now(), is_stale: true }
    }

    fn take_turn(&mut self) -> bool {
        let is_due = self.is_stale && Instant::now() >= self.free_at;
        if is_due {
            (self.is_stale, self.free_at) = (false, Instant::now() + self.period);
        }
        is_due
    }
}

pub(super) struct Outputs {
    mode: Publisher<Mode>,
    current_mode: Publisher<Mode>,
    /// The period that `current_mode` promises.
    heartbeat_period: Duration,
    mode_text: Publisher<Text>,
    status: Publisher<Status>,
    filter: Publisher<Text>,
    markers: Publisher<MarkerArray>,
    last_status: Option<Status>,
    unsent_filter: Option<String>,
    status_throttle: Throttle,
    marker_throttle: Throttle,
}

/// A subscriber may ask for any deadline from one period up, and any lease from two.
fn create_current_mode(node: &mut Node, period: Duration) -> r2r::Result<Publisher<Mode>> {
    // Asserted by each message, and not by the middleware's own thread, which would outlive a hung node.
    let qos =
        LATCHED.deadline(period).liveliness(LivelinessPolicy::ManualByTopic).liveliness_lease_duration(2 * period);
    node.create_publisher("current_mode", qos)
}

fn mode_message(node: &Node, Answer { mode, tracking, observations }: Answer) -> Mode {
    Mode { header: header(node), mode, tracking, observations }
}

impl Outputs {
    pub fn new(node: &mut Node, heartbeat_period: Duration) -> r2r::Result<Self> {
        Ok(Self {
            mode: node.create_publisher("mode", LATCHED.keep_last(MODE_DEPTH))?,
            current_mode: create_current_mode(node, heartbeat_period)?,
            heartbeat_period,
            mode_text: node.create_publisher("mode_text", LATCHED)?,
            status: node.create_publisher("~/status", LATCHED)?,
            filter: node.create_publisher("~/filter", LATCHED)?,
            markers: node.create_publisher("~/markers", LATCHED)?,
            last_status: None,
            unsent_filter: None,
            status_throttle: Throttle::new(Duration::from_millis(20)),
            marker_throttle: Throttle::new(Duration::from_millis(200)),
        })
    }

    /// A publisher's QoS is fixed, so another period takes another publisher.
    pub fn set_heartbeat_period(&mut self, node: &mut Node, period: Duration, answer: &Answer) -> r2r::Result<()> {
        if period != self.heartbeat_period {
            let old = std::mem::replace(&mut self.current_mode, create_current_mode(node, period)?);
            node.destroy_publisher(old);
            self.heartbeat_period = period;
            self.send_current_mode(node, answer.clone());
        }
        Ok(())
    }

    pub fn send_mode(&self, node: &Node, answer: Answer) {
        send(&self.mode, &mode_message(node, answer));
    }

    pub fn send_current_mode(&self, node: &Node, answer: Answer) {
        send(&self.current_mode, &mode_message(node, answer));
    }

    pub fn send_mode_text(&self, data: String) {
        send(&self.mode_text, &Text { data });
    }

    pub fn set_filter(&mut self, text: String) {
        self.unsent_filter = Some(text);
    }

    pub fn mark_stale(&mut self) {
        self.status_throttle.is_stale = true;
        self.marker_throttle.is_stale = true;
    }

    pub fn is_stale(&self) -> bool {
        self.status_throttle.is_stale || self.marker_throttle.is_stale
    }

    /// Brings the topics for people up to date, at a pace that leaves the observations their time.
    pub fn refresh(&mut self, node: &Node, filter_node: &FilterNode) {
        if self.status_throttle.take_turn() {
            if let Some(data) = self.unsent_filter.take() {
                send(&self.filter, &Text { data });
            }
            self.send_status(filter_node);
        }
        if self.marker_throttle.take_turn() && filter_node.tracker().model().is_some() {
            let header = Header { frame_id: filter_node.settings().frame_id.clone(), ..header(node) };
            send(&self.markers, &markers(filter_node.tracker(), filter_node.answer(), header));
        }
    }

    pub fn send_status(&mut self, filter_node: &FilterNode) {
        let status = messages::status(filter_node.status());
        if self.last_status.as_ref() != Some(&status) {
            send(&self.status, self.last_status.insert(status));
        }
    }
}
