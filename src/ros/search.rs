//! A minimisation in the background. Dropping it ends its threads.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use crate::base::Cancel;
use crate::minimize::Options;
use crate::node::Settings;
use crate::node::filter::{Progress, search};
use crate::tracking::Model;

pub(super) struct Search {
    progress: Receiver<Progress>,
    cancel: Cancel,
}

impl Search {
    pub fn start(model: Arc<Model>, settings: &Settings) -> std::io::Result<Self> {
        let options = Options { cancel: Cancel::default(), ..settings.search.clone() };
        let (cancel, (sender, progress)) = (options.cancel.clone(), channel());
        let limits = settings.limits.clone();
        std::thread::Builder::new().name("search".into()).spawn(move || {
            // On Linux this lowers this thread alone, and those that it starts: observations come first.
            if let Err(error) = rustix::process::setpriority_process(None, 19) {
                log::warn!("the search runs at normal priority: {error}");
            }
            // Whoever no longer listens has cancelled the search.
            search(&model, &limits, &options, |news| drop(sender.send(news)));
        })?;
        Ok(Self { progress, cancel })
    }

    pub fn poll(&self) -> Option<Progress> {
        match self.progress.try_recv() {
            Ok(progress) => Some(progress),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Progress::Ended),
        }
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
