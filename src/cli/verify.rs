//! `cover-filter verify`: whether one filter can stand in for another.

use clap::Args;
use serde_json::json;

use super::console::{Failure, deliver};
use super::source::Source;
use crate::base::Limits;
use crate::check::verify_within;

#[derive(Args)]
pub(super) struct Verify {
    /// A description or a filter file, or - for standard input
    pub file: Source,
    /// The filter that should stand in for it
    pub reduced: Source,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

pub(super) fn verify(Verify { file, reduced, json }: &Verify, limits: &Limits) -> Result<(), Failure> {
    if *file == Source::Stdin && *reduced == Source::Stdin {
        return Err(Failure::wrong("only one of the two files can be standard input"));
    }
    let verdict = verify_within(&file.naive_filter(limits)?, &reduced.naive_filter(limits)?, limits);
    let difference = verdict.map_err(|limit| reduced.failure(limit.into()))?.err();
    let text = match (&difference, json) {
        (None, false) => format!("yes: {reduced} output simulates {file}"),
        (Some(difference), false) => format!("no: {difference}"),
        (None, true) => json!({"simulates": true}).to_string(),
        (Some(difference), true) => {
            json!({"simulates": false, "observations": difference.observations, "message": difference.to_string()})
                .to_string()
        }
    };
    match (deliver(&(text + "\n"), None), difference) {
        (Ok(()) | Err(Failure::ReaderLeft), Some(_)) => Err(Failure::No(String::new())),
        (delivered, _) => delivered,
    }
}
