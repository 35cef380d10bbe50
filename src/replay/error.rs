//! Why a bag cannot be replayed.

use crate::bag::poses::PoseError;
use crate::bag::{BagError, TopicError};
use crate::base::Error;
use crate::base::names::listed;
use crate::node::observer::settings::SettingsError;
use crate::observe::rules::RulesError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReplayError {
    #[error(transparent)]
    Bag(#[from] BagError),
    #[error(transparent)]
    Pose(#[from] PoseError),
    #[error("{0}: {1}")]
    Topic(String, TopicError),
    /// In the words of the node, which would stay lost.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Parameters(#[from] ParameterFileError),
}

/// The caller says which file.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ParameterFileError {
    #[error(transparent)]
    Malformed(#[from] Error),
    #[error("it has no section for {0} (it has {found}); if the robot has a namespace, give --namespace", found = listed(.1))]
    NoSection(String, Vec<String>),
    #[error(transparent)]
    Observer(#[from] SettingsError),
    #[error(transparent)]
    Rules(#[from] RulesError),
}
