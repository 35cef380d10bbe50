//! The standard parameter services.
//!
//! r2r's own cannot add a parameter that was not there at launch, nor wait for a verdict from another
//! thread. Here a request to set values is handed to the node, which answers it when it can.

use std::collections::BTreeMap;

use r2r::rcl_interfaces::msg::{
    FloatingPointRange, IntegerRange, ListParametersResult, Parameter as Named, ParameterDescriptor, ParameterEvent,
    ParameterValue, SetParametersResult,
};
use r2r::rcl_interfaces::srv::{
    DescribeParameters, GetParameterTypes, GetParameters, ListParameters, SetParameters, SetParametersAtomically,
};
use r2r::{Node, Publisher, QosProfile, ServiceRequest};

use super::messages::{parameter_from_message, parameter_to_message};
use super::topics::{Inbox, header, respond, send, serve};
use crate::base::parameter::{Listed, Range, Value};

pub(super) enum SetRequest {
    Each(ServiceRequest<SetParameters::Service>),
    Atomic(ServiceRequest<SetParametersAtomically::Service>),
}

impl SetRequest {
    pub fn values(&self) -> Vec<(String, Value)> {
        let parameters = match self {
            Self::Each(request) => &request.message.parameters,
            Self::Atomic(request) => &request.message.parameters,
        };
        parameters.iter().map(|parameter| (parameter.name.clone(), parameter_from_message(&parameter.value))).collect()
    }

    /// Takes a verdict for each value, or one for all.
    pub fn answer(self, verdicts: &[Result<(), String>]) {
        let result = |verdict: &Result<(), String>| SetParametersResult {
            successful: verdict.is_ok(),
            reason: verdict.clone().err().unwrap_or_default(),
        };
        match self {
            Self::Each(request) => {
                let results = verdicts.iter().cycle().take(request.message.parameters.len()).map(result).collect();
                respond(request, SetParameters::Response { results });
            }
            Self::Atomic(request) => {
                respond(
                    request,
                    SetParametersAtomically::Response { result: result(verdicts.first().unwrap_or(&Ok(()))) },
                );
            }
        }
    }
}

/// The parameters, by name.
type Catalogue = BTreeMap<String, Listed>;

pub(super) struct ParameterServices {
    catalogue: Catalogue,
    set: Inbox<ServiceRequest<SetParameters::Service>>,
    set_atomically: Inbox<ServiceRequest<SetParametersAtomically::Service>>,
    get: Inbox<ServiceRequest<GetParameters::Service>>,
    get_types: Inbox<ServiceRequest<GetParameterTypes::Service>>,
    list: Inbox<ServiceRequest<ListParameters::Service>>,
    describe: Inbox<ServiceRequest<DescribeParameters::Service>>,
    events: Publisher<ParameterEvent>,
}

impl ParameterServices {
    pub fn new(node: &mut Node) -> r2r::Result<Self> {
        Ok(Self {
            catalogue: Catalogue::new(),
            set: serve(node, "~/set_parameters")?,
            set_atomically: serve(node, "~/set_parameters_atomically")?,
            get: serve(node, "~/get_parameters")?,
            get_types: serve(node, "~/get_parameter_types")?,
            list: serve(node, "~/list_parameters")?,
            describe: serve(node, "~/describe_parameters")?,
            events: node.create_publisher("/parameter_events", QosProfile::default())?,
        })
    }

    /// Makes `listing` what clients see, and announces the differences.
    pub fn update(&mut self, node: &Node, listing: Vec<Listed>) {
        let catalogue = listing.into_iter().map(|listed| (listed.name.clone(), listed)).collect();
        let old = std::mem::replace(&mut self.catalogue, catalogue);
        let named = |(name, listed): (&String, &Listed)| Named {
            name: name.clone(),
            value: parameter_to_message(&listed.value),
        };
        let differing = self.catalogue.iter().filter(|(name, entry)| old.get(*name) != Some(entry)).map(named);
        let (changed_parameters, new_parameters) = differing.partition(|parameter| old.contains_key(&parameter.name));
        let deleted_parameters =
            old.iter().filter(|(name, _)| !self.catalogue.contains_key(*name)).map(named).collect();
        if old != self.catalogue {
            let (stamp, node) = (header(node).stamp, node.fully_qualified_name().unwrap_or_default());
            send(&self.events, &ParameterEvent { stamp, node, new_parameters, changed_parameters, deleted_parameters });
        }
    }

    /// Answers the queries that have come, and returns the requests to set values.
    pub fn poll(&mut self) -> impl Iterator<Item = SetRequest> + use<> {
        if let Some(request) = self.get.take() {
            let values = request.message.names.iter().map(|name| self.value(name)).collect();
            respond(request, GetParameters::Response { values });
        }
        if let Some(request) = self.get_types.take() {
            let types = request.message.names.iter().map(|name| self.value(name).type_).collect();
            respond(request, GetParameterTypes::Response { types });
        }
        if let Some(request) = self.describe.take() {
            let descriptors = request.message.names.iter().map(|name| self.descriptor(name)).collect();
            respond(request, DescribeParameters::Response { descriptors });
        }
        if let Some(request) = self.list.take() {
            let result = self.listing(&request.message);
            respond(request, ListParameters::Response { result });
        }
        self.set.take().map(SetRequest::Each).into_iter().chain(self.set_atomically.take().map(SetRequest::Atomic))
    }

    fn value(&self, name: &str) -> ParameterValue {
        parameter_to_message(self.catalogue.get(name).map_or(&Value::Unset, |listed| &listed.value))
    }

    fn descriptor(&self, name: &str) -> ParameterDescriptor {
        let mut descriptor =
            ParameterDescriptor { name: name.into(), type_: self.value(name).type_, ..Default::default() };
        let Some(Listed { help, constraints, .. }) = self.catalogue.get(name) else { return descriptor };
        descriptor.description = (*help).into();
        descriptor.read_only = constraints.is_read_only;
        descriptor.dynamic_typing = constraints.has_several_types;

        // A step of 0 allows every number in between.
        match constraints.range {
            Some(Range::Whole(from_value, to_value)) => {
                descriptor.integer_range = vec![IntegerRange { from_value, to_value, step: 0 }];
            }
            Some(Range::Real(from_value, to_value)) => {
                descriptor.floating_point_range = vec![FloatingPointRange { from_value, to_value, step: 0.0 }];
            }
            None => {}
        }
        descriptor
    }

    fn listing(&self, request: &ListParameters::Request) -> ListParametersResult {
        let is_shallow = |name: &str| request.depth == 0 || (name.matches('.').count() as u64) < request.depth;
        let is_under = |name: &str, prefix: &String| {
            name.strip_prefix(prefix)
                .is_some_and(|rest| rest.is_empty() || rest.strip_prefix('.').is_some_and(is_shallow))
        };
        let is_wanted = |name: &&String| match &request.prefixes[..] {
            [] => is_shallow(name),
            prefixes => prefixes.iter().any(|prefix| is_under(name, prefix)),
        };
        let names: Vec<String> = self.catalogue.keys().filter(is_wanted).cloned().collect();
        let prefixes = names.iter().filter_map(|name| Some(name.rsplit_once('.')?.0.to_owned())).collect();
        ListParametersResult { prefixes: crate::base::rows::into_set(prefixes), names }
    }
}
