//! Sends the `log` crate's records to `/rosout`, without flooding it.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use log::{Level, LevelFilter, Log, Metadata, Record};

/// Each logging statement may speak this often in a window; the rest is counted.
const BURST: u32 = 5;
const WINDOW: Duration = Duration::from_secs(10);

struct Rosout {
    logger: String,
    statements: Mutex<HashMap<(Option<&'static str>, Option<u32>), Window>>,
}

struct Window {
    opened: Instant,
    records: u32,
}

pub(super) fn forward_to_rosout(logger: &str) {
    if log::set_boxed_logger(Box::new(Rosout { logger: logger.into(), statements: Mutex::default() })).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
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
        let mut text = record.args().to_string();
        if held_back > 0 {
            text += &format!(" (and {held_back} like it that were not logged)");
        }
        match record.level() {
            Level::Error => r2r::log_error!(&self.logger, "{text}"),
            Level::Warn => r2r::log_warn!(&self.logger, "{text}"),
            _ => r2r::log_info!(&self.logger, "{text}"),
        }
    }

    fn flush(&self) {}
}
