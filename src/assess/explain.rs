//! A shortest sequence that shows why a region costs what it does.
//!
//! The search tries every step of the robot beside the tracker's own run: first with no fault, then with one,
//! and so on, and each time the shortest sequences first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::robot::{Robot, Step};
use super::tally::Cost;
use super::walk::Subject;
use crate::base::rows::holds;
use crate::description::RegionId;
use crate::description::reports::Reports;
use crate::filter::ObservationId;
use crate::synthesis::situation::Fault;
use crate::synthesis::story::{Stories, tell_fault};
use crate::tracking::{Answer, Run, RunKey};

/// How many steps, regions and situations the search may hold: a few seconds, and 400 MB.
const BUDGET: usize = 4_000_000;

/// A walk from the start that ends in a costly answer.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub observations: Vec<String>,
    /// The regions that the robot truly passes, from the first to the last.
    pub route: Vec<String>,
    /// What went wrong on the way.
    pub faults: Vec<String>,
    pub answer: Answer,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    /// The faults have misled the tracker, and the region forbids the mode.
    Misled,
    /// The tracker is lost, for this reason.
    Lost(String),
    /// The `best` mode of the region is forbidden in `rival`, where the robot may also be, as `story` tells.
    Unsure { best: String, rival: String, story: Option<String> },
    /// The `best` mode is safe, and `choose: smallest` has taken another.
    Choice { best: String },
}

struct Node {
    robot: Robot,
    run: usize,
    parent: Option<usize>,
    heard: Option<ObservationId>,
    fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    faults: usize,
    observations: usize,
    node: usize,
    /// Whether to take the node's steps that have a fault, and not the sound ones.
    strikes: bool,
}

struct Search<'a> {
    subject: &'a Subject<'a>,
    reports: &'a Reports,
    nodes: Vec<Node>,
    /// Each different run of the tracker is kept once, in the order of `keys`.
    runs: Vec<Run>,
    keys: IndexSet<RunKey, FxBuildHasher>,
    next_run: FxHashMap<(usize, ObservationId), usize>,
    visited: FxHashSet<(Robot, usize)>,
    waiting: BinaryHeap<Reverse<Task>>,
    spent: usize,
}

/// For each of `wanted`, an example of that cost in that region, unless the search grew too large first.
pub(super) fn examples(subject: &Subject, reports: &Reports, wanted: &[(RegionId, Cost)]) -> Vec<Option<Example>> {
    let mut search = Search::at_start(subject, reports);
    let mut examples = vec![None; wanted.len()];
    while examples.iter().any(Option::is_none) {
        let Some(node) = search.visit_next() else { break };
        for (&(region, cost), example) in wanted.iter().zip(&mut examples) {
            if example.is_none() && search.shows(node, region, cost) {
                *example = Some(search.example(node, cost));
            }
        }
    }
    examples
}

impl<'a> Search<'a> {
    fn at_start(subject: &'a Subject, reports: &'a Reports) -> Self {
        let mut run = Run::at_start(subject.model.clone(), true);
        if let Some(stage) = &subject.stage {
            let before = run.answer(0);
            run.swap(stage.clone());
            run.keep_mode(&before.mode);
        }
        let mut search = Self {
            subject,
            reports,
            nodes: Vec::new(),
            keys: IndexSet::from_iter([run.key()]),
            runs: vec![run],
            next_run: FxHashMap::default(),
            visited: FxHashSet::default(),
            waiting: BinaryHeap::new(),
            spent: 0,
        };
        for &region in subject.world.start() {
            let robot = Robot::at_start(region, reports);
            search.add(Node { robot, run: 0, parent: None, heard: None, fault: None }, 0, 0);
        }
        search
    }

    fn add(&mut self, node: Node, faults: usize, observations: usize) {
        self.spent += 1;
        if !self.visited.contains(&(node.robot.clone(), node.run)) {
            self.waiting.push(Reverse(Task { faults, observations, node: self.nodes.len(), strikes: false }));
            self.nodes.push(node);
        }
    }

