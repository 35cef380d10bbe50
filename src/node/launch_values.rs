//! The parameter values that a node is launched with, and the warnings of those that do not reach it.

use super::settings::Settings;
use crate::base::names::{listed, quoted};
use crate::base::parameter::Value;

#[derive(Default)]
pub(crate) struct LaunchValues {
    /// The node's full name.
    pub node: String,
    /// Every value for this node, whether or not it has such a parameter.
    pub values: Vec<(String, Value)>,
    /// The section and the name of each value that is for other nodes.
    pub passed_over: Vec<(String, String)>,
}

impl LaunchValues {
    /// The values that `is_ours` accepts, and the names of the others, which it warns of.
    pub fn split(self, is_ours: impl Fn(&str) -> bool) -> (Vec<(String, Value)>, Vec<String>) {
        let (ours, others): (Vec<_>, Vec<_>) = self.values.into_iter().partition(|(name, _)| is_ours(name));
        let strangers: Vec<_> = others.into_iter().map(|(name, _)| name).collect();
        warn_of_strangers(&strangers, "");
        (ours, strangers)
    }

    /// A file may serve several robots. But a restriction that no section gives this one is probably misaddressed.
    pub fn warn_of_misaddressed_restrictions(&self) {
        let is_given = |parameter: &str| self.values.iter().any(|(name, _)| name == parameter);
        for (section, parameter) in &self.passed_over {
            if Settings::describes(parameter) && !is_given(parameter) {
                let (parameter, section) = (quoted(parameter), quoted(section));
                log::warn!("{parameter} is ignored: its section {section} does not apply to {}", self.node);
            }
        }
    }
}

/// A name that is no parameter is no error, since it may be meant for another node. `hint` ends the warning.
pub(crate) fn warn_of_strangers(names: &[String], hint: &str) {
    if !names.is_empty() {
        log::warn!("this node has no parameter {}{hint}", listed(names));
    }
}
