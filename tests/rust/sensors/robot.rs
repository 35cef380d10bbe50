//! A simulated robot with faulty sensors, written from the rules of the format alone.
//!
//! It shares no code with synthesis, and goes about it another way: it settles every symbol when it moves, and
//! counts the reports since the last fault upwards.

use std::collections::BTreeSet;

use cover_filter::description::{Affected, Description, SensorKind, SensorModel};

pub const MOST_SENSORS: usize = 3;

/// For each sensor, the number of one of its symbols, or none.
type Symbols = [Option<usize>; MOST_SENSORS];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Robot {
    pub region: usize,
    pub owed: Symbols,
    pub last: Symbols,
    /// Sound reports since the last fault, counted up to `apart`.
    pub sound_reports: u32,
}

#[derive(Clone, Copy)]
pub struct Event {
    pub robot: Robot,
    /// A sensor and its symbol.
    pub heard: Option<(usize, usize)>,
    pub is_fault: bool,
}

pub struct Sensor {
    pub name: Option<String>,
    pub symbols: Vec<String>,
    is_sampled: bool,
    /// By region.
    pub readings: Vec<Vec<usize>>,
    may_miss: bool,
    may_misread: bool,
    may_be_spurious: bool,
}

struct Move {
    target: usize,
    /// By sensor: what it may give, or `None` for nothing.
    outcomes: Vec<Vec<Option<usize>>>,
}

pub struct Site {
    pub description: Description,
    pub sensors: Vec<Sensor>,
    moves: Vec<Vec<Move>>,
}

fn readings_of<'a>(model: &'a SensorModel, region: &str) -> &'a [String] {
    model.readings.iter().find(|reading| reading.region == region).map_or(&[], |reading| &reading.values)
}

/// What a move may give, silent or not.
fn symbols_of(model: &SensorModel, from: &str, to: &str) -> BTreeSet<String> {
    match model.kind {
        SensorKind::Crossing => {
            let matching = model.crossings.iter().filter(|crossing| {
                let ends = (crossing.passage.source.as_str(), crossing.passage.target.as_str());
                ends == (from, to) || !crossing.passage.one_way && ends == (to, from)
            });
            matching.flat_map(|crossing| crossing.emits.clone()).collect()
        }
        SensorKind::Change => {
            let numbers = |region| readings_of(model, region).iter().map(|text| text.parse::<i64>().unwrap());
            let orders = numbers(from).flat_map(|before| numbers(to).map(move |after| after.cmp(&before)));
            orders.map(|order| ["-", "=", "+"][(order as isize + 1) as usize].into()).collect()
        }
        _ => readings_of(model, to).iter().cloned().collect(),
    }
}

impl Sensor {
    fn new(name: Option<&str>, model: &SensorModel, description: &Description) -> Self {
        let named: BTreeSet<String> = match model.kind {
            SensorKind::Change => ["+", "-", "="].map(String::from).into(),
            SensorKind::Crossing => model.crossings.iter().flat_map(|crossing| crossing.emits.clone()).collect(),
            _ => model.readings.iter().flat_map(|reading| reading.values.clone()).collect(),
        };
        let symbols: Vec<_> = named.into_iter().filter(|symbol| !model.silent.contains(symbol)).collect();
        let readings = description.environment.regions.iter().map(|region| {
            (0..symbols.len()).filter(|&symbol| readings_of(model, &region.name).contains(&symbols[symbol])).collect()
        });
        let suffers = |affected: &Affected| match affected {
            Affected::Named(names) => names.iter().any(|other| Some(other.as_str()) == name),
            other => *other == Affected::All,
        };
        Self {
            name: name.map(String::from),
            is_sampled: model.kind == SensorKind::Sampled,
            readings: readings.collect(),
            symbols,
            may_miss: suffers(&description.faults.missed),
            may_misread: suffers(&description.faults.misread),
            may_be_spurious: suffers(&description.faults.spurious),
        }
    }

    fn outcomes(&self, model: &SensorModel, from: &str, to: &str) -> Vec<Option<usize>> {
        let symbols = symbols_of(model, from, to);
        if symbols.is_empty() {
            return vec![None];
        }
        symbols.iter().map(|symbol| self.symbols.iter().position(|other| other == symbol)).collect()
    }
}

impl Site {
    pub fn new(description: &Description) -> Self {
        let models: Vec<_> = description.sensor_models().collect();
        let sensors: Vec<_> = models.iter().map(|&(name, model)| Sensor::new(name, model, description)).collect();
        let regions = &description.environment.regions;
        let number = |name: &str| regions.iter().position(|region| region.name == name).unwrap();

        let mut moves: Vec<Vec<Move>> = regions.iter().map(|_| Vec::new()).collect();
        for connection in &description.environment.connections {
            let ways = [(&connection.source, &connection.target), (&connection.target, &connection.source)];
            for (from, to) in &ways[..if connection.one_way { 1 } else { 2 }] {
                let outcomes = sensors.iter().zip(&models).map(|(sensor, (_, model))| sensor.outcomes(model, from, to));
                moves[number(from)].push(Move { target: number(to), outcomes: outcomes.collect() });
            }
        }
        Self { description: description.clone(), sensors, moves }
    }

