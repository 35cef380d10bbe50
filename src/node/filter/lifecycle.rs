//! The standard lifecycle of a managed node. The numbers are those of `lifecycle_msgs`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Unconfigured = 1,
    Inactive = 2,
    Active = 3,
    Finalized = 4,
    Configuring = 10,
    CleaningUp = 11,
    ShuttingDown = 12,
    Activating = 13,
    Deactivating = 14,
}

use State::{
    Activating, Active, CleaningUp, Configuring, Deactivating, Finalized, Inactive, ShuttingDown, Unconfigured,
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

/// A transition takes two steps: one into a passing state, and one out of it.
pub(crate) const STEPS: [Step; 13] = [
    step(1, "configure", Unconfigured, Configuring),
    step(2, "cleanup", Inactive, CleaningUp),
    step(3, "activate", Inactive, Activating),
    step(4, "deactivate", Active, Deactivating),
    step(5, "shutdown", Unconfigured, ShuttingDown),
    step(6, "shutdown", Inactive, ShuttingDown),
    step(7, "shutdown", Active, ShuttingDown),
    step(10, SUCCESS, Configuring, Inactive),
    step(11, FAILURE, Configuring, Unconfigured),
    step(20, SUCCESS, CleaningUp, Unconfigured),
    step(30, SUCCESS, Activating, Active),
    step(40, SUCCESS, Deactivating, Inactive),
    step(50, SUCCESS, ShuttingDown, Finalized),
];

impl State {
    pub const ALL: [Self; 9] =
        [Unconfigured, Inactive, Active, Finalized, Configuring, CleaningUp, ShuttingDown, Activating, Deactivating];

    pub fn label(self) -> &'static str {
        match self {
            Unconfigured => "unconfigured",
            Inactive => "inactive",
            Active => "active",
            Finalized => "finalized",
            Configuring => "configuring",
            CleaningUp => "cleaningup",
            ShuttingDown => "shuttingdown",
            Activating => "activating",
            Deactivating => "deactivating",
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
