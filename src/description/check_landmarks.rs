//! Checks a description with an odometer and landmarks, and measures how far each tag is from the zones.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::counter::{Allowance, Counter, Distances, RANGE_UNIT};
use super::map::Map;
use super::{Description, Environment, Landmarks, Point, RegionId, Sensor, SensorKind};
use crate::base::names::{Names, composed};
use crate::base::polygon::{check_polygon, distance_to_area};
use crate::base::problem::Step::{Item, Key};
use crate::base::problem::{Problems, Step};
use crate::base::rows::{common, holds};
use crate::base::{Error, LimitExceeded, Limits};

/// Metres in which to brake, if the description gives none.
pub(crate) const MARGIN: f64 = 1.0;

impl Description {
    pub(super) fn has_landmarks(&self) -> bool {
        self.sensor_models().any(|(_, model)| matches!(model.kind, SensorKind::Odometer | SensorKind::Landmark))
    }

    /// Fails with `errors`, and any others that it finds.
    pub(super) fn counter(&self, map: &Map, limits: &Limits, mut errors: Problems) -> Result<Counter, Error> {
        let of_kind = |kind| self.sensors.iter().find(|sensor| sensor.model.kind == kind);
        let (Some(odometer), Some(camera), 2) =
            (of_kind(SensorKind::Odometer), of_kind(SensorKind::Landmark), self.sensors.len())
        else {
            let rule = "a site with landmarks has exactly two `sensors`: one `odometer` and one `landmark`";
            errors.at(&[Key("sensors")], || rule.into());
            return Err(Error::Invalid(errors));
        };
        let allowance = self.check_numbers(odometer, camera, &mut errors);
        let ids = check_places(camera, &mut errors);
        self.check_unused_keys(&mut errors);
        check_zones(&self.environment, map, &mut errors);
        errors.or_ok(())?;

        let Landmarks { places, max_range, .. } = &camera.model.landmarks;
        let ranges = (max_range / RANGE_UNIT) as u32;
        let zones = Zones::new(&self.environment, map);
        if zones.work().max(ranges as usize * 100).saturating_mul(places.len() + 1) > 5 * limits.max_entries() {
            return Err(LimitExceeded::StateSize(limits.max_states).into());
        }

        let unmeasured = Distances { least: f64::INFINITY, most: 0.0 };
        let mut distances = vec![vec![unmeasured; zones.by_limit.len()]; ids.len()];
        for (place, id) in places.iter().filter_map(|place| Some((place, ids.id(&place.id)?))) {
            for (known, metres) in distances[id as usize].iter_mut().zip(zones.distances(place.at)) {
                *known = Distances { least: known.least.min(metres), most: known.most.max(metres) };
            }
        }
        let at_start = self.environment.start_at.map_or(vec![0.0; zones.by_limit.len()], |at| zones.distances(at));
        Ok(Counter {
            odometer: composed(&odometer.name).into(),
            camera: composed(&camera.name).into(),
            allowance,
            start: at_start.into_iter().map(|metres| allowance.count(metres)).collect(),
            elsewhere: (0..map.regions.len() as RegionId).filter(|&id| !is_zone(&self.environment, map, id)).collect(),
            zones: zones.by_limit.into_values().collect(),
            ids,
            ranges,
            distances,
        })
    }

    /// A zone that has lost its `modes` in an edit would otherwise just be gone.
    pub(super) fn warn_of_missing_zones(&self, counter: &Counter, warnings: &mut Problems) {
        for region in
            self.environment.regions.iter().filter(|region| !region.outline.is_empty() && region.modes.is_none())
        {
            let path = [Key("environment"), Key("regions"), Key(&region.name)];
            warnings.at(&path, || "it has an outline and no `modes`, so it is no zone, and slows nothing".into());
        }
        if counter.zones.is_empty() {
            warnings
                .at(&[Key("environment"), Key("regions")], || "there is no zone, so the robot is never slowed".into());
        }
    }

    fn check_numbers(&self, odometer: &Sensor, camera: &Sensor, errors: &mut Problems) -> Allowance {
        let mut metres = |path: &[Step], value: f64, range: RangeInclusive<f64>| {
            if !range.contains(&value) {
                errors.at(path, || format!("expected from {} to {} metres, found {value}", range.start(), range.end()));
            }
            value
        };
        let of_odometer = |key| [Key("sensors"), Key(&odometer.name), Key(key)];
        let of_camera = |key| [Key("sensors"), Key(&camera.name), Key(key)];
        let step = metres(&of_odometer("step"), odometer.model.odometer.step, Allowance::STEP_RANGE);
        let slack = metres(&of_odometer("slack"), odometer.model.odometer.slack, Allowance::SLACK_RANGE);
        let horizon = metres(&of_camera("horizon"), camera.model.landmarks.horizon, Allowance::HORIZON_RANGE);
        metres(&of_camera("max_range"), camera.model.landmarks.max_range, RANGE_UNIT..=100.0);

        let margin = self.environment.margin.unwrap_or(MARGIN);
        metres(&[Key("environment"), Key("margin")], margin, Allowance::MARGIN_RANGE);
        for coordinate in self.environment.start_at.into_iter().flatten() {
            metres(&[Key("environment"), Key("start_at")], coordinate, -1e9..=1e9);
        }
        Allowance { step, slack, margin, horizon }
    }