    pub fn starts(&self) -> Vec<Robot> {
        let start = &self.description.environment.start;
        let regions = (0..self.moves.len()).filter(|&region| start.iter().any(|name| name == self.name(region)));
        let sound_reports = self.description.faults.apart;
        regions
            .map(|region| Robot { region, owed: Symbols::default(), last: Symbols::default(), sound_reports })
            .collect()
    }

    pub fn name(&self, region: usize) -> &str {
        &self.description.environment.regions[region].name
    }

    pub fn allows(&self, region: usize, mode: &str) -> bool {
        let environment = &self.description.environment;
        environment.regions[region].modes.as_ref().unwrap_or(&environment.modes).iter().any(|allowed| allowed == mode)
    }

    pub fn observation(&self, (sensor, symbol): (usize, usize)) -> String {
        let Sensor { name, symbols, .. } = &self.sensors[sensor];
        name.iter().chain([&symbols[symbol]]).cloned().collect::<Vec<_>>().join(":")
    }

    /// All that may happen next.
    pub fn events(&self, robot: Robot) -> Vec<Event> {
        let mut events = Vec::new();
        if robot.owed == Symbols::default() {
            for Move { target, outcomes } in &self.moves[robot.region] {
                for owed in self.ways_to_owe(robot, outcomes) {
                    self.pay(Robot { region: *target, owed, ..robot }, &mut events);
                }
            }
        } else {
            self.pay(robot, &mut events);
        }

        for (index, sensor) in self.sensors.iter().enumerate() {
            if sensor.is_sampled && robot.owed[index].is_none() {
                let readings = sensor.readings[robot.region].iter();
                events.extend(readings.filter_map(|&symbol| self.report(robot, index, symbol, false)));
            }
            if sensor.may_be_spurious && self.may_fault(robot) {
                events.extend((0..sensor.symbols.len()).filter_map(|symbol| self.report(robot, index, symbol, true)));
            }
        }
        events
    }

    fn ways_to_owe(&self, robot: Robot, outcomes: &[Vec<Option<usize>>]) -> Vec<Symbols> {
        let mut ways = vec![Symbols::default()];
        for (sensor, outcomes) in outcomes.iter().enumerate() {
            let with = |mut way: Symbols, outcome: Option<usize>| {
                way[sensor] = outcome.filter(|_| outcome != robot.last[sensor]);
                way
            };
            ways = ways.iter().flat_map(|&way| outcomes.iter().map(move |&outcome| with(way, outcome))).collect();
        }
        ways
    }

    /// One of the owed reports arrives, is misread or is missed. With none owed, the move goes unnoticed.
    fn pay(&self, robot: Robot, events: &mut Vec<Event>) {
        let owing: Vec<_> = (0..MOST_SENSORS).filter_map(|sensor| Some((sensor, robot.owed[sensor]?))).collect();
        if owing.is_empty() {
            events.push(Event { robot, heard: None, is_fault: false });
        }
        for &(index, symbol) in &owing {
            let (sensor, mut paid) = (&self.sensors[index], robot);
            paid.owed[index] = None;
            events.extend(self.report(paid, index, symbol, false));
            if sensor.may_misread && self.may_fault(robot) {
                events.extend((0..sensor.symbols.len()).filter_map(|wrong| self.report(paid, index, wrong, true)));
            }
            if sensor.may_miss && self.may_fault(robot) && owing.len() == 1 {
                events.push(Event { robot: Robot { sound_reports: 0, ..paid }, heard: None, is_fault: true });
            }
        }
    }

    fn may_fault(&self, robot: Robot) -> bool {
        robot.sound_reports >= self.description.faults.apart
    }

    fn report(&self, mut robot: Robot, sensor: usize, symbol: usize, is_fault: bool) -> Option<Event> {
        if self.sensors[sensor].is_sampled {
            if robot.last[sensor] == Some(symbol) {
                return None;
            }
            robot.last[sensor] = Some(symbol);
            robot.owed[sensor] = robot.owed[sensor].filter(|&owed| owed != symbol);
        }
        robot.sound_reports = if is_fault { 0 } else { self.description.faults.apart.min(robot.sound_reports + 1) };
        Some(Event { robot, heard: Some((sensor, symbol)), is_fault })
    }

    /// A random event. Half the time that a fault may strike, one does, so faults are often as close as declared.
    pub fn random_event(&self, robot: Robot, random: &mut fastrand::Rng) -> Option<Event> {
        let (faults, sound): (Vec<_>, Vec<_>) = self.events(robot).into_iter().partition(|event| event.is_fault);
        if random.bool() && !faults.is_empty() {
            // There are far more ways to misreport than to miss.
            let is_silent = random.bool() && faults.iter().any(|event| event.heard.is_none());
            return random
                .choice(faults.into_iter().filter(|event| !is_silent || event.heard.is_none()).collect::<Vec<_>>());
        }
        random.choice(sound)
    }
}
