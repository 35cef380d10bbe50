//! The promise, checked after every short order of things that can happen to one watched sensor.
//!
//! **Once one timeout has passed, a tracker that tracks has the robot's real region in its belief.** It needs no
//! timeout if nothing was dropped, late or unseen. It rests on what the manual asks for:
//!
//! - The robot stands still from a launch, or a reset, until the tracker tracks.
//! - No observation is on its way at a reset, unless a heartbeat has announced it.
//! - A sender that was unhealthy skips a number.
//! - `assume_stationary` is not claimed for a file that is a move behind, unknown to the tracker.
//! - What an old run sent arrives before its successor reports a move, and within one timeout, or never.
//! - Heartbeats have stamps; or else, no observation is dropped within a timeout of a late one of an old run.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::{Heartbeat, Model, Observation, Restart, Tracker};
use crate::base::{Cancel, Limits};
use crate::synthesis::Input;

const TIMEOUT: Duration = Duration::from_secs(1);
const REGIONS: [&str; 3] = ["yard", "hall", "den"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Happening {
    /// The robot moves, and a healthy sensor's observation arrives.
    Move,
    MoveWithGap,
    MoveReportedLate,
    LateObservationArrives,
    Copy,
    Heartbeat,
    HeartbeatSentLate,
    LateHeartbeatArrives,
    /// The sensor becomes unhealthy, or healthy.
    HealthChanges,
    NewRun,
    Silence,
    /// A timeout passes, with heartbeats.
    Calm,
    Reset,
    RestartFromFile,
    RestartFromFileAtRest,
}
use Happening::*;

#[rustfmt::skip]
const HAPPENINGS: [Happening; 15] = [
    Move, MoveWithGap, MoveReportedLate, LateObservationArrives, Copy, Heartbeat, HeartbeatSentLate,
    LateHeartbeatArrives, HealthChanges, NewRun, Silence, Calm, Reset, RestartFromFile, RestartFromFileAtRest,
];

/// All that the tracker cannot see.
#[derive(Clone, Default, Hash)]
struct Truth {
    region: usize,
    must_stand_still: bool,
    /// What the sender would say now.
    sender: Heartbeat,
    has_been_healthy: bool,
    /// Stamps an observation. The heartbeats until the next have one more.
    clock: i64,
    late_observation: Option<Sent>,
    late_heartbeat: Option<Heartbeat>,
    last_observation: Option<Sent>,
    last_heartbeat: Heartbeat,
    /// Something was dropped, late or unseen, and no timeout has passed since.
    has_excuse: bool,
    /// An observation of an old run has come, and no timeout has passed since.
    has_stray: bool,
    now: Duration,
}

#[derive(Clone, Copy, Hash)]
struct Sent {
    region: usize,
    run: u64,
    sequence: u64,
    stamp: i64,
}

#[derive(Clone)]
struct Trial {
    model: Arc<Model>,
    symbols: [&'static str; 3],
    has_stamps: bool,
    tracker: Tracker,
    truth: Truth,
    history: Vec<Happening>,
}

impl Trial {
    /// The robot goes round a ring, and `symbols` are what its regions read.
    fn new(symbols: [&'static str; 3], has_stamps: bool) -> Self {
        let [yard, hall, den] = symbols;
        let text = format!(
            "environment: {{modes: [fly, drive], fallback: stop, start: yard, one_way: [[yard, hall], [hall, den], [den, yard]],
               regions: {{yard: {{modes: fly}}, hall: {{}}, den: {{modes: drive}}}}}}\n\
             sensor_model: {{kind: level, readings: {{yard: {yard}, hall: {hall}, den: {den}}}}}"
        );
        let model = Model::new(Input::parse(&text).unwrap(), &Limits::default(), &Cancel::default()).unwrap();
        let truth = Truth { must_stand_still: true, ..Truth::default() };
        let mut trial =
            Self { model: model.into(), symbols, has_stamps, tracker: Tracker::default(), truth, history: Vec::new() };
        trial.launch(Tracker::default());
        trial
    }

    fn launch(&mut self, tracker: Tracker) {
        self.tracker = tracker;
        self.tracker.watch(Some(TIMEOUT), true);
        self.tracker.advance_to(self.truth.now);
        self.tracker.load(self.model.clone());
    }

    fn is_tracking(&self) -> bool {
        self.tracker.lost().is_none() && self.tracker.sensors().awaited().next().is_none()
    }

    fn knows_the_region(&self) -> bool {
        self.tracker.belief().iter().any(|region| region == REGIONS[self.truth.region])
    }

    fn can_happen(&self, happening: Happening) -> bool {
        let Truth { sender, late_observation, late_heartbeat, last_heartbeat, .. } = &self.truth;
        let is_announced = |sent: Sent| sent.run == last_heartbeat.run && sent.sequence <= last_heartbeat.sequence;
        let is_old_run_gone = late_observation.is_none_or(|sent| sent.run == sender.run);
        let may_move = !self.truth.must_stand_still && is_old_run_gone;
        let may_miss = sender.healthy && (self.has_stamps || !self.truth.has_stray);
        match happening {
            Move => may_move,
            MoveWithGap => may_move && may_miss,
            MoveReportedLate => may_move && may_miss && late_observation.is_none(),
            LateObservationArrives => late_observation.is_some(),
            Copy => self.truth.last_observation.is_some_and(|sent| sent.run == sender.run),
            HeartbeatSentLate => late_heartbeat.is_none(),
            LateHeartbeatArrives => late_heartbeat.is_some(),
            Reset => late_observation.is_none_or(is_announced) && self.tracker.sensors().outage().is_none(),
            RestartFromFileAtRest => {
                let saved = self.tracker.saved_state().unwrap().belief;
                saved.iter().any(|region| region == REGIONS[self.truth.region]) || last_heartbeat == sender
            }
            Heartbeat | HealthChanges | NewRun | Silence | Calm | RestartFromFile => true,
        }
    }

    fn then(&self, happening: Happening) -> Self {
        let mut next = self.clone();
        next.history.push(happening);
        next.undergo(happening);
        next.truth.must_stand_still &= !next.is_tracking();
        next
    }

    fn undergo(&mut self, happening: Happening) {
        match happening {
            Move | MoveWithGap | MoveReportedLate => self.move_on(happening),
            LateObservationArrives => self.deliver_late_observation(),
            Copy => self.deliver(self.truth.last_observation.unwrap()),
            Heartbeat => self.beat(),
            HeartbeatSentLate => self.send_heartbeat(),
            LateHeartbeatArrives => self.deliver_late_heartbeat(),
            HealthChanges => {
                let Truth { sender, has_been_healthy, .. } = &mut self.truth;
                sender.healthy = !sender.healthy;
                sender.sequence += u64::from(sender.healthy && *has_been_healthy);
                *has_been_healthy = true;
            }
            NewRun => {
                self.truth.sender = Heartbeat { run: self.truth.sender.run + 1, ..Heartbeat::default() };
                (self.truth.has_been_healthy, self.truth.has_excuse) = (false, true);
            }
            Silence => {
                self.lose_what_is_late();
                self.pass(TIMEOUT);
            }
            Calm => {
                self.lose_what_is_late();
                self.beat();
                for _ in 0..2 {
                    self.pass(TIMEOUT / 2);
                    self.beat();
                }
                (self.truth.has_excuse, self.truth.has_stray) = (false, false);
            }
            Reset => {
                self.tracker.reset(&[REGIONS[self.truth.region].into()]).unwrap();
                self.truth.must_stand_still = true;
            }
            RestartFromFile | RestartFromFileAtRest => {
                let saved = self.tracker.saved_state().unwrap();
                let is_at_rest = happening == RestartFromFileAtRest;
                (self.truth.late_observation, self.truth.late_heartbeat) = (None, None);
                (self.truth.last_observation, self.truth.last_heartbeat) = (None, Heartbeat::default());
                self.truth.must_stand_still |= is_at_rest;
                self.launch(Tracker::restarted(if is_at_rest {
                    Restart::Stationary(saved)
                } else {
                    Restart::Moving(saved)
                }));
            }
        }
    }

    fn move_on(&mut self, happening: Happening) {
        let truth = &mut self.truth;
        truth.region = (truth.region + 1) % REGIONS.len();
        truth.has_excuse |= happening != Move || !truth.sender.healthy;
        if !truth.sender.healthy {
            return;
        }

        truth.sender.sequence += 1;
        truth.clock += 2;
        let sent =
            Sent { region: truth.region, run: truth.sender.run, sequence: truth.sender.sequence, stamp: truth.clock };
        if happening == Move {
            self.deliver_late_observation();
            self.deliver(sent);
        } else if happening == MoveReportedLate {
            self.truth.late_observation = Some(sent);
        }
    }

    fn deliver(&mut self, sent: Sent) {
        let symbol = self.symbols[sent.region].into();
        self.truth.has_stray |= sent.run != self.truth.sender.run;
        self.tracker.observe(Observation { symbol, sequence: sent.sequence, stamp: sent.stamp });
        self.truth.last_observation = Some(sent);
    }

    fn deliver_late_observation(&mut self) {
        self.truth.late_observation.take().into_iter().for_each(|sent| self.deliver(sent));
    }

    fn send_heartbeat(&mut self) {
        let stamp = if self.has_stamps { self.truth.clock + 1 } else { 0 };
        self.truth.late_heartbeat = Some(Heartbeat { stamp, ..self.truth.sender.clone() });
    }

    fn deliver_late_heartbeat(&mut self) {
        if let Some(heartbeat) = self.truth.late_heartbeat.take() {
            self.tracker.hear(&heartbeat);
            self.truth.last_heartbeat = Heartbeat { stamp: 0, ..heartbeat };
        }
    }

    /// Each topic keeps its own order.
    fn beat(&mut self) {
        self.deliver_late_heartbeat();
        self.send_heartbeat();
        self.deliver_late_heartbeat();
    }

    fn lose_what_is_late(&mut self) {
        self.truth.late_heartbeat = None;
        self.truth.late_observation.take_if(|sent| sent.run != self.truth.sender.run);
    }

    fn pass(&mut self, time: Duration) {
        self.truth.now += time;
        self.tracker.advance_to(self.truth.now);
    }

    fn key(&self) -> u64 {
        let Self { tracker, truth, .. } = self;
        let saved = tracker.saved_state().unwrap();
        let seen = (truth, tracker.sensors(), tracker.belief(), tracker.lost(), saved.belief, tracker.quiet_sensors());
        std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one(seen)
    }

    fn assert_promise(&self) {
        let is_kept = |trial: &Self| !trial.is_tracking() || trial.knows_the_region();
        assert!(self.truth.has_excuse || is_kept(self), "wrong with no excuse after {:?}", self.history);
        for later in [self.then(Silence), self.then(Calm)] {
            assert!(is_kept(&later), "wrong after {:?}", later.history);
        }
    }

    /// A tracker that is always lost would keep the promise too.
    fn assert_a_reset_mends_it(&self) {
        let healthy = if self.truth.sender.healthy { self.clone() } else { self.then(HealthChanges) };
        let mut settled = healthy.then(Calm);
        settled.deliver_late_observation();
        let mended = [Calm, Reset, Move, Move, Calm].into_iter().fold(settled, |trial, next| trial.then(next));
        assert_eq!(mended.tracker.belief(), [REGIONS[mended.truth.region]], "after {:?}", mended.history);
        assert!(mended.is_tracking(), "lost after {:?}", mended.history);
    }
}

/// Tries every order of up to `length` happenings after `start`, and returns how many states that reached.
fn explore(launched: &Trial, start: &[Happening], length: usize) -> usize {
    let mut seen = FxHashSet::default();
    let mut trials = vec![start.iter().fold(launched.clone(), |trial, &next| trial.then(next))];
    for step in 1..=length {
        let mut reached = Vec::new();
        for trial in &trials {
            let possible = HAPPENINGS.into_iter().filter(|&happening| trial.can_happen(happening));
            for next in possible.map(|happening| trial.then(happening)).filter(|next| seen.insert(next.key())) {
                next.assert_promise();
                if step < length {
                    next.assert_a_reset_mends_it();
                    reached.push(next);
                }
            }
        }
        trials = reached;
    }
    seen.len()
}

#[test]
fn the_promise_holds_after_every_short_order_of_events() {
    let length = std::env::var("COVER_FILTER_LENGTH").map_or(6, |length| length.parse().unwrap());
    // Where all regions read alike, a missed move never mends itself. Where they differ, a stale report misleads.
    for (symbols, has_stamps) in
        [["a", "a", "a"], ["y", "h", "d"]].into_iter().flat_map(|all| [(all, true), (all, false)])
    {
        for start in [&[][..], &[HealthChanges, Heartbeat], &[HealthChanges, Heartbeat, Move, Move, Heartbeat]] {
            let states = explore(&Trial::new(symbols, has_stamps), start, length);
            println!("{symbols:?} after {start:?}: {states} states");
            assert!(states > 100 * length);
        }
    }
}
