//! The speed limit of each mode.

use crate::base::speed_limit::SpeedLimit;
use crate::node::settings::Settings;
use crate::tracking::Model;

/// The limit while no other is known.
const CRAWL: SpeedLimit = SpeedLimit::Percent(1.0);

fn own_limit(mode: &str, settings: &Settings) -> Option<SpeedLimit> {
    let by_name = || SpeedLimit::of_mode(mode).filter(|limit| !limit.is_standstill());
    settings.speed_limits.get(mode).copied().map(SpeedLimit::Percent).or_else(by_name)
}

/// A mode with no limit of its own, such as the empty one, gets the lowest.
pub(super) fn speed_limit(mode: &str, settings: &Settings, model: Option<&Model>) -> SpeedLimit {
    let Some(model) = model else { return CRAWL };
    own_limit(mode, settings).unwrap_or_else(|| {
        let of_modes = model.naive().outputs().iter().filter_map(|mode| own_limit(mode, settings));
        let mut limits = of_modes.chain(settings.speed_limits.values().copied().map(SpeedLimit::Percent));
        let lowest = limits.next().and_then(|first| limits.try_fold(first, SpeedLimit::lower));
        lowest.filter(|_| mode_without_limit(settings, model).is_none()).unwrap_or(CRAWL)
    })
}

/// A mode that could be slower than any that has a limit. The fallback needs none.
pub(super) fn mode_without_limit<'a>(settings: &Settings, model: &'a Model) -> Option<&'a str> {
    let outputs = model.naive().outputs();
    let modes = model.world().map_or(outputs.len(), |world| world.description().environment.modes.len());
    outputs.iter().take(modes).find(|mode| own_limit(mode, settings).is_none())
}
