//! What version 0.1.0 promised: programs written against it keep working, and files that it stored still open.
//!
//! These tests record that release. When one fails, mend the product and leave the test as it is.

mod api;
mod flags;
mod messages;
mod stored;
