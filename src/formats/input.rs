//! A whole input file: a description or a filter.

use std::cell::RefCell;

use super::description_file::{blind_sensor, read_environment, read_faults, read_sensor_model, read_sensors};
use super::filter_file::read_filter;
use super::yaml::{self, Cursor};
use crate::base::names::quoted;
use crate::base::problem::Problems;
use crate::base::{Error, Limits};
use crate::description::{BOTH_SENSOR_KEYS, Description, SensorModel};
use crate::filter::FilterBuilder;
use crate::synthesis::Input;

enum Unchecked {
    Description(Box<Description>),
    Filter(FilterBuilder),
}

impl Input {
    /// Reads YAML or JSON within the default [`Limits`].
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_within(text, &Limits::default())
    }

    /// Reads YAML or JSON. An [`Error::Invalid`] holds all of its errors, each with its line.
    pub fn parse_within(text: &str, limits: &Limits) -> Result<Self, Error> {
        let mut errors = Problems::default();
        let tree = yaml::parse(text, limits, &mut errors)?;
        let errors = RefCell::new(errors);
        let unchecked = read(Cursor::root(&tree, &errors));
        let mut errors = errors.into_inner();
        let checked = unchecked.map(|unchecked| match unchecked {
            Unchecked::Filter(filter) => filter.check().map(|()| Self::Filter(filter)),
            Unchecked::Description(description) => description.into_world(limits).map(|mut world| {
                tree.locate(&mut world.warnings);
                Self::Description(Box::new(world))
            }),
        });
        match checked {
            Some(Ok(input)) if errors.is_empty() => return Ok(input),
            Some(Err(Error::Invalid(mut more))) => {
                // What could not be read was left blank, and its blanks are no news.
                more.kept.retain(|new| !errors.iter().any(|old| old.concerns_the_same_key(new)));
                errors.append(more);
            }
            Some(Err(other)) if errors.is_empty() => return Err(other),
            _ => {}
        }
        tree.locate(&mut errors);
        Err(Error::Invalid(errors))
    }
}

fn read(root: Cursor) -> Option<Unchecked> {
    // A newer file may have any other keys, and errors about those would mislead.
    if root.get("format").is_some_and(|format| !is_readable(format)) {
        return None;
    }
    if root.get("features").or(root.get("levels")).or(root.get("image")).is_some() {
        root.error(|| "this is a map, not a description; `cover-filter import` makes a description of it".into());
        return None;
    }
    // What `--json` prints beside a filter is passed over, so that its output can be read back.
    if let (Some(filter), Some(_)) = (root.get("filter"), root.get("naive_states")) {
        root.fields(["filter", "naive_states", "states", "lower_bound", "optimal", "seconds", "phases"]);
        return read_filter(filter).map(Unchecked::Filter);
    }
    let [_, _, filter, description @ ..] =
        root.fields(["format", "$schema", "filter", "environment", "sensor_model", "sensors", "faults"]);
    match (filter, description.iter().any(Option::is_some)) {
        (Some(filter), false) => read_filter(filter).map(Unchecked::Filter),
        (None, true) => read_description(root, description).map(Box::new).map(Unchecked::Description),
        (None, false) => {
            root.error(|| "expected `environment` and `sensor_model` (or `sensors`), or `filter`".into());
            None
        }
        (Some(filter), true) => {
            filter.error(|| "a file holds either a description or a filter, not both".into());
            None
        }
    }
}

fn read_description(root: Cursor, keys: [Option<Cursor>; 4]) -> Option<Description> {
    let [environment, lone_sensor, named_sensors, faults] = keys;
    let environment = root.require("environment", environment).and_then(read_environment);
    let sensors = named_sensors.map(read_sensors).unwrap_or_default();
    match (lone_sensor, named_sensors) {
        (Some(_), Some(sensors)) => sensors.error(|| BOTH_SENSOR_KEYS.into()),
        (None, None) => drop(root.require("sensor_model", None)),
        _ => {}
    }
    let sensor_model = if sensors.is_empty() {
        lone_sensor.and_then(read_sensor_model).unwrap_or_else(blind_sensor)
    } else {
        SensorModel::default()
    };
    let faults = faults.map(read_faults).unwrap_or_default();
    Some(Description { environment: environment?, sensor_model, sensors, faults })
}

fn is_readable(format: Cursor) -> bool {
    let text = format.as_text().unwrap_or_default();
    match text.parse::<f64>() {
        Ok(number) if (1..=super::FORMAT).any(|known| number == f64::from(known)) => return true,
        Ok(number) if number > f64::from(super::FORMAT) => format.error(|| {
            format!(
                "format {} is newer than this version reads, which is {}; upgrade cover_filter",
                quoted(text),
                super::FORMAT
            )
        }),
        _ => format
            .error(|| format!("unknown format {}; this version reads formats 1 to {}", quoted(text), super::FORMAT)),
    }
    false
}
