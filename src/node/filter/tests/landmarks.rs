//! What the node makes of an odometer and a camera.

use super::rig::{Rig, Values, text};
use crate::base::parameter::Value::Bool;

/// Along x: the ward ends at 0, and the tags stand 1, 6 and 12 m from it. The tag `twice` also stands at its door.
const SITE: &str = "
environment:
  modes: ['100', '25']
  choose: earliest
  regions: {ward: {modes: '25', outline: [[-4, -2], [0, -2], [0, 2], [-4, 2]]}, elsewhere: {}}
sensors:
  wheels: {kind: odometer}
  tags:
    kind: landmark
    landmarks:
      [{id: door, at: [1, 0]}, {id: 6, at: [6, 0]}, {id: 12, at: [12, 0]}, {id: twice, at: [12, 1]}, {id: twice, at: [1, 1]}]
";

struct Robot {
    rig: Rig,
    steps: u64,
    sightings: u64,
}

impl Robot {
    fn launch(site: &str, values: Values, disk: Option<String>) -> Self {
        let usual = [("description", text(site)), ("state_file", text("state")), ("require_heartbeat", Bool(true))];
        Self { rig: Rig::launch(&[&usual, values].concat(), disk), steps: 0, sightings: 0 }
    }

    /// The camera has sent no heartbeat, which is no reason to wait.
    fn new() -> Self {
        let mut robot = Self::launch(SITE, &[], None);
        robot.rig.beat_of("wheels", 1, 0, true);
        assert_eq!(robot.rig.shown(), ("25", true));
        robot
    }

    fn see(&mut self, sighting: &str) -> (&str, bool) {
        self.sightings += 1;
        self.rig.observe(&format!("tags:{sighting}"), self.sightings);
        self.rig.shown()
    }

    fn step(&mut self) {
        self.steps += 1;
        self.rig.observe("wheels:0.25m", self.steps);
    }

    /// Drives until it is slow.
    fn steps_at_full_speed(&mut self) -> u64 {
        let before = self.steps;
        while self.rig.shown().0 == "100" {
            self.step();
        }
        self.steps - before
    }

    #[track_caller]
    fn assert_lost(&self, cause: &str) {
        assert_eq!(self.rig.shown(), ("25", false));
        assert!(self.rig.node.status().reason.contains(cause), "{}", self.rig.node.status().reason);
    }
}

#[test]
fn a_sighting_earns_its_distance_less_the_range_the_slack_and_the_margin() {
    for (sighting, steps) in
        [("6@2m", 10), ("6@2.0m", 10), ("6@1.7m", 10), ("12@0.5m", 40), ("6@4.5m", 0), ("twice@1m", 0)]
    {
        let mut robot = Robot::new();
        robot.see(sighting);
        assert_eq!((robot.steps_at_full_speed(), robot.rig.shown()), (steps, ("25", true)), "{sighting}");
    }
}

#[test]
fn a_sighting_that_says_less_or_nothing_takes_nothing_away() {
    let mut robot = Robot::new();
    for sighting in ["12@2m", "12@5m", "99@1m", "door@50m", "twice@0.5m", "other:7@1m"] {
        assert_eq!(robot.see(sighting), ("100", true), "{sighting}");
    }
    assert_eq!(robot.steps_at_full_speed(), 34);
}

#[test]
fn a_camera_that_fails_loses_nothing_but_speed() {
    let mut robot = Robot::new();
    robot.rig.beat_of("tags", 5, 0, true);
    robot.sightings += 3;
    robot.see("6@2m");
    robot.rig.beat_of("tags", 6, 9, true);
    for _ in 0..10 {
        robot.rig.beat_of("wheels", 1, 0, true);
        robot.rig.wait(200);
    }
    assert!(format!("{:?}", robot.rig.node.findings(&robot.rig.node.status())).contains("no speed is being earned"));

    // What it says while it calls itself unhealthy earns nothing.
    robot.rig.beat_of("tags", 6, 9, false);
    robot.sightings = 9;
    robot.see("12@1m");
    assert_eq!(robot.steps_at_full_speed(), 10);
    assert!(robot.rig.modes.iter().skip(1).all(|answer| answer.tracking));
}

#[test]
fn an_old_sighting_that_comes_again_earns_nothing() {
    let mut robot = Robot::new();
    robot.see("12@1m");
    robot.see("12@2m");
    robot.steps_at_full_speed();
    for (symbol, number) in [("tags:12@2m", 2), ("tags:12@1m", 1)] {
        robot.rig.observe(symbol, number);
        assert_eq!(robot.rig.shown(), ("25", true));
    }
}

