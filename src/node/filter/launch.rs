//! How the filter node starts: from its launch values, and from the state file.

use super::effect::Effect;
use super::job::{Check, Job};
use super::lifecycle::State;
use super::mistakes::Mistakes;
use super::queue::Origin;
use super::saving::{Kept, SavedOverrides};
use super::state::FilterNode;
use crate::base::parameter::Value;
use crate::node::configuration::Configuration;
use crate::node::launch_values::LaunchValues;
use crate::node::settings::Settings;
use crate::tracking::{Restart, SavedState, Tracker};

/// What the file at a path says of the run before: nothing if there is none, or why it is of no use.
pub(crate) type StoredState = Result<Option<SavedState>, String>;

impl FilterNode {
    /// Sets in `configuration` all that is quick, and submits the description as the first job.
    pub fn launch(
        configuration: &mut Configuration,
        given: LaunchValues,
        check: Check,
        read_state: impl FnOnce(&str) -> StoredState,
    ) -> Self {
        configuration.may_defer_listing = true;
        let mut mistakes = Mistakes::default();
        given.warn_of_misaddressed_restrictions();
        let (ours, strangers) = given.split(Settings::has);
        strangers.iter().for_each(|name| mistakes.add_if_misspelt(name));

        let (mut slow, quick): (Vec<_>, Vec<_>) = ours.into_iter().partition(|(name, _)| Settings::describes(name));
        let refusal = set_quick_values(configuration, quick, check, &mut mistakes);
        let settings = configuration.settings().clone();

        let stored = match settings.state_file.as_str() {
            _ if mistakes.has("state_file") => Err("the state file that was given at launch could not be used".into()),
            "" => Ok(None),
            path => read_state(path),
        };
        let restored = stored.clone().ok().flatten().unwrap_or_else(SavedState::claiming_no_place);
        let overrides = SavedOverrides::restored(restored.overrides.clone(), &slow);
        overrides
            .0
            .keys()
            .filter_map(|name| Settings::region_of(name))
            .for_each(|region| mistakes.trust_region(region));
        slow.extend(overrides.values());

        let tracker = restart(stored, &settings, &mistakes).map_or_else(Tracker::default, Tracker::restarted);
        let mut node = Self {
            answer: tracker.answer_when_lost(0),
            tracker,
            lifecycle: if settings.autostart { State::Active } else { State::Unconfigured },
            mistakes,
            mode_without_limit: None,
            kept: Kept { overrides, replacement: restored.replacement.clone(), restored },
            refusal,
            tags_seen: Default::default(),
            search: Default::default(),
            jobs: Default::default(),
            resets: Vec::new(),
            transitions: Vec::new(),
            published: Default::default(),
            effects: vec![Effect::StatusChanged],
            settings: settings.clone(),
        };
        node.adopt(settings);
        node.submit(Job::EachOf(slow), Origin::Launch);
        node
    }
}

/// Returns the reasons for those that are refused.
fn set_quick_values(
    configuration: &mut Configuration,
    values: Vec<(String, Value)>,
    check: Check,
    mistakes: &mut Mistakes,
) -> String {
    let verdicts = Job::EachOf(values.clone()).run(configuration, check).verdicts;
    let mut reasons = Vec::new();
    for ((name, value), verdict) in values.iter().zip(verdicts) {
        if let Err(reason) = verdict {
            log::error!("refused: {reason}");
            mistakes.add(name, value, &reason, None);
            reasons.push(reason);
        }
    }
    reasons.join("\n")
}

/// `None`: the robot is at the start.
fn restart(stored: StoredState, settings: &Settings, mistakes: &Mistakes) -> Option<Restart> {
    match stored {
        Err(reason) => Some(Restart::Unknown(reason)),
        Ok(Some(saved)) if settings.assume_stationary => Some(Restart::Stationary(saved)),
        Ok(Some(saved)) => Some(Restart::Moving(saved)),
        Ok(None) if settings.assume_start || mistakes.has("assume_start") => None,
        Ok(None) => Some(Restart::Unknown("assume_start is false, and there is no state file".into())),
    }
}
