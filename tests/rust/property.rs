//! Property tests that try the same cases in every run. `COVER_FILTER_SEED=N` chooses other cases.

use std::cell::RefCell;

use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub fn cases(count: u32) -> Config {
    let seed = std::env::var("COVER_FILTER_SEED").map_or(0, |seed| seed.parse().unwrap());
    Config { cases: count, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// If `test` panics, this names the simplest value on which it does. Unlike with `proptest!`, it may keep counts.
#[track_caller]
pub fn for_all<S: Strategy>(count: u32, values: S, test: impl FnMut(S::Value)) {
    let test = RefCell::new(test);
    let outcome = TestRunner::new(cases(count)).run(&values, |value| {
        test.borrow_mut()(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// For the choices that depend on how a test goes. One seed is no simpler than another, so it is not shrunk.
pub fn random() -> impl Strategy<Value = fastrand::Rng> {
    any::<u64>().no_shrink().prop_map(fastrand::Rng::with_seed)
}
