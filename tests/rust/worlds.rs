//! Random worlds that know their own truth, and the test that a robot in one always gets an allowed mode.

use std::collections::BTreeSet;

use cover_filter::{Error, Filter, Input, Options, minimize};
use fastrand::Rng;
use serde_json::{Map, Value, json};

use crate::property::{for_all, random};

pub const MODES: [&str; 3] = ["drive", "fly", "swim"];
pub const FALLBACK: &str = "hover";

/// Regions are numbers. It works out what each move gives with none of the library's code.
#[derive(Clone)]
pub struct World {
    kind: &'static str,
    pub allowed: Vec<Vec<&'static str>>,
    pub start: Vec<usize>,
    pub has_fallback: bool,
    readings: Vec<Vec<u8>>,
    /// From, to, and what a `crossing` sensor emits there.
    passages: Vec<(usize, usize, Vec<u8>)>,
    silent: Option<String>,
}

fn some_of<T: Copy>(random: &mut Rng, choices: &[T], extra: f64) -> Vec<T> {
    let sure = random.usize(..choices.len());
    (0..choices.len()).filter(|&index| index == sure || random.f64() < extra).map(|index| choices[index]).collect()
}

impl World {
    pub fn random(random: &mut Rng) -> Self {
        let kind = ["level", "change", "crossing"][random.usize(..3)];
        let silent = (random.f64() < 0.25).then(|| if kind == "change" { "=" } else { "0" }.into());
        let mut world = Self {
            kind,
            silent,
            allowed: vec![],
            start: vec![],
            has_fallback: random.bool(),
            readings: vec![],
            passages: vec![],
        };
        (0..random.usize(2..10)).for_each(|_| world.add_region(random));
        world.redraw_modes(random);
        world
    }

    pub fn add_region(&mut self, random: &mut Rng) {
        let new = self.allowed.len();
        self.allowed.push(MODES.to_vec());
        self.readings.push(some_of(random, &[0, 1, 2, 3, 4], 0.06));
        let mut neighbours: Vec<_> = (0..random.usize(1..3)).map(|_| random.usize(..new.max(1))).collect();
        neighbours.dedup();
        for (from, to) in neighbours.into_iter().flat_map(|old| [(old, new), (new, old)]) {
            let emits = if random.f64() < 0.1 { vec![] } else { some_of(random, &[0, 1, 2, 3, 4], 0.06) };
            if from != to && random.f64() < 0.92 {
                self.passages.push((from, to, emits));
            }
        }
    }

    pub fn redraw_modes(&mut self, random: &mut Rng) {
        self.allowed.iter_mut().for_each(|modes| *modes = some_of(random, &MODES, 0.4));
        self.start = some_of(random, &(0..self.allowed.len()).collect::<Vec<_>>(), 0.1);
    }

    /// Each move from `from`, with its observation. `None` goes unnoticed.
    pub fn moves(&self, from: usize) -> Vec<(usize, Option<String>)> {
        let mut moves = Vec::new();
        for (_, to, emits) in self.passages.iter().filter(|passage| passage.0 == from) {
            let compare = |after: &u8| {
                self.readings[from]
                    .iter()
                    .map(|before| ["-", "=", "+"][(after.cmp(before) as i8 + 1) as usize].into())
                    .collect::<Vec<_>>()
            };
            let symbols: Vec<String> = match self.kind {
                "level" => self.readings[*to].iter().map(u8::to_string).collect(),
                "change" => self.readings[*to].iter().flat_map(compare).collect(),
                _ => emits.iter().map(u8::to_string).collect(),
            };
            moves.extend(symbols.is_empty().then_some((*to, None)));
            moves.extend(
                symbols
                    .into_iter()
                    .map(|symbol| (*to, Some(symbol).filter(|symbol| Some(symbol) != self.silent.as_ref()))),
            );
        }
        moves
    }

