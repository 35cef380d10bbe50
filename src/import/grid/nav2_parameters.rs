//! Finds the reading of the speed mask in a file of Nav2's parameters.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::reading::{MaskReading, SpeedUnit};
use crate::base::names::quoted;
use crate::base::problem::Problems;
use crate::base::{Error, Limits};
use crate::formats::yaml::{self, Cursor};
use crate::import::fields::{agree, all_named};

/// The keys that make a reading.
const KEYS: [&str; 3] = ["type", "base", "multiplier"];
/// Users name the server as they like, so it is known by these keys too.
const KEYS_OF_A_SERVER: [&str; 4] = ["base", "multiplier", "mask_topic", "filter_info_topic"];

#[derive(Debug, thiserror::Error)]
enum ServerError {
    #[error(
        "no `costmap_filter_info_server` here has `type: 1` or `type: 2`, as that of a speed filter has; \
         give the file that sets it up, or --mask-base, --mask-multiplier and --mask-unit"
    )]
    Missing,
    #[error(
        "the speed filters {0} and {1} read their masks differently; \
         give --mask-base, --mask-multiplier and --mask-unit in place of this file"
    )]
    Several(String, String),
}

impl MaskReading {
    /// The `type`, `base` and `multiplier` of the speed filter's `costmap_filter_info_server` in a parameter file.
    pub fn from_nav2_parameters(text: &str, limits: &Limits) -> Result<Self, Error> {
        let mut errors = Problems::default();
        let tree = yaml::parse_foreign(text, limits, &mut errors)?;
        let errors = RefCell::new(errors);
        let readings = readings(Cursor::root(&tree, &errors));

        let mut errors = errors.into_inner();
        tree.locate(&mut errors);
        the_one(&errors.or_ok(readings)?).map_err(|error| Error::invalid(None, error.to_string()))
    }
}

fn the_one(readings: &[(String, MaskReading)]) -> Result<MaskReading, ServerError> {
    let (name, first) = readings.first().ok_or(ServerError::Missing)?;
    match readings.iter().find(|(_, other)| other != first) {
        Some((other, _)) => Err(ServerError::Several(quoted(name), quoted(other))),
        None => Ok(*first),
    }
}

/// The reading of each speed filter's server, by its name.
fn readings(root: Cursor) -> Vec<(String, MaskReading)> {
    let mut servers: BTreeMap<_, _> = speed_servers(root).into_iter().map(|name| (name, [None; KEYS.len()])).collect();
    for_each_section(root, "", &mut |section, parameters| {
        for (_, values) in servers.iter_mut().filter(|(server, _)| may_apply(section, server)) {
            for (key, value) in KEYS.into_iter().zip(values) {
                all_named(&parameters, key).for_each(|at| agree(value, at.number(), key, at));
            }
        }
    });

    // What the file leaves out has the server's own default, which is not the usual set-up.
    let reading = |[kind, base, multiplier]: [Option<f64>; 3]| MaskReading {
        base: base.unwrap_or(0.0),
        multiplier: multiplier.unwrap_or(1.0),
        unit: if kind == Some(2.0) { SpeedUnit::MetresPerSecond } else { SpeedUnit::Percent },
    };
    servers.into_iter().map(|(name, values)| (name, reading(values))).collect()
}

fn speed_servers(root: Cursor) -> BTreeSet<String> {
    let (mut of_speed_type, mut servers) = (BTreeSet::new(), BTreeSet::new());
    for_each_section(root, "", &mut |section, parameters| {
        let is_speed_type = |at: Cursor| matches!(at.as_text().map(|text| text.trim().parse()), Some(Ok(1.0 | 2.0)));
        if all_named(&parameters, "type").any(is_speed_type) {
            of_speed_type.insert(section.to_owned());
        }
        if section.contains("filter_info") || KEYS_OF_A_SERVER.iter().any(|key| parameters.get(key).is_some()) {
            servers.insert(section.to_owned());
        }
    });
    &of_speed_type & &servers
}

/// A launch file may put the server in any namespace, so only the last part of a name with wildcards counts.
fn may_apply(section: &str, server: &str) -> bool {
    let [last_of_section, last_of_server] = [section, server].map(|name| name.rsplit('/').next());
    let has_wildcard = section.contains('*') || server.contains('*');
    section == server || section.ends_with('*') || has_wildcard && last_of_section == last_of_server
}

/// Calls `visit` with the name and the `ros__parameters` of each node under `at`, whose own name is `name`.
fn for_each_section(at: Cursor, name: &str, visit: &mut impl FnMut(&str, Cursor)) {
    if !at.is_map() {
        return;
    }
    for (key, value) in at.entries() {
        if key.eq_ignore_ascii_case("ros__parameters") {
            visit(name, value);
        } else {
            for_each_section(value, format!("{name}/{}", key.trim_matches('/')).trim_start_matches('/'), visit);
        }
    }
}
