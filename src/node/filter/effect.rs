//! What the filter node asks of the world around it.

use std::sync::Arc;

use super::job::{Job, Verdict};
use super::lifecycle::Step;
use crate::base::speed_limit::SpeedLimit;
use crate::tracking::{Answer, Model, SavedState};

/// Names a service call, so that its reply can find it.
pub(crate) type Ticket = u64;

/// Effects are carried out in order.
#[derive(Debug)]
pub(crate) enum Effect {
    /// Publish on `mode`.
    Mode(Answer),
    /// Publish on `current_mode`.
    CurrentMode(Answer),
    /// Publish on `mode_text`.
    ModeText(String),
    /// Publish on `speed_limit`.
    SpeedLimit(SpeedLimit),
    /// Publish on `~/filter`.
    FilterText(String),
    /// Publish on `~/transition_event`.
    Transition(Step),
    /// Tell a lifecycle manager whether the node is active.
    Bond(bool),
    /// The status and the markers may have changed.
    StatusChanged,
    /// The parameters may have changed.
    SettingsChanged,
    /// Write a state file.
    Save(String, SavedState),
    /// Do this off the observation path. The next comes once it is concluded.
    Submit(Job),
    /// End any search, and start one for this model.
    Search(Arc<Model>),
    /// Answer a call, once the state files are written: what was confirmed has to survive a crash.
    Reply(Ticket, Reply),
}

/// How a service call went.
#[derive(Debug, PartialEq)]
pub(crate) enum Reply {
    /// One for each parameter, or one for all.
    Verdicts(Vec<Verdict>),
    Outcome {
        success: bool,
        message: String,
    },
}
