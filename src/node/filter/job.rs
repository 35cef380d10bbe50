//! Changes of the configuration. They can take seconds, so another thread makes them, one after another.

use crate::base::parameter::Value;
use crate::node::configuration::{Change, Configuration, Outcome};
use crate::node::settings::Settings;

/// Why a value or a description was refused, if it was.
pub(crate) type Verdict = Result<(), String>;

/// Refuses a value that this machine or this build cannot serve.
pub(crate) type Check = fn(&str, &Value) -> Verdict;

#[derive(Clone, Debug)]
pub(crate) enum Job {
    /// Gets one verdict.
    Whole(Change),
    /// Gets a verdict for each value.
    EachOf(Vec<(String, Value)>),
    /// A message that could not be converted. It queues like the others, to keep their order.
    Malformed(String),
}

pub(crate) struct Done {
    pub settings: Settings,
    pub outcome: Outcome,
    pub verdicts: Vec<Verdict>,
}

impl Job {
    /// The parameters that it sets.
    pub fn values(&self) -> &[(String, Value)] {
        match self {
            Self::EachOf(values) | Self::Whole(Change::Parameters(values)) => values,
            _ => &[],
        }
    }

    /// Whether it sets `description` or `description_file`.
    pub fn names_a_description(&self) -> bool {
        self.values().iter().any(|(name, _)| Settings::names_a_description(name))
    }

    pub fn run(self, configuration: &mut Configuration, check: Check) -> Done {
        let checked: Vec<_> = self.values().iter().map(|(name, value)| check(name, value)).collect();
        let (outcome, verdicts) = match self {
            Self::Malformed(reason) => one_verdict(Err(reason)),
            Self::Whole(change) => {
                one_verdict(checked.into_iter().collect::<Verdict>().and_then(|()| configuration.apply(change)))
            }
            Self::EachOf(values) => set_those_that_passed(configuration, values, checked),
        };
        Done { settings: configuration.settings().clone(), outcome, verdicts }
    }
}

fn one_verdict(result: Result<Outcome, String>) -> (Outcome, Vec<Verdict>) {
    match result {
        Ok(outcome) => (outcome, vec![Ok(())]),
        Err(reason) => (Outcome::default(), vec![Err(reason)]),
    }
}

fn set_those_that_passed(
    configuration: &mut Configuration,
    values: Vec<(String, Value)>,
    mut verdicts: Vec<Verdict>,
) -> (Outcome, Vec<Verdict>) {
    let (indices, passed): (Vec<_>, Vec<_>) =
        values.into_iter().enumerate().filter(|(index, _)| verdicts[*index].is_ok()).unzip();
    let (outcome, later) = configuration.set_each(&passed);
    for (index, verdict) in indices.into_iter().zip(later) {
        verdicts[index] = verdict;
    }
    (outcome, verdicts)
}
