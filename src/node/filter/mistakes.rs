//! Wrong values given at launch that bear on safety. While there is one, the node is lost.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::names::{nearest, quoted, unknown};
use crate::base::parameter::Value;
use crate::node::settings::Settings;
use crate::tracking::Model;

/// A shorter name is too easily near that of another node's parameter.
const SHORTEST_GUESSED: usize = 10;

struct Mistake {
    value: Value,
    reason: String,
    /// The parameter that a misspelt name was probably meant to be.
    meant: Option<String>,
}

#[derive(Default)]
pub(super) struct Mistakes {
    open: BTreeMap<String, Mistake>,
    /// The regions of `region_modes` that have met a description. A later one may drop them.
    checked_regions: BTreeSet<String>,
}

impl Mistakes {
    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.open.contains_key(name)
    }

    /// The first, and how to mend it.
    pub fn reason(&self) -> Option<String> {
        self.open.values().next().map(|mistake| mistake.reason.clone())
    }

    fn insert(&mut self, name: &str, value: Value, cause: &str, meant: Option<String>) {
        let remedy = match &meant {
            Some(meant) => format!("set {}, or delete {}", quoted(meant), quoted(name)),
            None => format!("set or delete {}", quoted(name)),
        };
        let reason = format!("a value given at launch is wrong ({cause}); {remedy}");
        self.open.insert(name.into(), Mistake { value, reason, meant });
    }

    /// Notes that the run before had another description than the launch gives. Any new one mends that.
    pub fn add_stale_description(&mut self) {
        let reason = "the description was replaced before the restart, and the launch gives another; \
                      send the right one, or call ~/reload to go on with the launch's file";
        self.open.insert("description".into(), Mistake { value: Value::Unset, reason: reason.into(), meant: None });
    }

    /// Notes that `value` was refused.
    pub fn add(&mut self, name: &str, value: &Value, reason: &str, model: Option<&Model>) {
        if !Settings::bears_on_safety(name) {
            return;
        }
        let regions = model.and_then(Model::world).map(|world| world.regions());
        let misspelt = Settings::region_of(name).zip(regions).filter(|(region, regions)| regions.id(region).is_none());
        let meant =
            misspelt.and_then(|(region, regions)| nearest(region, regions.iter())).map(Settings::region_modes_of);
        self.insert(name, value.clone(), reason, meant);
    }

    /// Notes a name that is no parameter. It may be another node's, unless it is nearly one that bears on safety.
    pub fn add_if_misspelt(&mut self, name: &str) {
        let (head, tail) = name.split_at(name.find('.').unwrap_or(name.len()));
        let is_near = |known: &&str| {
            let is_distinctive =
                known.len() >= SHORTEST_GUESSED || !tail.is_empty() && Settings::has(&format!("{known}{tail}"));
            strsim::osa_distance(&head.to_lowercase(), known) <= if is_distinctive { 2 } else { 0 }
        };
        let Some(known) = Settings::families().filter(|known| Settings::bears_on_safety(known)).find(is_near) else {
            return;
        };
        let meant = Some(format!("{known}{tail}")).filter(|meant| Settings::has(meant));
        self.insert(name, Value::Unset, &format!("there is no parameter {}", quoted(name)), meant);
    }

    /// Notes restrictions that were set before there was a description, and name no region of it.
    pub fn check_regions(&mut self, settings: &Settings, model: &Model) {
        let regions = model.world().map(|world| world.regions().clone()).unwrap_or_default();
        for (region, modes) in &settings.region_modes {
            let is_new = self.checked_regions.insert(region.clone());
            if is_new && regions.id(region).is_none() {
                let name = Settings::region_modes_of(region);
                let reason = format!("{name}: {}", unknown("region", region, regions.iter()));
                self.add(&name, &Value::from_names(modes), &reason, Some(model));
            }
        }
    }

    /// A region that an earlier run has checked.
    pub fn trust_region(&mut self, region: &str) {
        self.checked_regions.insert(region.into());
    }

    /// The parameter `name` was set or deleted. Returns whether that mends a mistake.
    pub fn mend(&mut self, name: &str) -> bool {
        let before = self.open.len();
        self.open.retain(|wrong, mistake| wrong != name && mistake.meant.as_deref() != Some(name));
        self.open.len() < before
    }

    /// A new description has taken effect, in place of any that was wrong. Returns the values that may fit it.
    pub fn mend_description(&mut self) -> Vec<(String, Value)> {
        self.open.retain(|name, _| !Settings::names_a_description(name));
        self.values(Settings::overrides_description)
    }

    pub fn values(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<(String, Value)> {
        let wanted = self.open.iter().filter(|(name, _)| is_wanted(name));
        wanted.map(|(name, mistake)| (name.clone(), mistake.value.clone())).collect()
    }
}
