//! The error of a description that no filter can serve.

use std::fmt;

use super::names::{after, listed, quoted};

/// A belief that can be reached, and in which no mode is safe.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnsafeBelief {
    /// A shortest sequence of observations that leads to it.
    pub observations: Vec<String>,
    /// Regions of the belief that share no mode, each with the modes that it allows.
    pub regions: Vec<(String, Vec<String>)>,
    /// For each of those regions that only a fault can bring the robot to, a sentence that tells how.
    pub faults: Vec<String>,
}

impl fmt::Display for UnsafeBelief {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let regions: Vec<_> =
            self.regions.iter().map(|(name, modes)| format!("{} (allows {})", quoted(name), listed(modes))).collect();
        let faults: String = self.faults.iter().map(|story| format!("{story}; ")).collect();
        write!(
            f,
            "unsafe: {}, the robot may be in {}, and no mode is allowed in all of them; \
             {faults}change the modes, sharpen the sensor, or give a `fallback`",
            after(&self.observations),
            regions.join(" or ")
        )
    }
}

impl std::error::Error for UnsafeBelief {}
