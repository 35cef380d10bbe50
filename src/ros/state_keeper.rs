//! Reads the state file at the start, and writes it on a thread of its own.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::base::{Error, Limits};
use crate::formats::{folder_of, read_file, replace_file, state_from_yaml, state_to_yaml};
use crate::node::filter::StoredState;
use crate::tracking::SavedState;

pub(super) fn check_writable(path: &Path) -> Result<(), String> {
    let probe = check_regular(path).and_then(|()| tempfile::tempfile_in(folder_of(path)));
    probe.map(drop).map_err(|error| unwritable(path, &error))
}

fn check_regular(path: &Path) -> std::io::Result<()> {
    match path.metadata() {
        Ok(metadata) if !metadata.is_file() => Err(std::io::Error::other("it is not a regular file")),
        _ => Ok(()),
    }
}

/// `None` if there is no file yet. A file that is not a state is copied aside, as it will be replaced.
pub(super) fn read(path: &Path) -> StoredState {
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

#[derive(Default)]
struct Queue {
    /// At most one state for each file: a newer one replaces it.
    to_write: Vec<(PathBuf, SavedState)>,
    /// How many saves were asked for, and how many of them are done or were replaced by one that is.
    asked: u64,
    done: u64,
    failure: Option<String>,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `inspected` is the file that was last read: any other may hold something worth a copy.
    fn write_for_ever(&self, mut inspected: PathBuf) {
        loop {
            let waiting = self.changed.wait_while(self.queue(), |queue| queue.to_write.is_empty());
            let mut queue = waiting.unwrap_or_else(PoisonError::into_inner);
            let (batch, asked) = (std::mem::take(&mut queue.to_write), queue.asked);
            drop(queue);

            let mut failure = None;
            for (path, state) in batch {
                if path != inspected
                    && let Err(reason) = read(&path)
                {
                    log::warn!("{reason}");
                }
                failure = write(&path, &state).err();
                inspected = path;
            }

            let mut queue = self.queue();
            (queue.done, queue.failure) = (asked, failure);
            self.changed.notify_all();
        }
    }
}

pub(super) struct StateKeeper(Arc<Shared>);

impl StateKeeper {
    /// `inspected` is the file that was read at launch.
    pub fn start(inspected: PathBuf) -> std::io::Result<Self> {
        let shared = Arc::new(Shared::default());
        let keeper = Self(shared.clone());
        std::thread::Builder::new().name("state file".into()).spawn(move || shared.write_for_ever(inspected))?;
        Ok(keeper)
    }

    pub fn save(&self, path: PathBuf, state: SavedState) {
        let mut queue = self.0.queue();
        queue.to_write.retain(|(other, _)| *other != path);
        queue.to_write.push((path, state));
        queue.asked += 1;
        self.0.changed.notify_all();
    }

    /// How many saves were asked for so far.
    pub fn asked(&self) -> u64 {
        self.0.queue().asked
    }

    /// How many of those are over.
    pub fn done(&self) -> u64 {
        self.0.queue().done
    }

    /// Why the last write failed, if it did.
    pub fn failure(&self) -> Option<String> {
        self.0.queue().failure.clone()
    }
}

impl Drop for StateKeeper {
    /// Gives the last write a moment to finish.
    fn drop(&mut self) {
        let is_busy = |queue: &mut Queue| queue.done < queue.asked;
        drop(self.0.changed.wait_timeout_while(self.0.queue(), Duration::from_millis(500), is_busy));
    }
}

fn write(path: &Path, state: &SavedState) -> Result<(), String> {
    let written = state_to_yaml(state).and_then(|text| {
        let replaced = check_regular(path).and_then(|()| replace_file(path, text.as_bytes()));
        replaced.map_err(|error| unwritable(path, &error))
    });
    if written.is_err() && path.is_file() {
        // The old state is now false. Emptying the file needs no room, and makes a restart start lost.
        drop(std::fs::File::options().write(true).truncate(true).open(path));
    }
    written
}

fn unwritable(path: &Path, error: &std::io::Error) -> String {
    format!("the state file {} cannot be written: {error}", path.display())
}
