//! Reads the state file at the start, and writes it on a thread of its own.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::base::{Error, Limits};
use crate::formats::{folder_of, read_file, replace_file, state_from_yaml, state_to_yaml};
use crate::tracking::{Restart, SavedState};

pub(super) fn check_writable(path: &Path) -> Result<(), String> {
    let probe = match path.metadata() {
        Ok(metadata) if !metadata.is_file() => Err(std::io::Error::other("it is not a regular file")),
        _ => tempfile::tempfile_in(folder_of(path)).map(drop),
    };
    probe.map_err(|error| unwritable(path, &error))
}

/// `None` if there is no file yet. A file that is not a state is copied aside, as it will be replaced.
fn read(path: &Path) -> Result<Option<SavedState>, String> {
    let state = match read_file(path, &Limits::default()) {
        Err(Error::Io(error)) if error.kind() == ErrorKind::NotFound => return Ok(None),
        text => text.map_err(|error| error.to_string()).and_then(|text| state_from_yaml(&text)),
    };
    state.map(Some).map_err(|reason| {
        let names = (1..).map(|number| PathBuf::from(format!("{}.rejected-{number}", path.display())));
        let aside = names.take(1000).find(|name| !name.exists()).filter(|name| std::fs::copy(path, name).is_ok());
        let kept = aside.map(|name| format!("; a copy is kept as {}", name.display())).unwrap_or_default();
        format!("the state file {} is damaged or foreign: {reason}{kept}", path.display())
    })
}

/// What `path` says of the run before. `None` if there was none.
pub(super) fn last_run(path: &Path, stationary: bool) -> Option<Restart> {
    // A file that cannot be written may be stale, or missing although there was a run.
    match check_writable(path).and_then(|()| read(path)) {
        Ok(saved) => saved.map(if stationary { Restart::Stationary } else { Restart::Moving }),
        Err(reason) => Some(Restart::Unknown(reason)),
    }
}

#[derive(Default)]
struct Desk {
    /// At most one state for each file: a newer one replaces it.
    to_write: Vec<(PathBuf, SavedState)>,
    is_writing: bool,
    failure: Option<String>,
}

#[derive(Default)]
struct Shared {
    desk: Mutex<Desk>,
    changed: Condvar,
}

impl Shared {
    fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct StateKeeper(Arc<Shared>);

impl StateKeeper {
    /// `inspected` is the file that [`last_run`] has already looked at.
    pub fn start(mut inspected: PathBuf) -> std::io::Result<Self> {
        let shared = Arc::new(Shared::default());
        let keeper = Self(shared.clone());
        std::thread::Builder::new().name("state file".into()).spawn(move || {
            loop {
                let waiting = shared.changed.wait_while(shared.desk(), |desk| desk.to_write.is_empty());
                let mut desk = waiting.unwrap_or_else(PoisonError::into_inner);
                let (path, state) = desk.to_write.remove(0);
                desk.is_writing = true;
                drop(desk);
                if std::mem::replace(&mut inspected, path.clone()) != path
                    && let Err(reason) = read(&path)
                {
                    log::warn!("{reason}");
                }
                let failure = write(&path, &state).err();
                let mut desk = shared.desk();
                (desk.is_writing, desk.failure) = (false, failure);
                shared.changed.notify_all();
            }
        })?;
        Ok(keeper)
    }

    pub fn save(&self, path: &Path, state: SavedState) {
        let mut desk = self.0.desk();
        desk.to_write.retain(|(other, _)| other != path);
        desk.to_write.push((path.into(), state));
        self.0.changed.notify_all();
    }

    /// Why the last write failed, if it did.
    pub fn failure(&self) -> Option<String> {
        self.0.desk().failure.clone()
    }
}

impl Drop for StateKeeper {
    /// Gives the last write a moment to finish.
    fn drop(&mut self) {
        let is_busy = |desk: &mut Desk| desk.is_writing || !desk.to_write.is_empty();
        drop(self.0.changed.wait_timeout_while(self.0.desk(), Duration::from_millis(500), is_busy));
    }
}

fn write(path: &Path, state: &SavedState) -> Result<(), String> {
    let text = check_writable(path).and_then(|()| state_to_yaml(state));
    let written = text.and_then(|text| replace_file(path, text.as_bytes()).map_err(|error| unwritable(path, &error)));
    if written.is_err() && path.is_file() {
        // The old state is now false. Emptying the file needs no room, and makes a restart start lost.
        drop(std::fs::File::options().write(true).truncate(true).open(path));
    }
    written
}

fn unwritable(path: &Path, error: &std::io::Error) -> String {
    format!("the state file {} cannot be written: {error}", path.display())
}
