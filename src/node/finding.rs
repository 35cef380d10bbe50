//! How grave a line of the diagnostics is.

/// The numbers are those of `diagnostic_msgs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Ok = 0,
    Warn = 1,
    Error = 2,
}
