//! Which version of our files this is.

/// The newest `format` of descriptions and filter files that this version reads.
///
/// A file that we write has the lowest format that holds its content, so that older versions can read it.
pub const FORMAT: u32 = 3;

/// Holds every filter, and a description with one sensor that is not `sampled`, no `faults` and no `choose`.
pub(crate) const FIRST_FORMAT: u32 = 1;
