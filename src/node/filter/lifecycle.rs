//! The standard lifecycle of a managed node. The numbers are those of `lifecycle_msgs`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Unknown = 0,
    Unconfigured = 1,
    Inactive = 2,
    Active = 3,
    Finalized = 4,
    Configuring = 10,
    CleaningUp = 11,
    ShuttingDown = 12,
    Activating = 13,
    Deactivating = 14,
    ErrorProcessing = 15,
}

use State::{
    Activating, Active, CleaningUp, Configuring, Deactivating, ErrorProcessing, Finalized, Inactive, ShuttingDown,
    Unconfigured, Unknown,
};

/// One arrow of the lifecycle's graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub id: u8,
    pub label: &'static str,
    pub from: State,
    pub to: State,
}

const fn step(id: u8, label: &'static str, from: State, to: State) -> Step {
    Step { id, label, from, to }
}

const SUCCESS: &str = "transition_success";
const FAILURE: &str = "transition_failure";
const ERROR: &str = "transition_error";

/// A transition takes two steps: one into a passing state, and one out of it.
///
/// Tools expect the whole standard graph, though only configuring can fail here, and nothing ends in an error.
pub(crate) const STEPS: [Step; 25] = [
    step(1, "configure", Unconfigured, Configuring),
    step(2, "cleanup", Inactive, CleaningUp),
    step(3, "activate", Inactive, Activating),
    step(4, "deactivate", Active, Deactivating),
    step(5, "shutdown", Unconfigured, ShuttingDown),
    step(6, "shutdown", Inactive, ShuttingDown),
    step(7, "shutdown", Active, ShuttingDown),
    step(10, SUCCESS, Configuring, Inactive),
    step(11, FAILURE, Configuring, Unconfigured),
    step(12, ERROR, Configuring, ErrorProcessing),
    step(20, SUCCESS, CleaningUp, Unconfigured),
    step(21, FAILURE, CleaningUp, Inactive),
    step(22, ERROR, CleaningUp, ErrorProcessing),
    step(30, SUCCESS, Activating, Active),
    step(31, FAILURE, Activating, Inactive),
    step(32, ERROR, Activating, ErrorProcessing),
    step(40, SUCCESS, Deactivating, Inactive),
    step(41, FAILURE, Deactivating, Active),
    step(42, ERROR, Deactivating, ErrorProcessing),
    step(50, SUCCESS, ShuttingDown, Finalized),
    step(51, FAILURE, ShuttingDown, Finalized),
    step(52, ERROR, ShuttingDown, ErrorProcessing),
    step(60, SUCCESS, ErrorProcessing, Unconfigured),
    step(61, FAILURE, ErrorProcessing, Finalized),
    step(62, ERROR, ErrorProcessing, Finalized),
];

impl State {
    pub const ALL: [Self; 11] = [
        Unknown,
        Unconfigured,
        Inactive,
        Active,
        Finalized,
        Configuring,
        CleaningUp,
        ShuttingDown,
        Activating,
        Deactivating,
        ErrorProcessing,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Unknown => "unknown",
            Unconfigured => "unconfigured",
            Inactive => "inactive",
            Active => "active",
            Finalized => "finalized",
            Configuring => "configuring",
            CleaningUp => "cleaningup",
            ShuttingDown => "shuttingdown",
            Activating => "activating",
            Deactivating => "deactivating",
            ErrorProcessing => "errorprocessing",
        }
    }

    pub fn steps(self) -> impl Iterator<Item = Step> {
        STEPS.into_iter().filter(move |step| step.from == self)
    }

    /// The two steps of the transition that is asked for, by its label or else by its number.
    /// `None` if there is none from this state. Only configuring can fail.
    pub(super) fn transition(self, id: u8, label: &str, can_configure: bool) -> Option<([Step; 2], bool)> {
        let first = self.steps().find(|step| if label.is_empty() { step.id == id } else { step.label == label })?;
        let succeeds = first.to != Configuring || can_configure;
        let second = first.to.steps().find(|step| step.label == if succeeds { SUCCESS } else { FAILURE })?;
        Some(([first, second], succeeds))
    }
}
