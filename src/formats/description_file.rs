//! The `environment`, `sensor_model`, `sensors` and `faults` keys of a file.

use std::str::FromStr;

use super::yaml::Cursor;
use crate::description::{
    Affected, Connection, Crossing, Environment, Faults, Landmark, Landmarks, Odometer, Point, Reading, Region, Sensor,
    SensorKind, SensorModel,
};

/// `None` if too much is missing for later checks to say anything useful.
pub(super) fn read_environment(at: Cursor) -> Option<Environment> {
    let [modes, choose, fallback, start, start_at, margin, regions, connections, one_way] =
        at.fields(["modes", "choose", "fallback", "start", "start_at", "margin", "regions", "connections", "one_way"]);
    let mut environment = Environment {
        modes: at.require("modes", modes).map(|modes| modes.names()).unwrap_or_default(),
        choose: choose.and_then(read_keyword).unwrap_or_default(),
        fallback: fallback.and_then(|fallback| fallback.name()).map(String::from),
        start: start.map(|start| start.names()).unwrap_or_default(),
        start_at: start_at.and_then(read_point),
        margin: margin.and_then(|margin| margin.number()),
        ..Environment::default()
    };
    // A malformed entry keeps its place, so that later errors get the right line.
    for (list, one_way) in [(connections, false), (one_way, true)] {
        let items = list.iter().flat_map(Cursor::items);
        environment.connections.extend(items.map(|item| Connection { one_way, ..read_pair(item).unwrap_or_default() }));
    }
    let regions = at.require("regions", regions)?;
    environment.regions = regions.entries().map(|(name, region)| read_region(name, region)).collect();
    (regions.is_map() || regions.is_null()).then_some(environment)
}

fn read_keyword<T: FromStr<Err: ToString>>(at: Cursor) -> Option<T> {
    at.name()?.parse().map_err(|error: T::Err| at.error(|| error.to_string())).ok()
}

fn read_region(name: &str, at: Cursor) -> Region {
    let [modes, position, outline, holes] = at.fields(["modes", "position", "outline", "holes"]);
    Region {
        name: name.into(),
        modes: modes.map(|modes| modes.names()),
        position: position.filter(|position| !position.is_null()).and_then(read_point),
        outline: outline.map(read_corners).unwrap_or_default(),
        holes: holes.iter().flat_map(Cursor::items).map(read_corners).collect(),
    }
}

pub(crate) fn read_corners(at: Cursor) -> Vec<Point> {
    at.items().map(|corner| read_point(corner).unwrap_or_default()).collect()
}

fn read_point(at: Cursor) -> Option<Point> {
    let [x, y] = at.pair("a point such as [1.5, 2]")?.map(|coordinate| coordinate.number());
    Some([x?, y?])
}

fn read_pair(at: Cursor) -> Option<Connection> {
    let [source, target] = at.pair("two regions such as [hall, kitchen]")?.map(|name| name.name());
    Some(Connection::between(source?, target?))
}

/// Stands in for a sensor that could not be read, so that the rest can still be checked.
pub(super) fn blind_sensor() -> SensorModel {
    SensorModel { kind: SensorKind::Crossing, ..SensorModel::default() }
}

pub(super) fn read_sensors(at: Cursor) -> Vec<Sensor> {
    let read = |(name, model)| Sensor::new(name, read_sensor_model(model).unwrap_or_else(blind_sensor));
    let sensors: Vec<_> = at.entries().map(read).collect();
    if sensors.is_empty() && (at.is_map() || at.is_null()) {
        at.error(|| "there is no sensor; name at least one".into());
    }
    sensors
}

pub(super) fn read_sensor_model(at: Cursor) -> Option<SensorModel> {
    match at.get("kind").and_then(|kind| kind.as_text()?.parse().ok()) {
        Some(SensorKind::Odometer) => Some(read_odometer(at)),
        Some(SensorKind::Landmark) => Some(read_camera(at)),
        _ => read_sensor_of_regions(at),
    }
}

fn number_or(at: Option<Cursor>, default: f64) -> f64 {
    at.and_then(|at| at.number()).unwrap_or(default)
}

