//! The work in the background: listing a large filter, and minimising.

use std::sync::Arc;

use crate::base::{Error, Limits};
use crate::formats::filter_to_yaml;
use crate::minimize::{Options, minimize_with};
use crate::synthesis::{Input, discarded_modes_warning};
use crate::tracking::{Model, Stage, is_worth_listing};

/// News from the search.
pub(crate) enum Progress {
    /// The running model, now with its table. This ends the search that listed it.
    Listed(Arc<Model>),
    /// Why the running model gets no table.
    TooLarge(String),
    /// A filter smaller than the last, and its text. The first is the naive one.
    Filter(Arc<Stage>, String),
    Bound(usize),
    Ended,
}

/// Lists `model` if it has no table, and else minimises it. The caller says when it has ended.
pub(crate) fn search(model: &Model, limits: &Limits, options: &Options, mut report: impl FnMut(Progress) + Send) {
    if let Some(world) = model.world().filter(|_| !model.is_listed()) {
        if !is_worth_listing(world) {
            return report(Progress::TooLarge("there are too many limits or tags".into()));
        }
        return match Model::new(Input::Description(Box::new(world.clone())), limits, &options.cancel) {
            Ok(listed) => report(Progress::Listed(Arc::new(listed))),
            Err(Error::Cancelled) => {}
            Err(error) => report(Progress::TooLarge(error.to_string())),
        };
    }

    let mut smallest = usize::MAX;
    let result = minimize_with(model.naive(), options, |best| {
        if best.filter.state_count() < smallest {
            smallest = best.filter.state_count();
            report(Progress::Filter(Arc::new(Stage::new(model, best.clone())), filter_to_yaml(&best.filter)));
        }
        report(Progress::Bound(best.lower_bound));
    });
    match result {
        _ if options.cancel.is_cancelled() => {}
        Ok(best) => {
            let discarded = model.world().and_then(|world| discarded_modes_warning(world, model.naive(), &best.filter));
            best.notes.iter().chain(&discarded).for_each(|note| log::warn!("{note}"));
        }
        Err(error) => log::error!("the search failed, and the filter stays as it is: {error}"),
    }
}
