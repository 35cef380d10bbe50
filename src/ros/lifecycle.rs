//! The standard lifecycle services, which r2r lacks.

use r2r::lifecycle_msgs::msg::{State as StateMessage, Transition, TransitionDescription, TransitionEvent};
use r2r::lifecycle_msgs::srv::{ChangeState, GetAvailableStates, GetAvailableTransitions, GetState};
use r2r::{Node, Publisher, QosProfile, ServiceRequest};

use super::topics::{Inbox, now, respond, send, serve};
use crate::node::filter::lifecycle::{STEPS, State, Step};

pub(super) struct LifecycleServices {
    change_state: Inbox<ServiceRequest<ChangeState::Service>>,
    get_state: Inbox<ServiceRequest<GetState::Service>>,
    get_states: Inbox<ServiceRequest<GetAvailableStates::Service>>,
    get_transitions: Inbox<ServiceRequest<GetAvailableTransitions::Service>>,
    get_graph: Inbox<ServiceRequest<GetAvailableTransitions::Service>>,
    events: Publisher<TransitionEvent>,
}

impl LifecycleServices {
    pub fn new(node: &mut Node) -> r2r::Result<Self> {
        Ok(Self {
            events: node.create_publisher("~/transition_event", QosProfile::default())?,
            change_state: serve(node, "~/change_state")?,
            get_state: serve(node, "~/get_state")?,
            get_states: serve(node, "~/get_available_states")?,
            get_transitions: serve(node, "~/get_available_transitions")?,
            get_graph: serve(node, "~/get_transition_graph")?,
        })
    }

    /// Answers the queries that have come, and returns a request to change the state.
    pub fn poll(&mut self, state: State) -> Option<ServiceRequest<ChangeState::Service>> {
        if let Some(request) = self.get_state.take() {
            respond(request, GetState::Response { current_state: state_message(state) });
        }
        if let Some(request) = self.get_states.take() {
            respond(request, GetAvailableStates::Response { available_states: State::ALL.map(state_message).into() });
        }
        if let Some(request) = self.get_transitions.take() {
            respond(request, transitions(state.steps()));
        }
        if let Some(request) = self.get_graph.take() {
            respond(request, transitions(STEPS.into_iter()));
        }
        self.change_state.take()
    }

    pub fn send_event(&self, node: &Node, step: Step) {
        let TransitionDescription { transition, start_state, goal_state } = description(step);
        let timestamp = now(node).as_nanos() as u64;
        send(&self.events, &TransitionEvent { timestamp, transition, start_state, goal_state });
    }
}

fn state_message(state: State) -> StateMessage {
    StateMessage { id: state as u8, label: state.label().into() }
}

fn description(step: Step) -> TransitionDescription {
    TransitionDescription {
        transition: Transition { id: step.id, label: step.label.into() },
        start_state: state_message(step.from),
        goal_state: state_message(step.to),
    }
}

fn transitions(steps: impl Iterator<Item = Step>) -> GetAvailableTransitions::Response {
    GetAvailableTransitions::Response { available_transitions: steps.map(description).collect() }
}