    /// The regions that moves giving `symbol` reach from `belief`, and then unnoticed moves.
    pub fn advance(&self, belief: &BTreeSet<usize>, symbol: Option<&str>) -> BTreeSet<usize> {
        let reach = |from: &BTreeSet<usize>, symbol: Option<&str>| -> BTreeSet<usize> {
            from.iter()
                .flat_map(|&from| self.moves(from))
                .filter(|(_, seen)| seen.as_deref() == symbol)
                .map(|(to, _)| to)
                .collect()
        };
        let first = if symbol.is_some() { reach(belief, symbol) } else { belief.clone() };
        self.allowed.iter().fold(first, |reached, _| &reached | &reach(&reached, None))
    }

    pub fn safe_modes(&self, belief: &BTreeSet<usize>) -> Vec<&'static str> {
        MODES.into_iter().filter(|mode| belief.iter().all(|&region| self.allowed[region].contains(mode))).collect()
    }

    /// Regions are listed by name, so `10` comes before `2`, and their order changes as they are added.
    pub fn text(&self) -> String {
        let by_region = |value: &dyn Fn(usize) -> Value| {
            (0..self.allowed.len()).map(|id| (id.to_string(), value(id))).collect::<Map<_, _>>()
        };
        let mut environment = json!({
            "modes": MODES,
            "start": self.start,
            "regions": by_region(&|id| json!({"modes": self.allowed[id]})),
            "one_way": self.passages.iter().map(|(from, to, _)| [from, to]).collect::<Vec<_>>(),
        });
        if self.has_fallback {
            environment["fallback"] = FALLBACK.into();
        }
        let mut sensor_model = json!({"kind": self.kind, "silent": Vec::from_iter(&self.silent)});
        if self.kind == "crossing" {
            let watched = self.passages.iter().filter(|passage| !passage.2.is_empty());
            sensor_model["crossings"] =
                watched.map(|(from, to, emits)| json!({"from": from, "to": to, "emits": emits})).collect();
        } else {
            sensor_model["readings"] = by_region(&|id| json!(self.readings[id])).into();
        }
        json!({"environment": environment, "sensor_model": sensor_model}).to_string()
    }
}

#[test]
fn a_robot_in_a_random_world_gets_only_allowed_modes() {
    let (mut steps, mut refusals) = (0, 0);
    for_all(500, random(), |mut random| {
        let world = World::random(&mut random);
        let mut belief = world.advance(&world.start.iter().copied().collect(), None);
        let naive = match Input::parse(&world.text()).unwrap().naive_filter() {
            Ok(naive) => naive,
            Err(Error::Unsafe(trouble)) => {
                let belief =
                    trouble.observations.iter().fold(belief, |belief, symbol| world.advance(&belief, Some(symbol)));
                let named: BTreeSet<usize> = trouble.regions.iter().map(|(name, _)| name.parse().unwrap()).collect();
                assert!(named.is_subset(&belief) && world.safe_modes(&named).is_empty() && !world.has_fallback);
                refusals += 1;
                return;
            }
            Err(error) => panic!("{error}"),
        };
        let mut options = Options::default();
        options.time_limit = Some(std::time::Duration::from_millis(30));
        let filter = minimize(&naive, &options).unwrap().filter;
        let (mut robot, mut state) = (*random.choice(&world.start).unwrap(), Filter::INITIAL);
        for _ in 0..100 {
            let (mode, safe) = (filter.output(state), world.safe_modes(&belief));
            assert!(if safe.is_empty() {
                mode == FALLBACK
            } else {
                safe.contains(&mode) && world.allowed[robot].contains(&mode)
            });
            let Some((next, symbol)) = random.choice(world.moves(robot)) else { break };
            if let Some(symbol) = symbol {
                (state, belief) = (filter.step(state, &symbol).unwrap(), world.advance(&belief, Some(&symbol)));
            }
            (robot, steps) = (next, steps + 1);
        }
    });
    assert!(steps > 10_000 && refusals > 20, "{steps} steps, {refusals} refusals");
}
