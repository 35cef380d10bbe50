//! `cover-filter naive`: the deterministic filter of a file.

use clap::Args;

use super::console::{Failure, deliver};
use super::flags::Files;
use crate::base::Limits;
use crate::formats::{filter_to_json, filter_to_yaml};

#[derive(Args)]
pub(super) struct Naive {
    #[command(flatten)]
    pub files: Files,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

pub(super) fn naive(Naive { files, json }: &Naive, limits: &Limits) -> Result<(), Failure> {
    let filter = files.file.naive_filter(limits)?;
    let text = if *json {
        format!("{{\"naive_states\": {}, \"filter\": {}}}\n", filter.state_count(), filter_to_json(&filter))
    } else {
        filter_to_yaml(&filter)
    };
    deliver(&text, files.output.as_deref())
}
