//! Small aids for r2r's topics and clock.

use std::pin::Pin;
use std::sync::PoisonError;
use std::time::Duration;

use futures::{FutureExt, Stream, StreamExt};
use r2r::std_msgs::msg::Header;
use r2r::{Node, Publisher, QosProfile, WrappedTypesupport};

use crate::node::ros_arguments::RosArguments;

pub(super) const LATCHED: QosProfile = QosProfile::default().reliable().transient_local().keep_last(1);

/// How many observations may wait in the middleware.
pub(super) const DEEP_QUEUE: usize = 65_536;

/// A subscription or a service. r2r drops what does not fit its channel of 10, so these are read
/// after every spin, on the spinning thread.
pub(super) struct Inbox<T>(Pin<Box<dyn Stream<Item = T>>>);

impl<T> Inbox<T> {
    pub fn new(stream: impl Stream<Item = T> + 'static) -> Self {
        Self(Box::pin(stream))
    }

    pub fn take(&mut self) -> Option<T> {
        self.0.next().now_or_never().flatten()
    }
}

pub(super) fn subscribe<T: WrappedTypesupport + 'static>(
    node: &mut Node,
    topic: &str,
    qos: QosProfile,
) -> r2r::Result<Inbox<T>> {
    node.subscribe(topic, qos).map(Inbox::new)
}

pub(super) fn serve<T: r2r::WrappedServiceTypeSupport + 'static>(
    node: &mut Node,
    name: &str,
) -> r2r::Result<Inbox<r2r::ServiceRequest<T>>> {
    node.create_service(name, QosProfile::default().keep_last(1000)).map(Inbox::new)
}

/// One failed message must not end the node.
pub(super) fn send<T: WrappedTypesupport + 'static>(publisher: &Publisher<T>, message: &T) {
    if let Err(error) = publisher.publish(message) {
        log::error!("a message could not be published: {error}");
    }
}

pub(super) fn respond<T: r2r::WrappedServiceTypeSupport + 'static>(
    request: r2r::ServiceRequest<T>,
    response: T::Response,
) {
    if let Err(error) = request.respond(response) {
        log::warn!("a service call could not be answered: {error}");
    }
}

/// The node's time, which follows `/clock` under `use_sim_time`.
pub(super) fn now(node: &Node) -> Duration {
    node.get_ros_clock().lock().unwrap_or_else(PoisonError::into_inner).get_now().unwrap_or_default()
}

pub(super) fn header(node: &Node) -> Header {
    Header { stamp: r2r::Clock::to_builtin_time(&now(node)), frame_id: String::new() }
}

pub(super) fn follow_sim_time(node: &mut Node, on: bool) -> r2r::Result<()> {
    let source = node.get_time_source();
    if on {
        return source.enable_sim_time(node);
    }
    source.disable_sim_time();
    Ok(())
}

/// The full name of the relative `topic` after remapping. r2r resolves it, but does not tell.
pub(super) fn resolved_name(node: &Node, topic: &str) -> r2r::Result<String> {
    Ok(own_arguments().full_topic(topic, &node.name()?, &node.namespace()?))
}

/// The command line of this process, after the program's name.
pub(super) fn own_arguments() -> RosArguments {
    RosArguments::parse(std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()))
}
