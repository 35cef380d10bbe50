//! A whole input file: a description or a filter.

use std::cell::RefCell;

use super::description_file::{read_environment, read_sensor_model};
use super::filter_file::read_filter;
use super::yaml::{self, Cursor};
use crate::base::names::quoted;
use crate::base::problem::Problems;
use crate::base::{Error, Limits};
use crate::description::{Description, SensorKind, SensorModel};
use crate::filter::FilterBuilder;
use crate::synthesis::Input;

enum Unchecked {
    Description(Description),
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
    if root.get("features").or(root.get("levels")).is_some() {
        root.error(|| "this is a map, not a description; `cover-filter import` makes a description of it".into());
        return None;
    }
    // What `--json` prints beside a filter is passed over, so that its output can be read back.
    if let (Some(filter), Some(_)) = (root.get("filter"), root.get("naive_states")) {
        root.fields(["filter", "naive_states", "states", "lower_bound", "optimal", "seconds", "phases"]);
        return read_filter(filter).map(Unchecked::Filter);
    }
    match root.fields(["format", "environment", "sensor_model", "filter", "$schema"]) {
        [_, None, None, Some(filter), _] => read_filter(filter).map(Unchecked::Filter),
        [_, None, None, None, _] => {
            root.error(|| "expected `environment` and `sensor_model`, or `filter`".into());
            None
        }
        [_, _, _, Some(filter), _] => {
            filter.error(|| "a file holds either a description or a filter, not both".into());
            None
        }
        [_, environment, sensor_model, None, _] => {
            let environment = root.require("environment", environment).and_then(read_environment);
            let sensor_model = root.require("sensor_model", sensor_model).and_then(read_sensor_model);
            // With no sensor to speak of, the environment can still be checked.
            let blind = || SensorModel { kind: SensorKind::Crossing, ..Default::default() };
            Some(Unchecked::Description(Description::new(environment?, sensor_model.unwrap_or_else(blind))))
        }
    }
}

fn is_readable(format: Cursor) -> bool {
    let text = format.as_text().unwrap_or_default();
    match text.parse::<f64>() {
        Ok(number) if number == f64::from(super::FORMAT) => return true,
        Ok(number) if number > f64::from(super::FORMAT) => format.error(|| {
            format!(
                "format {} is newer than this version reads, which is {}; upgrade cover_filter",
                quoted(text),
                super::FORMAT
            )
        }),
        _ => format.error(|| format!("unknown format {}; this version reads format {}", quoted(text), super::FORMAT)),
    }
    false
}