    /// The next node with a robot and a run that were not seen together before.
    fn visit_next(&mut self) -> Option<usize> {
        while self.spent < BUDGET {
            let Reverse(task) = self.waiting.pop()?;
            let Node { robot, run, .. } = &self.nodes[task.node];
            if task.strikes {
                self.take(robot.faulty_steps(self.reports), task);
            } else if self.visited.insert((robot.clone(), *run)) {
                self.waiting.push(Reverse(Task { faults: task.faults + 1, strikes: true, ..task }));
                self.take(robot.sound_steps(self.reports), task);
                return Some(task.node);
            }
        }
        None
    }

    fn take(&mut self, steps: Vec<Step>, task: Task) {
        let before = self.nodes[task.node].run;
        for Step { robot, heard, fault } in steps {
            if self.spent >= BUDGET {
                return;
            }
            let run = heard.map_or(before, |observation| self.run_after(before, observation));
            let node = Node { robot, run, parent: Some(task.node), heard, fault };
            self.add(node, task.faults, task.observations + usize::from(heard.is_some()));
        }
    }

    fn run_after(&mut self, before: usize, observation: ObservationId) -> usize {
        if let Some(&after) = self.next_run.get(&(before, observation)) {
            return after;
        }
        let mut run = self.runs[before].clone();
        run.step(self.subject.world.observations.name(observation));
        self.spent += run.belief().size();
        let (after, is_new) = self.keys.insert_full(run.key());
        if is_new {
            self.runs.push(run);
        }
        self.next_run.insert((before, observation), after);
        after
    }

    fn shows(&self, node: usize, region: RegionId, cost: Cost) -> bool {
        let Node { robot, run, .. } = &self.nodes[node];
        // The walk judges caution only once all reports of a move are in.
        let is_judged = robot.region() == region && (cost != Cost::Cautious || robot.owes_nothing());
        is_judged && cost.is_paid(self.subject.world, region, &self.runs[*run].answer(0))
    }

    fn example(&self, last: usize, cost: Cost) -> Example {
        let world = self.subject.world;
        let parent = |node: &&Node| node.parent.map(|parent| &self.nodes[parent]);
        let mut way: Vec<&Node> = std::iter::successors(Some(&self.nodes[last]), parent).collect();
        way.reverse();

        let observations: Vec<_> = way.iter().filter_map(|node| node.heard).collect();
        let mut route: Vec<_> = way.iter().map(|node| node.robot.region()).collect();
        route.dedup();
        let (mut faults, mut count) = (Vec::new(), 0);
        for node in &way {
            faults.extend(node.fault.map(|fault| tell_fault(world, self.reports, &observations, count, fault)));
            count += usize::from(node.heard.is_some());
        }

        let run = &self.runs[self.nodes[last].run];
        let cause = match cost {
            Cost::Forbidden => Cause::Misled,
            Cost::Lost => Cause::Lost(self.why_lost(&way)),
            Cost::Cautious => self.cause_of_caution(run, self.nodes[last].robot.region(), &observations),
        };
        Example {
            answer: run.answer(observations.len() as u64),
            observations: world.observations.names_of(&observations),
            route: world.regions().names_of(&route),
            faults,
            cause,
        }
    }

    /// Runs that differ only in why they are lost are kept as one, so the way is followed again.
    fn why_lost(&self, way: &[&Node]) -> String {
        let mut run = self.runs[0].clone();
        for observation in way.iter().filter_map(|node| node.heard) {
            run.step(self.subject.world.observations.name(observation));
        }
        run.why_lost().unwrap_or_default().into()
    }

    fn cause_of_caution(&self, run: &Run, region: RegionId, observations: &[ObservationId]) -> Cause {
        let world = self.subject.world;
        let mode = world.safe_modes(&[region])[0];
        let best = world.outputs().name(mode).into();

        // The rival that leaves the fewest modes is the one that accounts for the mode given.
        let regions = run.belief().regions();
        let rivals = regions.iter().filter(|&&other| !holds(&world.safe_modes(&[other]), mode));
        match rivals.min_by_key(|&&other| world.safe_modes(&[region, other]).len()) {
            Some(&rival) => {
                let story = Stories::after(world, observations).of(rival);
                Cause::Unsure { best, rival: world.regions().name(rival).into(), story }
            }
            None => Cause::Choice { best },
        }
    }
}
