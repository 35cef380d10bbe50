//! What a tracker says.

/// What the robot should do now.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// Empty if no mode is certain to be safe and there is no fallback.
    pub mode: String,
    /// Whether the mode is sure to be allowed where the robot is.
    pub tracking: bool,
    /// How many observations were taken so far.
    pub observations: u64,
}
