//! One step of a tracker that follows the belief alone, on a site whose filter is too large to list.

#[allow(dead_code)]
#[path = "../tests/rust/sensors/robot.rs"]
mod robot;

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use cover_filter::Input;
use cover_filter::description::World;
use cover_filter::runtime::{Model, Observation, Tracker};
use robot::Site;

const OBSERVATIONS: usize = 200_000;

/// The observations of a random walk. With `has_faults`, they are often as close as declared.
fn walk(world: &World, has_faults: bool) -> Result<Vec<String>> {
    let mut description = world.description().clone();
    if !has_faults {
        description.faults = Default::default();
    }
    let (site, mut random) = (Site::new(&description), fastrand::Rng::with_seed(1));
    let (mut robot, mut observations) = (site.starts()[0], Vec::new());
    while observations.len() < OBSERVATIONS {
        let event = site.random_event(robot, &mut random).context("the robot is stuck")?;
        observations.extend(event.heard.map(|heard| site.observation(heard)));
        robot = event.robot;
    }
    Ok(observations)
}

fn main() -> Result<()> {
    let input = Input::parse(include_str!("../corpus/sites/large/faulty_sampled12_crossing64_1000rooms.yaml"))?;
    let world = input.world().context("not a description")?;
    for (label, has_faults) in [("no fault", false), ("faults as close as declared", true)] {
        let mut tracker = Tracker::default();
        tracker.load(Model::unlisted(world.clone()).context("some belief may have no mode")?.into());
        let mut times: Vec<Duration> = Vec::new();
        for symbol in walk(world, has_faults)? {
            let started = Instant::now();
            let answer = black_box(tracker.observe(Observation::unnumbered(symbol)));
            times.push(started.elapsed());
            ensure!(answer.is_some_and(|answer| answer.tracking), "the robot was lost");
        }
        times.sort();
        let [median, slow] = [50, 99].map(|percent| times[times.len() * percent / 100].as_secs_f64() * 1e6);
        println!("a step of the belief, {label}: median {median:.1} µs, 99th percentile {slow:.1} µs");
    }
    Ok(())
}
