//! What the releases `42814cb` and `82e6523` promised: programs written against them keep working, and files that
//! they stored still open.
//!
//! These tests record the releases. When one fails, mend the product and leave the test as it is.
//! `nodes.rs` needs private items, so it runs among the library's own tests.

mod api;
mod flags;
mod messages;
mod stored;
