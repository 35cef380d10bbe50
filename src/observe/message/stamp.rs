//! When a message says that it was measured.

use std::time::Duration;

use super::layout::{Count, Item, Layout};

impl Layout {
    /// The stamp of the header that `message` starts with. Its place is known, so the rest is not decoded.
    pub fn stamp(&self, message: &[u8]) -> Option<Duration> {
        let first = self.members.first().filter(|member| member.count == Count::One)?;
        let has_header = matches!(&first.item, Item::Message(header) if header.name == "std_msgs/msg/Header");
        leading_time(message).filter(|_| has_header)
    }
}

/// The `builtin_interfaces/Time` that `message` starts with, since 1970. `None` unless it is after that.
pub(crate) fn leading_time(message: &[u8]) -> Option<Duration> {
    let &[[0, order @ (0 | 1), _, _], seconds, nanoseconds, ..] = message.as_chunks().0 else { return None };
    let [seconds, nanoseconds] =
        [seconds, nanoseconds].map(if order == 0 { u32::from_be_bytes } else { u32::from_le_bytes });
    let time = Duration::new(seconds.into(), nanoseconds);
    (seconds.cast_signed() >= 0 && !time.is_zero()).then_some(time)
}
