//! Which version of our files this is.

/// The newest `format` of descriptions and filter files that this version reads and writes.
pub const FORMAT: u32 = 1;
