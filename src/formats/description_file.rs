//! The `environment` and `sensor_model` keys of a file.

use super::yaml::Cursor;
use crate::description::{Connection, Crossing, Environment, Point, Reading, Region, SensorKind, SensorModel};

/// `None` if too much is missing for later checks to say anything useful.
pub(super) fn read_environment(at: Cursor) -> Option<Environment> {
    let [modes, fallback, start, regions, connections, one_way] =
        at.fields(["modes", "fallback", "start", "regions", "connections", "one_way"]);
    let mut environment = Environment {
        modes: at.require("modes", modes).map(|modes| modes.names()).unwrap_or_default(),
        fallback: fallback.and_then(|fallback| fallback.name()).map(String::from),
        start: start.map(|start| start.names()).unwrap_or_default(),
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

fn read_region(name: &str, at: Cursor) -> Region {
    let [modes, position, outline] = at.fields(["modes", "position", "outline"]);
    Region {
        name: name.into(),
        modes: modes.map(|modes| modes.names()),
        position: position.filter(|position| !position.is_null()).and_then(read_point),
        outline: outline.iter().flat_map(Cursor::items).map(|corner| read_point(corner).unwrap_or_default()).collect(),
    }
}

fn read_point(at: Cursor) -> Option<Point> {
    let [x, y] = at.pair("a point such as [1.5, 2]")?.map(|coordinate| coordinate.number());
    Some([x?, y?])
}

fn read_pair(at: Cursor) -> Option<Connection> {
    let [source, target] = at.pair("two regions such as [hall, kitchen]")?.map(|name| name.name());
    Some(Connection::between(source?, target?))
}

pub(super) fn read_sensor_model(at: Cursor) -> Option<SensorModel> {
    let [kind, readings, crossings, silent] = at.fields(["kind", "readings", "crossings", "silent"]);
    let kind = at.require("kind", kind).and_then(|at| at.name()?.parse().map_err(|message| at.error(|| message)).ok());
    let model = SensorModel {
        kind: kind.unwrap_or_default(),
        readings: readings.iter().flat_map(Cursor::entries).filter_map(read_reading).collect(),
        crossings: crossings
            .iter()
            .flat_map(Cursor::items)
            .map(|item| read_crossing(item).unwrap_or_default())
            .collect(),
        silent: silent.map(|silent| silent.names()).unwrap_or_default(),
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
