//! The `cover-filter` command. Results go to standard output, and all else to standard error.

mod arguments;
mod commands;
mod console;
mod job;
mod run;
mod source;

use std::process::ExitCode;
use std::time::Instant;

use arguments::{Arguments, Command};
use clap::Parser;
use console::{Failure, say};

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let started = Instant::now();
    let Arguments { command, limits } = Arguments::parse();
    let limits = limits.into();
    let result = match command {
        Command::Naive(arguments) => commands::naive(&arguments, &limits),
        Command::Minimize(arguments) => commands::minimize(&arguments, &limits, started),
        Command::Verify(arguments) => commands::verify(&arguments, &limits),
        Command::Run(arguments) => run::run(&arguments, &limits, started),
        Command::Import(arguments) => commands::import(&arguments, &limits),
        Command::Draw(arguments) => commands::draw(&arguments, &limits, started),
        Command::Export(arguments) => commands::export(&arguments, &limits, started),
    };
    match result {
        Ok(()) | Err(Failure::ReaderLeft) => ExitCode::SUCCESS,
        Err(Failure::No(message)) => {
            say(&message);
            ExitCode::from(1)
        }
        Err(Failure::Wrong(message)) => {
            say(&message);
            ExitCode::from(2)
        }
    }
}
