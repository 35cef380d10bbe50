//! Starts a node on a thread of its own, and ends it on a signal.

use std::process::ExitCode;

use tokio::signal::unix::{SignalKind, signal};

use crate::base::Cancel;

pub(super) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Spins a node until the flag is raised.
type Spin = fn(&mut r2r::Node, &Cancel) -> Result<(), Failure>;

pub(super) fn run(name: &'static str, spin: Spin) -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build();
    match runtime.map_err(Failure::from).and_then(|runtime| runtime.block_on(supervise(name, spin))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("{name}: {failure}");
            ExitCode::from(2)
        }
    }
}

async fn supervise(name: &'static str, spin: Spin) -> Result<(), Failure> {
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    let mut node = r2r::Node::create(context()?, name, "")?;
    super::logging::forward_to_rosout(&mut node)?;
    let shutdown = Cancel::default();
    let flag = shutdown.clone();
    let mut spinning = tokio::task::spawn_blocking(move || spin(&mut node, &flag));
    tokio::select! {
        ended = &mut spinning => return ended?,
        _ = interrupt.recv() => {}
        _ = terminate.recv() => {}
    }
    shutdown.cancel();
    spinning.await?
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
