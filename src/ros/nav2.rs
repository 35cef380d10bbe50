//! The two topics that are for Nav2. r2r can use only the message types that the build found.

use r2r::Node;
#[cfg(any(feature = "bond", feature = "nav2_msgs"))]
use {
    super::topics::{header, send},
    r2r::{Publisher, QosProfile},
};

use crate::base::speed_limit::SpeedLimit;

pub(super) struct Nav2 {
    #[cfg(feature = "bond")]
    bond: (Publisher<r2r::bond::msg::Status>, r2r::bond::msg::Status),
    /// Made when it is first needed, so that a node which sends no limit does not offer one.
    #[cfg(feature = "nav2_msgs")]
    speed_limit: Option<Publisher<r2r::nav2_msgs::msg::SpeedLimit>>,
}

#[cfg_attr(not(all(feature = "bond", feature = "nav2_msgs")), allow(unused_variables))]
impl Nav2 {
    pub fn new(node: &mut Node) -> r2r::Result<Self> {
        Ok(Self {
            #[cfg(feature = "bond")]
            bond: (node.create_publisher("bond", QosProfile::default())?, bond_status(node)?),
            #[cfg(feature = "nav2_msgs")]
            speed_limit: None,
        })
    }

    pub fn send_bond(&self, node: &Node, active: bool) {
        #[cfg(feature = "bond")]
        send(&self.bond.0, &r2r::bond::msg::Status { header: header(node), active, ..self.bond.1.clone() });
    }

    pub fn send_speed_limit(&mut self, node: &mut Node, limit: SpeedLimit) -> r2r::Result<()> {
        #[cfg(feature = "nav2_msgs")]
        {
            let publisher = match &self.speed_limit {
                Some(publisher) => publisher,
                None => self.speed_limit.insert(node.create_publisher("speed_limit", QosProfile::default())?),
            };
            let (percentage, speed_limit) = match limit {
                SpeedLimit::Percent(percent) => (true, percent),
                SpeedLimit::MetresPerSecond(speed) => (false, speed),
            };
            send(publisher, &r2r::nav2_msgs::msg::SpeedLimit { header: header(node), percentage, speed_limit });
        }
        Ok(())
    }
}

#[cfg(feature = "bond")]
fn bond_status(node: &Node) -> r2r::Result<r2r::bond::msg::Status> {
    Ok(r2r::bond::msg::Status {
        id: node.name()?,
        instance_id: format!("{:032x}", fastrand::u128(..)),
        // These two only inform. The first is the default of Nav2's lifecycle manager.
        heartbeat_timeout: 4.0,
        heartbeat_period: crate::node::filter::BOND_PERIOD.as_secs_f32(),
        ..Default::default()
    })
}
