//! The released messages, service and parameters.

use std::path::Path;

use cover_filter::runtime::{LightSettings, Parameter, Settings, Value};

/// ROS 2 hashes the name, type and place of every field, so even a new one would cut off a released peer.
const INTERFACES: [(&str, &str); 11] = [
    ("msg/Connection.msg", "string source, string target, bool one_way"),
    ("msg/Crossing.msg", "string source, string target, bool one_way, string[] emits"),
    (
        "msg/Environment.msg",
        "string[] modes, string fallback, string[] start, Region[] regions, Connection[] connections",
    ),
    ("msg/Heartbeat.msg", "std_msgs/Header header, string sensor, uint64 run, uint64 sequence, bool healthy"),
    ("msg/Mode.msg", "std_msgs/Header header, string mode, bool tracking, uint64 observations"),
    ("msg/Observation.msg", "std_msgs/Header header, string symbol, uint64 sequence"),
    ("msg/Reading.msg", "string region, string[] values"),
    ("msg/Region.msg", "string name, string[] modes, float64[] position, float64[] outline"),
    ("msg/SensorModel.msg", "string kind, Reading[] readings, Crossing[] crossings, string[] silent"),
    (
        "msg/Status.msg",
        "uint32 naive_states, uint32 states, uint32 lower_bound, bool optimal, string[] belief, string error, \
         bool searching, bool tracking, string reason",
    ),
    ("srv/Reset.srv", "string[] regions, ---, bool success, string message"),
];

#[test]
fn every_message_has_its_fields_in_their_order() {
    for (file, released) in INTERFACES {
        let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap();
        let without_comments = text.lines().map(|line| line.split('#').next().unwrap());
        let fields: Vec<_> = without_comments
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
            .filter(|field| !field.is_empty())
            .collect();
        assert_eq!(fields.join(", "), released, "{file}");
    }
}

#[track_caller]
fn assert_defaults<S: Default>(parameters: &[Parameter<S>], released: &[(&str, Value)]) {
    for (name, default) in released {
        let parameter = parameters.iter().find(|parameter| parameter.name == *name);
        assert_eq!(parameter.map(|parameter| (parameter.get)(&S::default())).as_ref(), Some(default), "{name}");
    }
}

#[test]
fn the_filter_node_has_its_parameters_and_their_defaults() {
    let text = |text: &str| Value::Text(text.into());
    let released = [
        ("description_file", text("")),
        ("description", text("")),
        ("time_limit", Value::Double(10.0)),
        ("method", text("auto")),
        ("monitor", Value::Bool(true)),
        ("state_file", text("")),
        ("assume_stationary", Value::Bool(false)),
        ("observation_reliability", text("reliable")),
        ("frame_id", text("map")),
        ("use_sim_time", Value::Bool(false)),
        ("max_states", Value::Integer(1_000_000)),
        ("max_regions", Value::Integer(250_000)),
        ("max_file_size", Value::Integer(32)),
        ("max_depth", Value::Integer(64)),
        ("max_alias_nodes", Value::Integer(2_000_000)),
        ("max_memory", Value::Integer(512)),
        ("heartbeat_period", Value::Double(0.2)),
        ("sensor_timeout", Value::Double(1.0)),
        ("require_heartbeat", Value::Bool(false)),
        ("assume_start", Value::Bool(true)),
        ("autostart", Value::Bool(true)),
        ("publish_speed_limit", Value::Bool(false)),
    ];
    assert_defaults(Settings::PARAMETERS, &released);

    // These have no default, or one that depends on the machine.
    let faults = ["faults.missed", "faults.misread", "faults.spurious", "faults.apart"];
    for name in ["threads", "region_modes.kitchen", "speed_limits.slow", "choose"].into_iter().chain(faults) {
        assert!(Settings::has(name), "{name}");
    }
}

#[test]
fn the_light_observer_has_its_parameters_and_their_defaults() {
    let released = [
        ("kind", Value::Text("change".into())),
        ("thresholds", Value::List(vec![Value::Double(64.0), Value::Double(166.0)])),
        ("levels", Value::List(Vec::new())),
        ("markers", Value::List(Vec::new())),
        ("silent", Value::List(Vec::new())),
        ("hysteresis", Value::Double(5.0)),
        ("debounce", Value::Integer(3)),
        ("quiet_after", Value::Double(1.0)),
        ("quiet_symbol", Value::Text("".into())),
        ("settle_within", Value::Double(1.0)),
        ("use_sim_time", Value::Bool(false)),
    ];
    assert_defaults(LightSettings::PARAMETERS, &released);
}
