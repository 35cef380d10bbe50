//! The least that an r2r node can do with our messages: the yardstick of the nodes' benchmark.

use std::time::Duration;

use futures::{FutureExt, StreamExt};
use r2r::QosProfile;
use r2r::cover_filter::msg::{Mode, Observation};
use r2r::geometry_msgs::msg::Twist;

fn main() -> r2r::Result<()> {
    let mut node = r2r::Node::create(r2r::Context::create()?, "echo", "")?;
    if std::env::args().any(|argument| argument == "commands:=true") {
        return echo_commands(node);
    }
    let mut observations = node.subscribe::<Observation>("observation", QosProfile::default())?;
    let modes = node.create_publisher::<Mode>("mode", QosProfile::default().transient_local())?;
    modes.publish(&Mode::default())?;
    loop {
        node.spin_once(Duration::from_millis(100));
        while let Some(Some(Observation { header, symbol, sequence })) = observations.next().now_or_never() {
            modes.publish(&Mode { header, mode: symbol, tracking: true, observations: sequence })?;
        }
    }
}

fn echo_commands(mut node: r2r::Node) -> r2r::Result<()> {
    let mut commands = node.subscribe::<Twist>("cmd_vel_in", QosProfile::default())?;
    let base = node.create_publisher::<Twist>("cmd_vel_out", QosProfile::default())?;
    loop {
        node.spin_once(Duration::from_millis(100));
        while let Some(Some(command)) = commands.next().now_or_never() {
            base.publish(&command)?;
        }
    }
}
