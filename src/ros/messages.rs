//! Converts between ROS messages and the library's types. The library does the checking.

use r2r::cover_filter::msg;
use r2r::rcl_interfaces::msg::ParameterValue;

use crate::base::names::quoted;
use crate::base::parameter::Value;
use crate::description::{Connection, Crossing, Environment, Reading, Region, SensorModel};
use crate::node::filter::Status;
use crate::tracking::Heartbeat;
use crate::tracking::Observation;

fn nanoseconds(header: &r2r::std_msgs::msg::Header) -> i64 {
    i64::from(header.stamp.sec) * 1_000_000_000 + i64::from(header.stamp.nanosec)
}

pub(super) fn observation(msg::Observation { header, symbol, sequence }: msg::Observation) -> Observation {
    Observation { symbol, sequence, stamp: nanoseconds(&header) }
}

pub(super) fn heartbeat(msg::Heartbeat { header, sensor, run, sequence, healthy }: msg::Heartbeat) -> Heartbeat {
    Heartbeat { sensor, run, sequence, healthy, stamp: nanoseconds(&header) }
}

pub(super) fn status(status: Status) -> msg::Status {
    msg::Status {
        optimal: status.is_optimal(),
        naive_states: status.naive_states as u32,
        states: status.states as u32,
        lower_bound: status.lower_bound as u32,
        belief: status.belief,
        error: status.error,
        searching: status.searching,
        tracking: status.tracking,
        reason: status.reason,
    }
}

pub(super) fn environment(message: msg::Environment) -> Result<Environment, String> {
    let connection = |message: msg::Connection| Connection {
        source: message.source,
        target: message.target,
        one_way: message.one_way,
    };
    Ok(Environment {
        modes: message.modes,
        fallback: Some(message.fallback).filter(|name| !name.is_empty()),
        start: message.start,
        regions: message.regions.into_iter().map(region).collect::<Result<_, _>>()?,
        connections: message.connections.into_iter().map(connection).collect(),
        ..Environment::default()
    })
}

fn region(message: msg::Region) -> Result<Region, String> {
    let ((position @ ([] | [_]), []), (outline, [])) = (message.position.as_chunks(), message.outline.as_chunks())
    else {
        return Err(format!(
            "environment.regions: {}: `position` needs one pair of x and y, and `outline` whole pairs",
            quoted(&message.name)
        ));
    };
    let modes = Some(message.modes).filter(|modes| !modes.is_empty());
    Ok(Region {
        name: message.name,
        modes,
        position: position.first().copied(),
        outline: outline.to_vec(),
        holes: Vec::new(),
    })
}

pub(super) fn sensor_model(message: msg::SensorModel) -> Result<SensorModel, String> {
    let crossing = |message: msg::Crossing| {
        Crossing::new(
            Connection { source: message.source, target: message.target, one_way: message.one_way },
            message.emits,
        )
    };
    Ok(SensorModel {
        kind: message.kind.parse().map_err(|reason| format!("sensor_model.kind: {reason}"))?,
        readings: message.readings.into_iter().map(|reading| Reading::new(reading.region, reading.values)).collect(),
        crossings: message.crossings.into_iter().map(crossing).collect(),
        silent: message.silent,
        ..SensorModel::default()
    })
}

// The constants of rcl_interfaces/ParameterType.
const BOOL: u8 = 1;
const INTEGER: u8 = 2;
const DOUBLE: u8 = 3;
const STRING: u8 = 4;
const BYTES: u8 = 5;
const BOOLS: u8 = 6;
const INTEGERS: u8 = 7;
const DOUBLES: u8 = 8;
const STRINGS: u8 = 9;

fn list<T: Clone>(items: &[T], item: impl Fn(T) -> Value) -> Value {
    Value::List(items.iter().cloned().map(item).collect())
}

pub(super) fn parameter_from_message(value: &ParameterValue) -> Value {
    match value.type_ {
        BOOL => Value::Bool(value.bool_value),
        INTEGER => Value::Integer(value.integer_value),
        DOUBLE => Value::Double(value.double_value),
        STRING => Value::Text(value.string_value.clone()),
        BYTES => list(&value.byte_array_value, |byte| Value::Integer(byte.into())),
        BOOLS => list(&value.bool_array_value, Value::Bool),
        INTEGERS => list(&value.integer_array_value, Value::Integer),
        DOUBLES => list(&value.double_array_value, Value::Double),
        STRINGS => list(&value.string_array_value, Value::Text),
        _ => Value::Unset,
    }
}

pub(super) fn parameter_from_launch(value: &r2r::ParameterValue) -> Value {
    use r2r::ParameterValue as Launch;
    match value {
        Launch::NotSet => Value::Unset,
        Launch::Bool(flag) => Value::Bool(*flag),
        Launch::Integer(number) => Value::Integer(*number),
        Launch::Double(number) => Value::Double(*number),
        Launch::String(text) => Value::Text(text.clone()),
        Launch::ByteArray(items) => list(items, |byte| Value::Integer(byte.into())),
        Launch::BoolArray(items) => list(items, Value::Bool),
        Launch::IntegerArray(items) => list(items, Value::Integer),
        Launch::DoubleArray(items) => list(items, Value::Double),
        Launch::StringArray(items) => list(items, Value::Text),
    }
}

/// The nodes' own lists hold either numbers or strings.
pub(super) fn parameter_to_message(value: &Value) -> ParameterValue {
    let mut message = ParameterValue::default();
    match value {
        Value::Unset => {}
        Value::Bool(flag) => (message.type_, message.bool_value) = (BOOL, *flag),
        Value::Integer(number) => (message.type_, message.integer_value) = (INTEGER, *number),
        Value::Double(number) => (message.type_, message.double_value) = (DOUBLE, *number),
        Value::Text(text) => (message.type_, message.string_value) = (STRING, text.clone()),
        Value::List(items) => {
            for item in items {
                match item {
                    Value::Double(number) => message.double_array_value.push(*number),
                    Value::Text(text) => message.string_array_value.push(text.clone()),
                    _ => {}
                }
            }
            message.type_ = if message.double_array_value.is_empty() { STRINGS } else { DOUBLES };
        }
    }
    message
}
