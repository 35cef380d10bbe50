//! Small random descriptions with every kind of sensor and fault.

use cover_filter::description::Description;
use fastrand::Rng;
use serde_json::{Map, Value, json};

use super::robot::MOST_SENSORS;

use crate::support::description_of;

/// The last is allowed everywhere, so every description is safe.
const MODES: [&str; 3] = ["fast", "medium", "slow"];

pub struct Plan {
    environment: Value,
    /// Those in use come first.
    pub sensors: Vec<(String, Value)>,
    in_use: usize,
    is_lone: bool,
    faults: Value,
}

impl Plan {
    pub fn random(most_regions: usize, random: &mut Rng) -> Self {
        let names: Vec<_> = (0..random.usize(2..=most_regions)).map(|region| format!("r{region}")).collect();
        let mut pair = |to: usize| [names[random.usize(..to)].clone(), names[to].clone()];
        let connections: Vec<_> = (1..names.len()).map(&mut pair).collect();
        let one_way = [pair(names.len() - 1)];
        let regions: Map<_, _> =
            names.iter().map(|name| (name.clone(), json!({"modes": MODES[random.usize(..3)..]}))).collect();
        let passages = [&connections[..], &one_way].concat();
        let sensor = |index| (format!("s{index}"), random_sensor(&names, &passages, random));
        let sensors = (0..MOST_SENSORS).map(sensor).collect();

        let environment = json!({
            "modes": MODES,
            "choose": if random.usize(..4) == 0 { "smallest" } else { "earliest" },
            "start": names[..random.usize(1..=2)],
            "regions": regions,
            "connections": connections,
            "one_way": one_way,
        });
        let mut plan = Self { environment, sensors, in_use: 1, is_lone: random.usize(..4) == 0, faults: Value::Null };
        plan.redraw_sensors_and_faults(random);
        plan
    }

    pub fn redraw_sensors_and_faults(&mut self, random: &mut Rng) {
        if !self.is_lone {
            random.shuffle(&mut self.sensors);
            self.in_use = [1, 2, 2, 3][random.usize(..4)];
        }
        let mut affected = || match random.usize(..4) {
            0 => json!(true),
            1 if !self.is_lone => json!([self.sensors[random.usize(..self.in_use)].0]),
            _ => json!(false),
        };
        self.faults =
            json!({"missed": affected(), "misread": affected(), "spurious": affected(), "apart": random.u32(1..=3)});
    }

    pub fn description(&self) -> Description {
        let mut file = json!({"environment": self.environment, "faults": self.faults});
        if self.is_lone {
            file["sensor_model"] = self.sensors[0].1.clone();
        } else {
            file["sensors"] = Map::from_iter(self.sensors[..self.in_use].to_vec()).into();
        }
        let mut description = description_of(&file.to_string());
        // JSON has sorted them, and their order must not matter.
        description.sensors.sort_by_key(|sensor| self.sensors.iter().position(|(name, _)| *name == sensor.name));
        description
    }
}

fn random_sensor(regions: &[String], passages: &[[String; 2]], random: &mut Rng) -> Value {
    let kind = ["level", "change", "crossing", "sampled", "sampled"][random.usize(..5)];
    let symbols = |random: &mut Rng| -> Vec<_> { (0..[1, 1, 2][random.usize(..3)]).map(|_| random.u8(..4)).collect() };
    let mut sensor = json!({"kind": kind});
    if kind == "crossing" {
        let mut crossings = Vec::new();
        for [from, to] in passages {
            match random.usize(..5) {
                0 => {}
                1 => crossings.push(json!({"from": from, "to": to, "emits": symbols(random)})),
                _ => crossings.push(json!({"between": [from, to], "emits": symbols(random)})),
            }
        }
        sensor["crossings"] = crossings.into();
    } else {
        sensor["readings"] = Map::from_iter(regions.iter().map(|name| (name.clone(), json!(symbols(random))))).into();
    }
    if kind != "sampled" && random.usize(..4) == 0 {
        sensor["silent"] = json!(if kind == "change" { "=" } else { "0" });
    }
    sensor
}
