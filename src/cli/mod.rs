//! The `cover-filter` command. Results go to standard output, and all else to standard error.

mod arguments;
mod assess;
mod assessment;
mod console;
mod draw;
mod export;
mod flags;
mod import;
mod job;
mod minimize;
mod naive;
mod place;
mod replay;
mod replay_report;
mod run;
mod site;
mod source;
mod verify;

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use arguments::{Arguments, Command};
use clap::Parser;
use console::{Failure, say};

use crate::base::Limits;
use crate::replay::{Replay, Request};

/// For the fuzz target: whether `bag` can be replayed, with its topic `/odom` as the pose. It prints nothing.
pub fn can_replay(description: &Path, bag: &Path, parameters: &str) -> bool {
    let limits = &Limits::default();
    let request = Request { description, bag, parameters, namespace: "/", messages: &[], pose: Some("/odom"), limits };
    let outcome = Replay::new(&request).and_then(|replay| replay.run(drop));
    outcome.map(|outcome| [replay_report::as_text(&outcome), replay_report::as_json(&outcome, &[])]).is_ok()
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let started = Instant::now();
    let Arguments { command, limits } = Arguments::parse();
    let limits = limits.into();
    let result = match command {
        Command::Naive(arguments) => naive::naive(&arguments, &limits),
        Command::Minimize(arguments) => minimize::minimize(&arguments, &limits, started),
        Command::Verify(arguments) => verify::verify(&arguments, &limits),
        Command::Run(arguments) => run::run(&arguments, &limits, started),
        Command::Assess(arguments) => assess::assess(&arguments, &limits),
        Command::Replay(arguments) => replay::replay(&arguments, &limits),
        Command::Import(arguments) => import::import(&arguments, &limits),
        Command::Place(arguments) => place::place(&arguments, &limits),
        Command::Draw(arguments) => draw::draw(&arguments, &limits, started),
        Command::Export(arguments) => export::export(&arguments, &limits, started),
    };
    let (message, status) = match result {
        Ok(()) | Err(Failure::ReaderLeft) => return ExitCode::SUCCESS,
        Err(Failure::No(message)) => (message, 1),
        Err(Failure::Wrong(message)) => (message, 2),
    };
    say(&message);
    ExitCode::from(status)
}
