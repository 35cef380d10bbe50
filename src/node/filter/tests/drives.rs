//! The promise of a site with landmarks, on random drives through the real observer and the real node.
//!
//! The errors are the worst that were declared: the wheels fall short by all of the slip and, once, by all of the slack,
//! and each range is short by all of `range_error`. Sightings are missed or late, and some come in false bursts.

use std::time::Duration;

use fastrand::Rng;
use proptest::test_runner::TestRunner;
use serde_json::json;

use super::rig::{Rig, text};
use crate::base::geometry::{Vector, vector};
use crate::base::parameter::Value::Bool;
use crate::node::observer::sensor::Effect;
use crate::node::observer::tests::meters::Meters;
use crate::node::observer::tests::seeded;
use crate::tracking::{Heartbeat, Observation};

const TICK: Duration = Duration::from_millis(50);
const SIDE: f64 = 24.0;
const LIMITS: [u32; 4] = [100, 60, 40, 20];
// The defaults.
const MARGIN: f64 = 1.0;
const SLACK: f64 = 0.5;
const SLIP: f64 = 0.05;
const RANGE_ERROR: f64 = 0.5;

/// A rectangle.
struct Zone {
    low: Vector,
    high: Vector,
    limit: u32,
}

impl Zone {
    fn distance(&self, at: Vector) -> f64 {
        (at - vector(at.x.clamp(self.low.x, self.high.x), at.y.clamp(self.low.y, self.high.y))).length()
    }
}

struct Drive {
    random: Rng,
    zones: Vec<Zone>,
    tags: Vec<Vector>,
    meters: Meters,
    rig: Rig,
    at: Vector,
    goal: Vector,
    wheels: Vector,
    /// Metres that the wheels may still leave out.
    slack: f64,
    chance_of_a_sighting: f64,
    /// When each arrives, its tag, its range and its stamp.
    on_their_way: Vec<(f64, usize, f64, f64)>,
}

fn anywhere(random: &mut Rng) -> Vector {
    vector(random.f64(), random.f64()) * SIDE
}

impl Drive {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let zones: Vec<_> = (0..random.usize(1..4))
            .map(|_| {
                let (low, size) = (anywhere(&mut random), anywhere(&mut random) * 0.15 + vector(0.1, 0.1));
                Zone { low, high: low + size, limit: LIMITS[random.usize(1..4)] }
            })
            .collect();
        let tags: Vec<_> = (0..random.usize(4..12)).map(|_| anywhere(&mut random)).collect();

        let mut regions = json!({"elsewhere": {}});
        for (index, Zone { low, high, limit }) in zones.iter().enumerate() {
            let outline = [[low.x, low.y], [high.x, low.y], [high.x, high.y], [low.x, high.y]];
            let modes = Vec::from_iter(LIMITS.into_iter().filter(|other| other <= limit));
            regions[format!("zone{index}")] = json!({"modes": modes, "outline": outline});
        }
        let landmarks = Vec::from_iter(tags.iter().enumerate().map(|(id, at)| json!({"id": id, "at": [at.x, at.y]})));
        let description = json!({
            "environment": {"modes": LIMITS, "choose": "earliest", "regions": regions},
            "sensors": {"wheels": {"kind": "odometer"}, "tags": {"kind": "landmark", "landmarks": landmarks}},
        });
        let rig =
            Rig::launch(&[("description", text(&description.to_string())), ("require_heartbeat", Bool(true))], None);

