//! Speed zones that are given by their corners, in place of a painted mask.

use super::occupancy::OccupancyGrid;
use super::reading::{MOST_LIMITS, SpeedUnit, in_thousandths};
use crate::base::names::{Names, quoted};
use crate::base::polygon::check_polygon;
use crate::base::rows::into_set;
use crate::base::speed_limit::SpeedLimit;
use crate::base::{Error, LimitExceeded, Limits};
use crate::description::Point;
use crate::formats::read_corners;
use crate::formats::yaml::Cursor;
use crate::import::fields::{read_list_file, read_with_label};

/// A bare number up to this is more likely meant in m/s than in per cent.
const MOST_AMBIGUOUS: f64 = 2.0;

/// The zones of a file: `zones: [{name, corners, limit}]`.
#[derive(Clone, Debug)]
pub struct ZoneFile {
    /// Only those that slow the robot.
    pub(super) zones: Vec<NamedZone>,
    pub(super) unit: SpeedUnit,
}

#[derive(Clone, Debug)]
pub(super) struct NamedZone {
    pub name: String,
    pub corners: Vec<Point>,
    /// In thousandths of the unit.
    pub limit: u32,
}

impl ZoneFile {
    /// Reads `yaml`. If a `map` is given, a zone that lies far off it is an error.
    pub fn parse(yaml: &str, map: Option<&OccupancyGrid>, limits: &Limits) -> Result<Self, Error> {
        let (mut names, mut unit) = (Names::default(), None);
        let zones: Vec<_> = read_list_file(yaml, "zones", limits, |list| {
            list.items().filter_map(|entry| read_zone(entry, map, &mut names, &mut unit)).collect()
        })?;

        if zones.len() > limits.max_regions {
            return Err(LimitExceeded::Regions(limits.max_regions).into());
        }
        if into_set(zones.iter().map(|zone| zone.limit).collect()).len() > MOST_LIMITS {
            return Err(Error::invalid(None, format!("the zones have more than {MOST_LIMITS} different limits")));
        }
        let unit = unit.ok_or_else(|| Error::invalid(None, "no zone slows the robot: a `limit` of 100 is none"))?;
        Ok(Self { zones, unit })
    }
}

/// `names` and `unit` are those of the zones before it.
fn read_zone(
    entry: Cursor,
    map: Option<&OccupancyGrid>,
    names: &mut Names,
    unit: &mut Option<SpeedUnit>,
) -> Option<NamedZone> {
    read_with_label(entry, "zone", "name", || {
        let [name, corners, limit] = entry.fields(["name", "corners", "limit"]);
        let name = entry.require("name", name).and_then(|at| read_name(at, names));
        let corners = entry.require("corners", corners).and_then(|at| read_outline(at, map));
        let limit = entry.require("limit", limit).and_then(|at| read_limit(at, unit));
        Some(NamedZone { name: name?, corners: corners?, limit: limit? })
    })
}

fn read_name(at: Cursor, names: &mut Names) -> Option<String> {
    let name = at.name()?;
    if names.id(name).is_some() {
        at.error(|| "an earlier zone has this name too".into());
    }
    names.intern(name);
    Some(name.into())
}

fn read_outline(at: Cursor, map: Option<&OccupancyGrid>) -> Option<Vec<Point>> {
    let errors_before = at.error_count();
    let corners = read_corners(at);
    if at.error_count() > errors_before {
        return None;
    }

    if let Err(error) = check_polygon(&corners) {
        at.error(|| error.to_string());
    } else if let Some(Err(error)) = map.map(|map| map.check_near(&corners)) {
        at.error(|| error.to_string());
    }
    Some(corners)
}

/// `None` also for no limit.
fn read_limit(at: Cursor, unit_so_far: &mut Option<SpeedUnit>) -> Option<u32> {
    let text = at.as_text().unwrap_or_default().trim();
    let percent = text.strip_suffix('%').filter(|number| !number.contains("m/s"));
    let (number, unit) = match SpeedLimit::of_mode(percent.unwrap_or(text)).filter(|limit| !limit.is_standstill()) {
        Some(SpeedLimit::NONE) => return None,
        Some(SpeedLimit::Percent(number)) if percent.is_none() && number <= MOST_AMBIGUOUS => {
            at.error(|| format!("say which is meant: {number}m/s, or {number}%"));
            return None;
        }
        Some(SpeedLimit::Percent(number)) => (number, SpeedUnit::Percent),
        Some(SpeedLimit::MetresPerSecond(number)) => (number, SpeedUnit::MetresPerSecond),
        None => (0.0, SpeedUnit::Percent),
    };

    if in_thousandths(number) == 0 {
        let wanted = "a limit above 0: up to 100 per cent, such as 25, or a speed such as 0.5m/s";
        at.error(|| format!("expected {wanted}; found {}", quoted(text)));
    } else if *unit_so_far.get_or_insert(unit) != unit {
        at.error(|| "give all limits in per cent, or all in m/s: which of two is slower depends on the robot".into());
    }
    Some(in_thousandths(number))
}
