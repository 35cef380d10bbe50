//! The parameter values that this process was launched with.

use std::path::Path;
use std::sync::PoisonError;

use r2r::Node;

use super::messages::parameter_from_launch;
use crate::base::names::listed;
use crate::base::{Error, Limits};
use crate::formats::read_file;
use crate::node::launch_values::LaunchValues;
use crate::node::parameter_file::{Sections, applies_to};
use crate::node::ros_arguments::{ParameterSource, RosArguments};

#[derive(Debug, thiserror::Error)]
pub(super) enum LaunchError {
    #[error("{0}: {1}")]
    Unreadable(String, Error),
    #[error("{0}: {1}")]
    Malformed(String, Error),
}

/// Reads the parameter files again, to find the sections that r2r has passed over.
pub(super) fn read_launch_values(node: &Node, arguments: &RosArguments) -> Result<LaunchValues, LaunchError> {
    let name = node.fully_qualified_name().unwrap_or_default();
    let mut sections = Sections::default();
    for source in &arguments.parameters {
        match source {
            ParameterSource::File(path) => add_file(&mut sections, path, &name)?,
            ParameterSource::Rule(rule) => {
                sections.add_rule(rule).map_err(|error| LaunchError::Malformed(rule.clone(), error))?;
            }
        }
    }

    let from_r2r = node.params.lock().unwrap_or_else(PoisonError::into_inner);
    let mut values: indexmap::IndexMap<_, _> =
        from_r2r.iter().map(|(name, parameter)| (name.clone(), parameter_from_launch(&parameter.value))).collect();
    values.extend(sections.values_for(&name));
    Ok(LaunchValues { values: values.into_iter().collect(), passed_over: sections.passed_over(&name), node: name })
}

fn add_file(sections: &mut Sections, path: &str, node: &str) -> Result<(), LaunchError> {
    if !Path::new(path).is_file() {
        log::warn!("{path} can be read only once, so only its sections /** and {node} apply");
        return Ok(());
    }
    let any_size = Limits { max_file_size: usize::MAX, ..Limits::default() };
    let text = read_file(Path::new(path), &any_size).map_err(|error| LaunchError::Unreadable(path.into(), error))?;
    let names = sections.add_file(&text).map_err(|error| LaunchError::Malformed(path.into(), error))?;
    if !names.is_empty() && !names.iter().any(|section| applies_to(section, node)) {
        log::warn!("{path} has no section for {node}, only {}", listed(&names));
    }
    Ok(())
}
