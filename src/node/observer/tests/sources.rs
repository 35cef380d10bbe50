//! How a sensor's topics are subscribed to, and what is said of them.

use std::time::Duration;

use super::{definition, plan};
use crate::node::observer::channel::Channel;
use crate::node::observer::clock::Now;
use crate::node::observer::plan::Settings;
use crate::node::observer::sensor::{Effect, Trouble};
use crate::node::observer::source::{Delivery, SourceError};
use crate::observe::LightSettings;

const LATCHED: Delivery = Delivery { is_reliable: true, is_latched: true };
const RELIABLE: Delivery = Delivery { is_latched: false, ..LATCHED };
const TAGS: &str = "field: tag, kind: crossing";

fn channel(yaml: &str) -> Channel {
    Channel::new(plan(yaml)).unwrap()
}

#[test]
fn only_a_stream_of_numbers_is_taken_best_effort_from_a_reliable_publisher() {
    for (yaml, expected) in [
        ("thresholds: 1", Delivery::ANY),
        ("thresholds: 1, quiet_after: 0", LATCHED),
        (TAGS, RELIABLE),
        ("field: tag, kind: crossing, quiet_after: 1.5", RELIABLE),
        ("field: id, kind: crossing, quiet_after: 1.5", RELIABLE),
        ("field: 'on', kind: crossing, quiet_after: 1.5", RELIABLE),
        ("field: tag, kind: level", RELIABLE),
        ("field: tag, kind: level, quiet_after: 0", LATCHED),
    ] {
        assert_eq!(channel(yaml).connect(0, &[LATCHED]), Some(expected), "{yaml}");
    }
}

#[test]
fn a_source_is_heard_as_well_as_all_its_publishers_allow() {
    let mut zone = channel("field: tag, quiet_after: 0");
    assert_eq!(zone.connect(0, &[]), None);
    assert_eq!(zone.connect(0, &[LATCHED, RELIABLE]), Some(RELIABLE));
    assert_eq!(zone.connect(0, &[RELIABLE]), None);
    assert_eq!(zone.connect(0, &[LATCHED, Delivery::ANY]), Some(Delivery::ANY));
}

#[test]
fn a_tag_that_may_have_gone_with_an_old_subscription_leaves_a_gap() {
    let mut tags = channel("type: lab/Mixed, field: a, kind: crossing");
    tags.connect(0, &[RELIABLE]);
    tags.connect(0, &[RELIABLE, Delivery::ANY]);
    tags.hear(0, &[&[0, 1, 0, 0, 7][..], &[0; 15]].concat(), Now::default());
    assert!(tags.sensor.take_effects().contains(&Effect::Observation { symbol: "s:7".into(), sequence: 2 }));
}

#[test]
fn the_light_observer_needs_only_one_of_its_two_topics() {
    let mut settings = LightSettings::default();
    (settings.quiet_after, settings.debounce) = (0.0, 1);
    let mut light = Channel::new(settings.plans(&definition).unwrap().remove(0)).unwrap();
    let now = Now { wall: Duration::from_secs(2), ..Now::default() };
    let missing = |topic: &str| Some(SourceError::NoPublisher { topic: topic.into(), others: Vec::new() });
    assert_eq!(light.findings(now, [missing("image"), missing("illuminance")].into_iter()).len(), 3);
    assert_eq!(light.findings(now, [missing("image"), None].into_iter()).len(), 1);

    let lux = |lux: f64| [&[0, 1, 0, 0][..], &lux.to_le_bytes()].concat();
    light.connect(1, &[RELIABLE]);
    light.connect(0, &[]);
    light.hear(1, &lux(100.0), now);
    assert_eq!(light.sensor.trouble(), None);
    let shown = light.live_values().map(|(key, value)| format!("{key}={value}"));
    assert_eq!(shown, ["brightness=100", "level=1", "observations=0"]);

    light.hear(1, &lux(-1.0), now);
    assert_eq!(light.sensor.trouble(), Some(Trouble::Quiet));
}
