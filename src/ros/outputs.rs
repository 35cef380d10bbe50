//! The filter node's publishers.

use std::time::{Duration, Instant};

use r2r::cover_filter::msg::{Mode, Status};
use r2r::std_msgs::msg::{Header, String as Text};
use r2r::visualization_msgs::msg::MarkerArray;
use r2r::{Node, Publisher};

use super::markers::markers;
use super::topics::{LATCHED, header, send};
use crate::tracking::{Answer, BACKLOG, Tracker};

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
    mode_text: Publisher<Text>,
    status: Publisher<Status>,
    filter: Publisher<Text>,
    markers: Publisher<MarkerArray>,
    unsent_mode: Option<String>,
    last_mode: Option<String>,
    last_status: Option<Status>,
    unsent_filter: Option<String>,
    status_throttle: Throttle,
    marker_throttle: Throttle,
}

impl Outputs {
    pub fn new(node: &mut Node) -> r2r::Result<Self> {
        Ok(Self {
            mode: node.create_publisher("mode", LATCHED.keep_last(MODE_DEPTH))?,
            mode_text: node.create_publisher("mode_text", LATCHED)?,
            status: node.create_publisher("~/status", LATCHED)?,
            filter: node.create_publisher("~/filter", LATCHED)?,
            markers: node.create_publisher("~/markers", LATCHED)?,
            unsent_mode: None,
            last_mode: None,
            last_status: None,
            unsent_filter: None,
            status_throttle: Throttle::new(Duration::from_millis(20)),
            marker_throttle: Throttle::new(Duration::from_millis(200)),
        })
    }

    pub fn answer(&mut self, node: &Node, answer: Answer) {
        let message = Mode {
            header: header(node),
            mode: answer.mode,
            tracking: answer.tracking,
            observations: answer.observations,
        };
        send(&self.mode, &message);
        self.unsent_mode = Some(message.mode);
        self.mark_stale();
    }

    pub fn set_filter(&mut self, text: String) {
        self.unsent_filter = Some(text);
        self.mark_stale();
    }

    pub fn mark_stale(&mut self) {
        self.status_throttle.is_stale = true;
        self.marker_throttle.is_stale = true;
    }

    pub fn is_stale(&self) -> bool {
        self.status_throttle.is_stale || self.marker_throttle.is_stale
    }

    /// Brings the other topics up to date, at a pace that leaves the observations their time.
    pub fn refresh(&mut self, node: &Node, tracker: &Tracker, frame_id: &str, status: impl FnOnce() -> Status) {
        // Of the answers to a backlog, only the last may switch a controller.
        if let Some(mode) = self.unsent_mode.take().filter(|mode| self.last_mode.as_ref() != Some(mode)) {
            send(&self.mode_text, &Text { data: self.last_mode.insert(mode).clone() });
        }
        if self.status_throttle.take_turn() {
            if let Some(data) = self.unsent_filter.take() {
                send(&self.filter, &Text { data });
            }
            let status = status();
            if self.last_status.as_ref() != Some(&status) {
                send(&self.status, self.last_status.insert(status));
            }
        }
        if self.marker_throttle.take_turn()
            && let Some(answer) = tracker.answer()
        {
            send(&self.markers, &markers(tracker, &answer, Header { frame_id: frame_id.into(), ..header(node) }));
        }
    }
}
