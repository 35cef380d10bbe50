//! A hash of the places and the moves between them, by which a state file is matched to a description.

use crate::base::names::{Names, composed};
use crate::base::rows::Rows;
use crate::description::counter::{Allowance, Counter};
use crate::description::reports::{ReportId, Reports};
use crate::description::{Sensed, World};
use crate::filter::{Filter, Transition};

/// Independent of the order in which the file lists things, and the same in every release: it is stored.
pub(super) fn fingerprint(naive: &Filter, world: Option<&World>) -> String {
    let (places, observations) = (world.map_or(naive.states(), World::regions), naive.observations());
    let mut sum = Sum::default();
    places.iter().for_each(|place| sum.add(&[place]));
    match world.map(|world| (world, &world.sensed)) {
        None => sum.add_observed(&naive.machine.transitions, places, observations),
        Some((_, Sensed::Regions(moves))) => {
            sum.add_observed(&moves.observed, places, observations);
            for (source, targets) in moves.unnoticed.iter() {
                targets.iter().for_each(|&target| sum.add(&[places.name(source), places.name(target)]));
            }
        }
        Some((world, Sensed::Counts(counter))) => sum.add_geometry(world, counter),
        Some((world, Sensed::Situations(reports))) => {
            sum.add_sensors(world, reports);
            sum.add_owed_reports(world, reports);
        }
    }
    format!("fnv-{:016x}", sum.0)
}

/// A hash of what [`fingerprint`] leaves out: the modes that each place allows.
pub(super) fn fingerprint_of_modes(naive: &Filter, world: Option<&World>) -> u64 {
    let mut sum = Sum::default();
    for (id, place) in (0..).zip(world.map_or(naive.states(), World::regions).iter()) {
        let modes = world.map_or_else(|| naive.accepted(id).to_vec(), |world| world.safe_modes(&[id]));
        modes.into_iter().for_each(|mode| sum.add(&[place, naive.outputs().name(mode)]));
    }
    sum.0
}

/// The sum of the hashes of some facts. Those about situations start with an empty name, which no place has.
#[derive(Default)]
struct Sum(u64);

impl Sum {
    fn add(&mut self, fact: &[&str]) {
        self.0 = self.0.wrapping_add(fnv(fact));
    }

    fn add_observed(&mut self, observed: &Rows<Transition>, places: &Names, observations: &Names) {
        for (source, edges) in observed.iter() {
            for edge in edges {
                self.add(&[places.name(source), observations.name(edge.observation), places.name(edge.target)]);
            }
        }
    }

    /// All that a count was earned by, and all that it is a distance from.
    fn add_geometry(&mut self, world: &World, counter: &Counter) {
        let Allowance { step, slack, margin, horizon } = counter.allowance;
        self.add(&["", &counter.odometer, &counter.camera, &format!("{step} {slack} {margin} {horizon}")]);
        for (limit, zones) in counter.zones.iter().enumerate() {
            for zone in zones.iter().map(|&zone| &world.description().environment.regions[zone as usize]) {
                let corners = zone.holes.iter().chain([&zone.outline]).flatten();
                corners.for_each(|[x, y]| self.add(&["", "corner", &zone.name, &format!("{limit} {x} {y}")]));
            }
        }
        for place in world.description().landmarks() {
            self.add(&["", "landmark", &place.id, &format!("{} {}", place.at[0], place.at[1])]);
        }
    }

    fn add_sensors(&mut self, world: &World, reports: &Reports) {
        if !world.description().faults.is_empty() {
            self.add(&["", "apart", &reports.apart.to_string()]);
        }
        world.observations.iter().for_each(|observation| self.add(&["", "observation", observation]));
        for ((name, _), sensor) in world.description().sensor_models().zip(&reports.sensors) {
            let name = composed(name.unwrap_or_default());
            let traits = [
                ("sensor", true),
                ("missed", sensor.may_miss),
                ("misread", sensor.may_misread),
                ("spurious", sensor.may_be_spurious),
            ];
            traits.iter().filter(|(_, holds)| *holds).for_each(|(word, _)| self.add(&["", word, &name]));
        }
        for readings in &reports.readings {
            for (region, &report) in world.regions().iter().zip(readings) {
                symbols(world, reports, report).for_each(|reading| self.add(&["", "samples", region, reading]));
            }
        }
    }

    fn add_owed_reports(&mut self, world: &World, reports: &Reports) {
        for (id, source) in (0..).zip(world.regions().iter()) {
            for (target, owed) in reports.moves(id) {
                let target = world.regions().name(target);
                self.add(&["", "move", source, target]);
                for owed in owed {
                    let word = if owed.is_optional { "may owe" } else { "owes" };
                    symbols(world, reports, owed.report)
                        .for_each(|symbol| self.add(&["", word, source, target, symbol]));
                }
            }
        }
    }
}

fn symbols<'a>(world: &'a World, reports: &'a Reports, report: ReportId) -> impl Iterator<Item = &'a str> {
    reports.report(report).observations.iter().map(|&observation| world.observations.name(observation))
}

/// 64-bit FNV-1a, with a NUL after each name, and mixed so that sums of hashes do not cancel.
fn fnv(names: &[&str]) -> u64 {
    const PRIME: u64 = 0x100_0000_01b3;
    let bytes = names.iter().flat_map(|name| name.bytes().chain([0]));
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME));
    (hash ^ hash >> 32).wrapping_mul(PRIME)
}
