//! Situations by name, so that they keep their meaning in a state file and in another description.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::names::composed;
use crate::base::rows::into_set;
use crate::description::World;
use crate::description::reports::{Owed, Report, Reports};
use crate::synthesis::Belief;
use crate::synthesis::situation::{Last, OwedReports, Situation};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct NamedSituation {
    region: String,
    owed: Vec<NamedReport>,
    /// By sampled sensor: its last observation, or `None` if it has made none. Left out if that is unknown.
    last: BTreeMap<String, Option<String>>,
    until_fault: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct NamedReport {
    any_of: Vec<String>,
    optional: bool,
}

/// The situations of `belief`. None if it is made of regions alone.
pub(super) fn name_situations(belief: &Belief, world: &World) -> Vec<NamedSituation> {
    let Some(reports) = world.reports() else { return Vec::new() };
    let sampled = sampled_sensors(world);
    let name_report = |owed: &Owed| NamedReport {
        any_of: world.observations.names_of(&reports.report(owed.report).observations),
        optional: owed.is_optional,
    };
    let name_last = |(sensor, last): (&String, &Last)| match *last {
        Last::Nothing => Some((sensor.clone(), None)),
        Last::Was(observation) => Some((sensor.clone(), Some(world.observations.name(observation).to_owned()))),
        Last::Unknown => None,
    };
    let name = |situation: &Situation| NamedSituation {
        region: world.regions().name(situation.region).into(),
        owed: situation.owed.iter().map(name_report).collect(),
        last: sampled.iter().zip(&situation.last).filter_map(name_last).collect(),
        until_fault: situation.until_fault,
    };
    belief.situations().iter().map(name).collect()
}

/// The belief of `situations`, which were named in a world with the same fingerprint.
/// `None` if there are none, or one does not fit `world`.
pub(super) fn belief_of(situations: &[NamedSituation], world: &World) -> Option<Belief> {
    let reports = world.reports().filter(|_| !situations.is_empty())?;
    let sampled = sampled_sensors(world);
    let resolved: Option<Vec<_>> = situations.iter().map(|named| named.resolve(world, reports, &sampled)).collect();
    Some(Belief::following(resolved?, reports))
}

/// For each sampled sensor of `new`, what the one of that name may have last reported in `belief`, which is of `old`.
pub(super) fn last_reports(belief: &Belief, old: &World, new: &World) -> Vec<Vec<Last>> {
    let old_sensors = sampled_sensors(old);
    let translate = |last| match last {
        // A symbol that is gone is no reading anywhere, so it silences the sensor no more than nothing does.
        Last::Was(observation) => {
            new.observations.id(old.observations.name(observation)).map_or(Last::Nothing, Last::Was)
        }
        other => other,
    };
    let of_sensor = |sensor: &String| match old_sensors.iter().position(|other| other == sensor) {
        Some(sampled) => belief.last_reports(sampled).into_iter().map(translate).collect(),
        None => vec![Last::Unknown],
    };
    sampled_sensors(new).iter().map(of_sensor).collect()
}

/// As [`last_reports`], where nothing is known.
pub(super) fn unknown_last_reports(world: &World) -> Vec<Vec<Last>> {
    vec![vec![Last::Unknown]; sampled_sensors(world).len()]
}

/// The names of the sampled sensors, in the order of [`Situation::last`].
fn sampled_sensors(world: &World) -> Vec<String> {
    let sensors = world.reports().into_iter().flat_map(|reports| &reports.sensors);
    let named = world.description().sensor_models().zip(sensors).filter(|(_, sensor)| sensor.sampled.is_some());
    named.map(|((name, _), _)| composed(name.unwrap_or_default()).into_owned()).collect()
}

impl NamedSituation {
    fn resolve(&self, world: &World, reports: &Reports, sampled: &[String]) -> Option<Situation> {
        let mut owed: OwedReports =
            self.owed.iter().map(|named| named.resolve(world, reports)).collect::<Option<_>>()?;
        owed.sort_by_key(|owed| reports.report(owed.report).sensor);
        let last = |sensor: &String| match self.last.get(sensor) {
            Some(Some(observation)) => world.observations.id(observation).map(Last::Was),
            Some(None) => Some(Last::Nothing),
            None => Some(Last::Unknown),
        };
        Some(Situation {
            region: world.regions().id(&self.region)?,
            owed,
            last: sampled.iter().map(last).collect::<Option<_>>()?,
            until_fault: self.until_fault.min(reports.apart),
        })
    }
}

impl NamedReport {
    fn resolve(&self, world: &World, reports: &Reports) -> Option<Owed> {
        let observations = into_set(self.any_of.iter().map(|name| world.observations.id(name)).collect::<Option<_>>()?);
        let report = reports.id(&Report { sensor: world.sensor_of(*observations.first()?), observations })?;
        Some(Owed { report, is_optional: self.optional })
    }
}
