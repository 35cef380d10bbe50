//! What a caller may choose about a search.

use std::str::FromStr;
use std::time::Duration;

use crate::base::Cancel;
use crate::base::names::unknown;

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fast anytime search.
    #[default]
    Auto,
    /// Zhang and Shell's algorithm as published. Slow, and an independent check on `Auto`.
    Zipper,
}

impl FromStr for Method {
    type Err = String;

    /// Takes `auto` or `zipper`, in any letter case.
    fn from_str(word: &str) -> Result<Self, String> {
        match word.to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "zipper" => Ok(Self::Zipper),
            _ => Err(unknown("method", word, ["auto", "zipper"].into_iter())),
        }
    }
}

/// Settings for [`minimize`](crate::minimize()). Start from `default()` and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// When to settle for the best filter so far. Ten seconds by default; `None` for no limit.
    pub time_limit: Option<Duration>,
    /// How to search.
    pub method: Method,
    /// How many threads may search. By default two, or one on a single core.
    /// With one, a search that finishes gives the same filter every time.
    pub threads: usize,
    /// The memory that the search may take, in megabytes. Techniques that would need more are left out.
    pub max_memory: usize,
    /// Ends the search early, with the best filter so far.
    pub cancel: Cancel,
    /// The parts of [`Method::Auto`] to use.
    pub techniques: Techniques,
}

impl Options {
    /// The default of [`Self::max_memory`].
    pub const MAX_MEMORY: usize = 512;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time_limit: Some(Duration::from_secs(10)),
            method: Method::default(),
            threads: std::thread::available_parallelism().map_or(1, |cores| cores.get().min(2)),
            max_memory: Self::MAX_MEMORY,
            cancel: Cancel::default(),
            techniques: Techniques::default(),
        }
    }
}

/// Switches for testing and measuring. All are on by default, and none changes the minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Techniques {
    /// First merge states that behave identically.
    pub shrink: bool,
    /// Merge states greedily, for a first small filter.
    pub merge: bool,
    /// Find pairs of states that can share no class.
    pub conflicts: bool,
    /// Find the states that fit into a class whenever some other state does.
    pub dominance: bool,
    /// Find mutually conflicting states, as a bound and to pin them to classes. Some are found with no look at pairs.
    pub clique: bool,
    /// Order the classes that are not pinned.
    pub symmetry: bool,
    /// Remove a class and repair the cover by local search.
    pub repair: bool,
    /// Where classes are small, remove one and move groups of states between the others.
    pub regroup: bool,
    /// For up to 32 classes, choose classes for states and targets for transitions, with backtracking.
    pub backtrack: bool,
    /// Give the SAT solver the whole formula for one number of classes.
    pub sat: bool,
    /// Where classes are many and small, give the solver only the constraints that its answers break.
    pub lazy: bool,
}

impl Default for Techniques {
    fn default() -> Self {
        Self {
            shrink: true,
            merge: true,
            conflicts: true,
            dominance: true,
            clique: true,
            symmetry: true,
            repair: true,
            regroup: true,
            backtrack: true,
            sat: true,
            lazy: true,
        }
    }
}