fn read_odometer(at: Cursor) -> SensorModel {
    let ([_, step, slack], usual) = (at.fields(["kind", "step", "slack"]), Odometer::default());
    let odometer = Odometer { step: number_or(step, usual.step), slack: number_or(slack, usual.slack) };
    SensorModel { kind: SensorKind::Odometer, odometer, ..SensorModel::default() }
}

fn read_camera(at: Cursor) -> SensorModel {
    let [_, horizon, max_range, places] = at.fields(["kind", "horizon", "max_range", "landmarks"]);
    let landmarks = Landmarks {
        places: at.require("landmarks", places).iter().flat_map(Cursor::items).map(read_landmark).collect(),
        horizon: number_or(horizon, Landmarks::default().horizon),
        max_range: number_or(max_range, Landmarks::default().max_range),
    };
    SensorModel { kind: SensorKind::Landmark, landmarks, ..SensorModel::default() }
}

/// A malformed entry keeps its place, so that later errors get the right line.
pub(crate) fn read_landmark(entry: Cursor) -> Landmark {
    let [id, at, facing] = entry.fields(["id", "at", "facing"]);
    Landmark {
        id: entry.require("id", id).and_then(|id| id.name()).unwrap_or_default().into(),
        at: entry.require("at", at).and_then(read_point).unwrap_or_default(),
        facing: facing.and_then(|facing| facing.number()),
    }
}

fn read_sensor_of_regions(at: Cursor) -> Option<SensorModel> {
    let [kind, readings, crossings, silent] = at.fields(["kind", "readings", "crossings", "silent"]);
    let kind = at.require("kind", kind).and_then(read_keyword);
    let model = SensorModel {
        kind: kind.unwrap_or_default(),
        readings: readings.iter().flat_map(Cursor::entries).filter_map(read_reading).collect(),
        crossings: crossings
            .iter()
            .flat_map(Cursor::items)
            .map(|item| read_crossing(item).unwrap_or_default())
            .collect(),
        silent: silent.map(|silent| silent.names()).unwrap_or_default(),
        ..SensorModel::default()
    };
    if kind? != SensorKind::Crossing {
        at.require("readings", readings);
    }
    Some(model)
}

fn read_reading((region, at): (&str, Cursor)) -> Option<Reading> {
    // Between braces, `a: 0,5` is the reading 0 and then a key 5 with no value.
    if at.is_blank() && region.bytes().all(|byte| byte.is_ascii_digit()) {
        at.error(|| {
            "the reading is missing; if this is the end of a number, write a decimal point, not a comma".into()
        });
        return None;
    }
    Some(Reading::new(region, at.names()))
}

fn read_crossing(at: Cursor) -> Option<Crossing> {
    let [between, from, to, emits] = at.fields(["between", "from", "to", "emits"]);
    let passage = match (between, from, to) {
        (Some(between), None, None) => read_pair(between),
        (None, Some(from), Some(to)) => from.name().zip(to.name()).map(|(from, to)| Connection::one_way(from, to)),
        _ => {
            at.error(|| "a crossing needs either `between`, or both `from` and `to`".into());
            None
        }
    };
    let emits = at.require("emits", emits)?.names();
    Some(Crossing::new(passage?, emits))
}

pub(super) fn read_faults(at: Cursor) -> Faults {
    let [missed, misread, spurious, apart] = at.fields(["missed", "misread", "spurious", "apart"]);
    let [missed, misread, spurious] = [missed, misread, spurious].map(|at| at.map(read_affected).unwrap_or_default());
    Faults { missed, misread, spurious, apart: apart.and_then(read_apart).unwrap_or(Faults::default().apart) }
}

fn read_affected(at: Cursor) -> Affected {
    if at.is_blank() || at.is_map() {
        at.error(|| "expected true, false or a list of sensors".into());
        return Affected::None;
    }
    match at.as_text() {
        Some(word) if word.eq_ignore_ascii_case("true") => Affected::All,
        Some(word) if word.eq_ignore_ascii_case("false") => Affected::None,
        _ => Affected::Named(at.names()),
    }
}

/// 0 passes here, so that its error is the same for a file as for a description made in code.
fn read_apart(at: Cursor) -> Option<u32> {
    let number = at.number()?;
    if number.fract() != 0.0 || !(0.0..=f64::from(u32::MAX)).contains(&number) {
        at.error(|| format!("expected a whole number of reports, at least 1 and at most {}", u32::MAX));
        return None;
    }
    Some(number as u32)
}
