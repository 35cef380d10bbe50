//! A random house for the model of the processes: a light meter, and in half of the houses a tag reader too.

use fastrand::Rng;
use serde_json::json;

use crate::description::SensorKind;

pub const BANDS: usize = 5;
const MODES: [&str; 2] = ["drive", "fly"];

/// Neighbours that read alike have a tag at their door.
pub struct House {
    pub bands: Vec<usize>,
    pub modes: Vec<Vec<&'static str>>,
    /// The door numbered `n` leads from an earlier room to the room `n + 1`.
    doors: Vec<[usize; 2]>,
    pub kind: SensorKind,
}

impl House {
    pub fn random(random: &mut Rng) -> Self {
        let kind = [SensorKind::Level, SensorKind::Change, SensorKind::Sampled, SensorKind::Sampled][random.usize(..4)];
        let (mut bands, mut doors) = (vec![0], Vec::new());
        for room in 1..random.usize(3..10) {
            let neighbour = random.usize(..room);
            let has_tag = kind == SensorKind::Sampled && (room == 1 || random.bool());
            bands.push((bands[neighbour] + if has_tag { 0 } else { random.usize(1..BANDS) }) % BANDS);
            doors.push([neighbour, room]);
        }
        let modes = bands.iter().map(|_| [&MODES[..1], &MODES[1..], &MODES[..]][random.usize(..3)].to_vec()).collect();
        Self { bands, modes, doors, kind }
    }

    pub fn has_tags(&self) -> bool {
        self.kind == SensorKind::Sampled
    }

    /// The tag between two neighbours, if they have one.
    pub fn tag(&self, one: usize, other: usize) -> Option<String> {
        (self.bands[one] == self.bands[other]).then(|| format!("t{}", one.max(other)))
    }

    pub fn description(&self) -> String {
        let by_room = |value: &dyn Fn(usize) -> serde_json::Value| -> serde_json::Map<_, _> {
            (0..self.bands.len()).map(|room| (room.to_string(), value(room))).collect()
        };
        let regions = by_room(&|room| json!({"modes": self.modes[room]}));
        let environment =
            json!({"modes": MODES, "fallback": "hover", "start": 0, "regions": regions, "connections": self.doors});
        let light = json!({"kind": self.kind.keyword(), "readings": by_room(&|room| json!(self.bands[room]))});
        if !self.has_tags() {
            return json!({"environment": environment, "sensor_model": light}).to_string();
        }

        let crossing = |door: &[usize; 2]| Some(json!({"between": door, "emits": self.tag(door[0], door[1])?}));
        let tags = json!({"kind": "crossing", "crossings": Vec::from_iter(self.doors.iter().filter_map(crossing))});
        json!({"environment": environment, "sensors": {"light": light, "tags": tags}}).to_string()
    }

    pub fn exits(&self, room: usize) -> Vec<usize> {
        self.doors.iter().filter(|door| door.contains(&room)).map(|door| door[0] + door[1] - room).collect()
    }
}
