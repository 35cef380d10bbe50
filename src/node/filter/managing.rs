//! The events of the lifecycle, and the node's last word.
//!
//! The lifecycle only decides whether the node gives modes. It follows the robot in every state, so a pause loses nothing.

use std::time::Duration;

use super::effect::{Effect, Reply, Ticket};
use super::lifecycle::State;
use super::queue::Origin;
use super::state::FilterNode;

impl FilterNode {
    /// Asks for the transition with this label, or else with this number.
    pub fn change_state(&mut self, ticket: Ticket, id: u8, label: String, now: Duration) {
        self.advance_to(now);
        self.transitions.push((ticket, id, label));
        self.make_transitions();
    }

    pub(super) fn make_transitions(&mut self) {
        // Whether the node can be configured is not known until the launch's description is read.
        if matches!(self.jobs.first(), Some((_, Origin::Launch))) {
            return;
        }
        for (ticket, id, label) in std::mem::take(&mut self.transitions) {
            let success = self.make_transition(id, &label);
            self.effects.push(Effect::Reply(ticket, Reply::Outcome { success, message: String::new() }));
        }
    }

    fn make_transition(&mut self, id: u8, label: &str) -> bool {
        let Some((steps, success)) = self.lifecycle.transition(id, label, self.mistakes.is_empty()) else {
            let hint = if self.settings.autostart { "; under a lifecycle manager, set autostart to false" } else { "" };
            log::warn!("there is no such transition from the state {}{hint}", self.lifecycle.label());
            return false;
        };
        if let Some(reason) = self.mistakes.reason().filter(|_| !success) {
            log::error!("the node cannot be configured: {reason}");
        }

        let was_active = std::mem::replace(&mut self.lifecycle, steps[1].to) == State::Active;
        self.effects.extend(steps.map(Effect::Transition));
        self.update();
        if was_active {
            self.say_last_word();
            self.effects.push(Effect::Bond(false));
        }
        success
    }

    fn say_last_word(&mut self) {
        self.effects.push(Effect::Mode(self.answer.clone()));
        self.publish_current(true);
    }

    /// The process is about to end. A controller may keep the last mode for ever, so that is a lost robot's.
    ///
    /// The bond is left to time out. Told at once, a manager would call services that no longer answer, and hang.
    pub fn end(&mut self) {
        self.lifecycle = State::Finalized;
        self.answer = self.tracker.answer_when_lost(self.answer.observations);
        self.say_last_word();
    }
}
