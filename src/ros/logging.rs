//! Sends the `log` crate's records to `/rosout`, without flooding it.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant, UNIX_EPOCH};

use log::{Level, Log, Metadata, Record};
use r2r::rcl_interfaces::msg::Log as Message;
use r2r::{LogSeverity, Node, Publisher};

use super::topics::LATCHED;
use crate::node::ros_arguments::RosArguments;

/// Each logging statement may speak this often in a window; the rest is counted.
const BURST: u32 = 5;
const WINDOW: Duration = Duration::from_secs(10);

/// A file and a line.
type Statement = (Option<&'static str>, Option<u32>);

struct Rosout {
    logger: String,
    /// Ours, where rcl has made none.
    publisher: Option<Mutex<Publisher<Message>>>,
    statements: Mutex<HashMap<Statement, Window>>,
}

struct Window {
    opened: Instant,
    records: u32,
}

pub(super) fn forward_to_rosout(node: &mut Node, arguments: &RosArguments) -> r2r::Result<()> {
    // Since Jazzy it falls to the client library to make this publisher, and r2r does not.
    let (name, namespace) = (node.name()?, node.namespace()?);
    let publishers = node.get_publishers_info_by_topic("/rosout", false)?;
    let has_one = publishers.iter().any(|info| info.node_name == name && info.node_namespace == namespace);
    let is_wanted = !has_one && !arguments.is_rosout_disabled;
    let qos = LATCHED.keep_last(1000).lifespan(Duration::from_secs(10));
    let publisher = is_wanted.then(|| node.create_publisher("/rosout", qos)).transpose()?.map(Mutex::new);
    if log::set_boxed_logger(Box::new(Rosout { logger: node.logger().into(), publisher, statements: Mutex::default() }))
        .is_ok()
    {
        log::set_max_level(arguments.log_level(node.logger()));
    }
    Ok(())
}

impl Rosout {
    /// How many records of this statement were held back before this one. `None`: hold this one back too.
    fn admit(&self, record: &Record) -> Option<u32> {
        let mut statements = self.statements.lock().unwrap_or_else(PoisonError::into_inner);
        let fresh = || Window { opened: Instant::now(), records: 0 };
        let window = statements.entry((record.file_static(), record.line())).or_insert_with(fresh);
        let expired = (window.opened.elapsed() > WINDOW).then(|| std::mem::replace(window, fresh()));
        window.records = window.records.saturating_add(1);
        (window.records <= BURST).then(|| expired.map_or(0, |old| old.records.saturating_sub(BURST)))
    }
}

impl Log for Rosout {
    /// varisat reports its progress at level `Info`.
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= Level::Warn || metadata.target().starts_with("cover_filter")
    }

    fn log(&self, record: &Record) {
        let Some(held_back) = self.enabled(record.metadata()).then(|| self.admit(record)).flatten() else { return };
        let mut text = record.args().to_string().replace('\0', "\\0");
        if held_back > 0 {
            text += &format!(" (and {held_back} like it that were not logged)");
        }
        let (severity, level) = match record.level() {
            Level::Error => (LogSeverity::Error, Message::ERROR as u8),
            Level::Warn => (LogSeverity::Warn, Message::WARN as u8),
            _ => (LogSeverity::Info, Message::INFO as u8),
        };
        r2r::log(&text, &self.logger, record.file().unwrap_or_default(), record.line().unwrap_or_default(), severity);

        let message = Message {
            stamp: r2r::Clock::to_builtin_time(&UNIX_EPOCH.elapsed().unwrap_or_default()),
            level,
            name: self.logger.clone(),
            msg: text,
            file: record.file().unwrap_or_default().into(),
            function: String::new(),
            line: record.line().unwrap_or_default(),
        };
        if let Some(publisher) = &self.publisher {
            // The console has the line already, and a failure to log cannot be logged.
            drop(publisher.lock().unwrap_or_else(PoisonError::into_inner).publish(&message));
        }
    }

    fn flush(&self) {}
}
