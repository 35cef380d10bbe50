//! Starts a node on a thread of its own, and ends it on a signal.

use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

use tokio::signal::unix::{SignalKind, signal};

use super::launch::read_launch_values;
use super::logging::forward_to_rosout;
use super::topics::own_arguments;
use crate::base::Cancel;
use crate::base::names::listed;
use crate::node::launch_values::LaunchValues;
use crate::node::ros_arguments::RosArguments;

/// r2r cannot wait for acknowledgements, so a last message gets this long to be taken before its publisher goes.
pub(super) const LAST_WORD: Duration = Duration::from_millis(250);

pub(super) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Spins a node until the flag is raised.
type Spin = fn(&mut r2r::Node, LaunchValues, &Cancel) -> Result<(), Failure>;

pub(super) fn run(name: &'static str, spin: Spin) -> ExitCode {
    let program = std::env::args_os().next().unwrap_or_default().to_string_lossy().into_owned();
    let arguments = own_arguments();
    if let Some(text) = help_or_version(program.rsplit('/').next().unwrap_or(name), name, &arguments) {
        // A closed pipe is no fault.
        drop(writeln!(std::io::stdout(), "{text}"));
        return ExitCode::SUCCESS;
    }

    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build();
    match runtime.map_err(Failure::from).and_then(|runtime| runtime.block_on(supervise(name, &arguments, spin))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("{name}: {failure}");
            ExitCode::from(2)
        }
    }
}

fn help_or_version(program: &str, name: &str, arguments: &RosArguments) -> Option<String> {
    let has = |flags: [&str; 2]| arguments.others.iter().any(|word| flags.contains(&word.as_str()));
    if has(["-V", "--version"]) {
        return Some(format!("{program} {}", env!("CARGO_PKG_VERSION")));
    }
    has(["-h", "--help"]).then(|| {
        format!(
            "Runs the ROS 2 node {name}, until SIGINT, SIGTERM or SIGHUP.\n\n\
             Usage: {program} --ros-args [--params-file FILE] [-p NAME:=VALUE] [-r FROM:=TO] [--log-level LEVEL]\n\n\
             While it runs, `ros2 param list /{name}` names its parameters, and `ros2 param describe` explains each."
        )
    })
}

async fn supervise(name: &'static str, arguments: &RosArguments, spin: Spin) -> Result<(), Failure> {
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    let mut hangup = (!ignores_hangup()).then(|| signal(SignalKind::hangup())).transpose()?;
    let mut node = r2r::Node::create(context()?, name, "")?;
    forward_to_rosout(&mut node, arguments)?;
    if !arguments.others.is_empty() {
        log::warn!("arguments that do not follow --ros-args are ignored: {}", listed(&arguments.others));
    }
    let given = read_launch_values(&node, arguments)?;

    let shutdown = Cancel::default();
    let flag = shutdown.clone();
    let mut spinning = tokio::task::spawn_blocking(move || spin(&mut node, given, &flag));
    tokio::select! {
        ended = &mut spinning => return ended?,
        _ = interrupt.recv() => {}
        _ = terminate.recv() => {}
        Some(()) = async { hangup.as_mut()?.recv().await } => {}
    }
    shutdown.cancel();
    spinning.await?
}

/// Whether the process was started under `nohup`, whose choice a handler would undo.
fn ignores_hangup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.is_some_and(|mask| mask & 1 != 0)
}

/// r2r panics at bad arguments or a bad parameter file, which are ordinary mistakes.
fn context() -> Result<r2r::Context, Failure> {
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let context = std::panic::catch_unwind(r2r::Context::create);
    std::panic::set_hook(hook);
    let explain = |panic: Box<dyn std::any::Any + Send>| {
        format!(
            "ROS refused the arguments: {}",
            panic.downcast_ref::<String>().map_or("no reason given", String::as_str)
        )
    };
    Ok(context.map_err(explain)??)
}
