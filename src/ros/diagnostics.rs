//! A node's line on `/diagnostics`, once a second.

use std::time::{Duration, Instant};

use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};
use r2r::{Node, Publisher, QosProfile};

use super::topics::{header, send};
pub(super) use crate::node::finding::Level;

const PERIOD: Duration = Duration::from_secs(1);

/// Runs on the wall clock, so that a paused simulation does not look like a dead node.
pub(super) struct Diagnostics {
    publisher: Publisher<DiagnosticArray>,
    due: Instant,
}

impl Diagnostics {
    pub fn new(node: &mut Node) -> r2r::Result<Self> {
        Ok(Self { publisher: node.create_publisher("/diagnostics", QosProfile::default())?, due: Instant::now() })
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    /// The level is the worst of the `findings`, and the message joins them, worst first.
    pub fn publish(&mut self, node: &Node, mut findings: Vec<(Level, String)>, values: &[(&str, String)]) {
        self.due = (self.due + PERIOD).max(Instant::now() + PERIOD / 2);
        findings.sort_by_key(|(level, _)| std::cmp::Reverse(*level));
        let name = node.fully_qualified_name().unwrap_or_default();
        let status = DiagnosticStatus {
            level: findings.first().map_or(Level::Ok, |(level, _)| *level) as u8,
            message: findings.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join("; "),
            values: values.iter().map(|(key, value)| KeyValue { key: (*key).into(), value: value.clone() }).collect(),
            name: name.trim_start_matches('/').into(),
            hardware_id: name,
        };
        send(&self.publisher, &DiagnosticArray { header: header(node), status: vec![status] });
    }
}