        let (at, chance_of_a_sighting) = (anywhere(&mut random), [0.02, 0.1, 0.5][random.usize(..3)]);
        let (meters, wheels, on_their_way) = (Meters::new("").unwrap(), Vector::default(), Vec::new());
        Self {
            random,
            zones,
            tags,
            meters,
            rig,
            at,
            goal: at,
            wheels,
            slack: SLACK,
            chance_of_a_sighting,
            on_their_way,
        }
    }

    /// The worst way is straight from a tag to a zone.
    fn move_on(&mut self) {
        if (self.goal - self.at).length() < 0.1 {
            self.goal = match self.random.usize(..3) {
                0 => self.zones[self.random.usize(..self.zones.len())].low,
                1 => self.tags[self.random.usize(..self.tags.len())],
                _ => anywhere(&mut self.random),
            };
        }
        let way = (self.goal - self.at).unit() * 0.06;
        self.at = self.at + way;

        let is_near_a_zone = self.zones.iter().any(|zone| zone.distance(self.at) < MARGIN + 1.0);
        if self.slack >= way.length() && is_near_a_zone && self.rig.shown().0 == "100" {
            self.slack -= way.length();
        } else {
            self.wheels = self.wheels + way * (1.0 / (1.0 + SLIP));
        }
    }

    fn look(&mut self) {
        let now = self.meters.stamp();
        for (id, &tag) in self.tags.iter().enumerate() {
            let range = ((tag - self.at).length() - RANGE_ERROR).max(0.0);
            if range < 5.0 && self.random.f64() < self.chance_of_a_sighting {
                self.on_their_way.push((now + self.random.f64() * 2.0, id, range, now));
            }
        }
    }

    fn deliver(&mut self) {
        self.meters.pass(TICK);
        self.meters.wheels_at(self.wheels.x, self.wheels.y);
        let now = self.meters.stamp();
        for (_, id, range, stamp) in self.on_their_way.extract_if(.., |(due, ..)| *due <= now) {
            self.meters.see(&id.to_string(), range, Some(stamp));
        }

        self.rig.now = self.meters.now.wall;
        for (sensor, effect) in self.meters.take_effects() {
            match effect {
                Effect::Observation { symbol, sequence } => {
                    self.rig.node.observe(Observation::numbered(symbol, sequence), self.rig.now);
                }
                Effect::Heartbeat { sequence, healthy } => {
                    self.rig.node.hear(Heartbeat { sensor, run: 1, sequence, healthy, stamp: 0 }, self.rig.now);
                }
            }
        }
        self.rig.settle();
    }

    fn tick(&mut self) {
        self.move_on();
        self.deliver();
        self.look();
    }

    fn speed(&self) -> u32 {
        self.rig.shown().0.parse().unwrap()
    }

    /// How far the robot is from the nearest zone that it is too fast for.
    fn room_to_brake(&self) -> f64 {
        let slower = self.zones.iter().filter(|zone| zone.limit < self.speed());
        slower.map(|zone| zone.distance(self.at)).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn the_robot_is_never_too_fast_within_the_margin_of_a_zone() {
    let totals = std::cell::Cell::new((0, f64::INFINITY));
    let drive = |seed| {
        let mut drive = Drive::new(seed);
        let false_burst = drive.random.usize(..3000);
        for tick in 0..3000 {
            drive.tick();
            if (false_burst..false_burst + 4).contains(&tick) {
                drive.on_their_way.push((0.0, 0, 0.5, drive.meters.stamp()));
            }
            assert!(drive.room_to_brake() >= MARGIN - 1e-3, "tick {tick}: {} m", drive.room_to_brake());
            assert!(drive.rig.shown().1, "tick {tick}: {}", drive.rig.node.status().reason);
            let (fast, least) = totals.get();
            totals.set((fast + usize::from(drive.speed() == 100), least.min(drive.room_to_brake())));
        }
        Ok(())
    };
    TestRunner::new(seeded(60)).run(&(0..u64::MAX), drive).unwrap();

    // A robot that is always slow would keep the promise too, and so would one whose errors never came near the limit.
    let (fast, least) = totals.get();
    assert!(fast > 60 * 3000 / 5 && least < MARGIN + 0.25, "fast for {fast} ticks, and {least} m from a zone at least");
}

#[test]
fn a_robot_that_was_carried_is_lost_at_the_next_tag_that_can_show_it() {
    let shown = std::cell::Cell::new(0);
    let drive = |seed| {
        let mut drive = Drive::new(seed);
        let clearance =
            |drive: &Drive, at| drive.zones.iter().map(|zone| zone.distance(at)).fold(f64::INFINITY, f64::min);
        let mut by_clearance = Vec::from_iter(0..drive.tags.len());
        by_clearance.sort_by(|&one, &other| {
            clearance(&drive, drive.tags[one]).total_cmp(&clearance(&drive, drive.tags[other]))
        });
        let [near, far] = [by_clearance[0], by_clearance[by_clearance.len() - 1]];

        // At each of the two tags it drives 0.6 m, and sees the tag at both ends of that.
        let mut was_lost = false;
        for tag in [far, near] {
            drive.deliver();
            for step in 0..=10 {
                drive.wheels.x += 0.06;
                if step % 10 == 0 {
                    drive.on_their_way.push((0.0, tag, 0.5, drive.meters.stamp() + TICK.as_secs_f64()));
                }
                drive.deliver();
                was_lost |= drive.rig.node.status().reason.contains("was carried");
            }
        }

        // Both ranges come to 2 m. The slack, the last drive and two steps of rounding hide 1.75 m more.
        let [from, to] = [far, near].map(|tag| clearance(&drive, drive.tags[tag]));
        if (from - 2.0).min(15.0) - 1.75 > to + 2.0 {
            assert!(was_lost && drive.speed() < 100, "carried from {from} m to {to} m");
            shown.set(shown.get() + 1);
        }
        Ok(())
    };
    TestRunner::new(seeded(100)).run(&(0..u64::MAX), drive).unwrap();
    assert!(shown.get() > 50, "{}", shown.get());
}
