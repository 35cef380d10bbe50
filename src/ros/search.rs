//! A minimisation in the background. Dropping it ends its threads.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use crate::base::Cancel;
use crate::formats::filter_to_yaml;
use crate::minimize::{Options, minimize_with};
use crate::tracking::{Model, Stage};

pub(super) enum Progress {
    /// A filter smaller than the last, and its text for `~/filter`. The first is the naive one.
    Filter(Arc<Stage>, String),
    Bound(usize),
    Ended,
}

pub(super) struct Search {
    progress: Receiver<Progress>,
    cancel: Cancel,
}

impl Search {
    pub fn start(model: Arc<Model>, options: &Options) -> std::io::Result<Self> {
        let options = Options { cancel: Cancel::default(), ..options.clone() };
        let (cancel, (sender, progress)) = (options.cancel.clone(), channel());
        std::thread::Builder::new().name("search".into()).spawn(move || {
            // On Linux this lowers this thread alone, and those that it starts: observations come first.
            if let Err(error) = rustix::process::setpriority_process(None, 19) {
                log::warn!("the search runs at normal priority: {error}");
            }
            let mut smallest = usize::MAX;
            let result = minimize_with(model.naive(), &options, |best| {
                let news = if std::mem::replace(&mut smallest, best.filter.state_count()) > best.filter.state_count() {
                    Progress::Filter(Arc::new(Stage::new(&model, best.clone())), filter_to_yaml(&best.filter))
                } else {
                    Progress::Bound(best.lower_bound)
                };
                if sender.send(news).is_err() {
                    options.cancel.cancel();
                }
            });
            match result {
                Ok(best) => {
                    best.notes.iter().filter(|_| !options.cancel.is_cancelled()).for_each(|note| log::warn!("{note}"))
                }
                Err(error) => log::error!("the search failed, and the filter stays as it is: {error}"),
            }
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