    fn check_unused_keys(&self, errors: &mut Problems) {
        let Environment { start, connections, .. } = &self.environment;
        for (path, is_given, instead) in [
            (&[Key("environment"), Key("start")][..], !start.is_empty(), "give a point as `start_at`"),
            (&[Key("environment"), Key("connections")], !connections.is_empty(), "distances are straight lines"),
            (&[Key("faults")], !self.faults.is_empty(), "any sighting may be missed as it is"),
        ] {
            if is_given {
                errors.at(path, || format!("a site with landmarks does not take this: {instead}"));
            }
        }
    }

    /// The keys that only a site with landmarks heeds must not seem to protect any other.
    pub(super) fn refuse_keys_for_landmarks(&self, errors: &mut Problems) {
        for (key, is_given) in
            [("margin", self.environment.margin.is_some()), ("start_at", self.environment.start_at.is_some())]
        {
            if is_given {
                errors.at(&[Key("environment"), Key(key)], || "only a site with landmarks takes this".into());
            }
        }
    }
}

fn check_places(camera: &Sensor, errors: &mut Problems) -> Names {
    let mut ids = Names::default();
    for (index, place) in camera.model.landmarks.places.iter().enumerate() {
        let path = |key| [Key("sensors"), Key(&camera.name), Key("landmarks"), Item(index), Key(key)];
        errors.declare(&path("id"), &place.id, &mut ids);
        if !place.at.iter().all(|metres| metres.abs() <= 1e9) {
            errors.at(&path("at"), || "a coordinate must be a finite number of metres, at most 1e9".into());
        }
    }
    ids
}

fn check_zones(environment: &Environment, map: &Map, errors: &mut Problems) {
    for region in environment.regions.iter().filter(|region| !region.outline.is_empty()) {
        let holes = region.holes.iter().map(|hole| ("holes", hole));
        for (key, corners) in [("outline", &region.outline)].into_iter().chain(holes) {
            // The errors of too few corners, and of their numbers, were found with the rest of the environment.
            if let Err(error) = check_polygon(corners)
                && (key == "holes" || corners.len() > 2 && corners.iter().flatten().all(|metres| metres.abs() <= 1e9))
            {
                errors.at(&[Key("environment"), Key("regions"), Key(&region.name), Key(key)], || error.to_string());
            }
        }
    }
    if !errors.is_empty() {
        return;
    }

    if (0..map.regions.len() as RegionId).all(|region| is_zone(environment, map, region)) {
        errors.at(&[Key("environment"), Key("regions")], || "add `elsewhere: {}` for the rest of the map".into());
    }
    let restrictions = map.allowed.iter().map(|(_, modes)| modes).filter(|modes| !modes.is_empty());
    if map.fallback.is_none() && common(restrictions).is_some_and(|modes| modes.is_empty()) {
        let message =
            "a robot that has seen no tag may be anywhere, so allow one mode everywhere, or give a `fallback`";
        errors.at(&[Key("environment"), Key("modes")], || message.into());
    }
}

/// A region with no outline could be anywhere, and one that allows every mode need not be avoided.
fn is_zone(environment: &Environment, map: &Map, region: RegionId) -> bool {
    let is_restricted = (1..map.mode_count as usize).contains(&map.allowed[region].len());
    is_restricted && !environment.regions[region as usize].outline.is_empty()
}

struct Zones<'a> {
    environment: &'a Environment,
    /// By the modes that they allow.
    by_limit: BTreeMap<&'a [u32], Vec<RegionId>>,
}

impl<'a> Zones<'a> {
    fn new(environment: &'a Environment, map: &'a Map) -> Self {
        let mut by_limit: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (region, modes) in map.allowed.iter().filter(|&(region, _)| is_zone(environment, map, region)) {
            by_limit.entry(modes).or_default().push(region);
        }
        Self { environment, by_limit }
    }

    /// About how many steps [`Self::distances`] takes.
    fn work(&self) -> usize {
        let corners = self.environment.regions.iter().flat_map(|region| region.holes.iter().chain([&region.outline]));
        let modes: usize = self.by_limit.keys().map(|modes| modes.len()).sum();
        corners.map(Vec::len).sum::<usize>() + modes * self.by_limit.len()
    }

    /// For each limit, from `point` to the nearest zone that has it or a stricter one. Taking in the stricter ones
    /// changes no mode, and keeps the counts in order, which makes the filter smaller.
    fn distances(&self, point: Point) -> Vec<f64> {
        let to_zone = |&zone: &RegionId| {
            let zone = &self.environment.regions[zone as usize];
            distance_to_area(point.into(), &zone.outline, &zone.holes)
        };
        let nearest = |zones: &Vec<RegionId>| zones.iter().map(to_zone).fold(f64::INFINITY, f64::min);
        let own: Vec<_> = self.by_limit.iter().map(|(modes, zones)| (modes, nearest(zones))).collect();

        let with_stricter = |modes: &&[u32]| {
            let stricter = own.iter().filter(|(others, _)| others.iter().all(|&mode| holds(modes, mode)));
            stricter.map(|&(_, metres)| metres).fold(f64::INFINITY, f64::min)
        };
        self.by_limit.keys().map(with_stricter).collect()
    }
}
