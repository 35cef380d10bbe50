//! One step of the bare table: its time beside a look-up in a plain array, and its allocations.

use std::alloc::System;
use std::hint::black_box;
use std::time::Instant;

use cover_filter::runtime::StepTable;
use cover_filter::{Error, Filter, Input, Options, minimize};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const STEPS: usize = 20_000_000;

/// Each step needs the one before, so this is latency and not throughput.
fn nanoseconds_a_step(walk: &[u32], step: impl Fn(u32, u32) -> u32) -> f64 {
    let started = Instant::now();
    black_box(black_box(walk).iter().fold(Filter::INITIAL, |state, &seen| step(state, seen)));
    started.elapsed().as_secs_f64() * 1e9 / walk.len() as f64
}

fn main() -> Result<(), Error> {
    let naive = Input::parse(include_str!("../config/villa.yaml"))?.naive_filter()?;
    let (mut random, mut state) = (fastrand::Rng::with_seed(1), Filter::INITIAL);
    let next = || {
        let edge = random.choice(naive.transitions(state))?;
        state = edge.target;
        Some(edge.observation)
    };
    let walk: Vec<u32> = std::iter::from_fn(next).take(STEPS).collect();
    let filter = minimize(&naive, &Options::default())?.filter;
    let (table, width) = (StepTable::new(&filter), filter.observations().len() as u32);
    let array: Vec<u32> =
        (0..filter.state_count() as u32 * width).map(|at| filter.next(at / width, at % width).unwrap_or(0)).collect();

    let region = Region::new(ALLOCATOR);
    let ours = nanoseconds_a_step(&walk, |state, seen| table.step(state, seen).unwrap_or(0));
    let allocations = region.change().allocations;
    let plain = nanoseconds_a_step(&walk, |state, seen| array[(state * width + seen) as usize]);
    println!(
        "{} steps: {ours:.1} ns each, {:.2} times a plain array; {allocations} allocations",
        walk.len(),
        ours / plain
    );
    Ok(())
}