#[test]
fn an_odometer_that_fails_loses_the_robot_until_the_next_sighting() {
    type Failure = fn(&mut Robot);
    let failures: [(Failure, &str, u64); 4] = [
        (|robot| robot.rig.wait(1000), "no heartbeat", 1),
        (|robot| robot.rig.beat_of("wheels", 1, 0, false), "unhealthy", 1),
        (|robot| robot.rig.beat_of("wheels", 2, 0, false), "restarted", 2),
        (|robot| (robot.steps = 1, robot.step()).1, "missed", 1),
    ];
    for (fail, cause, run) in failures {
        let mut robot = Robot::new();
        robot.see("12@1m");
        fail(&mut robot);
        robot.assert_lost(cause);
        assert!(cause == "missed" || robot.see("12@1m") == ("25", false), "{cause}");

        robot.rig.beat_of("wheels", run, robot.steps, true);
        robot.step();
        assert_eq!(robot.rig.shown(), ("25", false), "{cause}");
        assert_eq!(robot.see("6@2m"), ("100", true), "{cause}");
        assert_eq!(robot.steps_at_full_speed(), 10, "{cause}");
    }
}

#[test]
fn a_sighting_before_the_odometer_runs_earns_nothing() {
    let mut robot = Robot::launch(SITE, &[], None);
    robot.rig.beat_of("wheels", 1, 0, false);
    robot.see("12@1m");
    robot.rig.beat_of("wheels", 1, 0, true);
    assert_eq!(robot.rig.shown(), ("25", true));
}

#[test]
fn a_sighting_that_the_count_rules_out_loses_the_robot() {
    for monitor in [true, false] {
        let mut robot = Robot::new();
        assert!(robot.rig.set("monitor", Bool(monitor)));
        robot.see("12@1m");
        robot.see("door@1m");
        robot.assert_lost("was carried");
        assert_eq!(robot.see("door@1m"), ("25", true));
    }
}

#[test]
fn steps_of_another_size_keep_the_robot_slow() {
    let mut robot = Robot::new();
    robot.see("12@1m");
    robot.rig.observe("wheels:5m", 1);
    robot.see("12@1m");
    robot.assert_lost("`step` of the description");
}

#[test]
fn the_count_survives_a_restart_only_if_the_odometer_has_missed_nothing() {
    let mut before = Robot::new();
    before.see("6@2m");
    before.step();
    let restarted = |is_stationary, run, sequence| {
        let mut robot = Robot::launch(SITE, &[("assume_stationary", Bool(is_stationary))], before.rig.disk.clone());
        robot.rig.beat_of("wheels", run, sequence, true);
        robot.steps = sequence;
        robot.step();
        robot.steps_at_full_speed()
    };
    assert_eq!([restarted(false, 1, 1), restarted(false, 1, 2), restarted(false, 2, 0)], [8, 0, 0]);
    // A new odometer has forgotten the part of a step that was under way.
    assert_eq!(restarted(true, 2, 0), 7);
}

#[test]
fn a_start_counts_as_a_sighting_and_a_reset_goes_back_to_it() {
    let mut robot = Robot::launch(&SITE.replace("  choose", "  start_at: [4, 0]\n  choose"), &[], None);
    robot.rig.beat_of("wheels", 1, 0, true);
    assert_eq!(robot.steps_at_full_speed(), 10);
    robot.rig.node.reset(0, Vec::new());
    robot.rig.settle();
    assert_eq!(robot.rig.shown(), ("100", true));
    assert!(robot.rig.reset("elsewhere"));
    assert_eq!(robot.rig.shown(), ("25", true));
}

#[test]
fn a_new_description_keeps_the_count_only_if_no_zone_or_tag_has_moved() {
    for (from, to, steps) in
        [("  choose", "  fallback: stop\n  choose", 10), ("[0, 2]", "[3, 2]", 0), ("[6, 0]", "[5, 0]", 0)]
    {
        let mut robot = Robot::new();
        robot.see("6@2m");
        assert!(robot.rig.set("description", text(&SITE.replace(from, to))));
        assert_eq!((robot.steps_at_full_speed(), robot.rig.shown().1), (steps, true), "{to}");
    }
}

#[test]
fn ids_that_never_match_and_an_odometer_that_is_not_watched_are_warned_of() {
    let mut robot = Robot::new();
    robot.see("tag36h11:6@2m");
    assert!(robot.rig.node.warnings()[0].contains("the camera reports `tag36h11:6`, and the site has `door`, `6`"));
    robot.see("6@2m");
    robot.see("99@2m");
    assert_eq!(robot.rig.node.warnings(), [""; 0]);

    assert!(robot.rig.set("sensor_timeout", crate::base::parameter::Value::Integer(0)));
    assert!(robot.rig.node.warnings()[0].contains("sensor_timeout is 0"));
}
