//! Service calls that wait for the node's reply.

use std::collections::{HashMap, VecDeque};

use r2r::ServiceRequest;
use r2r::cover_filter::srv::Reset;
use r2r::lifecycle_msgs::srv::ChangeState;
use r2r::std_srvs::srv::Trigger;

use super::parameters::SetRequest;
use super::topics::respond;
use crate::node::filter::{Reply, Ticket};

pub(super) enum Call {
    Parameters(SetRequest),
    Reset(ServiceRequest<Reset::Service>),
    Reload(ServiceRequest<Trigger::Service>),
    ChangeState(ServiceRequest<ChangeState::Service>),
}

#[derive(Default)]
pub(super) struct Calls {
    tickets: Ticket,
    open: HashMap<Ticket, Call>,
    /// Each with the number of saves that have to be done first.
    decided: VecDeque<(u64, Call, Reply)>,
}

impl Calls {
    pub fn open(&mut self, call: Call) -> Ticket {
        self.tickets += 1;
        self.open.insert(self.tickets, call);
        self.tickets
    }

    pub fn decide(&mut self, ticket: Ticket, reply: Reply, after_saves: u64) {
        self.decided.extend(self.open.remove(&ticket).map(|call| (after_saves, call, reply)));
    }

    pub fn has_replies(&self) -> bool {
        !self.decided.is_empty()
    }

    pub fn send_replies(&mut self, saves_done: u64) {
        let ready = self.decided.iter().take_while(|(after_saves, ..)| *after_saves <= saves_done).count();
        for (_, call, reply) in self.decided.drain(..ready) {
            match (call, reply) {
                (Call::Parameters(request), Reply::Verdicts(verdicts)) => request.answer(&verdicts),
                (Call::Reset(request), Reply::Outcome { success, message }) => {
                    respond(request, Reset::Response { success, message });
                }
                (Call::Reload(request), Reply::Outcome { success, message }) => {
                    respond(request, Trigger::Response { success, message });
                }
                (Call::ChangeState(request), Reply::Outcome { success, .. }) => {
                    respond(request, ChangeState::Response { success });
                }
                (_, reply) => log::error!("a call got a reply of the wrong kind: {reply:?}"),
            }
        }
    }
}
