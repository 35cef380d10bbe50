//! The file in which a node keeps its belief across restarts.

use serde::{Deserialize, Serialize};

use crate::base::problem::Problems;
use crate::base::{Error, Limits};
use crate::tracking::SavedState;

/// The newest `format` of state files that this version reads and writes.
const STATE_FORMAT: u32 = 1;

#[derive(Serialize)]
struct Written<'a> {
    format: u32,
    state: &'a SavedState,
}

#[derive(Deserialize)]
struct Header {
    format: u32,
}

#[derive(Deserialize)]
struct Body {
    state: SavedState,
}

/// `state` as a state file.
pub fn state_to_yaml(state: &SavedState) -> Result<String, String> {
    let body = serde_yaml::to_string(&Written { format: STATE_FORMAT, state }).map_err(|error| error.to_string())?;
    Ok(format!("# Where the robot was, kept by cover_filter_node.\n{body}...\n"))
}

/// The state that a state file holds, or what is wrong with it.
pub fn state_from_yaml(text: &str) -> Result<SavedState, String> {
    let mut problems = Problems::default();
    let tree = super::yaml::parse(text, &Limits::default(), &mut problems).map_err(|error| error.to_string())?;
    if !problems.is_empty() {
        return Err(Error::Invalid(problems).to_string());
    }

    let unreadable = |error| format!("not a state file: {error}");
    let Header { format } = Header::deserialize(&tree).map_err(unreadable)?;
    if format != STATE_FORMAT {
        return Err(format!("it has format {format}, and this version reads format {STATE_FORMAT}"));
    }
    let Body { state } = Body::deserialize(&tree).map_err(unreadable)?;
    // Cut short in a number or a list, a file could still parse, and claim too much.
    if text.trim_end().ends_with("\n...") { Ok(state) } else { Err("it is cut short".into()) }
}
