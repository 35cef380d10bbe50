//! Every way in which the library can fail.

use super::unsafe_belief::UnsafeBelief;
use crate::base::limits::LimitExceeded;
use crate::base::problem::{Problem, Problems};

/// Why there is no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed.
    #[error("{0}")]
    Invalid(Problems),
    /// The description is well formed, but no filter can always pick a safe mode.
    #[error(transparent)]
    Unsafe(#[from] UnsafeBelief),
    /// The input is past a limit.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The input could not be read.
    #[error("cannot be read: {0}")]
    Io(#[from] std::io::Error),
    /// Synthesis was cancelled.
    #[error("cancelled before the naive filter was built")]
    Cancelled,
    /// One of the library's own checks failed. No unchecked result is ever handed out.
    #[error("a fault in cover_filter, please report it with this input: {0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn invalid(line: Option<u32>, message: impl Into<String>) -> Self {
        let mut problems = Problems::default();
        problems.kept.push(Problem::new(line, message));
        Self::Invalid(problems)
    }
}

impl Problems {
    pub(crate) fn or_ok<T>(self, value: T) -> Result<T, Error> {
        if self.is_empty() { Ok(value) } else { Err(Error::Invalid(self)) }
    }
}
